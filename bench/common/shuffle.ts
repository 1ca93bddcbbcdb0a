// Shuffled copies of a formula. A seed alone leaves the order of clauses and watches as it was, so a
// change could look good only because it suits that order.

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { toDimacs } from "../../proof/dimacs/clause-lists.js";
import { below, type Random, seededRandom } from "../../spec/random.js";
import { type CorpusFormula, withUnpacked } from "./corpus.js";
import { readClauses } from "./read-clauses.js";

function permuted<Item>(items: readonly Item[], random: Random): Item[] {
  const result = [...items];
  for (let last = result.length - 1; last > 0; last--) {
    const chosen = below(random, last + 1);
    [result[last], result[chosen]] = [result[chosen], result[last]];
  }
  return result;
}

/** Renames the variables, and reorders clauses and literals. Signs stay, since default phases matter. */
export function shuffled(clauses: readonly (readonly number[])[], seed: number): number[][] {
  const random = seededRandom(seed);
  const variables = new Set<number>();
  for (const clause of clauses) for (const literal of clause) variables.add(Math.abs(literal));
  const oldNames = [...variables];
  const newNames: number[] = [];
  for (const [index, name] of permuted(oldNames, random).entries()) newNames[oldNames[index]] = name;
  const rename = (literal: number) => Math.sign(literal) * newNames[Math.abs(literal)];
  return permuted(clauses, random).map((clause) => permuted(clause, random).map(rename));
}

/** Like `withUnpacked`, but with a seed `work` gets a shuffled copy. */
export function withShuffled<T>(
  formula: CorpusFormula,
  seed: number | undefined,
  work: (path: string, scratch: string) => Promise<T>,
): Promise<T> {
  return withUnpacked(formula, async (path, scratch) => {
    if (seed === undefined) return work(path, scratch);
    const copy = join(scratch, "shuffled.cnf");
    await writeFile(copy, toDimacs(shuffled(await readClauses(path), seed)));
    return work(copy, scratch);
  });
}
