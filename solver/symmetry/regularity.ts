// Tells at little cost whether a formula is worth a search for symmetry. A few rounds of colour refinement run straight
// on its words. Most formulas soon have nearly as many colours as literals, and then no symmetry can move many of them.

import type { Task } from "../../base/task.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import { scrambled } from "./hash.js";

/** Of a larger formula, even one round would be felt. */
const MAX_WORDS = 1 << 22;
/** The larger a formula is, the more regular it must be: its colours times its words may come to this. */
const MAX_COLOUR_WORDS = 1e9;
const MAX_COLOUR_SHARE = 2 / 3;
const MAX_ROUNDS = 8;
const WORDS_PER_BATCH = 1 << 16;

export function* looksRegular(formula: SealedFormula): Task<boolean> {
  const { length, maxVariable } = formula;
  if (length > MAX_WORDS || maxVariable > MAX_WORDS) return false;
  const buffer = new Int32Array(Math.min(length, WORDS_PER_BATCH));
  // By literal plus `maxVariable`. A literal that occurs has an odd colour, and any other has 0.
  let colours = new Int32Array(2 * maxVariable + 1);
  for (let round = 0, known = 0; round < MAX_ROUNDS; round++) {
    const sums = new Int32Array(colours.length);
    for (const words of formula.clauses(WORDS_PER_BATCH, 0, buffer)) {
      addClauseColours(words, colours, sums, maxVariable);
      yield;
    }
    colours = sums.map((sum, at) =>
      sum === 0 ? 0 : scrambled(sum + scrambled(sums[2 * maxVariable - at])) | 1,
    );
    const count = countColours(colours, MAX_COLOUR_WORDS / length);
    if (count === undefined) return false;
    if (count === known) break;
    known = count;
  }
  return true;
}

function addClauseColours(words: Int32Array, colours: Int32Array, sums: Int32Array, offset: number): void {
  for (let at = 0, start = 0, sum = 0; at < words.length; at++) {
    if (words[at] !== 0) {
      sum = (sum + colours[offset + words[at]] + 1) | 0;
      continue;
    }
    const colour = scrambled(sum);
    for (; start < at; start++) sums[offset + words[start]] += colour;
    start++;
    sum = 0;
  }
}

/** Undefined if there are too many. */
function countColours(colours: Int32Array, most: number): number | undefined {
  const seen = new Set<number>();
  let literals = 0;
  for (let at = 0; at < colours.length; at++) {
    if (colours[at] === 0) continue;
    literals++;
    // Halved, a colour is a small integer to V8.
    if (seen.add(colours[at] >> 1).size > most) return undefined;
  }
  return seen.size > MAX_COLOUR_SHARE * literals ? undefined : seen.size;
}
