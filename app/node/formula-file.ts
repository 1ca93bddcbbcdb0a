// Gives the bytes at a path, compressed or not, to the kernel's reader of formulas.

import type { SealedFormula } from "../../checker/kernel/index.js";
import type { SealingOptions } from "../../checker/kernel/readers/index.js";
import { sealDimacs } from "../../checker/kernel/readers/index.js";
import { borrowInput, inputName } from "../../io/node/input.js";
import { usableMemory } from "../../io/node/memory.js";

export interface ReadSettings
  extends Omit<SealingOptions, "name" | "maxBytes" | "onCubes" | "onQueries" | "awaitsChecksum"> {
  readonly signal?: AbortSignal | undefined;
}

/** A run holds the clauses several times, so a formula that takes more of the memory than this cannot be solved. */
const FORMULA_SHARE = 1 / 4;

/** "-" is standard input. With `onCubes`, the file is read as one of cubes. */
export function readFormula(
  path: string,
  settings: ReadSettings = {},
  onCubes?: SealingOptions["onCubes"],
): Promise<SealedFormula> {
  return sealDimacs(borrowInput(path, settings.signal), { ...readerOptions(path, settings), onCubes });
}

/** Picks the reader's own, since a job's settings have an `onCubes` of another meaning. */
export function readerOptions(path: string, settings: ReadSettings): SealingOptions {
  const { strict, relaxed, onWarning, onProjection, onXors } = settings;
  const maxBytes = FORMULA_SHARE * usableMemory();
  return { strict, relaxed, onWarning, onProjection, onXors, name: inputName(path), maxBytes };
}
