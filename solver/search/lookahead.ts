// Chooses the variable on which to split a cube: the one whose two values both shorten the most clauses.
// Clauses are weighed recursively, as in lookahead solvers: by what their other literals would shorten.
// It derives nothing and leaves the engine at the root, so no answer depends on it.

import { IntStack } from "../../wasm/int-stack.js";
import { Sorter } from "../../wasm/sorter.js";
import type { Floats } from "../../wasm/target.js";
import {
  ASSERTING,
  fittedFloats,
  invariant,
  newFloats,
  smaller,
  toFloat,
  upperBits,
} from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { FIRST_CLAUSE, NO_CLAUSE } from "../state/clauses.js";
import { NO_LITERAL, negated, positive, variableOf } from "../state/literal.js";
import type { Propagator } from "../state/propagate.js";
import type { Trail } from "../state/trail.js";
import type { VariableMap } from "../state/variable-map.js";
import type { Statistics } from "../statistics.js";

const WEIGHING_ROUNDS = 3;
/** A clause counts this much less for each further literal. */
const DECAY: f64 = 0.25;
/** Every assignment is worth something, even if it shortens nothing. */
const BASE_WEIGHT: f64 = 0.1;
const MAX_WEIGHT: f64 = 20;
const MAX_CANDIDATES = 40;
const MAX_TICKS: f64 = 2e6;
const FAILED: f64 = -1;

export class Lookahead {
  /** The formula's clauses that the cube leaves open, without false literals: each a size and its literals. */
  private readonly open: IntStack = new IntStack();
  /** By literal: how much making it true constrains the formula. The average is 1. */
  private weights: Floats = newFloats(0);
  /** By literal: the weight of the clauses that it shortens without making them units. */
  private shortened: Floats = newFloats(0);
  private readonly candidates: Sorter = new Sorter();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly variables: VariableMap,
    private readonly propagator: Propagator,
    private readonly statistics: Statistics,
  ) {}

  /**
   * To be called when the engine is idle. Returns the more constraining literal of the chosen variable,
   * to be tried first; or NO_LITERAL if propagation alone settles the cube.
   */
  split(cube: IntStack): i32 {
    if (ASSERTING) invariant(this.trail.decisionLevel === 0, "lookahead starts at the root");
    const literal = this.enter(cube) ? this.choose() : NO_LITERAL;
    this.trail.backtrack(0);
    return literal;
  }

  private enter(cube: IntStack): boolean {
    for (let index = 0; index < cube.size; index++) {
      const literal = cube.get(index);
      if (this.trail.isTrue(literal)) continue;
      if (this.trail.isFalse(literal) || this.propagator.tryDecision(literal) !== NO_CLAUSE) return false;
    }
    return true;
  }

  private choose(): i32 {
    this.collectOpenClauses();
    this.weigh();
    this.rankCandidates();
    const candidates = this.candidates;
    const lastTick = this.statistics.ticks + MAX_TICKS;
    let best = NO_LITERAL;
    let bestScore: f64 = 0;
    for (let rank = 1; rank <= smaller(candidates.size, MAX_CANDIDATES); rank++) {
      const literal = positive(candidates.item(candidates.size - rank));
      if (this.trail.isAssigned(variableOf(literal))) continue;
      const ifTrue = this.measure(literal);
      const ifFalse = this.measure(negated(literal));
      if (ifTrue === FAILED || ifFalse === FAILED) {
        // The search will find this too. Splitting on it would leave one half as hard as the whole.
        const forced = ifTrue === FAILED ? negated(literal) : literal;
        if (this.propagator.tryDecision(forced) !== NO_CLAUSE) return forced;
        if (best === NO_LITERAL) best = forced;
        if (this.trail.isAssigned(variableOf(best))) bestScore = 0;
      } else if (ifTrue * ifFalse > bestScore) {
        bestScore = ifTrue * ifFalse;
        best = ifTrue > ifFalse ? literal : negated(literal);
      }
      if (this.statistics.ticks > lastTick) break;
    }
    return best;
  }

  private measure(literal: i32): f64 {
    const trail = this.trail;
    const level = trail.decisionLevel;
    let sum = FAILED;
    if (this.propagator.tryDecision(literal) === NO_CLAUSE) {
      sum = 0;
      for (let position = trail.start(level + 1); position < trail.size; position++)
        sum += BASE_WEIGHT + this.shortened[trail.literals[position]];
    }
    trail.backtrack(level);
    return sum;
  }

  private collectOpenClauses(): void {
    const clauses = this.clauses;
    const open = this.open;
    open.clear();
    for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
      if (clauses.isLearned(ref) || clauses.isGarbage(ref)) continue;
      const start = open.size;
      let isSatisfied = false;
      open.push(0);
      for (let index = 0; index < clauses.size(ref) && !isSatisfied; index++) {
        const literal = clauses.literal(ref, index);
        isSatisfied = this.trail.isTrue(literal);
        if (!this.trail.isFalse(literal)) open.push(literal);
      }
      if (ASSERTING) invariant(isSatisfied || open.size > start + 2, "propagation has left no unit clause");
      if (isSatisfied) open.resize(start);
      else open.set(start, open.size - start - 1);
    }
  }

  /** A literal's weight is the sum over the clauses that it shortens, each weighed by its other literals. */
  private weigh(): void {
    const literals = 2 * this.trail.variables;
    this.weights = fittedFloats(this.weights, literals);
    this.shortened = fittedFloats(this.shortened, literals);
    const weights = this.weights;
    const sums = this.shortened;
    weights.fill(1);
    for (let round = 0; round < WEIGHING_ROUNDS; round++) {
      this.sumShortened(2);
      let total: f64 = 0;
      let count = 0;
      for (let literal = 0; literal < literals; literal++) {
        total += sums[literal];
        if (sums[literal] > 0) count++;
      }
      if (count === 0) break;
      for (let literal = 0; literal < literals; literal++)
        weights[literal] = Math.min(BASE_WEIGHT + (sums[literal] * toFloat(count)) / total, MAX_WEIGHT);
    }
    // What binary clauses imply is seen by propagating.
    this.sumShortened(3);
  }

  /** Each clause adds, to the negation of each of its literals, the product of the others' factors. */
  private sumShortened(minSize: i32): void {
    const open = this.open;
    const sums = this.shortened;
    sums.fill(0);
    for (let start = 0; start < open.size; start += 1 + open.get(start)) {
      const size = open.get(start);
      if (size < minSize) continue;
      // So that a new binary clause of average literals counts 1.
      let product = 1 / (DECAY * DECAY);
      for (let at = start + 1; at <= start + size; at++) product *= this.factor(open.get(at));
      for (let at = start + 1; at <= start + size; at++)
        sums[negated(open.get(at))] += product / this.factor(open.get(at));
    }
  }

  /** At most 1, so that no long clause can overflow. */
  // @inline
  private factor(literal: i32): f64 {
    return Math.min(DECAY * this.weights[literal], 1);
  }

  /** Sorts the unassigned variables by promise, the best one last. */
  private rankCandidates(): void {
    this.candidates.clear();
    for (let variable = 0; variable < this.trail.variables; variable++) {
      // Cubes go to other workers, and an extension variable means nothing to them.
      if (this.trail.isAssigned(variable) || this.variables.isExtension(variable)) continue;
      const literal = positive(variable);
      this.candidates.add(upperBits(this.weights[literal] * this.weights[negated(literal)]), variable);
    }
    this.candidates.sort();
  }
}
