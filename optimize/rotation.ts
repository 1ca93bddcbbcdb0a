// Recursive model rotation. A model that fails only one clause of a core shows that clause to be necessary. Flipping one
// of its variables satisfies it, and if that fails only one other, that is necessary too, without a search.
//
// As in local search, each variable has a break count: how many clauses it alone satisfies. So trying a flip takes
// constant time. What is found here is only a claim, until the checker that follows the flips has confirmed it.

import type { Task } from "../base/task.js";
import type { NecessityChecker, SealedFormula } from "../checker/kernel/index.js";

const WORDS_PER_BATCH = 1 << 14;
const LITERALS_BETWEEN_PAUSES = 1 << 10;

interface Variable {
  /** The literal that is true, or 0 before the first model. */
  value: number;
  readonly positive: Clause[];
  readonly negative: Clause[];
  breakCount: number;
  /** Of the indices of the clauses that it alone satisfies. If there is one, this is its index. */
  breakXor: number;
}

interface Clause {
  readonly index: number;
  /** As indices into `variables`, each once. */
  readonly variables: number[];
  trueCount: number;
  /** Of the variables that satisfy it. If there is one, this is that variable. */
  trueXor: number;
  isVisited: boolean;
}

const newVariable = (): Variable => ({ value: 0, positive: [], negative: [], breakCount: 0, breakXor: 0 });

/** A variable that is never flipped. It satisfies the clauses that are dropped, and the tautologies. */
const CONSTANT = 0;

export class Rotation {
  private readonly clauses: Clause[] = [];
  private readonly variables = [newVariable()];
  /** From the formula's variables, which may be sparse, to indices into `variables`. */
  private readonly indices = new Map<number, number>();

  private constructor(private readonly checker: Pick<NecessityChecker, "assign"> | undefined) {}

  static *of(formula: SealedFormula, checker: Rotation["checker"]): Task<Rotation> {
    const rotation = new Rotation(checker);
    for (const words of formula.clauses(WORDS_PER_BATCH)) {
      for (let start = 0, end = 0; start < words.length; start = end + 1) {
        end = words.indexOf(0, start);
        rotation.addClause(words.subarray(start, end));
      }
      yield;
    }
    return rotation;
  }

  drop(index: number): void {
    this.changeSupport(this.clauses[index], CONSTANT, 1);
  }

  /**
   * The model must fail just the clause `first`. Calls `onFailed` at each assignment that fails just one other. No clause
   * is visited twice, in this call or a later one. After a stop, the rotation must not be used again.
   */
  *from(model: Int32Array, first: number, onFailed: (index: number) => void): Task<void> {
    const { clauses, variables } = this;
    for (let at = 0; at < model.length; at++) {
      const variable = this.indices.get(Math.abs(model[at]));
      if (variable !== undefined) this.assign(variable, model[at]);
      if ((at + 1) % LITERALS_BETWEEN_PAUSES === 0) yield;
    }
    clauses[first].isVisited = true;
    // Depth first, on one assignment. Each step remembers the flip that led to it, to undo it.
    const path = [{ clause: clauses[first], next: 0, flipped: CONSTANT }];
    while (path.length > 0) {
      const step = path[path.length - 1];
      if (step.next === step.clause.variables.length) {
        path.pop();
        if (path.length > 0) this.flip(step.flipped);
        yield;
        continue;
      }
      const flipped = step.clause.variables[step.next++];
      const { breakCount, breakXor: index } = variables[flipped];
      if (breakCount !== 1 || clauses[index].isVisited) continue;
      this.flip(flipped);
      clauses[index].isVisited = true;
      onFailed(index);
      path.push({ clause: clauses[index], next: 0, flipped });
      yield;
    }
  }

  private addClause(literals: Int32Array): void {
    const index = this.clauses.length;
    const clause: Clause = { index, variables: [], trueCount: 0, trueXor: 0, isVisited: false };
    this.clauses.push(clause);
    for (const literal of literals) {
      const variable = this.indices.get(Math.abs(literal)) ?? this.variables.push(newVariable()) - 1;
      this.indices.set(Math.abs(literal), variable);
      if (this.occurrences(variable, -literal).at(-1) === clause) this.drop(index);
      else if (this.occurrences(variable, literal).at(-1) !== clause) {
        this.occurrences(variable, literal).push(clause);
        clause.variables.push(variable);
      }
    }
  }

  private occurrences(variable: number, literal: number): Clause[] {
    return literal > 0 ? this.variables[variable].positive : this.variables[variable].negative;
  }

  private flip(variable: number): void {
    this.assign(variable, -this.variables[variable].value);
  }

  private assign(variable: number, literal: number): void {
    const before = this.variables[variable].value;
    if (before === literal) return;
    this.variables[variable].value = literal;
    this.checker?.assign(literal);
    for (const clause of this.occurrences(variable, literal)) this.changeSupport(clause, variable, 1);
    if (before !== 0)
      for (const clause of this.occurrences(variable, before)) this.changeSupport(clause, variable, -1);
  }

  /** The variable begins or ceases to satisfy the clause. */
  private changeSupport(clause: Clause, variable: number, change: 1 | -1): void {
    this.changeBreakCount(clause, -1);
    clause.trueCount += change;
    clause.trueXor ^= variable;
    this.changeBreakCount(clause, 1);
  }

  private changeBreakCount({ index, trueCount, trueXor }: Clause, change: 1 | -1): void {
    if (trueCount !== 1) return;
    this.variables[trueXor].breakCount += change;
    this.variables[trueXor].breakXor ^= index;
  }
}
