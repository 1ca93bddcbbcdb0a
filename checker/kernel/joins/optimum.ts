// Claim: no model costs less than the best one, where each objective counts only between models that tie in those
// before it.
//
// The search names cores, which raise the objectives' lower bounds. Each comes with the kernel's evidence, so the bounds
// hold at any moment. An optimum is a checked model that costs just the bounds.
//
// Invariant: every model of the question that is no dearer than the best one extends to a model of `formula`. In that
// extension each counter has its true value, and an objective's guard is true if its cost equals its bound.

import type { Task } from "../../../base/task.js";
import type { SealedFormula } from "../formula.js";
import { Refusal } from "../refusal.js";
import { GrowingFormula } from "./growing-formula.js";
import type { SumEncoder } from "./linear-bound.js";
import { LinearBound } from "./linear-bound.js";
import type { Terms } from "./objective.js";
import { Objective } from "./objective.js";
import type { Evidence } from "./premises.js";
import { Premises } from "./premises.js";

export interface Best {
  readonly costs: number[];
  /** Without the variables that were added here. */
  readonly model: Int32Array;
}

export type OptimumConclusion =
  | { readonly status: "optimal"; readonly certified: boolean }
  | { readonly status: "unsat"; readonly certified: boolean; readonly core: Int32Array };

/** They come from the job, and never from its search. */
export interface OptimumSettings {
  /** No new variable clashes with one of these literals. */
  readonly reserved?: Iterable<number> | undefined;
  /** A stopped run reports its bound as checked, so in a checked run none may rest on the engine's word. */
  readonly isChecked?: boolean;
  /** For linear bounds. */
  readonly encode?: SumEncoder;
}

export class Optimum {
  /** The clauses and assumptions that were asked about. */
  readonly #question: SealedFormula;
  readonly #lastGivenVariable: number;
  readonly #formula: GrowingFormula;
  readonly #objectives: readonly Objective[];
  /** One for each objective before the current one. It implies that no weighted literal of that objective is true. */
  readonly #guards: number[] = [];
  /** For each core: the literals that hold if it is broken while the objectives before its own are at their bounds. */
  readonly #breaches: number[][] = [];
  #best: Best | undefined;
  /** Another source of bounds, for a single objective. */
  #linear: LinearBound | undefined;
  readonly #encode: SumEncoder | undefined;
  readonly #premises: Premises;

  static *of(formula: SealedFormula, sums: readonly Terms[], settings: OptimumSettings = {}): Task<Optimum> {
    const objectives: Objective[] = [];
    for (const terms of sums) objectives.push(yield* Objective.of(terms));
    return new Optimum(formula, objectives, settings);
  }

  private constructor(formula: SealedFormula, objectives: readonly Objective[], settings: OptimumSettings) {
    const { reserved = [], isChecked, encode } = settings;
    this.#encode = encode;
    this.#premises = new Premises(isChecked);
    const assumptions = formula.assumptions() ?? new Int32Array(0);
    let last = formula.maxVariable;
    for (const literal of [...assumptions, ...(formula.constraint() ?? []), ...reserved])
      last = Math.max(last, Math.abs(literal));
    for (const { terms } of objectives)
      for (const [, literal] of terms) last = Math.max(last, Math.abs(literal));
    this.#lastGivenVariable = last;
    this.#formula = new GrowingFormula(formula, this.#lastGivenVariable);
    this.#question = this.#formula.sealed().assuming(assumptions);
    this.#objectives = objectives;
  }

  get formula(): SealedFormula {
    return this.#formula.sealed();
  }

  get assumptions(): number[] {
    return [...(this.#question.assumptions() ?? [])];
  }

  get guards(): number[] {
    return [...this.#guards];
  }

  get best(): Best | undefined {
    return this.#best && { costs: [...this.#best.costs], model: this.#best.model.slice() };
  }

  /** No model's costs are less, in lexicographic order. */
  get lowerBounds(): number[] {
    return this.#objectives.map(({ lowerBound }) =>
      Math.max(lowerBound, this.#linear?.lowerBound ?? -Infinity),
    );
  }

  /** How far the best model's cost lies above the current objective's lower bound. */
  get gap(): number {
    return (this.#best?.costs[this.#guards.length] ?? Infinity) - this.lowerBounds[this.#guards.length];
  }

  /** What is left of an objective above its lower bound. It can be read once. */
  weights(priority = this.#guards.length): Iterable<[literal: number, weight: number]> {
    return this.#objectives[priority].weights();
  }

  /** In the current objective. */
  weightOf(literal: number): number | undefined {
    return this.#current.weightOf(literal);
  }

  /** Takes a model of the question. Returns whether it is the best so far. */
  offer(evidence: Evidence): boolean {
    const model = this.#premises.model(evidence, this.#question);
    const costs = this.#objectives.map((objective) => objective.costOf(model));
    if (this.#best && !isLess(costs, this.#best.costs)) return false;
    this.#best = { costs, model: model.filter((literal) => Math.abs(literal) <= this.#lastGivenVariable) };
    return true;
  }

  /** From now on, the lower bound is the higher of the cores' and that of the join that is returned. */
  boundLinearly(): LinearBound {
    const encode = this.#encode;
    if (!encode || this.#objectives.length !== 1)
      throw new Refusal("a linear bound needs an encoder, and a single objective");
    this.#linear ??= new LinearBound(
      this.#question,
      this.#lastGivenVariable,
      this.#current.terms,
      this.#premises,
      encode,
    );
    return this.#linear;
  }

  /** Adds the assumptions as unit clauses. */
  fixAssumptions(): void {
    for (const literal of this.assumptions) this.#formula.add([literal]);
  }

  /** A core is a set of the current objective's weighted literals, of which one is true wherever the guards are. */
  relax(literals: readonly number[], evidence: Evidence): void {
    const core = [...new Set(literals)];
    const breach = [...this.#guards, ...core.map((literal) => -literal)];
    this.#premises.core(evidence, this.formula.assuming(Int32Array.from(breach)));
    this.#current.relax(core, this.#formula);
    this.#breaches.push(breach);
  }

  /** Forbids the literals of the first objective that would alone make a model dearer than the best. Returns whether there are any. */
  harden(): boolean {
    const gap = (this.#best?.costs[0] ?? Infinity) - this.#current.lowerBound;
    const dear: number[] = [];
    if (this.#guards.length === 0)
      for (const [literal, weight] of this.weights()) if (weight > gap) dear.push(literal);
    for (const literal of dear) {
      this.#formula.add([-literal]);
      this.#current.drop(literal);
    }
    return dear.length > 0;
  }

  /** Counts the true literals of the cores since the last call. Returns the counters' outputs that have gained weight. */
  countCores(): Task<number[]> {
    return this.#current.countCores();
  }

  /** Gives the current objective its guard, and turns to the next. */
  nextObjective(): void {
    if (this.gap !== 0) throw new Refusal("the best model does not meet the lower bound");
    const guard = this.#formula.newVariable();
    for (const [literal] of this.#current.weights()) this.#formula.add([-guard, -literal]);
    this.#guards.push(guard);
  }

  /** For a certificate. Returns a literal that any model below the lower bounds can make true, since it breaks a core. */
  claimBetter(): number {
    const literal = this.#formula.newVariable();
    const cases = this.#breaches.map((breach) => {
      const isBroken = this.#formula.newVariable();
      for (const implied of breach) this.#formula.add([-isBroken, implied]);
      return isBroken;
    });
    this.#formula.add([-literal, ...cases]);
    return literal;
  }

  /** The evidence counts only if there is no model. It must then refute the question. */
  conclude(evidence: Evidence): OptimumConclusion {
    if (!this.#best) {
      const core = this.#premises.core(evidence, this.#question);
      return { status: "unsat", certified: this.#premises.certified, core };
    }
    const { lowerBounds } = this;
    if (this.#best.costs.some((cost, priority) => cost !== lowerBounds[priority]))
      throw new Refusal("the best model does not meet the lower bound");
    return { status: "optimal", certified: this.#premises.certified };
  }

  get #current(): Objective {
    return this.#objectives[this.#guards.length];
  }
}

/** In lexicographic order. */
function isLess(costs: readonly number[], others: readonly number[]): boolean {
  const first = costs.findIndex((cost, priority) => cost !== others[priority]);
  return first >= 0 && costs[first] < others[first];
}
