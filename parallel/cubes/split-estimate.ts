// Estimates how many cubes are still to come, from the depths at which recent ones were refuted.
//
// The share of the search space that is done would be a poor guide: a lopsided tree closes half of it
// at once, and then stalls.

import type { Cube, CubeTree } from "./tree.js";

const RECENT_CUBES = 15;
// Cubes still to come for each closed one: the estimate turns good at the first ratio, and bad above the second.
const GOOD_RATIO = 8;
const BAD_RATIO = 32;
/** A cube this many levels above the usual depth would be split anyway, so it gets a share of the budget. */
const HOPELESS_LEVELS = 2;
const HOPELESS_SHARE = 1 / 16;
/** A cube this deep is not split, so that a faulty worker cannot split for ever. */
const MAX_DEPTH = 256;

export class SplitEstimate {
  /** Whether the end of the splitting is in sight. */
  isGood = false;
  private readonly depths: number[] = [];
  private usualDepth = 0;

  constructor(private readonly budget: number) {}

  noteRefuted(cube: Cube, tree: CubeTree): void {
    const { depths } = this;
    if (depths.push(cube.literals.length) > RECENT_CUBES) depths.shift();
    this.usualDepth = [...depths].sort((first, second) => first - second)[(depths.length - 1) >> 1];
    const cubesToCome = (1 - tree.closedShare) * 2 ** this.usualDepth;
    this.isGood =
      depths.length === RECENT_CUBES && cubesToCome <= (this.isGood ? BAD_RATIO : GOOD_RATIO) * tree.closed;
  }

  budgetFor(cube: Cube): number | undefined {
    if (cube.literals.length >= MAX_DEPTH) return undefined;
    const isHopeless = cube.literals.length + HOPELESS_LEVELS <= this.usualDepth;
    return isHopeless ? Math.ceil(HOPELESS_SHARE * this.budget) : this.budget;
  }
}
