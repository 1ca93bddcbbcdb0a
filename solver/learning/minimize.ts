// Clause minimization (Sörensson and Biere), as Algorithm 2 of Fleury and Biere.
//
// A literal is redundant if every path back through its reasons ends in the clause or at the
// root. Each verdict, removable or poison, is cached until the clause is done, so the work is
// linear in the implication graph. The search keeps its own stack and has no depth limit,
// because completeness (Theorem 16) would fail under one. Local minimization looks one reason deep.

import { IntStack } from "../../wasm/int-stack.js";
import type { Bytes } from "../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes, toByte } from "../../wasm/target.js";
import type { Options } from "../options.js";
import type { Clauses } from "../state/clauses.js";
import { LITERALS, NO_CLAUSE } from "../state/clauses.js";
import { variableOf } from "../state/literal.js";
import type { PerVariable, Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import type { Slices } from "./slices.js";

enum Mark {
  Unknown,
  Poison,
  Removable,
  /** A removed literal keeps this mark: the rest of the clause implies it (Theorem 3). */
  InClause,
}

export class Minimizer implements PerVariable {
  private readonly isOn: boolean;
  private readonly isRecursive: boolean;
  /** By variable: the cache. */
  private marks: Bytes = newBytes(0);
  private readonly marked: IntStack = new IntStack();
  /** The variables under test, each with the offset of the next literal of its reason. */
  private readonly path: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly slices: Slices,
    private readonly options: Options,
    private readonly statistics: Statistics,
  ) {
    this.isOn = options.minimize !== "none";
    this.isRecursive = options.minimize === "recursive";
    trail.track(this);
  }

  grow(variables: i32): void {
    this.marks = fittedBytes(this.marks, variables);
  }

  /** Empties the cache and takes on a new clause. */
  begin(clause: IntStack): void {
    while (this.marked.size > 0) this.marks[this.marked.pop()] = toByte(Mark.Unknown);
    for (let index = 0; index < clause.size; index++) this.mark(variableOf(clause.get(index)), Mark.InClause);
  }

  private markOf(variable: i32): Mark {
    return this.marks[variable];
  }

  // @inline
  private mark(variable: i32, mark: Mark): void {
    if (ASSERTING) invariant(this.markOf(variable) === Mark.Unknown, "a cache entry is written once");
    this.marks[variable] = toByte(mark);
    this.marked.push(variable);
  }

  /** Theorem 13: once a slice's UIP has joined the clause, all that it replaced is redundant. */
  noteShrunk(uip: i32, replaced: IntStack): void {
    if (ASSERTING) invariant(this.markOf(uip) !== Mark.Poison, "nothing on a slice's level is poison yet");
    if (this.markOf(uip) === Mark.Unknown) this.mark(uip, Mark.InClause);
    if (!this.isRecursive) return;
    for (let index = 0; index < replaced.size; index++) {
      if (this.markOf(replaced.get(index)) === Mark.Unknown) this.mark(replaced.get(index), Mark.Removable);
    }
  }

  /** Removes the slice's redundant literals. */
  minimizeSlice(level: i32): void {
    if (!this.isOn) return;
    const slices = this.slices;
    const size = slices.size(level);
    // Poison criterion 3, which holds only here at depth 0: alone on its level.
    if (size === 1 && this.options.poisonAlone) {
      this.statistics.poisonedAlone++;
      return;
    }
    let kept = 0;
    for (let index = 0; index < size; index++) {
      const literal = slices.literal(level, index);
      const variable = variableOf(literal);
      if (this.isPoisoned(variable) || !this.isImplied(variable)) slices.setLiteral(level, kept++, literal);
    }
    if (ASSERTING) invariant(kept > 0, "a slice's earliest literal is never redundant");
    slices.truncate(level, kept);
  }

  /** Algorithm 2 below depth 0: whether the clause as it stands makes this variable's value redundant. */
  // @inline
  isRedundant(variable: i32): boolean {
    const known = this.lookUp(variable);
    if (known !== Mark.Unknown) return known !== Mark.Poison;
    const isRedundant = this.isImplied(variable);
    this.mark(variable, isRedundant ? Mark.Removable : Mark.Poison);
    return isRedundant;
  }

  /** The verdict, if it needs no search. The cache and the root level come before the poison criteria. */
  // @inline
  private lookUp(variable: i32): Mark {
    const mark = this.markOf(variable);
    if (mark !== Mark.Unknown) return mark;
    if (this.trail.level(variable) === 0) return Mark.Removable;
    return !this.isOn || this.isPoisoned(variable) ? Mark.Poison : Mark.Unknown;
  }

  /**
   * Theorem 9. A propagated literal leads back to its level's decision unless the clause has an
   * earlier literal on that level (criterion 1), so the level needs a slice at all (criterion 2).
   * A level without one has its earliest position at infinity, so one comparison covers both
   * criteria. It also catches every decision.
   */
  // @inline
  private isPoisoned(variable: i32): boolean {
    const trail = this.trail;
    const level = trail.level(variable);
    if (trail.position(variable) > this.slices.earliest(level)) return false;
    const hasSlice = this.slices.size(level) > 0;
    if (hasSlice && this.options.poisonPosition) this.statistics.poisonedByPosition++;
    else if (!hasSlice && this.options.poisonLevel) this.statistics.poisonedByLevel++;
    else return trail.reason(variable) === NO_CLAUSE;
    return true;
  }

  private isImplied(variable: i32): boolean {
    return this.isRecursive ? this.isImpliedRecursively(variable) : this.isImpliedLocally(variable);
  }

  /** Whether all other literals of the variable's reason are in the clause or at the root. */
  private isImpliedLocally(variable: i32): boolean {
    const reason = this.trail.reason(variable);
    for (let index = 0; index < this.clauses.size(reason); index++) {
      const antecedent = variableOf(this.clauses.literal(reason, index));
      if (antecedent === variable || this.trail.level(antecedent) === 0) continue;
      if (this.markOf(antecedent) !== Mark.InClause) return false;
    }
    return true;
  }

  /** Whether all other literals of the variable's reason are redundant. Caches all verdicts but this one. */
  private isImpliedRecursively(start: i32): boolean {
    const arena = this.clauses.words;
    const trail = this.trail;
    const path = this.path;
    if (ASSERTING) invariant(path.size === 0, "the previous search has ended");
    let variable = start;
    let at = trail.reason(variable) + LITERALS;
    while (true) {
      if (ASSERTING) invariant(trail.reason(variable) !== NO_CLAUSE, "decisions are poison");
      const end = this.clauses.next(trail.reason(variable));
      let verdict = Mark.Removable;
      let antecedent = variable;
      while (at < end && verdict >= Mark.Removable) {
        antecedent = variableOf(arena[at++]);
        if (antecedent !== variable) verdict = this.lookUp(antecedent);
      }

      if (verdict === Mark.Unknown) {
        path.push(variable);
        path.push(at);
        variable = antecedent;
        at = trail.reason(variable) + LITERALS;
      } else if (verdict === Mark.Poison) {
        for (; path.size > 0; variable = path.pop()) {
          this.mark(variable, Mark.Poison);
          path.pop();
        }
        return false;
      } else {
        if (path.size === 0) return true;
        this.mark(variable, Mark.Removable);
        at = path.pop();
        variable = path.pop();
      }
    }
  }
}
