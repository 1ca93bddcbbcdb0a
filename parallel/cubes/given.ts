// A user's cubes, sorted into a binary tree as it unfolds. Each node has a group of them that agree with its path.
// A node that no cube reaches is a gap, and is solved like any other, so nothing rests on their covering everything.

/** A group that is searched more often than this without halving gets an index. */
const MAX_SCANS = 8;

export class GivenCubes {
  readonly count: number = 0;
  /** The numbers of those that are not contradictory. */
  readonly consistent: number[] = [];
  /** For each cube, how many of its literals the path to its node lacks. */
  readonly missing: number[] = [];
  private readonly literals: Int32Array;
  private readonly starts = [0];

  /** `words` has the cubes, each closed by 0. A variable above `maxVariable` is in no clause, and so is ignored. */
  constructor(words: Int32Array, maxVariable: number) {
    this.literals = new Int32Array(words.length);
    for (let start = 0, end = 0; start < words.length; start = words.indexOf(0, start) + 1) {
      const cube = new Set(words.subarray(start, words.indexOf(0, start)));
      this.count++;
      if ([...cube].some((literal) => cube.has(-literal))) continue;
      const known = [...cube].filter((literal) => Math.abs(literal) <= maxVariable);
      this.literals.set(known, end);
      end += known.length;
      this.consistent.push(this.missing.length);
      this.missing.push(known.length);
      this.starts.push(end);
    }
  }

  literalsOf(cube: number): Int32Array {
    return this.literals.subarray(this.starts[cube], this.starts[cube + 1]);
  }
}

/**
 * The cubes at one node, in the order written. Cubes that share no literal leave it one at a time, so a division must
 * cost in proportion to those that leave, not to those that stay.
 */
export class CubeGroup {
  /** The literals of a cube that lies wholly on the node's path, if one does. */
  whole: Int32Array | undefined;
  /** These are dropped from `cubes` once they are half of it. */
  private readonly gone = new Set<number>();
  private first = 0;
  private scans = 0;
  private byLiteral: Map<number, number[]> | undefined;

  constructor(
    private readonly given: GivenCubes,
    private cubes: readonly number[],
  ) {
    this.findWhole(cubes);
  }

  get size(): number {
    return this.cubes.length - this.gone.size;
  }

  /** Whether its cubes split the node. They do not if it is a gap, or if its path holds a whole cube. */
  get splits(): boolean {
    return this.size > 0 && !this.whole;
  }

  /** The literal on which the first cube goes on, if the group splits its node. */
  nextLiteral(isOnPath: (literal: number) => boolean): number | undefined {
    if (!this.splits) return undefined;
    while (this.gone.has(this.cubes[this.first])) this.first++;
    return this.given.literalsOf(this.cubes[this.first]).find((literal) => !isOnPath(literal));
  }

  /** Takes out the cubes with the literal. The others stay, also those that lack its variable. */
  divide(literal: number): CubeGroup {
    if (++this.scans > MAX_SCANS) this.byLiteral ??= this.index();
    const [leaving, opposed] = [this.holdersOf(literal), this.holdersOf(-literal)];
    for (const cube of [...leaving, ...opposed]) this.given.missing[cube]--;
    this.findWhole(opposed);
    for (const cube of leaving) this.gone.add(cube);
    if (this.gone.size >= this.size) this.compact();
    return new CubeGroup(this.given, leaving);
  }

  private holdersOf(literal: number): number[] {
    const holders = this.byLiteral
      ? (this.byLiteral.get(literal) ?? [])
      : this.cubes.filter((cube) => this.given.literalsOf(cube).includes(literal));
    return holders.filter((cube) => !this.gone.has(cube));
  }

  private findWhole(cubes: readonly number[]): void {
    const whole = cubes.find((cube) => this.given.missing[cube] === 0);
    if (whole !== undefined) this.whole = this.given.literalsOf(whole);
  }

  private index(): Map<number, number[]> {
    const byLiteral = new Map<number, number[]>();
    for (const cube of this.cubes)
      for (const literal of this.given.literalsOf(cube)) {
        const holders = byLiteral.get(literal);
        if (holders) holders.push(cube);
        else byLiteral.set(literal, [cube]);
      }
    return byLiteral;
  }

  private compact(): void {
    this.cubes = this.cubes.filter((cube) => !this.gone.has(cube));
    this.gone.clear();
    this.first = 0;
    this.scans = 0;
    this.byLiteral = undefined;
  }
}
