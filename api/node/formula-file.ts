// Reads a DIMACS formula from a path, compressed or not.

import { DimacsReader } from "../../proof/dimacs.js";
import type { Formula } from "../../proof/formula.js";
import { inputName, readInput } from "./input.js";

export interface ReadFormulaOptions {
  /** Turns each warning into an error. */
  strict?: boolean | undefined;
  onWarning?: ((message: string) => void) | undefined;
  signal?: AbortSignal | undefined;
}

/** "-" is standard input. */
export async function readFormula(path: string, options: ReadFormulaOptions = {}): Promise<Formula> {
  const reader = new DimacsReader({
    name: inputName(path),
    strict: options.strict,
    onWarning: options.onWarning,
  });
  for await (const bytes of readInput(path, options.signal)) reader.push(bytes);
  return reader.finish();
}
