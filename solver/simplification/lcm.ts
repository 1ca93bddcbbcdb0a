// When to vivify, and which clauses: Algorithm 1 of Luo et al., with the policy they give for
// the Maple solvers. Round σ + 1 comes α + 2βσ conflicts after round σ, here with α = β. It
// takes each clause of the core and of tier 2 that was never vivified.

import { IntStack } from "../../wasm/int-stack.js";
import type { Options } from "../options.js";
import type { Decider } from "../search/decide.js";
import { TIER2_GLUE } from "../search/reduce.js";
import type { Clauses } from "../state/clauses.js";
import type { Statistics } from "../statistics.js";
import type { Vivifier } from "./vivify.js";

export class Lcm {
  private dueAtConflict: f64;
  private readonly live: IntStack = new IntStack();
  private next: i32 = 0;

  constructor(
    private readonly clauses: Clauses,
    private readonly decider: Decider,
    private readonly vivifier: Vivifier,
    private readonly options: Options,
    private readonly statistics: Statistics,
  ) {
    this.dueAtConflict = options.vivifyInterval;
  }

  /** The paper's liveRestart. */
  isDue(): boolean {
    return this.statistics.conflicts >= this.dueAtConflict;
  }

  begin(): void {
    const clauses = this.clauses;
    const rounds = ++this.statistics.vivifyRounds;
    this.dueAtConflict = this.statistics.conflicts + (1 + 2 * rounds) * this.options.vivifyInterval;
    this.decider.backtrack(0);
    this.live.clear();
    this.next = 0;
    for (let ref = clauses.firstLearned; ref < clauses.end; ref = clauses.next(ref)) {
      if (this.isLive(ref)) this.live.push(ref);
    }
  }

  /** While this holds, the arena must not be collected. */
  isRunning(): boolean {
    return this.next < this.live.size;
  }

  step(): void {
    this.vivifier.vivify(this.live.get(this.next++));
  }

  /** The paper's liveClause. Binary clauses are left out, since propagation cannot set one aside. */
  private isLive(ref: i32): boolean {
    const clauses = this.clauses;
    if (!clauses.isLearned(ref) || clauses.isGarbage(ref) || clauses.isVivified(ref)) return false;
    return clauses.size(ref) > 2 && clauses.glue(ref) <= TIER2_GLUE;
  }
}
