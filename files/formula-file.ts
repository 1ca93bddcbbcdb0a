// Reads a DIMACS formula from a path, compressed or not, and seals it before any other code sees it.

import { SealedFormula } from "../checker/kernel/index.js";
import { inputName, readInput } from "../io/node/input.js";
import type { DimacsOptions, IcnfQuery } from "../proof/dimacs/reader.js";
import { DimacsReader } from "../proof/dimacs/reader.js";

export interface ReadSettings extends Pick<DimacsOptions, "strict" | "relaxed" | "onWarning"> {
  readonly signal?: AbortSignal | undefined;
  /** With this, iCNF is read as well. It gets what each `a` line asks about. */
  readonly onQuery?: ((query: SealedFormula) => void) | undefined;
}

/** "-" is standard input. */
export async function readFormula(path: string, settings: ReadSettings = {}): Promise<SealedFormula> {
  const queries: IcnfQuery[] = [];
  const onQuery = settings.onQuery && ((query: IcnfQuery) => void queries.push(query));
  const reader = new DimacsReader({ ...settings, name: inputName(path), onQuery });
  for await (const bytes of readInput(path, settings.signal)) reader.push(bytes);
  const { literals, declaredVariables } = reader.finish();
  if (queries.length === 0)
    return SealedFormula.movedFrom(literals.buffer as ArrayBuffer, literals.length, declaredVariables);
  let formula = SealedFormula.empty(declaredVariables);
  for (const { words, assumptions } of queries) {
    formula = formula.with(literals.subarray(formula.length, words));
    settings.onQuery?.(formula.assuming(assumptions));
  }
  return formula.with(literals.subarray(formula.length));
}
