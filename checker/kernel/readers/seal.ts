// Reads a DIMACS text to its end. Other code sees the clauses only once they are sealed, or as its own copy.

import { SealedFormula } from "../formula.js";
import { handOut, toClauses } from "./arrays.js";
import type { DimacsOptions } from "./dimacs.js";
import { DimacsReader } from "./dimacs.js";

export interface SealingOptions extends Omit<DimacsOptions, "alsoReads"> {
  /** With this, iCNF is read as well. It gets what each `a` line asks about. */
  readonly onQuery?: ((query: SealedFormula) => void) | undefined;
  /** With this, the `a` lines are cubes and need no header. It gets them all, each closed by 0. */
  readonly onCubes?: ((cubes: Int32Array) => void) | undefined;
}

export async function sealDimacs(
  chunks: AsyncIterable<Uint8Array>,
  options: SealingOptions,
): Promise<SealedFormula> {
  const { onQuery, onCubes } = options;
  const reader = new DimacsReader({ ...options, alsoReads: onCubes ? "cubes" : onQuery && "icnf" });
  for await (const chunk of chunks) reader.push(chunk);
  const { literals, declaredVariables, modelDoubt } = reader.finish();
  const assumptions = reader.queries.assumptions.view();
  onCubes?.(assumptions);
  if (!onQuery || assumptions.length === 0) {
    const buffer = literals.buffer as ArrayBuffer;
    return SealedFormula.movedFrom(buffer, literals.length, declaredVariables).doubting(modelDoubt);
  }

  let formula = SealedFormula.empty();
  let start = 0;
  for (const length of reader.queries.formulaLengths.view()) {
    const end = assumptions.indexOf(0, start);
    formula = formula.with(literals.subarray(formula.length, length));
    onQuery(formula.assuming(assumptions.subarray(start, end)));
    start = end + 1;
  }
  return formula.with(literals.subarray(formula.length));
}

/** For a caller of the library, who gets the clauses as arrays. */
export function parseClauses(
  chunks: Iterable<Uint8Array>,
  options: DimacsOptions & { readonly flat?: boolean },
): { variables: number; clauses: Int32Array | number[][] } {
  const reader = new DimacsReader(options);
  for (const chunk of chunks) reader.push(chunk);
  const formula = SealedFormula.of(reader.finish());
  return options.flat ? handOut(formula, (words) => words) : handOut(formula, toClauses);
}
