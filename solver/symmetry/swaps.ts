// Remembers the swaps that have been found, and derives new ones from them without a search.
//
// Where rows are interchangeable, one round finds the swaps of the first row with each other. The next needs those of the
// second row, and (2 j) is the conjugate (1 2)(1 j)(1 2). Such a guess must still be tested on the clauses.

import { LITERAL_RANGE } from "./hash.js";

/** Each moved literal with its image. It is its own inverse. */
export type Swap = ReadonlyMap<number, number>;

/** A denser symmetry is seldom a swap of rows, and would take much memory. */
const MAX_MOVED = 1 << 10;
const MAX_PAIRS = 1 << 20;

const keyOfPair = (literal: number, image: number): number => literal * LITERAL_RANGE + image;

export class Swaps {
  /** By a literal and its image. */
  private readonly byPair = new Map<number, Swap>();
  /** By literal: the latest swap that moves it. */
  private readonly latest = new Map<number, Swap>();
  /** Those of the orbit under way. Each moves its leader, so they would hide the earlier ones. */
  private readonly fresh: Swap[] = [];

  add(moved: Int32Array, images: Int32Array): void {
    if (moved.length <= MAX_MOVED)
      this.fresh.push(new Map(Array.from(moved, (literal) => [literal, images[literal]])));
  }

  /** The swaps that have been added so far serve from now on. */
  beginOrbit(): void {
    for (const swap of this.fresh.splice(0)) {
      if (this.byPair.size > MAX_PAIRS) return;
      for (const [literal, image] of swap) {
        this.byPair.set(keyOfPair(literal, image), swap);
        this.latest.set(literal, swap);
      }
    }
  }

  /** A swap of these two literals, if one follows from those that are known. */
  derive(literal: number, image: number): Swap | undefined {
    const outer = this.latest.get(literal);
    const mapped = (each: number): number => outer?.get(each) ?? each;
    const inner = this.byPair.get(keyOfPair(mapped(literal), mapped(image)));
    return inner && new Map(Array.from(inner, ([from, to]) => [mapped(from), mapped(to)]));
  }
}
