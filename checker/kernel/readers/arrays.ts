// Copies a caller's clauses into a sealed formula, each as given, and hands out copies of those that were read.

import { ArgumentError, LimitError } from "../../../base/errors.js";
import { IntList } from "../../../base/int-list.js";
import { shown } from "../../../base/shown.js";
import type { Task } from "../../../base/task.js";
import type { SealedFormula } from "../formula.js";
import { isLiteral, MAX_CLAUSES, MAX_LITERALS, MAX_VARIABLE } from "./limits.js";

const LITERAL_RULE = `a whole number from -${MAX_VARIABLE} to ${MAX_VARIABLE}, other than 0`;
const WORDS_BETWEEN_PAUSES = 1 << 17;

/** The `modelDoubt` of clauses that were handed out. It comes back with them. */
const modelDoubts = new WeakMap<object, string | undefined>();

const isTypedArray = (value: unknown): value is ArrayLike<unknown> =>
  ArrayBuffer.isView(value) && "length" in value;

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || isTypedArray(value);

const changed = (): ArgumentError =>
  new ArgumentError(
    "the clauses changed while they were being copied: leave them alone until the call settles",
  );

export const notALiteral = (place: string, value: unknown): ArgumentError =>
  new ArgumentError(`${place} is ${shown(value)}, but a literal is ${LITERAL_RULE}`);

/** `name` is called only to word an error. */
function requireList(literals: unknown, name: () => string): asserts literals is ArrayLike<unknown> {
  if (!isList(literals))
    throw new ArgumentError(`${name()} must be an array of literals, not ${shown(literals)}`);
}

function literalAt(literals: ArrayLike<unknown>, index: number, name: () => string): number {
  const literal = literals[index];
  if (!isLiteral(literal)) throw notALiteral(`${name()}[${index}]`, literal);
  return literal;
}

function appendLiterals(literals: unknown, words: IntList, name: () => string): void {
  requireList(literals, name);
  for (let index = 0; index < literals.length; index++) words.push(literalAt(literals, index, name));
}

export function copyLiterals(literals: unknown, name: string): Int32Array {
  const nameOf = (): string => name;
  requireList(literals, nameOf);
  const copy = new Int32Array(literals.length);
  for (let index = 0; index < copy.length; index++) copy[index] = literalAt(literals, index, nameOf);
  return copy;
}

/** Each once, in the order given. */
export function copyVariables(variables: unknown, name: string): Int32Array {
  const copy = copyLiterals(variables, name);
  const at = copy.findIndex((variable) => variable < 0);
  if (at >= 0) throw new ArgumentError(`${name}[${at}] is ${copy[at]}, but a variable is above 0`);
  return Int32Array.from(new Set(copy));
}

/** Its cost stays exact, since even the sum of the weights' magnitudes must be. */
export function copyObjective(terms: unknown, name: string): [weight: number, literal: number][] {
  if (!Array.isArray(terms))
    throw new ArgumentError(`${name} must be an array of [weight, literal], not ${shown(terms)}`);
  let total = 0;
  return Array.from(terms, (term: unknown, index) => {
    const place = (): string => `${name}[${index}]`;
    if (!isList(term) || term.length !== 2)
      throw new ArgumentError(`${place()} must be [weight, literal], not ${shown(term)}`);
    const { 0: weight, 1: literal } = term;
    if (typeof weight !== "number" || !Number.isInteger(weight))
      throw new ArgumentError(`${place()} has the weight ${shown(weight)}, but a weight is a whole number`);
    if (!isLiteral(literal)) throw notALiteral(`${place()}[1]`, literal);
    total += Math.abs(weight);
    if (total > Number.MAX_SAFE_INTEGER)
      throw new ArgumentError(`at ${place()}, the weights add up to more than 2 ** 53 - 1`);
    return [weight, literal];
  });
}

/** `words` is scratch space: making a list takes longer than filling it with one clause. */
export function withClause(formula: SealedFormula, clause: unknown, words: IntList): SealedFormula {
  words.size = 0;
  appendLiterals(clause, words, () => "clause");
  words.push(0);
  return grown(formula, words, 1);
}

/** Adds all of them, or none. */
export function* withClauses(formula: SealedFormula, given: unknown): Task<SealedFormula> {
  const clauses = typeof given === "object" && given !== null && "clauses" in given ? given.clauses : given;
  if (!isList(clauses) || clauses instanceof Uint8Array) {
    const advice = typeof clauses === "string" || isList(clauses) ? "; parseDimacs reads DIMACS" : "";
    throw new ArgumentError(
      `clauses must be an array of arrays or a flat Int32Array, not ${shown(clauses)}${advice}`,
    );
  }
  const { length } = clauses;
  const isFlat = !Array.isArray(clauses);
  const words = new IntList();
  let index = 0;
  let count = 0;
  const name = (): string => `clauses[${index}]`;
  while (index < length) {
    if (index > 0) yield;
    if (clauses.length !== length) throw changed();
    for (const pauseAt = words.size + WORDS_BETWEEN_PAUSES; index < length && words.size < pauseAt; index++) {
      const item = clauses[index];
      if (!isFlat) appendLiterals(item, words, name);
      const word = isFlat ? item : 0;
      if (word === 0) count++;
      else if (!isLiteral(word)) throw notALiteral(name(), word);
      words.push(word);
    }
  }
  if (words.size > WORDS_BETWEEN_PAUSES) yield* compare(clauses, length, words);
  if (words.size > 0 && words.items[words.size - 1] !== 0)
    throw new ArgumentError("in a flat array a 0 closes each clause, but the last lacks it");
  return grown(formula, words, count).doubting(modelDoubts.get(clauses));
}

/** A copy of the formula for a caller, in the form that `shape` gives its words. */
export function handOut<Form extends object>(
  formula: SealedFormula,
  shape: (words: Int32Array) => Form,
): { variables: number; clauses: Form } {
  const clauses = shape(formula.words());
  modelDoubts.set(clauses, formula.modelDoubt);
  return { variables: Math.max(formula.maxVariable, formula.declaredVariables), clauses };
}

/** Each clause of `words` is closed by 0. */
export function toClauses(words: Int32Array): number[][] {
  const clauses: number[][] = [[]];
  for (const word of words) {
    if (word === 0) clauses.push([]);
    else clauses[clauses.length - 1].push(word);
  }
  clauses.pop();
  return clauses;
}

/** Throws if the caller changed the clauses during a pause, since the copy would then mix two formulas. */
function* compare(clauses: ArrayLike<unknown>, length: number, { items, size }: IntList): Task<void> {
  let at = 0;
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

function grown(formula: SealedFormula, words: IntList, count: number): SealedFormula {
  const clauseCount = formula.clauseCount + count;
  if (clauseCount > MAX_CLAUSES || formula.length + words.size - clauseCount > MAX_LITERALS)
    throw new LimitError(`a formula can have at most ${MAX_CLAUSES} clauses and ${MAX_LITERALS} literals`);
  return formula.with(words.view());
}
