// When to vivify, and which clauses: Algorithm 1 of Luo et al., with its liveRestart and
// liveClause policies. Whatever the policy, a clause is vivified at most once.

import { IntStack } from "../../../wasm/int-stack.js";
import { Sorter } from "../../../wasm/sorter.js";
import { toFloat, toInt } from "../../../wasm/target.js";
import type { Options } from "../../options.js";
import type { Decider } from "../../search/decide.js";
import type { Clauses } from "../../state/clauses.js";
import { CORE_GLUE, TIER2_GLUE } from "../../state/clauses.js";
import type { Statistics } from "../../statistics.js";
import type { LcmVivifier } from "./lcm-vivifier.js";

export class Lcm {
  private conflictsAtLastRound: f64 = 0;
  private reductionsAtLastRound: f64 = 0;
  private readonly byGlue: Sorter = new Sorter();
  private readonly live: IntStack = new IntStack();
  private next: i32 = 0;

  constructor(
    private readonly clauses: Clauses,
    private readonly decider: Decider,
    private readonly vivifier: LcmVivifier,
    private readonly options: Options,
    private readonly statistics: Statistics,
  ) {}

  /** To be called at every restart. */
  beginIfDue(): void {
    if (this.options.vivify !== "lcm") return;
    const clauses = this.clauses;
    this.live.clear();
    this.next = 0;
    if (this.isRoundDue()) this.beginRound();
    else if (this.options.vivifyWhich === "eager-core") this.takeUpTo(CORE_GLUE, clauses.firstNewInCore);
    clauses.firstNewInCore = clauses.end;
    if (this.isRunning()) this.decider.backtrack(0);
  }

  /** While this holds, the arena must not be collected. */
  isRunning(): boolean {
    return this.next < this.live.size;
  }

  step(): void {
    this.vivifier.vivify(this.live.get(this.next++));
  }

  /** liveRestart: after a reduction, as in Glucose+, or after α + 2βσ new clauses, as in Maple+. */
  private isRoundDue(): boolean {
    const statistics = this.statistics;
    if (this.options.vivifyWhen === "reduction") return statistics.reductions > this.reductionsAtLastRound;
    const interval = 2 * statistics.vivifyRounds * this.options.vivifyIncrement + this.options.vivifyInterval;
    return statistics.conflicts - this.conflictsAtLastRound >= interval;
  }

  /** liveClause: a share of the clauses by glue, as in Glucose+, or the core and tier 2, as in Maple+. */
  private beginRound(): void {
    this.statistics.vivifyRounds++;
    this.conflictsAtLastRound = this.statistics.conflicts;
    this.reductionsAtLastRound = this.statistics.reductions;
    const which = this.options.vivifyWhich;
    if (which === "low-glue" || which === "high-glue") this.takeShare(which === "low-glue");
    else this.takeUpTo(TIER2_GLUE, this.clauses.firstLearned);
  }

  private takeUpTo(glue: i32, first: i32): void {
    const clauses = this.clauses;
    for (let ref = first; ref < clauses.end; ref = clauses.next(ref)) {
      if (this.isLiveLearned(ref) && clauses.glue(ref) <= glue) this.take(ref);
    }
  }

  private takeShare(isLowest: boolean): void {
    const clauses = this.clauses;
    const byGlue = this.byGlue;
    byGlue.clear();
    for (let ref = clauses.firstLearned; ref < clauses.end; ref = clauses.next(ref)) {
      if (this.isLiveLearned(ref)) byGlue.add(clauses.glue(ref), ref);
    }
    byGlue.sort();
    const count = toInt((toFloat(byGlue.size) * this.options.vivifyPercent) / 100);
    const first = isLowest ? 0 : byGlue.size - count;
    for (let rank = first; rank < first + count; rank++) this.take(byGlue.item(rank));
  }

  private isLiveLearned(ref: i32): boolean {
    return this.clauses.isLearned(ref) && !this.clauses.isGarbage(ref);
  }

  /** Binary clauses are left out, since propagation cannot set one aside. */
  private take(ref: i32): void {
    if (this.clauses.isVivified(ref) || this.clauses.size(ref) === 2) return;
    this.vivifier.prepare(ref);
    this.live.push(ref);
  }
}
