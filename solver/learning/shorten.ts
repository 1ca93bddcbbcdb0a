// Shortens the deduced clause: the outer loop of Fleury and Biere's Algorithm 4.

import { Origin } from "../../proof/origin.js";
import type { IntStack } from "../../wasm/int-stack.js";
import type { Clauses } from "../state/clauses.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import { Minimizer } from "./minimize.js";
import { Shrinker } from "./shrink.js";
import { Slices } from "./slices.js";

export class Shortener {
  private readonly slices: Slices;
  private readonly minimizer: Minimizer;
  private readonly shrinker: Shrinker;

  constructor(
    clauses: Clauses,
    trail: Trail,
    private readonly statistics: Statistics,
  ) {
    const slices = new Slices(trail);
    const minimizer = new Minimizer(clauses, trail, slices);
    this.slices = slices;
    this.minimizer = minimizer;
    this.shrinker = new Shrinker(clauses, trail, slices, minimizer);
  }

  /** The number of levels in the last clause. */
  get glue(): i32 {
    return this.slices.glue;
  }

  /** Rewrites the clause, highest level first. Returns the strongest technique that changed it. */
  shorten(clause: IntStack): Origin {
    const slices = this.slices;
    slices.cut(clause);
    this.minimizer.begin(clause);
    let shrunk = 0;
    let minimized = 0;
    for (let rank = 0; rank < slices.glue; rank++) {
      const level = slices.level(rank);
      const size = slices.size(level);
      if (this.shrinker.shrinkSlice(level)) shrunk += size - 1;
      else {
        this.minimizer.minimizeSlice(level);
        minimized += size - slices.size(level);
      }
    }
    slices.join(clause);
    this.statistics.shrunkLiterals += shrunk;
    this.statistics.minimizedLiterals += minimized;
    return shrunk > 0 ? Origin.shrunk : minimized > 0 ? Origin.minimized : Origin.deduced;
  }
}
