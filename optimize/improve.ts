// The search for better models, in turns with the search for cores. Local search proposes assignments for the solver to
// complete, and the solver looks near the best model. A method that finds nothing gets a smaller share.

import type { Task } from "../base/task.js";
import type { Best, Optimum, SealedFormula, Terms } from "../checker/kernel/index.js";
import type { Linear } from "../encode/stated.js";
import type { Answer } from "../solver/run/answer.js";
import { Random } from "../solver/search/random.js";
import { ConstraintSystem } from "./constraint-system.js";
import { LocalSearch } from "./local-search.js";
import { neighbourhoodOf } from "./neighbourhood.js";
import type { Series } from "./series.js";

type Solve = (question: SealedFormula, mostConflicts: number, phases: Int32Array) => Task<Answer>;

/** What a call costs beside the engine's ticks. */
const TICKS_PER_CALL = 5000;
/** Small problems are done before the first turn. */
const MIN_TURN_TICKS = 5e5;
const VISITS_PER_TICK = 4;
/** The first turn waits until building the system is a small part of the time. */
const TICKS_PER_WORD = 5;
/** A method's work in a turn, as a multiple of that of the cores. */
const MAX_SHARE = 2;
const MIN_SHARE = 1 / 8;
const MAX_NEAR_SHARE = 1;
const MIN_NEAR_SHARE = 1 / 16;
const SHARE_DECAY = 0.9;
const COMPLETING_CONFLICTS = 1000;
const NEAR_CONFLICTS = 100;

export class Improver {
  private local: LocalSearch | undefined;
  /** The formula before any counter was added. */
  private readonly given: SealedFormula;
  private share = MAX_SHARE;
  private nearShare = MAX_NEAR_SHARE;
  private readonly random = new Random(0);
  private calls = 0;
  private ticksAtLastTurn = 0;

  constructor(
    private readonly series: Series,
    private readonly optimum: Optimum,
    private readonly objective: Terms,
    private readonly stated: readonly Linear[] | undefined,
    private readonly solve: Solve,
  ) {
    this.given = optimum.formula;
  }

  /** To be called after each call of the other search. Returns the answer behind a new model, if it has found one. */
  *takeTurn(): Task<Answer | undefined> {
    const { optimum } = this;
    this.calls++;
    const earned = this.ticks() - this.ticksAtLastTurn;
    if (
      earned < MIN_TURN_TICKS ||
      (!this.local && !this.stated && earned < TICKS_PER_WORD * this.given.length)
    )
      return undefined;
    this.local ??= new LocalSearch(
      yield* ConstraintSystem.of(this.stated ?? this.given, optimum.assumptions, this.objective),
    );
    const { best } = optimum;
    if (best) this.local.beat(best.model, best.costs[0]);
    const found = yield* this.local.run(this.share * VISITS_PER_TICK * earned);
    this.share = found ? MAX_SHARE : Math.max(MIN_SHARE, SHARE_DECAY * this.share);
    const answer = found && (yield* this.complete(found));
    if (best) yield* this.searchNearBest(earned);
    this.ticksAtLastTurn = this.ticks();
    return answer?.status === "sat" ? answer : undefined;
  }

  private *searchNearBest(earned: number): Task<void> {
    const { optimum, series } = this;
    const end = this.ticks() + this.nearShare * earned;
    this.nearShare = Math.max(MIN_NEAR_SHARE, SHARE_DECAY * this.nearShare);
    while (
      this.ticks() < end &&
      optimum.gap > 0 &&
      series.conflictsLeft > 0 &&
      !series.call.signal?.aborted
    ) {
      const { gap } = optimum;
      const { kept, phases } = neighbourhoodOf((optimum.best as Best).model, this.objective, this.random);
      this.calls++;
      yield* this.solve(
        optimum.formula.assuming(Int32Array.from([...optimum.assumptions, ...kept])),
        NEAR_CONFLICTS,
        phases,
      );
      if (optimum.gap < gap) this.nearShare = MAX_NEAR_SHARE;
    }
  }

  private ticks(): number {
    return (this.series.lastAnswer?.statistics.ticks ?? 0) + TICKS_PER_CALL * this.calls;
  }

  /** The literals are only preferred, so the solver mends whatever local search could not see. */
  private complete(literals: Int32Array): Task<Answer> {
    const { optimum } = this;
    return this.solve(
      optimum.formula.assuming(Int32Array.from(optimum.assumptions)),
      COMPLETING_CONFLICTS,
      literals,
    );
  }
}
