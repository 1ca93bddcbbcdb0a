// Searches for a Hall violator. It takes each at-least constraint as a seed, grows the bipartite graph around it, and
// runs a maximum flow on that. The longest seeds come first, since hard counting problems have long clauses and
// circuits have short ones.
//
// A cheap test screens the seeds. Divide the capacity of each hole equally among its literals. In a violator, the
// shares of some pigeon then add up to less than it needs. So a pigeon whose shares add up to more is skipped as a
// seed.

import { ASSERTING, invariant, toFloat } from "../../../wasm/target.js";
import type { Budget } from "../budget.js";
import type { Resumable } from "../sums/resumable.js";
import type { AtLeastFinder } from "./at-least.js";
import type { BipartiteGraph } from "./bipartite-graph.js";
import type { HallViolator } from "./hall-violator.js";
import type { MaxFlow } from "./max-flow.js";

/** Allows for rounding, so that a pigeon whose shares are exactly what it needs is still a seed. */
const TOLERANCE: f64 = 1e-9;
/**
 * A hole whose share is too small for a long seed is a sign of a violator, so the ticks spent on finding it are given
 * back. This limits the total.
 */
const MAX_REFUND: f64 = 4e6;

enum Stage {
  Seed,
  Screen,
  Grow,
  Flow,
}

export class HallSearch implements Resumable {
  private stage: Stage = Stage.Seed;
  private seeds: i32 = 0;
  /** How many of the seed's literals have been screened, and the sum of their shares. */
  private screened: i32 = 0;
  private shares: f64 = 0;
  /** A graph stops growing when only this much of the budget is left, so that other seeds get their turn. */
  private reserve: f64 = 0;
  private refunded: f64 = 0;

  constructor(
    private readonly atLeast: AtLeastFinder,
    private readonly graph: BipartiteGraph,
    private readonly flow: MaxFlow,
    private readonly violator: HallViolator,
    private readonly budget: Budget,
  ) {}

  step(): boolean {
    if (this.stage === Stage.Seed) return this.seedNext();
    if (this.stage === Stage.Screen) this.screenNextLiteral();
    else if (this.stage === Stage.Grow) {
      if (this.budget.left() > this.reserve && this.graph.grow()) return true;
      this.flow.begin();
      this.stage = Stage.Flow;
    } else if (!this.flow.step()) this.endFlow();
    return true;
  }

  private seedNext(): boolean {
    const bySize = this.atLeast.bySize;
    if (this.seeds === bySize.size) return false;
    if (this.seeds === 0) this.graph.isVisited.refill(bySize.size, 0);
    const pigeon = bySize.item(bySize.size - ++this.seeds);
    if (this.graph.isVisited.get(pigeon) === 1) return true;
    this.graph.seed(pigeon);
    this.screened = 0;
    this.shares = 0;
    this.stage = Stage.Screen;
    return true;
  }

  private screenNextLiteral(): void {
    const size = this.graph.pigeons.size(0);
    const required = toFloat(this.graph.pigeons.bound(0));
    const left = this.budget.left();
    const share = this.graph.findNextHole();
    if (ASSERTING) invariant(share > 0 && share <= 1, "a literal's share of a hole is at most one unit");
    if (size >= this.violator.minHoles && share * toFloat(size) < required - TOLERANCE)
      this.refund(left - this.budget.left());
    this.shares += share;
    if (this.shares > required + TOLERANCE) this.stage = Stage.Seed;
    else if (++this.screened === size) {
      this.reserve = this.budget.left() / 2;
      this.stage = Stage.Grow;
    }
  }

  private refund(ticks: f64): void {
    if (this.refunded > MAX_REFUND) return;
    this.refunded += ticks;
    this.budget.extend(ticks);
  }

  private endFlow(): void {
    this.stage = Stage.Seed;
    if (!this.flow.isInfeasible) return;
    this.flow.extractViolator(this.violator);
    this.violator.refute();
  }
}
