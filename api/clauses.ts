// Copies a caller's clauses into a formula. Every answer is checked against this copy, so it is
// trusted like the DIMACS reader: it keeps each clause as given.

import { ArgumentError, LimitError } from "../base/errors.js";
import { IntList } from "../base/int-list.js";
import type { Task } from "../base/task.js";
import type { Formula } from "../proof/formula.js";
import { MAX_CLAUSES, MAX_LITERALS, MAX_VARIABLE } from "../proof/limits.js";
import { shown } from "./shown.js";

const WORDS_BETWEEN_PAUSES = 1 << 17;

const isTypedArray = (value: unknown): value is ArrayLike<unknown> =>
  ArrayBuffer.isView(value) && "length" in value;

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || isTypedArray(value);

const changed = (): ArgumentError =>
  new ArgumentError(
    "the clauses changed while they were being copied: leave them alone until the call settles",
  );

const isLiteral = (value: unknown): value is number =>
  typeof value === "number" && (value | 0) === value && value !== 0 && Math.abs(value) <= MAX_VARIABLE;

function notALiteral(place: string, value: unknown): ArgumentError {
  const rule = `a literal is a whole number from -${MAX_VARIABLE} to ${MAX_VARIABLE}, other than 0`;
  return new ArgumentError(`${place} is ${shown(value)}, but ${rule}`);
}

/** Returns the highest variable. `name` is asked only for a message. */
function appendLiterals(literals: unknown, into: IntList, name: () => string): number {
  if (!isList(literals))
    throw new ArgumentError(`${name()} must be an array of literals, not ${shown(literals)}`);
  let highest = 0;
  for (let index = 0; index < literals.length; index++) {
    const literal: unknown = literals[index];
    if (!isLiteral(literal)) throw notALiteral(`${name()}[${index}]`, literal);
    into.push(literal);
    highest = Math.max(highest, Math.abs(literal));
  }
  return highest;
}

export function copyAssumptions(assumptions: unknown = []): Int32Array {
  const copy = new IntList();
  appendLiterals(assumptions, copy, () => "assumptions");
  return copy.view();
}

/** It only grows, so a formula that it has given out stays as it is. */
export class ClauseBuffer {
  formula: Formula = { literals: new Int32Array(0), clauseCount: 0, maxVariable: 0, declaredVariables: 0 };
  private readonly words = new IntList();
  // These and `words` run ahead of `formula` during an addition, and after one that failed.
  private clauseCount = 0;
  private maxVariable = 0;

  add(clause: unknown): void {
    this.begin();
    this.append(clause, () => "clause");
    this.commit();
  }

  /** Adds all of them, or none. */
  *addAll(given: unknown): Task<void> {
    const clauses = typeof given === "object" && given !== null && "clauses" in given ? given.clauses : given;
    this.begin();
    if (Array.isArray(clauses) || (isTypedArray(clauses) && !(clauses instanceof Uint8Array))) {
      const { length } = clauses;
      let hasPaused = false;
      for (let next = 0; next < length; ) {
        if (next > 0) yield;
        hasPaused = next > 0;
        if (clauses.length !== length) throw changed();
        next = Array.isArray(clauses) ? this.appendSome(clauses, next) : this.appendFlat(clauses, next);
      }
      if (hasPaused) yield* this.compareWith(clauses, length);
      if (this.words.size > 0 && this.words.items[this.words.size - 1] !== 0)
        throw new ArgumentError("in a flat array a 0 closes each clause, but the last lacks it");
    } else {
      const advice =
        typeof clauses === "string" || clauses instanceof Uint8Array ? "; parseDimacs reads DIMACS" : "";
      throw new ArgumentError(
        `clauses must be an array of arrays or a flat Int32Array, not ${shown(clauses)}${advice}`,
      );
    }
    this.commit();
  }

  private appendSome(clauses: readonly unknown[], first: number): number {
    let index = first;
    const name = (): string => `clauses[${index}]`;
    const pauseAt = this.words.size + WORDS_BETWEEN_PAUSES;
    for (; index < clauses.length && this.words.size < pauseAt; index++) this.append(clauses[index], name);
    return index;
  }

  private appendFlat(words: ArrayLike<unknown>, start: number): number {
    const end = Math.min(start + WORDS_BETWEEN_PAUSES, words.length);
    for (let at = start; at < end; at++) {
      const word = words[at];
      if (word === 0) this.clauseCount++;
      else if (isLiteral(word)) this.maxVariable = Math.max(this.maxVariable, Math.abs(word));
      else throw notALiteral(`clauses[${at}]`, word);
      this.words.push(word);
    }
    return end;
  }

  /** The caller may have changed the clauses in a pause, and the copy would then be of no one formula. */
  private *compareWith(clauses: ArrayLike<unknown>, length: number): Task<void> {
    const { items, size } = this.words;
    let at = this.formula.literals.length;
    for (let index = 0; index < length; yield) {
      for (const pauseAt = at + WORDS_BETWEEN_PAUSES; index < length && at < pauseAt; index++) {
        const item = clauses[index];
        if (isList(item))
          for (let next = 0; next < item.length; next++) if (item[next] !== items[at++]) throw changed();
        if ((isList(item) ? 0 : item) !== items[at++]) throw changed();
      }
    }
    if (at !== size) throw changed();
  }

  private append(clause: unknown, name: () => string): void {
    this.maxVariable = Math.max(this.maxVariable, appendLiterals(clause, this.words, name));
    this.words.push(0);
    this.clauseCount++;
  }

  private begin(): void {
    this.words.size = this.formula.literals.length;
    this.clauseCount = this.formula.clauseCount;
    this.maxVariable = this.formula.maxVariable;
  }

  private commit(): void {
    const { words, clauseCount, maxVariable } = this;
    if (clauseCount > MAX_CLAUSES || words.size - clauseCount > MAX_LITERALS)
      throw new LimitError(`a formula can have at most ${MAX_CLAUSES} clauses and ${MAX_LITERALS} literals`);
    const literals = words.items.subarray(0, words.size);
    this.formula = { literals, clauseCount, maxVariable, declaredVariables: 0 };
  }
}
