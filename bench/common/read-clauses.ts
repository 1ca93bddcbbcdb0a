// A small DIMACS reader for judging answers. It shares no code with the product's reader,
// so a clause misread there is not misread here in the same way.

import { open } from "node:fs/promises";

/** The clauses of an uncompressed file, in order, with every duplicate and tautology. */
export async function readClauses(path: string): Promise<number[][]> {
  const clauses: number[][] = [];
  let clause: number[] = [];
  let declaredClauses: number | undefined;

  const file = await open(path);
  try {
    for await (const line of file.readLines()) {
      const words = line.match(/\S+/g) ?? [];
      if (words[0] === "%") break;
      if (words[0]?.toLowerCase() === "p") {
        declaredClauses = Number(words[3]);
        continue;
      }
      for (const word of words) {
        if (/^c/i.test(word)) break;
        const literal = Number(word);
        if (!Number.isInteger(literal)) throw new Error(`${path}: ${JSON.stringify(word)} is not a literal`);
        if (literal === 0) {
          clauses.push(clause);
          clause = [];
        } else clause.push(literal);
      }
    }
  } finally {
    await file.close();
  }

  if (clause.length > 0) clauses.push(clause);
  // Taken for an empty clause, a stray 0 after the declared clauses would make any proof verify.
  if (clauses.length - 1 === declaredClauses && clauses.at(-1)?.length === 0) clauses.pop();
  return clauses;
}
