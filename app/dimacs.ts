// `parseDimacs`: reads a formula from text or bytes in memory.

import { FormatError } from "../base/errors.js";
import { SWITCH, validate } from "../base/options.js";
import { Diagnosis } from "../checker/diagnosis/diagnosis.js";
import type { SealedFormula } from "../checker/kernel/index.js";
import { handOut, parseClauses, piecesOf } from "../checker/kernel/readers/index.js";
import { archiveOf, OPENING_BYTES } from "../io/archives/detect.js";
import type { DimacsOptions } from "./options.js";
import { DIMACS } from "./options.js";
import type { Dimacs } from "./types.js";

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
  validate(options, DIMACS, { flat: SWITCH });
  const pieces = () => piecesOf(text, "the formula", "a string or a Uint8Array");
  const [opening] = pieces();
  const archive = opening && opening.length >= OPENING_BYTES && archiveOf(opening);
  if (archive)
    throw new FormatError(`formula:1:1: this is compressed with ${archive}: pass it through unpack() first`);
  return parseClauses(pieces(), options, new Diagnosis({ ...options, name: "formula" }));
}

export const flatDimacs = (formula: SealedFormula): Dimacs<Int32Array> => handOut(formula, (words) => words);
