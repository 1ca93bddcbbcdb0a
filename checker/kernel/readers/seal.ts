// Reads a DIMACS text to its end. Other code sees the clauses only once they are sealed, or as its own copy.

import { IntList } from "../../../base/int-list.js";
import { SealedFormula } from "../formula.js";
import { handOut, toClauses } from "./arrays.js";
import type { DimacsOptions, Onlooker } from "./dimacs.js";
import { DimacsReader } from "./dimacs.js";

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
  onlooker: Onlooker,
): Promise<SealedFormula> {
  const { onQueries, onCubes, awaitsChecksum } = options;
  const alsoReads = onCubes ? "cubes" : onQueries && "icnf";
  const reader = new DimacsReader({ ...options, alsoReads }, onlooker);
  /** The clauses before the latest query. */
  let asked = SealedFormula.empty();

  function* sealEach(): Generator<SealedFormula, void> {
    for (const { clauses, assumptions } of reader.takeQueries()) {
      if (clauses.length > asked.length) asked = asked.with(clauses.subarray(asked.length));
      yield asked.assuming(assumptions);
    }
  }

  async function handOverQueries(): Promise<void> {
    if (onQueries && reader.hasQueries) await onQueries(sealEach());
  }

  for await (const chunk of chunks) {
    try {
      reader.push(chunk);
    } finally {
      // The queries before a fault are answered too, so that it does not matter where the chunks were cut.
      if (!awaitsChecksum?.()) await handOverQueries();
    }
  }
  const formula = reader.finish();
  onCubes?.(cubesOf(reader));
  await handOverQueries();
  return formula;
}

function cubesOf(reader: DimacsReader): Int32Array {
  const cubes = new IntList();
  for (const { assumptions } of reader.takeQueries()) {
    for (const literal of assumptions) cubes.push(literal);
    cubes.push(0);
  }
  return cubes.view();
}

/** For a caller of the library, who gets the clauses as arrays. */
export function parseClauses(
  chunks: Iterable<Uint8Array>,
  { relaxed, flat }: DimacsOptions & { readonly flat?: boolean },
  onlooker: Onlooker,
): { variables: number; clauses: Int32Array | number[][] } {
  const reader = new DimacsReader({ relaxed }, onlooker);
  // Copies, since another thread could change a caller's bytes while they are read.
  for (const chunk of chunks) reader.push(new Uint8Array(chunk));
  const formula = reader.finish();
  return flat ? handOut(formula, (words) => words) : handOut(formula, toClauses);
}
