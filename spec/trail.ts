// A trail: the literals assigned so far, in order, each a decision or propagated by a reason.
// Literals are DIMACS numbers. All of spec/ is written to be checked by eye, not to be fast.

/** Literals as in DIMACS: 3 is a variable, and -3 its negation. */
export type Clause = readonly number[];

/** One assignment. A trail lists them in order. */
export interface Entry {
  readonly literal: number;
  /** Absent for a decision. A root unit L has the reason [L]. */
  readonly reason?: Clause | undefined;
}

/** A trail assigns a variable twice, has a reason that was not unit, or does not make its clause false. */
export class InvalidTrail extends Error {
  override readonly name = "InvalidTrail";
}

export const STRENGTHENED =
  ", and is false: on-the-fly strengthening causes this, as it removes the pivot from a reason during the analysis; log the trail before that, or switch it off";

/** Its methods take a literal of either sign, which must be assigned. */
export class Trail {
  private readonly positions = new Map<number, number>();
  private readonly levels: number[] = [];

  /** Throws an InvalidTrail unless each reason was unit when it propagated. */
  constructor(readonly entries: readonly Entry[]) {
    let decisions = 0;
    for (const [position, entry] of entries.entries()) {
      const fault = this.faultOf(entry);
      if (fault) throw new InvalidTrail(`entry ${position + 1} (literal ${entry.literal}): ${fault}`);
      this.positions.set(entry.literal, position);
      // The highest level in the reason may be below the latest decision's: then levels interleave.
      this.levels.push(entry.reason ? this.highestLevel(this.antecedents(entry.literal)) : ++decisions);
    }
  }

  isTrue(literal: number): boolean {
    return this.positions.has(literal);
  }

  isFalse(literal: number): boolean {
    return this.positions.has(-literal);
  }

  position(literal: number): number {
    return (this.positions.get(literal) ?? this.positions.get(-literal)) as number;
  }

  level(literal: number): number {
    return this.levels[this.position(literal)];
  }

  isDecision(literal: number): boolean {
    return this.entries[this.position(literal)].reason === undefined;
  }

  /** The false literals of the reason: those that resolving with it would bring into a clause. */
  antecedents(literal: number): Clause {
    const entry = this.entries[this.position(literal)];
    return entry.reason?.filter((other) => other !== entry.literal) ?? [];
  }

  /** The literals of `start`, and all that their reasons lead back to. `expands` says whose reasons to follow. */
  ancestors(start: Clause, expands = (_literal: number): boolean => true): Set<number> {
    const reached = new Set(start);
    // A Set's loop also visits what is added on the way.
    for (const literal of reached)
      if (expands(literal)) for (const other of this.antecedents(literal)) reached.add(other);
    return reached;
  }

  /** The paper's F_M. */
  reasons(): Clause[] {
    return this.entries.flatMap(({ reason }) => (reason ? [reason] : []));
  }

  highestLevel(clause: Clause): number {
    return clause.reduce((highest, literal) => Math.max(highest, this.level(literal)), 0);
  }

  /** Lowest first. */
  levelsOf(clause: Clause): number[] {
    return [...new Set(clause.map((literal) => this.level(literal)))].sort((a, b) => a - b);
  }

  slice(clause: Clause, level: number): Clause {
    return clause.filter((literal) => this.level(literal) === level);
  }

  /** In the order of assignment, each literal once. */
  sorted(clause: Iterable<number>): number[] {
    return [...new Set(clause)].sort((a, b) => this.position(a) - this.position(b));
  }

  /** Whether the levels never fall along the trail. Only chronological backtracking makes them fall. */
  isInOrder(): boolean {
    return this.levels.every((level, position) => position === 0 || level >= this.levels[position - 1]);
  }

  private faultOf({ literal, reason }: Entry): string | undefined {
    if (this.isTrue(literal) || this.isFalse(literal))
      return `entry ${this.position(literal) + 1} has assigned its variable already`;
    if (reason === undefined) return undefined;
    if (!reason.includes(literal)) {
      const isFalse = reason.length > 0 && reason.every((other) => this.isFalse(other));
      return `its reason does not hold the literal itself${isFalse ? STRENGTHENED : ""}`;
    }
    const open = reason.find((other) => other !== literal && !this.isFalse(other));
    return open === undefined ? undefined : `its reason holds ${open}, which no earlier entry makes false`;
  }
}

export const without = (clause: Clause, literal: number): Clause =>
  clause.filter((other) => other !== literal);
