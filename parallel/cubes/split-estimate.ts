// Estimates how many cubes are still to come, from the depths at which recent ones were refuted.
//
// The share of the search space that is done would be a poor guide: a lopsided tree closes half of it
// at once, and then stalls.

import type { Cube, CubeTree } from "./tree.js";

const RECENT_CUBES = 15;
// Cubes still to come for each closed one: the estimate turns good at the first ratio, and bad above the second.
const GOOD_RATIO = 8;
const BAD_RATIO = 32;
/** Splitting is worth a thread's time while it would end within this many times the conflicts so far. */
const PROMISING_RATIO = 64;
/** Cubes that are refuted vary in depth by about this much. A deeper split shows that they are getting harder. */
const USUAL_SPREAD = 4;
/** A cube this many levels above the usual depth would be split anyway, so it gets a share of the budget. */
const HOPELESS_LEVELS = 2;
const HOPELESS_SHARE = 1 / 16;
/** A cube this deep is not split, so that a faulty worker cannot split for ever. */
const MAX_DEPTH = 256;

export class SplitEstimate {
  /** Whether the end of the splitting is in sight. */
  isGood = false;
  /** Those of the latest refuted cubes. */
  readonly depths: number[] = [];
  cubesToCome = Number.POSITIVE_INFINITY;
  private usualDepth = 0;
  private splitDepth = 0;

  constructor(private readonly budget: number) {}

  noteRefuted(depth: number, tree: CubeTree): void {
    const { depths } = this;
    if (depths.push(depth) > RECENT_CUBES) depths.shift();
    this.usualDepth = [...depths].sort((first, second) => first - second)[(depths.length - 1) >> 1];
    this.cubesToCome = (1 - tree.closedShare) * 2 ** this.usualDepth;
    this.isGood =
      depths.length === RECENT_CUBES &&
      this.cubesToCome <= (this.isGood ? BAD_RATIO : GOOD_RATIO) * tree.closed;
  }

  noteSplit(cube: Cube): void {
    this.splitDepth = cube.depth;
  }

  /** Splitting that is given up gets another try once the run has lasted long enough. */
  isPromising(conflicts: number, tree: CubeTree): boolean {
    const spread = this.depths.length === 0 ? 0 : USUAL_SPREAD;
    const depth = Math.max(this.usualDepth, this.splitDepth - spread);
    return (1 - tree.closedShare) * 2 ** depth * this.budget <= PROMISING_RATIO * conflicts;
  }

  /** The depth of a user's cube says nothing of its hardness. */
  budgetFor(cube: Cube, isGiven = false): number | undefined {
    if (cube.ownSplits >= MAX_DEPTH) return undefined;
    const isHopeless = !isGiven && cube.depth + HOPELESS_LEVELS <= this.usualDepth;
    return isHopeless ? Math.ceil(HOPELESS_SHARE * this.budget) : this.budget;
  }
}
