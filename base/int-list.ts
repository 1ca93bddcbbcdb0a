// A growable list of 32-bit integers. Hot loops write into `items` directly while there is room.

const FIRST_CAPACITY = 256;
const LONGEST_KEPT_VIEW = 1024;

export class IntList {
  items = new Int32Array(FIRST_CAPACITY);
  size = 0;
  /** Making a view costs as much as parsing a short clause, so one view of each length is cached. */
  private views: (Int32Array | undefined)[] = [];

  push(value: number): void {
    if (this.size === this.items.length) this.reserve(2 * this.size);
    this.items[this.size++] = value;
  }

  reserve(capacity: number): void {
    if (capacity <= this.items.length) return;
    const larger = new Int32Array(capacity);
    larger.set(this.items);
    this.items = larger;
    this.views = [];
  }

  /** The contents, valid until the list next changes. */
  view(): Int32Array {
    const { size, views } = this;
    if (size > LONGEST_KEPT_VIEW) return this.items.subarray(0, size);
    while (views.length <= size) views.push(undefined);
    views[size] ??= this.items.subarray(0, size);
    return views[size];
  }

  copy(): Int32Array {
    return this.items.slice(0, this.size);
  }
}
