// An ordered partition of the literals into cells, which can be split and merged again. A literal's colour is the number
// of its cell. Cells are numbered as they arise, so the colours never depend on how the formula numbers its variables.

import { IntList } from "../../base/int-list.js";
import { scrambled } from "./hash.js";

export class Partition {
  /** By literal. */
  readonly colours: Int32Array;
  /** By literal: the hash of its colour. */
  readonly hashes: Int32Array;
  /** The literals, cell by cell. */
  readonly members: Int32Array;
  /** By literal: where it stands among the members. */
  private readonly positions: Int32Array;
  // By cell.
  readonly starts: Int32Array;
  readonly sizes: Int32Array;
  count = 1;
  /** The literals that have changed their colour since the last round of refinement. */
  readonly recoloured = new IntList();
  /** By cell: the one that it was split from. */
  private readonly parents: Int32Array;

  /** All literals begin in one cell. */
  constructor(literals: number) {
    this.colours = new Int32Array(literals);
    this.hashes = new Int32Array(literals).fill(scrambled(0));
    this.members = new Int32Array(literals).map((_, literal) => literal);
    this.positions = this.members.slice();
    this.starts = new Int32Array(literals);
    this.sizes = new Int32Array(literals);
    this.parents = new Int32Array(literals);
    this.sizes[0] = literals;
  }

  copy(): Partition {
    const copy = new Partition(this.colours.length);
    for (const array of ["colours", "hashes", "members", "starts", "sizes"] as const)
      copy[array].set(this[array]);
    copy.positions.set(this.positions);
    copy.count = this.count;
    return copy;
  }

  /** The array is lent until the next split. */
  cell(colour: number): Int32Array {
    return this.members.subarray(this.starts[colour], this.starts[colour] + this.sizes[colour]);
  }

  /** The position must be within the literal's cell. */
  moveTo(literal: number, position: number): void {
    const other = this.members[position];
    this.members[this.positions[literal]] = other;
    this.positions[other] = this.positions[literal];
    this.members[position] = literal;
    this.positions[literal] = position;
  }

  /** Gives the literal a colour of its own. */
  individualize(literal: number): void {
    const colour = this.colours[literal];
    this.moveTo(literal, this.starts[colour]);
    this.splitFront(colour, 1);
  }

  /** The cell's first members become a new cell. */
  splitFront(colour: number, size: number): void {
    this.splitOff(colour, this.starts[colour], size);
    this.starts[colour] += size;
  }

  splitBack(colour: number, size: number): void {
    this.splitOff(colour, this.starts[colour] + this.sizes[colour] - size, size);
  }

  /** Undoes the splits since there were so many cells. */
  mergeDownTo(count: number): void {
    const { starts, sizes } = this;
    while (this.count > count) {
      const colour = --this.count;
      const parent = this.parents[colour];
      this.paint(colour, parent);
      starts[parent] = Math.min(starts[parent], starts[colour]);
      sizes[parent] += sizes[colour];
    }
    this.recoloured.size = 0;
  }

  private splitOff(parent: number, start: number, size: number): void {
    const colour = this.count++;
    this.parents[colour] = parent;
    this.starts[colour] = start;
    this.sizes[colour] = size;
    this.sizes[parent] -= size;
    this.paint(colour, colour);
    for (let at = start; at < start + size; at++) this.recoloured.push(this.members[at]);
  }

  private paint(cell: number, colour: number): void {
    const hash = scrambled(colour);
    for (let at = this.starts[cell], end = at + this.sizes[cell]; at < end; at++) {
      this.colours[this.members[at]] = colour;
      this.hashes[this.members[at]] = hash;
    }
  }
}
