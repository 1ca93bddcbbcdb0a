// Claim: no model costs less than `lowerBound`, by Farkas' lemma.
//
// The search names linear constraints, which are not trusted: each gets a literal for its breach. It then covers the
// assignments with cubes. In each, a sum of those constraints contradicts a cost below some target. So a cheaper model
// would have to breach a constraint or lie in no cube, and the kernel's evidence refutes both.
//
// Invariant: every model of the question extends to a model of `formula`, in which each breach has its true value, and
// each claim is true if the model costs less than its target.

import type { Task } from "../../../base/task.js";
import type { SealedFormula } from "../formula.js";
import { copyLiterals, copyObjective } from "../readers/arrays.js";
import { Refusal } from "../refusal.js";
import { GrowingFormula } from "./growing-formula.js";
import type { Terms } from "./objective.js";
import { normalized } from "./objective.js";
import type { Evidence, Premises } from "./premises.js";

/** Adds clauses that only define new variables. Returns one that can be true wherever the sum is at most the bound. */
export type SumEncoder = (
  weights: Map<number, number>,
  bound: number,
  formula: GrowingFormula,
) => Task<number>;

/** A constant as terms. */
const constantTerms = (value: number): Terms => [
  [value, 1],
  [value, -1],
];

const times = (factor: number, terms: Terms): Terms =>
  terms.map(([weight, literal]) => [factor * weight, literal]);

export class LinearBound {
  #lowerBound = -Infinity;
  readonly #formula: GrowingFormula;
  readonly #lastVariable: number;
  readonly #objective: Terms;
  readonly #premises: Premises;
  readonly #encode: SumEncoder;
  /** By their breaches. Each says that its terms add up to at least 0. */
  readonly #constraints = new Map<number, Terms>();
  /** By claim. */
  readonly #targets = new Map<number, number>();

  constructor(
    question: SealedFormula,
    lastVariable: number,
    objective: Terms,
    premises: Premises,
    encode: SumEncoder,
  ) {
    this.#lastVariable = lastVariable;
    this.#objective = objective;
    this.#premises = premises;
    this.#encode = encode;
    this.#formula = new GrowingFormula(question, lastVariable);
    for (const literal of question.assumptions() ?? []) this.#formula.add([literal]);
  }

  get lowerBound(): number {
    return this.#lowerBound;
  }

  get formula(): SealedFormula {
    return this.#formula.sealed();
  }

  /** The constraint is that the terms add up to at least `least`. Returns the literal for its breach. */
  *addConstraint(given: Terms, least: number): Task<number> {
    const terms = copyObjective([...given, ...constantTerms(-least)], "constraint");
    if (terms.some(([, literal]) => Math.abs(literal) > this.#lastVariable))
      throw new Refusal("a constraint has a variable that the question lacks");
    const { constant, weights } = normalized(terms);
    const breach = yield* this.#encode(weights, -constant - 1, this.#formula);
    this.#constraints.set(breach, terms);
    return breach;
  }

  /** Returns a literal for "the model costs less than this". */
  claimBelow(target: number): number {
    if (!Number.isSafeInteger(target)) throw new Refusal("a bound is not a whole number");
    const claim = this.#formula.newVariable();
    this.#targets.set(claim, target);
    return claim;
  }

  /** `scale` times the claim, plus the multiples of the constraints, must be contradictory in the cube. Returns whether it is. */
  exclude(claim: number, givenCube: readonly number[], scale: number, given: Terms): boolean {
    const [cube, multipliers] = [[...copyLiterals(givenCube, "cube")], copyObjective(given, "multipliers")];
    if (
      ![scale, ...multipliers.map(([factor]) => factor)].every((each) => Number.isInteger(each) && each >= 0)
    )
      return false;
    const excess = [...this.#objective, ...constantTerms(1 - (this.#targets.get(claim) as number))];
    const multiples = multipliers.flatMap(([factor, breach]) =>
      times(-factor, this.#constraints.get(breach) as Terms),
    );
    // This sum is at most 0 if the claim and the constraints hold. The copy refuses it unless it is exact.
    const { constant, weights } = normalized(copyObjective([...times(scale, excess), ...multiples], "sum"));
    const least = [...new Set(cube)].reduce((sum, literal) => sum + (weights.get(literal) ?? 0), constant);
    if (least <= 0) return false;
    this.#formula.add([
      -claim,
      ...cube.map((literal) => -literal),
      ...multipliers.map(([, breach]) => breach),
    ]);
    return true;
  }

  /** Takes a refutation of the claim. */
  raise(claim: number, evidence: Evidence): void {
    this.#premises.core(evidence, this.formula.assuming(Int32Array.of(claim)));
    this.#lowerBound = this.#targets.get(claim) ?? this.#lowerBound;
  }
}
