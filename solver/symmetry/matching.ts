// Guesses the symmetry that maps one partition to another, and that moves only the literals whose colours differ.
//
// That is how structured symmetries look: a swap of two rows, two columns or two vertices of a graph. With all other
// literals fixed, the neighbours of a moved literal soon tell which its image is. So the guess costs only the clauses
// that it touches, and needs no search.

import { IntList } from "../../base/int-list.js";
import { negated } from "../state/literal.js";
import type { Effort } from "./effort.js";
import { keyed, keyOf, literalOf, scrambled } from "./hash.js";
import type { Partition } from "./partition.js";
import type { Residual } from "./residual.js";
import type { Swap } from "./swaps.js";

// A literal has a label on each side. They lie next to each other, so one pass over a clause serves both.
const LEFT = 0;
const RIGHT = 1;
/** The image of a moved literal, until the labels tell it. */
const UNMATCHED = -1;

const fixedLabel = (literal: number): number => scrambled(~literal);

export class Matcher {
  /** By literal. It is the identity but for the moved literals of a guess. */
  readonly images: Int32Array;
  /** The literals whose colours differ. */
  readonly moved = new IntList();
  /** The clauses with one of them. */
  readonly touched = new IntList();
  /** A fixed literal has the same one on both sides, and no other literal has that. */
  private readonly labels: Int32Array;
  /** Like the labels: what a round has seen of each moved literal. */
  private readonly sums: Int32Array;
  /** By clause: the last guess that has touched it. */
  private readonly touchedIn: Int32Array;
  private guesses = 0;

  constructor(
    private readonly residual: Residual,
    private readonly effort: Effort,
  ) {
    this.images = new Int32Array(residual.literalCount).map((_, literal) => literal);
    this.labels = new Int32Array(2 * residual.literalCount).map((_, at) => fixedLabel(at >> 1));
    this.sums = new Int32Array(2 * residual.literalCount);
    this.touchedIn = new Int32Array(residual.clauses.count);
  }

  /** The partitions were equal when they had so many cells. Returns whether it has a guess. */
  guess(left: Partition, right: Partition, commonCells: number): boolean {
    this.forget();
    this.findMoved(left, right, commonCells);
    const moved = this.moved.view();
    for (const literal of moved) {
      this.labels[2 * literal + LEFT] = left.hashes[literal];
      this.labels[2 * literal + RIGHT] = right.hashes[literal];
      this.images[literal] = UNMATCHED;
      this.touchHolders(literal);
    }
    for (let known = 0; !this.effort.isSpent; ) {
      const [from, to] = [this.sorted(LEFT), this.sorted(RIGHT)];
      this.effort.spent += 16 * moved.length;
      let labels = 0;
      for (let index = 0; index < from.length; index++) {
        if (keyOf(from[index]) !== keyOf(to[index])) return false;
        if (index === 0 || keyOf(from[index]) !== keyOf(from[index - 1])) labels++;
      }
      if (labels === moved.length || labels === known) return this.match(from, to);
      known = labels;
      this.refineLabels();
    }
    return false;
  }

  /** Takes a guess from elsewhere. */
  adopt(swap: Swap): void {
    this.forget();
    for (const [literal, image] of swap) {
      this.moved.push(literal);
      this.images[literal] = image;
      this.touchHolders(literal);
    }
  }

  /** One round of colour refinement, in which only the moved literals change. */
  private refineLabels(): void {
    const { labels, sums, images } = this;
    const moved = this.moved.view();
    const { items, size } = this.touched;
    const literals = this.residual.clauses.literals.items;
    const starts = this.residual.clauses.starts.items;
    let visits = 0;
    for (let index = 0; index < size; index++) {
      const start = starts[items[index]];
      const end = starts[items[index] + 1];
      let left = 0;
      let right = 0;
      for (let at = start; at < end; at++) {
        left = (left + labels[2 * literals[at] + LEFT]) | 0;
        right = (right + labels[2 * literals[at] + RIGHT]) | 0;
      }
      left = scrambled(left);
      right = scrambled(right);
      for (let at = start; at < end; at++) {
        if (images[literals[at]] !== UNMATCHED) continue;
        sums[2 * literals[at] + LEFT] += left;
        sums[2 * literals[at] + RIGHT] += right;
      }
      visits += 3 * (end - start);
    }
    for (const literal of moved)
      for (let side = LEFT; side <= RIGHT; side++) {
        const at = 2 * literal + side;
        labels[at] = scrambled(labels[at] + sums[at] + scrambled(sums[2 * negated(literal) + side]));
      }
    for (const literal of moved) sums[2 * literal + LEFT] = sums[2 * literal + RIGHT] = 0;
    this.effort.spent += visits;
  }

  private sorted(side: number): Float64Array {
    const { items, size } = this.moved;
    const entries = new Float64Array(size);
    for (let index = 0; index < size; index++)
      entries[index] = keyed(this.labels[2 * items[index] + side], items[index]);
    return entries.sort();
  }

  private forget(): void {
    for (const literal of this.moved.view()) {
      this.images[literal] = literal;
      this.labels[2 * literal + LEFT] = this.labels[2 * literal + RIGHT] = fixedLabel(literal);
    }
    this.moved.size = this.touched.size = 0;
    this.guesses++;
  }

  private findMoved(left: Partition, right: Partition, commonCells: number): void {
    for (let colour = commonCells; colour < left.count; colour++) {
      for (const literal of left.cell(colour))
        if (right.colours[literal] !== colour) this.moved.push(literal);
      for (const literal of right.cell(colour))
        if (left.colours[literal] < commonCells) this.moved.push(literal);
      this.effort.spent += 8 + 2 * left.sizes[colour];
    }
  }

  private touchHolders(literal: number): void {
    const { holders, firstHolders } = this.residual;
    for (let index = firstHolders[literal]; index < firstHolders[literal + 1]; index++) {
      if (this.touchedIn[holders[index]] !== this.guesses) this.touched.push(holders[index]);
      this.touchedIn[holders[index]] = this.guesses;
    }
    this.effort.spent += this.residual.occurrences(literal);
  }

  /** Equal labels are paired in the order of their literals. Returns whether the images agree with negation. */
  private match(from: Float64Array, to: Float64Array): boolean {
    const { images } = this;
    for (let index = 0; index < from.length; index++) images[literalOf(from[index])] = literalOf(to[index]);
    return this.moved.view().every((literal) => images[negated(literal)] === negated(images[literal]));
  }
}
