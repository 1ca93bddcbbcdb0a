// Gives a kernel, on this thread or another, clauses of a sealed formula and no others. The proved code does the
// copying. Each result is valid until the next call.

import type { SealedFormula } from "./formula.js";
import { lendWords } from "./formula.js";
import { Excerpt } from "./proved/excerpt.js";
import { Refusal } from "./refusal.js";

const excerpt = new Excerpt();

/** At most so many words, from the clause on that begins at `start`. */
export const clausesFrom = (formula: SealedFormula, start: number, most: number): Int32Array =>
  copied(excerpt.copyFrom(lendWords(formula), formula.length, start | 0, most | 0));

/** The clauses that begin at these words, as far as they fit into `most` words. */
export const clausesAt = (formula: SealedFormula, starts: Int32Array, most: number): Int32Array =>
  copied(excerpt.copyListed(lendWords(formula), formula.length, new Int32Array(starts), most | 0));

function copied(isCopied: boolean): Int32Array {
  if (!isCopied) throw new Refusal("the words do not begin with a clause");
  return excerpt.words.subarray(0, excerpt.size);
}
