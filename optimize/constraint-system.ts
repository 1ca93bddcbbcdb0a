// The problem as local search sees it: hard linear constraints and soft clauses, over densely numbered variables.
//
// A term of the objective is a soft unit clause. But if its literal occurs in just one clause, and only so, then that
// clause without it is the soft one. Local search would otherwise need two flips for each change of the cost.

import { clausesOf } from "../base/clauses.js";
import { IntList } from "../base/int-list.js";
import type { Task } from "../base/task.js";
import type { SealedFormula, Terms } from "../checker/kernel/index.js";
import { normalized, normalizing } from "../checker/kernel/index.js";
import type { Linear } from "../encode/stated.js";

const CONSTRAINTS_BETWEEN_PAUSES = 1 << 11;
const WORDS_PER_BATCH = 1 << 16;

function* linearsOf(given: readonly Linear[] | SealedFormula): Generator<Linear> {
  if (!("clauses" in given)) return yield* given;
  for (const words of given.clauses(WORDS_PER_BATCH))
    for (const clause of clausesOf(words))
      yield { terms: Array.from(clause, (literal) => [1, literal]), least: 1 };
}

export class ConstraintSystem {
  /** By variable: its number in the formula. */
  readonly externals = new IntList();
  // By term. A literal is twice its variable, plus 1 if negated.
  readonly literals = new IntList();
  readonly coefficients: number[] = [];
  // By constraint. One more start ends the last.
  readonly starts = new IntList();
  readonly degrees: number[] = [];
  /** What it costs to break the constraint. A hard one has 0. */
  readonly costs: number[] = [];
  /** The cost that every model has. */
  constant = 0;
  /** By soft clause that stands for a term of the objective: that term's literal, as the formula numbers it. */
  readonly relaxations = new Map<number, number>();
  private readonly variables = new Map<number, number>();

  static *of(
    given: readonly Linear[] | SealedFormula,
    assumptions: readonly number[],
    objective: Terms,
  ): Task<ConstraintSystem> {
    const system = new ConstraintSystem();
    const { constant, weights } = yield* normalizing(objective);
    const uses = new Map<number, number>();
    const units = assumptions.map((literal): Linear => ({ terms: [[1, literal]], least: 1 }));
    function* each(take: (linear: Linear) => void): Task<void> {
      let count = 0;
      for (const linears of [linearsOf(given), units])
        for (const linear of linears) {
          take(linear);
          if (++count % CONSTRAINTS_BETWEEN_PAUSES === 0) yield;
        }
    }
    yield* each(({ terms }) => {
      for (const [, literal] of terms) uses.set(Math.abs(literal), (uses.get(Math.abs(literal)) ?? 0) + 1);
    });
    system.constant = constant;
    system.starts.push(0);
    yield* each(({ terms, least }) => {
      const sum = normalized(terms);
      const degree = least - sum.constant;
      if (degree <= 0) return;
      const isClause = [...sum.weights.values()].every((weight) => weight >= degree);
      const own = isClause
        ? [...sum.weights.keys()].filter(
            (literal) => weights.has(literal) && uses.get(Math.abs(literal)) === 1,
          )
        : [];
      const cost = own.length === 1 ? (weights.get(own[0]) ?? 0) : 0;
      if (cost > 0) {
        system.relaxations.set(system.degrees.length, own[0]);
        sum.weights.delete(own[0]);
        weights.delete(own[0]);
      }
      system.add(sum.weights, degree, cost);
    });
    for (const [literal, weight] of weights) {
      system.add(new Map([[-literal, 1]]), 1, weight);
      if (system.degrees.length % CONSTRAINTS_BETWEEN_PAUSES === 0) yield;
    }
    return system;
  }

  private add(weights: ReadonlyMap<number, number>, degree: number, cost: number): void {
    for (const [literal, weight] of weights) {
      const external = Math.abs(literal);
      const variable = this.variables.get(external) ?? this.externals.size;
      if (variable === this.externals.size) this.externals.push(external);
      this.variables.set(external, variable);
      this.literals.push(2 * variable + Number(literal < 0));
      // A larger coefficient does no more than the degree. A soft clause is broken by 1 or not at all.
      this.coefficients.push(cost > 0 ? 1 : Math.min(weight, degree));
    }
    this.starts.push(this.literals.size);
    this.degrees.push(cost > 0 ? 1 : degree);
    this.costs.push(cost);
  }

  variableOf(external: number): number | undefined {
    return this.variables.get(external);
  }
}
