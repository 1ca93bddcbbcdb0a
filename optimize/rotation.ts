// Recursive model rotation. A model that fails only one clause of a core shows that clause to be necessary. Flipping one
// of its variables satisfies it, and if that fails only one other, that is necessary too, without a search.
// A flip that fails several clauses, as at the output of a gate, may take a detour: further flips that fail none
// satisfy all but one of them.
//
// As in local search, each variable has a break count: how many clauses it alone satisfies. So trying a flip takes
// constant time. What is found here is only a claim, until the core, which follows the flips, has confirmed it.

import { clausesOf } from "../base/clauses.js";
import type { Task } from "../base/task.js";
import type { MinimalCore, SealedFormula } from "../checker/kernel/index.js";

const WORDS_PER_BATCH = 1 << 14;
const LITERALS_BETWEEN_PAUSES = 1 << 10;
/** A detour reads at most this many occurrences and literals, so all detours together take linear time. */
const DETOUR_EFFORT = 256;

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

interface Step {
  /** The one clause that fails. */
  readonly clause: Clause;
  /** Which of its variables is tried next. */
  next: number;
  readonly flips: readonly number[];
}

const newVariable = (): Variable => ({ value: 0, positive: [], negative: [], breakCount: 0, breakXor: 0 });

/** A variable that is never flipped. It satisfies the clauses that are dropped, and the tautologies. */
const CONSTANT = 0;

export class Rotation {
  private readonly clauses: Clause[] = [];
  private readonly variables = [newVariable()];
  /** From the formula's variables, which may be sparse, to indices into `variables`. */
  private readonly indices = new Map<number, number>();

  private constructor(private readonly core: MinimalCore) {}

  static *of(formula: SealedFormula, core: MinimalCore): Task<Rotation> {
    const rotation = new Rotation(core);
    for (const words of formula.clauses(WORDS_PER_BATCH)) {
      for (const clause of clausesOf(words)) rotation.addClause(clause);
      yield;
    }
    return rotation;
  }

  drop(index: number): void {
    this.changeSupport(this.clauses[index], CONSTANT, 1);
  }

  /**
   * The model must fail just the clause `first`. The core hears of each assignment that fails just one other. No clause
   * is visited twice, in this call or a later one. After a stop, the rotation must not be used again.
   */
  *from(model: Int32Array, first: number): Task<void> {
    const { clauses, core } = this;
    for (let at = 0; at < model.length; at++) {
      const variable = this.indices.get(Math.abs(model[at]));
      if (variable !== undefined && this.assign(variable, model[at])) core.assign(model[at]);
      if ((at + 1) % LITERALS_BETWEEN_PAUSES === 0) yield;
    }
    clauses[first].isVisited = true;
    // Depth first, on one assignment. Each step remembers the flips that led to it, to undo them.
    const path: Step[] = [{ clause: clauses[first], next: 0, flips: [] }];
    while (path.length > 0) {
      const step = path[path.length - 1];
      if (step.next === step.clause.variables.length) {
        path.pop();
        for (const variable of step.flips) core.assign(this.flip(variable));
        yield;
        continue;
      }
      const next = this.advance(step.clause.variables[step.next++]);
      if (!next) continue;
      for (const variable of next.flips) core.assign(this.variables[variable].value);
      next.clause.isVisited = true;
      core.keepRotated(next.clause.index);
      path.push(next);
      yield;
    }
  }

  /** Flips the variable, if that leads to an assignment that fails just one clause, which is not yet visited. */
  private advance(variable: number): Step | undefined {
    const { breakCount, breakXor } = this.variables[variable];
    if (breakCount > 1) return this.detour(variable);
    if (breakCount === 0 || this.clauses[breakXor].isVisited) return undefined;
    this.flip(variable);
    return { clause: this.clauses[breakXor], next: 0, flips: [variable] };
  }

  private detour(variable: number): Step | undefined {
    let effort = DETOUR_EFFORT - this.degree(variable);
    if (effort < 0) return undefined;
    const broken = this.occurrences(variable, this.variables[variable].value).filter(
      ({ trueCount }) => trueCount === 1,
    );
    const target = broken.find(({ isVisited }) => !isVisited);
    if (!target) return undefined;
    const flips = [variable];
    this.flip(variable);
    const isFree = (other: number): boolean =>
      this.variables[other].breakCount === 0 && this.degree(other) <= effort;
    for (const clause of broken) {
      if (clause === target || clause.trueCount > 0) continue;
      effort -= clause.variables.length;
      const free = effort > 0 ? clause.variables.find(isFree) : undefined;
      if (free === undefined) break;
      effort -= this.degree(free);
      this.flip(free);
      flips.push(free);
    }
    if (broken.every((clause) => (clause.trueCount === 0) === (clause === target)))
      return { clause: target, next: 0, flips };
    for (const flipped of flips) this.flip(flipped);
    return undefined;
  }

  private degree(variable: number): number {
    return this.variables[variable].positive.length + this.variables[variable].negative.length;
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

  /** Returns the literal that is now true. */
  private flip(variable: number): number {
    const literal = -this.variables[variable].value;
    this.assign(variable, literal);
    return literal;
  }

  /** Returns whether that is a change. */
  private assign(variable: number, literal: number): boolean {
    const before = this.variables[variable].value;
    if (before === literal) return false;
    this.variables[variable].value = literal;
    for (const clause of this.occurrences(variable, literal)) this.changeSupport(clause, variable, 1);
    if (before !== 0)
      for (const clause of this.occurrences(variable, before)) this.changeSupport(clause, variable, -1);
    return true;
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
