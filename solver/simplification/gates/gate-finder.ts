// Finds the gates that define a variable. AND gates of any width are known by their shape. For
// others, such as XOR and if-then-else, up to four inputs are guessed, and then tested by their
// meaning: for every value of the inputs, some clause over them forces the output.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, bitCount, fittedInts, invariant, newInts } from "../../../wasm/target.js";
import type { Clauses } from "../../state/clauses.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { isNegative, NO_LITERAL, negated, positive, variableOf } from "../../state/literal.js";
import type { PerVariable, Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { Occurrences } from "../occurrences.js";
import { signatureBit } from "../occurrences.js";
import type { Gates } from "./gates.js";
import { AND } from "./gates.js";
import { ALL_ROWS, dependsOn, MAX_INPUTS, rowsWith } from "./truth-table.js";

/** The search for truth tables is cubic in the short clauses of a literal. */
const MAX_SHORT_CLAUSES = 40;

export enum Wanted {
  All,
  /** The search may stop once it has found a gate. */
  First,
  /** Only gates whose clauses leave the inputs free. Others arise where clauses of several gates are read as one. */
  Exact,
}

export class GateFinder implements PerVariable {
  /** By literal: the binary clause by which the output implies it, or NO_CLAUSE. */
  private implications: Ints = newInts(0);
  /** A literal that the output implies along with its negation, or NO_LITERAL. */
  private contradicted: i32 = NO_LITERAL;
  private readonly inputs: IntStack = new IntStack();
  private readonly refs: IntStack = new IntStack();
  /** The variable's short clauses, each followed by its signature. Those of the positive literal come first. */
  private readonly short: IntStack = new IntStack();
  /** Those that are the long clause of an AND gate. A truth table from one would only say that gate again. */
  private readonly conjunctions: IntStack = new IntStack();
  private positiveEnd: i32 = 0;
  private wanted: Wanted = Wanted.All;

  constructor(
    private readonly clauses: Clauses,
    trail: Trail,
    private readonly occurrences: Occurrences,
    private readonly statistics: Statistics,
  ) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.implications = fittedInts(this.implications, 2 * variables);
  }

  /** Adds the gates that define the variable, unless the list is full. */
  find(variable: i32, gates: Gates, wanted: Wanted): void {
    if (gates.isFull()) return;
    const stopsAtFirst = wanted === Wanted.First;
    this.wanted = wanted;
    const output = positive(variable);
    const end = gates.end;
    if (ASSERTING)
      invariant(
        this.occurrences.length(output) + this.occurrences.length(negated(output)) ===
          this.occurrences.frequency(variable),
        "gates are sought in flushed lists",
      );
    if (this.occurrences.count(output) === 0 || this.occurrences.count(negated(output)) === 0) return;
    this.conjunctions.clear();
    this.findConjunctions(output, gates);
    this.findConjunctions(negated(output), gates);
    if (!stopsAtFirst || gates.end === end) this.findTables(output, gates, stopsAtFirst);
  }

  private findConjunctions(output: i32, gates: Gates): void {
    const occurrences = this.occurrences;
    const implied = this.markImplied(output, true);
    if (implied === 0) return;
    for (let index = 0; index < occurrences.length(output); index++) {
      if ((occurrences.tag(output, index) & ~(implied | signatureBit(output))) !== 0) continue;
      const ref = occurrences.clause(output, index);
      if (!this.isConjunction(output, ref)) continue;
      gates.add(output, AND, this.inputs, this.refs);
      if (!isNegative(output) && this.inputs.size <= MAX_INPUTS) this.conjunctions.push(ref);
    }
    this.findContradiction(output, gates);
    this.markImplied(output, false);
  }

  /** The AND of a literal and its negation has no long clause, so only its two binary clauses show it. */
  private findContradiction(output: i32, gates: Gates): void {
    const input = this.contradicted;
    if (input === NO_LITERAL) return;
    this.inputs.clear();
    this.refs.clear();
    for (let sign = 0; sign < 2; sign++) {
      this.inputs.push(input ^ sign);
      if (ASSERTING)
        invariant(this.implications[input ^ sign] !== NO_CLAUSE, "the output implies both signs");
      this.refs.push(this.implications[input ^ sign]);
    }
    gates.add(output, AND, this.inputs, this.refs);
  }

  /** Returns the signature of the literals that the output implies by a binary clause. */
  private markImplied(output: i32, isMarking: boolean): i32 {
    const literal = negated(output);
    let signature = 0;
    this.contradicted = NO_LITERAL;
    this.statistics.ticks += this.occurrences.length(literal);
    for (let index = 0; index < this.occurrences.length(literal); index++) {
      const ref = this.occurrences.clause(literal, index);
      if (this.clauses.size(ref) !== 2) continue;
      const other = this.clauses.literal(ref, 0) ^ this.clauses.literal(ref, 1) ^ literal;
      this.implications[other] = isMarking ? ref : NO_CLAUSE;
      if (this.implications[negated(other)] !== NO_CLAUSE) this.contradicted = other;
      signature |= signatureBit(other);
    }
    return signature;
  }

  private isConjunction(output: i32, ref: i32): boolean {
    this.statistics.ticks++;
    this.inputs.clear();
    this.refs.clear();
    for (let index = 0; index < this.clauses.size(ref); index++) {
      const input = negated(this.clauses.literal(ref, index));
      if (input === negated(output)) continue;
      if (this.implications[input] === NO_CLAUSE) return false;
      this.inputs.push(input);
      this.refs.push(this.implications[input]);
    }
    this.refs.push(ref);
    return true;
  }

  /** The inputs are guessed from one clause, as for XOR, or from two of three literals, as for if-then-else. */
  private findTables(output: i32, gates: Gates, stopsAtFirst: boolean): void {
    const short = this.short;
    const end = gates.end;
    short.clear();
    if (!this.collectShort(output)) return;
    this.positiveEnd = short.size;
    if (!this.collectShort(negated(output))) return;

    for (let first = 0; first < this.positiveEnd && (!stopsAtFirst || gates.end === end); first += 2) {
      const size = this.clauses.size(short.get(first));
      if (this.isInConjunction(first)) continue;
      if (size > 2) this.tryInputs(output, first, first, gates);
      for (let second = first + 2; size <= 3 && second < this.positiveEnd; second += 2) {
        if (this.clauses.size(short.get(second)) <= 3 && !this.isInConjunction(second))
          this.tryInputs(output, first, second, gates);
      }
    }
  }

  private isInConjunction(at: i32): boolean {
    return this.conjunctions.indexOf(this.short.get(at)) >= 0;
  }

  /** Returns whether they are worth a search: not if too many, nor if all binary, as in an AND gate. */
  private collectShort(literal: i32): boolean {
    const occurrences = this.occurrences;
    const start = this.short.size;
    let hasLonger = false;
    for (let index = 0; index < occurrences.length(literal); index++) {
      const size = this.clauses.size(occurrences.clause(literal, index));
      if (size > MAX_INPUTS + 1) continue;
      if (size > 2) hasLonger = true;
      this.short.push(occurrences.clause(literal, index));
      this.short.push(occurrences.tag(literal, index));
    }
    return hasLonger && this.short.size - start <= 2 * MAX_SHORT_CLAUSES;
  }

  private tryInputs(output: i32, first: i32, second: i32, gates: Gates): void {
    const short = this.short;
    const signature = short.get(first + 1) | short.get(second + 1);
    if (first !== second && (bitCount(signature) > 4 || !this.hasNegativeWithin(signature))) return;
    this.inputs.clear();
    this.addInputs(short.get(first), output);
    this.addInputs(short.get(second), output);
    if (first !== second && this.inputs.size !== 3) return;

    let forcedTrue = 0;
    let forcedFalse = 0;
    this.refs.clear();
    this.statistics.ticks += 1 + (short.size >> 4);
    for (let at = 0; at < short.size; at += 2) {
      const rows = (short.get(at + 1) & ~signature) === 0 ? this.forcedRows(short.get(at), output) : 0;
      if (rows === 0) continue;
      this.refs.push(short.get(at));
      if (at < this.positiveEnd) forcedTrue |= rows;
      else forcedFalse |= rows;
    }
    if ((forcedTrue | forcedFalse) !== ALL_ROWS) return;
    if (this.wanted === Wanted.Exact && (forcedTrue & forcedFalse) !== 0) return;
    // If an input does not matter, the gate is found without it too. The exception has two inputs:
    // it is an if-then-else with equal branches.
    for (let input = 0; input < this.inputs.size && this.inputs.size > 2; input++)
      if (!dependsOn(forcedTrue, input)) return;
    if (!this.isKnown(output, gates)) gates.add(output, forcedTrue, this.inputs, this.refs);
  }

  private hasNegativeWithin(signature: i32): boolean {
    for (let at = this.positiveEnd; at < this.short.size; at += 2) {
      if ((this.short.get(at + 1) & ~signature) === 0) return true;
    }
    return false;
  }

  /** Whether this gate was just added. Several clauses of a gate suggest the same inputs, mostly in a row. */
  private isKnown(output: i32, gates: Gates): boolean {
    const last = gates.last;
    if (gates.end === 0 || gates.output(last) !== output || gates.clauseCount(last) !== this.refs.size)
      return false;
    for (let index = 0; index < this.refs.size; index++)
      if (gates.clause(last, index) !== this.refs.get(index)) return false;
    return true;
  }

  private addInputs(ref: i32, output: i32): void {
    for (let index = 0; index < this.clauses.size(ref); index++) {
      const input = positive(variableOf(this.clauses.literal(ref, index)));
      if (input !== output && this.inputs.indexOf(input) < 0) this.inputs.push(input);
    }
  }

  /** The rows in which the clause forces the output. There are none if it has a variable that is no input. */
  private forcedRows(ref: i32, output: i32): i32 {
    let rows = ALL_ROWS;
    for (let index = 0; index < this.clauses.size(ref); index++) {
      const literal = this.clauses.literal(ref, index);
      if (variableOf(literal) === variableOf(output)) continue;
      const input = this.inputs.indexOf(positive(variableOf(literal)));
      if (input < 0) return 0;
      rows &= rowsWith(input, isNegative(literal));
    }
    return rows;
  }
}
