// The figures by which a person can plan a long run.

import type { CubeProgress } from "../settings.js";
import type { SplitEstimate } from "./split-estimate.js";
import type { CubeTree } from "./tree.js";

/** With fewer cubes done in this run, their pace says nothing. */
const MIN_SAMPLE = 5;

export class Pace {
  private readonly startedAt = performance.now();
  private readonly before: Pick<CubeTree, "closed" | "givenDone">;

  constructor(
    private readonly tree: CubeTree,
    private readonly estimate: SplitEstimate,
  ) {
    this.before = { closed: tree.closed, givenDone: tree.givenDone };
  }

  ofCubes(): Pick<CubeProgress, "open" | "closed" | "share" | "given" | "estimatedSecondsLeft"> {
    const { open, closed, closedShare: share, given, givenDone } = this.tree;
    const [done, left] = given
      ? [givenDone - this.before.givenDone, given.count - givenDone]
      : [this.estimate.isGood ? closed - this.before.closed : 0, this.estimate.cubesToCome];
    const seconds = (performance.now() - this.startedAt) / 1000;
    return {
      open,
      closed,
      share,
      ...(given && { given: { done: givenDone, total: given.count } }),
      ...(done >= MIN_SAMPLE && left > 0 && { estimatedSecondsLeft: (seconds * left) / done }),
    };
  }
}
