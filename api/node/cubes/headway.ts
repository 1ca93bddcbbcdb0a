// Whether splitting is getting anywhere. While it is not, one worker stays on the whole formula, so
// that a formula on which splitting loses takes about as long as in a single run.
//
// The share of the search space that is done would mislead: a lopsided tree closes half of it at once,
// and then stalls. So the forecast goes by the median depth at which cubes have lately been refuted.

import type { CubeTree } from "./tree.js";

const RECENT_CUBES = 15;
// The cubes still to come, for each one closed, at which headway is gained and lost.
const GAINED = 8;
const LOST = 32;

export class Headway {
  isGood = false;
  private readonly shares: number[] = [];

  /** To be called for each refuted cube. */
  note(share: number, tree: CubeTree): void {
    const { shares } = this;
    if (shares.push(share) < RECENT_CUBES) return;
    const median = [...shares].sort((first, second) => first - second)[RECENT_CUBES >> 1];
    shares.shift();
    this.isGood = (1 - tree.closedShare) / median <= (this.isGood ? LOST : GAINED) * tree.closed;
  }
}
