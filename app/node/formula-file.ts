// Gives the bytes at a path, compressed or not, to the kernel's reader of formulas.

import { Diagnosis } from "../../checker/diagnosis/diagnosis.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import type { SealingOptions, Strictness } from "../../checker/kernel/readers/index.js";
import { sealDimacs } from "../../checker/kernel/readers/index.js";
import { borrowInput, inputName } from "../../io/node/input.js";
import { usableMemory } from "../../io/node/memory.js";

export interface ReadSettings extends Omit<Strictness, "name"> {
  readonly signal?: AbortSignal | undefined;
}

/** What is read besides plain CNF. It is apart from the settings, since a job's have an `onCubes` of another meaning. */
type Dialects = Omit<SealingOptions, "relaxed">;

/** A run holds the clauses several times, so a formula that takes more of the memory than this cannot be solved. */
const FORMULA_SHARE = 1 / 4;

/** "-" is standard input. `chunks` stand in for the file's. */
export function readFormula(
  path: string,
  settings: ReadSettings = {},
  dialects: Dialects = {},
  chunks: AsyncIterable<Uint8Array> = borrowInput(path, settings.signal),
): Promise<SealedFormula> {
  const { strict, relaxed, onWarning } = settings;
  const diagnosis = new Diagnosis({
    strict,
    relaxed,
    onWarning,
    name: inputName(path),
    maxBytes: FORMULA_SHARE * usableMemory(),
    expectsCubes: dialects.onCubes !== undefined,
  });
  return sealDimacs(chunks, { ...dialects, relaxed }, diagnosis);
}
