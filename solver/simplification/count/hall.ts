// Looks for a shortage by flow, in the network around each demand. The longest demands come first, since hard
// counting problems have long ones and circuits short ones.
//
// Share each hole equally among its literals. Some demand of a shortage then gets less than it asks for, so a demand
// that gets more seeds no network.

import { toFloat } from "../../../wasm/target.js";
import type { Budget } from "../budget.js";
import type { Job } from "../sums/job.js";
import type { Demands } from "./demands.js";
import type { Flow } from "./flow.js";
import type { Network } from "./network.js";
import type { Shortage } from "./shortage.js";

/** A demand that gets just what it asks for is a seed too, whatever the rounding. */
const TOLERANCE: f64 = 1e-9;
/** Large holes that give a literal less than its demand needs of it pay for themselves, up to this. */
const MAX_REFUND: f64 = 4e6;

enum Stage {
  Seed,
  Weigh,
  Grow,
  Flow,
}

export class HallSearch implements Job {
  private stage: Stage = Stage.Seed;
  private seeds: i32 = 0;
  /** How many of the seed's literals have a hole, and their shares. */
  private weighed: i32 = 0;
  private shares: f64 = 0;
  /** A network stops growing when this much of the budget is left, so that others get their turn. */
  private reserve: f64 = 0;
  private refunded: f64 = 0;

  constructor(
    private readonly pool: Demands,
    private readonly network: Network,
    private readonly flow: Flow,
    private readonly shortage: Shortage,
    private readonly budget: Budget,
  ) {}

  step(): boolean {
    if (this.stage === Stage.Seed) return this.seedNext();
    if (this.stage === Stage.Weigh) this.weighNext();
    else if (this.stage === Stage.Grow) {
      if (this.budget.left() > this.reserve && this.network.grow()) return true;
      this.flow.begin();
      this.stage = Stage.Flow;
    } else if (!this.flow.step()) this.endFlow();
    return true;
  }

  private seedNext(): boolean {
    const bySize = this.pool.bySize;
    if (this.seeds === bySize.size) return false;
    if (this.seeds === 0) this.network.wasTaken.refill(bySize.size, 0);
    const demand = bySize.item(bySize.size - ++this.seeds);
    if (this.network.wasTaken.get(demand) === 1) return true;
    this.network.seed(demand);
    this.weighed = 0;
    this.shares = 0;
    this.stage = Stage.Weigh;
    return true;
  }

  private weighNext(): void {
    const size = this.network.demands.size(0);
    const asked = toFloat(this.network.demands.bound(0));
    const left = this.budget.left();
    const share = this.network.placeNext();
    if (size >= this.shortage.minHoles && share * toFloat(size) < asked - TOLERANCE)
      this.refund(left - this.budget.left());
    this.shares += share;
    if (this.shares > asked + TOLERANCE) this.stage = Stage.Seed;
    else if (++this.weighed === size) {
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
    if (!this.flow.isStuck) return;
    this.flow.describe(this.shortage);
    this.shortage.refute();
  }
}
