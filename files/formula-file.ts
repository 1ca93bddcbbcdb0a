// Reads a DIMACS formula from a path, compressed or not.

import { inputName, readInput } from "../io/node/input.js";
import type { DimacsOptions } from "../proof/dimacs/reader.js";
import { DimacsReader } from "../proof/dimacs/reader.js";
import type { Formula } from "../proof/formula.js";

export interface ReadFormulaOptions extends Omit<DimacsOptions, "name"> {
  signal?: AbortSignal | undefined;
}

/** "-" is standard input. */
export async function readFormula(path: string, options: ReadFormulaOptions = {}): Promise<Formula> {
  const reader = new DimacsReader({ ...options, name: inputName(path) });
  for await (const bytes of readInput(path, options.signal)) reader.push(bytes);
  return reader.finish();
}
