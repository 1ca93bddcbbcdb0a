// All clauses that are live in the proof, with the literals that they fix by unit propagation. Each such literal gets a
// unit clause. No clause is ever deleted, so the engine can go on from the whole formula.

import { IntList } from "../../base/int-list.js";
import { Origin } from "../../proof/steps/origin.js";
import { invariant } from "../../wasm/target.js";
import { NO_LITERAL, negated, variableOf } from "../state/literal.js";
import { ClauseList } from "./clause-list.js";
import type { Effort } from "./effort.js";
import type { Steps } from "./steps.js";

export const NO_CLAUSE = -1;

export class LiveClauses {
  /** Without repeated literals. */
  readonly clauses = new ClauseList();
  /** By clause. */
  readonly ids = new IntList();
  readonly tautologies = new Set<number>();
  /** By literal: the clauses that hold it. */
  readonly holders: number[][];
  /** By literal: 1 if true, -1 if false. */
  readonly values: Int8Array;
  /** The fixed literals, and during a probe those that it implies. */
  readonly trail = new IntList();
  /** By variable: the unit clause that fixes it, or 0. */
  readonly unitIds: Int32Array;
  /** Whether unit propagation has reached a conflict. The engine will find that again. */
  isRefuted = false;
  /** By variable. */
  private readonly reasons: Int32Array;
  /** By literal: 1 more than the last clause that was given it. */
  private readonly lastHolders: Int32Array;
  /** By variable: the id of the last step whose hints give its value. */
  private readonly citedIn: Int32Array;
  private fixed = 0;

  constructor(
    variables: number,
    private readonly steps: Steps,
    private readonly effort: Effort,
  ) {
    this.holders = Array.from({ length: 2 * variables }, () => []);
    this.values = new Int8Array(2 * variables);
    this.lastHolders = new Int32Array(2 * variables);
    this.unitIds = new Int32Array(variables);
    this.reasons = new Int32Array(variables);
    this.citedIn = new Int32Array(variables);
  }

  /** Takes the formula's next clauses, each closed by NO_LITERAL. */
  load(words: Int32Array): void {
    for (let at = 0; at < words.length; at++) {
      if (words[at] === NO_LITERAL) this.closeClause(this.clauses.count + 1);
      else this.pushLiteral(words[at]);
    }
    this.effort.spent += 4 * words.length;
  }

  /** Once all of the formula is loaded. */
  propagateUnits(): void {
    const { clauses } = this;
    for (let clause = 0; clause < clauses.count && !this.isRefuted; clause++) {
      const size = clauses.size(clause);
      if (size === 1) this.fix(clauses.literals.items[clauses.start(clause)], this.ids.items[clause]);
      this.isRefuted ||= size === 0;
    }
  }

  addBinary(id: number, first: number, second: number): void {
    this.pushLiteral(first);
    this.pushLiteral(second);
    this.closeClause(id);
  }

  /** The clause of this id is the literal's unit. */
  fix(literal: number, id: number): void {
    if (this.values[literal] !== 0) {
      this.isRefuted ||= this.values[literal] < 0;
      return;
    }
    this.unitIds[variableOf(literal)] = id;
    this.isRefuted = this.propagate(literal) !== NO_CLAUSE;
    for (this.fixed++; this.fixed < this.trail.size; this.fixed++) {
      const implied = this.trail.items[this.fixed];
      const reason = this.reasons[variableOf(implied)];
      this.citeUnitsOf(reason);
      this.steps.hints.push(this.ids.items[reason]);
      this.unitIds[variableOf(implied)] = this.steps.derive([implied], Origin.unit);
    }
  }

  /** The literals that this one implies, itself first. If it fails instead, its negation is fixed. The array is lent. */
  probe(literal: number): Int32Array | undefined {
    invariant(this.values[literal] === 0 && !this.isRefuted, "only an open literal is probed");
    const conflict = this.propagate(literal);
    const implied = this.trail.items.subarray(this.fixed, this.trail.size);
    if (conflict !== NO_CLAUSE) this.citeConflict(conflict, implied);
    for (const each of implied) this.values[each] = this.values[negated(each)] = 0;
    this.trail.size = this.fixed;
    if (conflict === NO_CLAUSE) return implied;
    this.fix(negated(literal), this.steps.derive([negated(literal)], Origin.failed));
    return undefined;
  }

  /** Adds the unit of a fixed variable to the next step's hints, unless they have it. */
  citeUnit(literal: number): void {
    const variable = variableOf(literal);
    if (this.unitIds[variable] === 0 || this.citedIn[variable] === this.steps.latestId + 1) return;
    this.citedIn[variable] = this.steps.latestId + 1;
    this.steps.hints.push(this.unitIds[variable]);
  }

  citeUnitsOf(clause: number): void {
    const { clauses } = this;
    for (let at = clauses.start(clause); at < clauses.end(clause); at++)
      this.citeUnit(clauses.literals.items[at]);
  }

  private citeConflict(conflict: number, implied: Int32Array): void {
    const { clauses } = this;
    const chain: number[] = [];
    const needed = new Set<number>();
    const see = (clause: number): void => {
      chain.push(this.ids.items[clause]);
      this.citeUnitsOf(clause);
      for (let at = clauses.start(clause); at < clauses.end(clause); at++)
        needed.add(negated(clauses.literals.items[at]));
    };
    see(conflict);
    for (let at = implied.length - 1; at > 0; at--)
      if (needed.has(implied[at])) see(this.reasons[variableOf(implied[at])]);
    for (const id of chain.reverse()) this.steps.hints.push(id);
  }

  private pushLiteral(literal: number): void {
    const clause = this.clauses.count;
    if (this.lastHolders[literal] === clause + 1) return;
    if (this.lastHolders[negated(literal)] === clause + 1) this.tautologies.add(clause);
    this.lastHolders[literal] = clause + 1;
    this.clauses.literals.push(literal);
    this.holders[literal].push(clause);
  }

  private closeClause(id: number): void {
    this.clauses.close();
    this.ids.push(id);
  }

  /** Makes the literal true. Returns a clause that is false then, or NO_CLAUSE. */
  private propagate(literal: number): number {
    const { trail, values } = this;
    const literals = this.clauses.literals.items;
    const starts = this.clauses.starts.items;
    this.assign(literal, NO_CLAUSE);
    for (let next = this.fixed; next < trail.size; next++) {
      const holders = this.holders[negated(trail.items[next])];
      for (let index = 0; index < holders.length; index++) {
        const clause = holders[index];
        let open = 0;
        let unit = NO_LITERAL;
        let at = starts[clause];
        for (; at < starts[clause + 1] && open < 2; at++) {
          if (values[literals[at]] < 0) continue;
          open += 1 + values[literals[at]];
          unit = literals[at];
        }
        this.effort.spent += 2 + at - starts[clause];
        if (open === 0) return clause;
        if (open === 1) this.assign(unit, clause);
      }
    }
    return NO_CLAUSE;
  }

  private assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[negated(literal)] = -1;
    this.reasons[variableOf(literal)] = reason;
    this.trail.push(literal);
  }
}
