// Hashes for multisets: the hash of one is the sum of its members' hashes, so their order does not matter.

/** Spreads each bit over the whole word. */
export function scrambled(word: number): number {
  let hash = Math.imul(word ^ (word >>> 15) ^ 0x3c6ef372, 0x2c1b3c6d);
  hash = Math.imul(hash ^ (hash >>> 12), 0x297a2d39);
  return hash ^ (hash >>> 15);
}

/** The search is limited to formulas with fewer literals, so that a literal and its key fit one double. */
export const LITERAL_RANGE = 2 ** 24;

/** Doubles of this form sort by their keys. */
export const keyed = (key: number, literal: number): number => (key >>> 3) * LITERAL_RANGE + literal;

export const keyOf = (entry: number): number => Math.floor(entry / LITERAL_RANGE);

export const literalOf = (entry: number): number => entry - keyOf(entry) * LITERAL_RANGE;
