// The search for better models. Local search proposes assignments for the solver to complete. The solver also looks near
// the best model, and follows the objective as the cores have rewritten it. A method that finds nothing gets a smaller share.

import type { Task } from "../base/task.js";
import type { Best, Optimum, SealedFormula, Terms } from "../checker/kernel/index.js";
import { normalizing } from "../checker/kernel/index.js";
import type { Linear } from "../encode/stated.js";
import { Random } from "../solver/search/random.js";
import { ConstraintSystem } from "./constraint-system.js";
import type { Weighted } from "./heaviest-first.js";
import { LocalSearch } from "./local-search.js";
import { mostOf, paidIn, thriftyPhases } from "./neighbourhood.js";
import type { Series } from "./series.js";

/** Where the search for cores gets better models from. */
export interface ModelSource {
  /** Comes before each of its questions. `isStuck` says that the last one got no answer. */
  takeTurn(isStuck: boolean): Task<void>;
}

/** Most problems are done by cores alone within this, and pay nothing for the other search. */
const HEAD_START_TICKS = 1e7;
const MIN_TURN_TICKS = 5e5;
const FIRST_TURN_TICKS = 1e6;
const VISITS_PER_TICK = 4;
/** The first turn waits until building the system is a small part of the time. */
const TICKS_PER_WORD = 5;
/** What it costs to order the phases, and to hand them to the engine. */
const TICKS_PER_PHASE = 10;
const COMPLETING_CONFLICTS = 1000;
const NEAR_CONFLICTS = 100;
/** A share halves in so many ticks without a better model, or in so many for each word of a large formula. */
const HALF_LIFE_TICKS = 3e6;
const HALF_LIFE_TICKS_PER_WORD = 20;
const LEAST_OF_SHARE = 1 / 16;

/** A method's ticks, as a multiple of those of the cores. What it overspends in one turn, it lacks in the next. */
class Allowance {
  ticks = 0;
  private share: number;
  private readonly leastShare: number;

  constructor(private readonly fullShare: number) {
    this.share = fullShare;
    this.leastShare = LEAST_OF_SHARE * fullShare;
  }

  earn(ticks: number, halfLife: number): void {
    this.ticks += this.share * Math.min(ticks, halfLife) + this.leastShare * Math.max(0, ticks - halfLife);
    this.share = Math.max(this.leastShare, this.share * 0.5 ** (ticks / halfLife));
  }

  reward(): void {
    this.share = this.fullShare;
  }
}

export class Improver implements ModelSource {
  private local: LocalSearch | undefined;
  /** The formula and the objective before any core. */
  private readonly given: SealedFormula;
  private costly: ReadonlyMap<number, number> | undefined;
  private readonly forLocal = new Allowance(2);
  private readonly forNear = new Allowance(1);
  private readonly forRewritten = new Allowance(1 / 4);
  private readonly random: Random;
  private ticksAtLastTurn = 0;

  /** `stated` is what local search sees in place of the clauses. */
  constructor(
    private readonly series: Series,
    private readonly optimum: Optimum,
    private readonly objective: Terms,
    private readonly stated: readonly Linear[] | undefined,
    private readonly onBetter: () => void,
    seed: number,
  ) {
    this.given = optimum.formula;
    this.random = new Random(seed);
  }

  *takeTurn(isStuck: boolean): Task<void> {
    const { ticks } = this.series;
    const earned = ticks - this.ticksAtLastTurn;
    if (earned < MIN_TURN_TICKS) return;
    if (!this.local && ticks < HEAD_START_TICKS && !isStuck) return;
    if (!this.local && !this.stated && ticks < TICKS_PER_WORD * this.given.length) return;
    yield* this.work(this.local ? earned : FIRST_TURN_TICKS);
    this.ticksAtLastTurn = this.series.ticks;
  }

  /** Gives each method its share of so many ticks. */
  *work(ticks: number): Task<void> {
    const { optimum, random } = this;
    const halfLife = Math.max(HALF_LIFE_TICKS, HALF_LIFE_TICKS_PER_WORD * this.given.length);
    for (const allowance of [this.forLocal, this.forNear, this.forRewritten]) allowance.earn(ticks, halfLife);
    yield* this.searchLocally();
    if (!optimum.best) return;
    this.costly ??= (yield* normalizing(this.objective)).weights;
    let paid: number[] | undefined;
    while (this.mayGoOn(this.forNear)) {
      paid ??= paidIn((optimum.best as Best).model, this.costly.keys());
      yield;
      if (yield* this.prefer(this.forNear, this.costly, mostOf(paid, random))) paid = undefined;
    }
    while (this.mayGoOn(this.forRewritten)) yield* this.prefer(this.forRewritten, optimum.weights(), []);
  }

  private *searchLocally(): Task<void> {
    const { optimum, forLocal } = this;
    this.local ??= yield* LocalSearch.of(
      yield* ConstraintSystem.of(this.stated ?? this.given, optimum.assumptions, this.objective),
      this.random,
    );
    const { best } = optimum;
    if (best) yield* this.local.beat(best.model, best.costs[0]);
    const found = yield* this.local.run(VISITS_PER_TICK * forLocal.ticks);
    forLocal.ticks = 0;
    if (!found) return;
    forLocal.reward();
    // The literals are only preferred, so the solver mends whatever local search could not see.
    yield* this.solve([], COMPLETING_CONFLICTS, found);
  }

  private mayGoOn({ ticks }: Allowance): boolean {
    return ticks > 0 && this.optimum.gap > 0 && this.series.conflictsLeft > 0;
  }

  /** Asks for a model with the literals that are `kept`, and with few costly ones. Returns whether it is a better one. */
  private *prefer(allowance: Allowance, costly: Weighted, kept: readonly number[]): Task<boolean> {
    const phases = yield* thriftyPhases(costly, this.random);
    const isBetter = yield* this.solve(kept, NEAR_CONFLICTS, phases);
    allowance.ticks -= this.series.lastEffort.ticks + TICKS_PER_PHASE * phases.length;
    if (isBetter) allowance.reward();
    return isBetter;
  }

  private *solve(kept: readonly number[], mostConflicts: number, phases: Int32Array): Task<boolean> {
    const { optimum, series } = this;
    const question = optimum.formula.assuming(Int32Array.from([...optimum.assumptions, ...kept]));
    const answer = yield* series.solve(question, mostConflicts, phases);
    yield;
    const isBetter = answer.status === "sat" && optimum.offer(series.evidence);
    if (isBetter) this.onBetter();
    return isBetter;
  }
}
