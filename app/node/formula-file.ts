// Reads a DIMACS formula from a path, compressed or not, and seals it before any other code sees it.

import { IntList } from "../../base/int-list.js";
import { SealedFormula } from "../../checker/kernel/index.js";
import type { DimacsOptions, IcnfQuery } from "../../checker/kernel/readers/dimacs.js";
import { DimacsReader } from "../../checker/kernel/readers/dimacs.js";
import { inputName, readInput } from "../../io/node/input.js";
import { usableMemory } from "../../io/node/memory.js";
import type { Formula } from "../../proof/formula.js";

export interface ReadSettings
  extends Pick<DimacsOptions, "strict" | "relaxed" | "onWarning" | "onProjection"> {
  readonly signal?: AbortSignal | undefined;
  /** With this, iCNF is read as well. It gets what each `a` line asks about. */
  readonly onQuery?: ((query: SealedFormula) => void) | undefined;
}

/** A run holds the clauses several times, so a formula that takes more of the memory than this cannot be solved. */
const FORMULA_SHARE = 1 / 4;

export async function parseFile(
  path: string,
  options: Omit<DimacsOptions, "name" | "maxBytes"> & Pick<ReadSettings, "signal">,
): Promise<Formula> {
  const reader = new DimacsReader({
    ...options,
    name: inputName(path),
    maxBytes: FORMULA_SHARE * usableMemory(),
  });
  for await (const bytes of readInput(path, options.signal)) reader.push(bytes);
  return reader.finish();
}

/** "-" is standard input. */
export async function readFormula(path: string, settings: ReadSettings = {}): Promise<SealedFormula> {
  // The assumptions share one list, since an array for each query would take several times the memory.
  const assumed = new IntList();
  const queries: { readonly words: number; readonly start: number; readonly end: number }[] = [];
  function keep({ words, assumptions }: IcnfQuery): void {
    queries.push({ words, start: assumed.size, end: assumed.size + assumptions.length });
    for (const literal of assumptions) assumed.push(literal);
  }
  const onQuery = settings.onQuery && keep;
  const { literals, declaredVariables } = await parseFile(path, { ...settings, onQuery });
  if (queries.length === 0)
    return SealedFormula.movedFrom(literals.buffer as ArrayBuffer, literals.length, declaredVariables);
  let formula = SealedFormula.empty(declaredVariables);
  for (const { words, start, end } of queries) {
    formula = formula.with(literals.subarray(formula.length, words));
    settings.onQuery?.(formula.assuming(assumed.items.subarray(start, end)));
  }
  return formula.with(literals.subarray(formula.length));
}
