// Looks for a symmetry of the residual formula that maps one given literal to another.
//
// Known swaps are tried first. Otherwise each of two partitions gives one of the literals a colour of its own, and is refined. Unless the guess from their
// difference is a symmetry, one more pair of literals is individualized, with backtracking (as in saucy).

import type { Task } from "../../base/task.js";
import { invariant } from "../../wasm/target.js";
import type { Effort } from "./effort.js";
import { NO_CLAUSE } from "./live-clauses.js";
import { Matcher } from "./matching.js";
import { Partition } from "./partition.js";
import { Refiner } from "./refine.js";
import type { Residual } from "./residual.js";
import type { Swaps } from "./swaps.js";

/** The pairs that one search may try. This bounds its depth too. */
const MAX_NODES = 256;

/** Its arrays are lent until the next search. */
export interface Symmetry {
  /** By literal. */
  readonly images: Int32Array;
  /** It moves no other literals. */
  readonly moved: Int32Array;
  /** By clause that has one of those: its image. */
  readonly clauseImages: Int32Array;
}

export class SymmetrySearch {
  private readonly left: Partition;
  private readonly right: Partition;
  private readonly matcher: Matcher;
  private readonly clauseImages: Int32Array;
  private leader = 0;
  private leftTrace = 0;
  private nodes = 0;

  private constructor(
    private readonly residual: Residual,
    /** Literals of different cells are not symmetric. It never changes. */
    readonly cells: Partition,
    private readonly refiner: Refiner,
    private readonly swaps: Swaps,
    private readonly effort: Effort,
  ) {
    this.left = cells.copy();
    this.right = cells.copy();
    this.matcher = new Matcher(residual, effort);
    this.clauseImages = new Int32Array(residual.clauses.count);
    effort.spent += 16 * residual.literalCount;
  }

  static *of(residual: Residual, swaps: Swaps, effort: Effort): Task<SymmetrySearch> {
    const refiner = new Refiner(residual, effort);
    const cells = new Partition(residual.literalCount);
    for (const literal of cells.members) cells.recoloured.push(literal);
    yield* refiner.refine(cells);
    return new SymmetrySearch(residual, cells, refiner, swaps, effort);
  }

  /** The next searches map this literal. */
  *startFrom(literal: number): Task<void> {
    this.leader = literal;
    this.swaps.beginOrbit();
    this.left.mergeDownTo(this.cells.count);
    this.left.individualize(literal);
    this.leftTrace = yield* this.refiner.refine(this.left);
  }

  /** Literals with the same one are likely to stand in the same relation to the leader. */
  cellBesideLeader(literal: number): number {
    return this.left.colours[literal];
  }

  *findTo(image: number): Task<Symmetry | undefined> {
    invariant(this.left.count > this.cells.count, "the search has a literal to start from");
    this.nodes = 0;
    if (this.effort.isPauseDue()) yield;
    if (this.effort.isSpent) return undefined;
    if (!this.isDerived(image) && !(yield* this.tryImage(image, this.leftTrace))) return undefined;
    const { images, moved } = this.matcher;
    if (images[this.leader] !== image) return undefined;
    this.effort.noteResult();
    if (this.isSwap()) this.swaps.add(moved.view(), images);
    return { images, moved: moved.view(), clauseImages: this.clauseImages };
  }

  private isDerived(image: number): boolean {
    const { residual, cells } = this;
    const swap = this.swaps.derive(this.leader, image);
    if (!swap) return false;
    // A fixed variable is in no clause here, but a witness must not move it.
    for (const [from, to] of swap)
      if (cells.colours[from] !== cells.colours[to] || !residual.hasVariableOf(from)) return false;
    this.matcher.adopt(swap);
    return this.isGuessRight();
  }

  private isSwap(): boolean {
    const { images, moved } = this.matcher;
    return moved.view().every((literal) => images[images[literal]] === literal);
  }

  /** The left partition has gone one step further, with this trace. Both are left as they were. */
  private *tryImage(image: number, trace: number): Task<boolean> {
    const { left, right, effort } = this;
    const { count } = right;
    this.nodes++;
    right.individualize(image);
    const isAlike =
      (yield* this.refiner.refine(right)) === trace && right.count === left.count && !effort.isSpent;
    const isGuessed = isAlike && this.matcher.guess(left, right, this.cells.count) && this.isGuessRight();
    const isFound = isGuessed || (isAlike && (yield* this.goDeeper()));
    right.mergeDownTo(count);
    return isFound;
  }

  private isGuessRight(): boolean {
    const { matcher, residual, clauseImages } = this;
    const { items, size } = matcher.touched;
    const { images } = matcher;
    // A swap maps a clause's image back to it, which spares half of the look-ups.
    const isSwap = this.isSwap();
    for (let index = 0; index < size; index++) clauseImages[items[index]] = NO_CLAUSE;
    for (let index = 0; index < size; index++) {
      const clause = items[index];
      if (clauseImages[clause] !== NO_CLAUSE) continue;
      this.effort.spent += 4 + 2 * residual.clauses.size(clause);
      clauseImages[clause] = residual.findImage(clause, images);
      if (clauseImages[clause] === NO_CLAUSE) return false;
      if (isSwap) clauseImages[clauseImages[clause]] = clause;
    }
    return true;
  }

  private *goDeeper(): Task<boolean> {
    const { left, right } = this;
    const literal = this.leastSettled();
    if (literal === undefined) return false;
    const colour = left.colours[literal];
    const { count } = left;
    // An image that the left cell lacks keeps the symmetry sparse, so those come first.
    const isCommon = (image: number): number => Number(left.colours[image] === colour);
    const images = right
      .cell(colour)
      .slice()
      .sort((one, other) => isCommon(one) - isCommon(other));
    left.individualize(literal);
    const trace = yield* this.refiner.refine(left);
    let isFound = false;
    for (
      let index = 0;
      index < images.length && !isFound && this.nodes < MAX_NODES && !this.effort.isSpent;
      index++
    )
      isFound = yield* this.tryImage(images[index], trace);
    left.mergeDownTo(count);
    return isFound;
  }

  /** A literal that must move, from the smallest cell that leaves a choice of its image. */
  private leastSettled(): number | undefined {
    const { colours, sizes } = this.left;
    let best: number | undefined;
    for (const literal of this.matcher.moved.view()) {
      const size = sizes[colours[literal]];
      if (size > 1 && (best === undefined || size < sizes[colours[best]])) best = literal;
    }
    return best;
  }
}
