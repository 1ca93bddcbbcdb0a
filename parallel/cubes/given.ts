// A user's cubes, sorted into a binary tree as it unfolds. Each node has a range of them that agree with its path.
// A node that no cube reaches is a gap, and is solved like any other, so nothing rests on their covering everything.

/** Positions in the order of the cubes, from `start` up to `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export const NO_CUBES: Range = { start: 0, end: 0 };

export class GivenCubes {
  readonly count: number;
  /** Those that are not contradictory. */
  readonly all: Range;
  /** Where each cube begins in `words`. */
  private readonly order: Int32Array;

  /** `words` has the cubes, each closed by 0. A variable above `maxVariable` is in no clause, and so is ignored. */
  constructor(
    private readonly words: Int32Array,
    private readonly maxVariable: number,
  ) {
    const starts: number[] = [];
    this.count = 0;
    for (let start = 0; start < words.length; start = words.indexOf(0, start) + 1) {
      const literals = new Set(this.cubeAt(start));
      this.count++;
      if (![...literals].some((literal) => literals.has(-literal))) starts.push(start);
    }
    this.order = Int32Array.from(starts);
    this.all = { start: 0, end: starts.length };
  }

  /** The literal on which the node's first cube goes on. Undefined for a gap, and if the path holds a whole cube. */
  nextLiteral({ start, end }: Range, path: readonly number[]): number | undefined {
    const assigned = new Set(path);
    const isOpen = (literal: number): boolean =>
      !assigned.has(literal) && Math.abs(literal) <= this.maxVariable;
    for (let at = start; at < end; at++) if (!this.cubeAt(this.order[at]).some(isOpen)) return undefined;
    return start === end ? undefined : this.cubeAt(this.order[start]).find(isOpen);
  }

  /** The cubes without the literal, and those with it. One that lacks its variable is solved on the first side only. */
  divide({ start, end }: Range, literal: number): [Range, Range] {
    const cubes = this.order.slice(start, end);
    const holders = cubes.filter((cube) => this.cubeAt(cube).includes(literal));
    const middle = start + holders.length;
    this.order.set(holders, start);
    this.order.set(
      cubes.filter((cube) => !this.cubeAt(cube).includes(literal)),
      middle,
    );
    return [
      { start: middle, end },
      { start, end: middle },
    ];
  }

  private cubeAt(start: number): Int32Array {
    return this.words.subarray(start, this.words.indexOf(0, start));
  }
}
