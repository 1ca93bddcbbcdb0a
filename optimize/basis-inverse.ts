// The part of a simplex tableau that says how each basic column moves with the slack of each tight row. It is a dense
// square matrix. Each method returns its count of operations.

/** The matrix then takes 32 MB. */
const MAX_SIZE = 2048;
const NEGLIGIBLE = 1e-12;

export class BasisInverse {
  /** The variable of each of the matrix's rows, and of each of its columns. */
  readonly columns: number[] = [];
  readonly slacks: number[] = [];
  private readonly places = new Map<number, number>();
  private lines: Float64Array[] = [];
  private capacity = 0;

  get isFull(): boolean {
    return this.slacks.length + 1 >= MAX_SIZE;
  }

  /** Adds a multiple of this basic column's rates to `into`, by slack. */
  addRow(column: number, factor: number, into: Float64Array): number {
    const { slacks } = this;
    const line = this.lines[this.placeOf(column)];
    for (let place = 0; place < slacks.length; place++) into[slacks[place]] += factor * line[place];
    return slacks.length;
  }

  /** Adds a multiple of this slack's effects to `into`, by basic column. */
  addColumn(slack: number, factor: number, into: Float64Array): number {
    const { columns, lines } = this;
    const place = this.placeOf(slack);
    for (let line = 0; line < columns.length; line++) into[columns[line]] += factor * lines[line][place];
    return 3 * columns.length;
  }

  /** Pivots. `changes` is the tableau's column for `entering`, and `rates` its row for `leaving`, times `sign`. */
  exchange(
    leaving: number,
    entering: number,
    firstSlack: number,
    changes: Float64Array,
    rates: Float64Array,
    sign: number,
  ): number {
    const { columns, slacks } = this;
    if (slacks.length === this.capacity) this.grow();
    const { lines } = this;
    const pivot = changes[leaving];
    if (entering < firstSlack) lines[this.append(columns, entering)].fill(0);
    const places: number[] = [];
    const factors: number[] = [];
    for (let place = 0; place < slacks.length; place++) {
      if (Math.abs(rates[slacks[place]]) < NEGLIGIBLE) continue;
      places.push(place);
      factors.push((sign * rates[slacks[place]]) / pivot);
    }
    const added = leaving < firstSlack ? -1 : this.append(slacks, leaving);
    let work = 8 * columns.length;
    for (let index = 0; index < columns.length; index++) {
      const [line, change] = [lines[index], changes[columns[index]]];
      if (added >= 0) line[added] = change / pivot;
      if (Math.abs(change) < NEGLIGIBLE) continue;
      for (let at = 0; at < places.length; at++) line[places[at]] -= change * factors[at];
      work += places.length;
    }
    if (leaving < firstSlack) {
      const place = this.remove(columns, leaving);
      [lines[place], lines[columns.length]] = [lines[columns.length], lines[place]];
    }
    if (entering >= firstSlack) {
      const place = this.remove(slacks, entering);
      for (let line = 0; line < columns.length; line++) lines[line][place] = lines[line][slacks.length];
    }
    return work;
  }

  private placeOf(variable: number): number {
    return this.places.get(variable) as number;
  }

  private append(variables: number[], variable: number): number {
    this.places.set(variable, variables.length);
    return variables.push(variable) - 1;
  }

  /** The last one takes its place, which is returned. */
  private remove(variables: number[], variable: number): number {
    const place = this.placeOf(variable);
    variables[place] = variables[variables.length - 1];
    this.places.set(variables[place], place);
    variables.pop();
    return place;
  }

  private grow(): void {
    this.capacity = Math.max(16, 2 * this.capacity);
    this.lines = Array.from({ length: this.capacity }, (_, index) => {
      const line = new Float64Array(this.capacity);
      line.set(this.lines[index] ?? []);
      return line;
    });
  }
}
