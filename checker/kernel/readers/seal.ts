// Reads a DIMACS text to its end. Other code sees the clauses only once they are sealed, or as its own copy.

import { SealedFormula } from "../formula.js";
import { handOut, toClauses } from "./arrays.js";
import type { DimacsOptions } from "./dimacs.js";
import { DimacsReader } from "./dimacs.js";
import type { ClosedQueries } from "./queries.js";

export interface SealingOptions extends Omit<DimacsOptions, "alsoReads"> {
  /** With this, iCNF is read as well. It gets what each `a` line asks about, before the next chunk is asked for. */
  readonly onQueries?: ((queries: Generator<SealedFormula, void>) => Promise<void>) | undefined;
  /** Whether the chunks may yet prove to be damaged, as those of an archive may. If so, the queries wait for the end. */
  readonly awaitsChecksum?: (() => boolean) | undefined;
  /** With this, the `a` lines are cubes and need no header. It gets them all, each closed by 0. */
  readonly onCubes?: ((cubes: Int32Array) => void) | undefined;
}

export async function sealDimacs(
  chunks: AsyncIterable<Uint8Array>,
  options: SealingOptions,
): Promise<SealedFormula> {
  const { onQueries, onCubes, awaitsChecksum } = options;
  const reader = new DimacsReader({ ...options, alsoReads: onCubes ? "cubes" : onQueries && "icnf" });
  /** The clauses before the latest query. */
  let asked: SealedFormula | undefined;

  function* sealEach({ assumptions, formulaLengths }: ClosedQueries): Generator<SealedFormula, void> {
    asked ??= SealedFormula.empty();
    let start = 0;
    for (const length of formulaLengths) {
      const end = assumptions.indexOf(0, start);
      if (length > asked.length)
        asked = asked.with(reader.clauses.literals.items.subarray(asked.length, length));
      yield asked.assuming(assumptions.subarray(start, end));
      start = end + 1;
    }
  }

  async function handOverQueries(): Promise<void> {
    if (onQueries && reader.queries.closedCount > 0) await onQueries(sealEach(reader.queries.takeClosed()));
  }

  for await (const chunk of chunks) {
    try {
      reader.push(chunk);
    } finally {
      // The queries before a fault are answered too, so that it does not matter where the chunks were cut.
      if (!awaitsChecksum?.()) await handOverQueries();
    }
  }
  const { literals, declaredVariables, modelDoubt } = reader.finish();
  onCubes?.(reader.queries.assumptions.view());
  await handOverQueries();
  if (asked) return asked.with(literals.subarray(asked.length));
  const buffer = literals.buffer as ArrayBuffer;
  return SealedFormula.movedFrom(buffer, literals.length, declaredVariables).doubting(modelDoubt);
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
