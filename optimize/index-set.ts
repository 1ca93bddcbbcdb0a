// A set of small numbers, from which one can be drawn at random.

export class IndexSet {
  readonly members: Int32Array;
  size = 0;
  /** By number: 1 more than its place among the members, or 0. */
  private readonly places: Int32Array;

  constructor(limit: number) {
    this.members = new Int32Array(limit);
    this.places = new Int32Array(limit);
  }

  set(index: number, isMember: boolean): void {
    const { members, places } = this;
    if (isMember === (places[index] !== 0)) return;
    if (isMember) {
      members[this.size] = index;
      places[index] = ++this.size;
      return;
    }
    const last = members[--this.size];
    members[places[index] - 1] = last;
    places[last] = places[index];
    places[index] = 0;
  }
}
