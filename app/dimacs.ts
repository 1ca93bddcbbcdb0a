// `parseDimacs`: reads a formula from text or bytes in memory.

import { FormatError } from "../base/errors.js";
import { SealedFormula } from "../checker/kernel/index.js";
import { DimacsReader } from "../checker/kernel/readers/dimacs.js";
import { archiveOf, OPENING_BYTES } from "../io/archives/detect.js";
import { piecesOf } from "./bytes.js";
import { READING, validate } from "./options.js";
import type { Dimacs, DimacsOptions } from "./types.js";

/**
 * Reads DIMACS CNF by the rules of the command line. With `flat`, the clauses come as one
 * Int32Array, which suits large formulas. Throws a FormatError that names the line and the column.
 */
export function parseDimacs(
  text: string | Uint8Array,
  options: DimacsOptions & { readonly flat: true },
): Dimacs<Int32Array>;
export function parseDimacs(
  text: string | Uint8Array,
  options?: DimacsOptions & { readonly flat?: false },
): Dimacs;
export function parseDimacs(
  text: string | Uint8Array,
  options: DimacsOptions & { readonly flat?: boolean } = {},
): Dimacs<Int32Array | number[][]> {
  validate(options, READING);
  const reader = new DimacsReader({ ...options, name: "formula" });
  const pieces = () => piecesOf(text, "the formula", "a string or a Uint8Array");
  const [opening] = pieces();
  const archive = opening && opening.length >= OPENING_BYTES && archiveOf(opening);
  if (archive)
    throw new FormatError(`formula:1:1: this is compressed with ${archive}: pass it through unpack() first`);
  for (const piece of pieces()) reader.push(piece);
  const dimacs = flatDimacs(SealedFormula.of(reader.finish()));
  return options.flat ? dimacs : { ...dimacs, clauses: split(dimacs.clauses) };
}

export function flatDimacs(formula: SealedFormula): Dimacs<Int32Array> {
  return { variables: Math.max(formula.maxVariable, formula.declaredVariables), clauses: formula.words() };
}

function split(words: Int32Array): number[][] {
  const clauses: number[][] = [];
  let clause: number[] = [];
  for (const word of words) {
    if (word !== 0) clause.push(word);
    else {
      clauses.push(clause);
      clause = [];
    }
  }
  return clauses;
}
