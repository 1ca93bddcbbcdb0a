// Seeded random numbers for the generators, so that a seed replays a failure.

export type Random = () => number;

/** Numbers in [0, 1), like `Math.random`: a counter put through an integer hash, so near seeds differ at once. */
export function seededRandom(seed: number): Random {
  let counter = scramble(seed);
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    return scramble(counter) / 2 ** 32;
  };
}

function scramble(word: number): number {
  let mixed = word;
  for (let round = 0; round < 3; round++) mixed = Math.imul(mixed ^ (mixed >>> 16), 0x45d9f3b);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
export const below = (random: Random, bound: number): number => Math.floor(random() * bound);
export const randomSign = (random: Random, variable: number): number =>
  random() < 0.5 ? variable : -variable;

export function distinctBelow(random: Random, bound: number, count: number): number[] {
  if (count > bound) throw new RangeError(`cannot choose ${count} out of ${bound}`);
  const chosen = new Set<number>();
  while (chosen.size < count) chosen.add(below(random, bound));
  return [...chosen];
}

/** A one-to-one renaming of the literals over variables 1 to `count`. Seed 0 changes nothing. */
export function renaming(seed: number, count: number): (literal: number) => number {
  if (seed === 0) return (literal) => literal;
  const random = seededRandom(seed);
  const names = distinctBelow(random, count, count).map((index) => randomSign(random, index + 1));
  return (literal) => Math.sign(literal) * names[Math.abs(literal) - 1];
}

export function rotated(items: readonly number[], by: number): number[] {
  return items.map((_, index) => items[(index + by) % items.length]);
}
