// Finds the formula's other copies of the clauses in a core.

import { IntList } from "../../base/int-list.js";
import type { InputClauses } from "./input-clauses.js";

/** The ids in `core` and those of all equal clauses, ascending. A rare clash of hashes adds one more, harmlessly. */
export function withDuplicates(inputs: InputClauses, core: Int32Array): Int32Array {
  const hashes = Float64Array.from(core, (id) => hashOf(inputs.get(id))).sort();
  const ids = new IntList();
  for (let id = 1; id <= inputs.count; id++) if (includes(hashes, hashOf(inputs.get(id)))) ids.push(id);
  return ids.view();
}

/** 52 bits that depend on neither the order nor the repeats of the literals. */
function hashOf(literals: Int32Array): number {
  let low = 0;
  let high = 0;
  for (const literal of new Set(literals)) {
    const mixed = scramble(scramble(literal));
    low = (low + mixed) | 0;
    high = (high + scramble(mixed)) | 0;
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

function scramble(word: number): number {
  const product = Math.imul(word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function includes(sorted: Float64Array, wanted: number): boolean {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === wanted;
}
