// Puts in words why a literal is or is not redundant in a clause.

import { falsifiedBy } from "../../spec/redundancy.js";
import type { Clause, Trail } from "../../spec/trail.js";

export class Redundancy {
  /** The clause's literals, and all that are redundant in it. */
  readonly implied: ReadonlySet<number>;
  private readonly literals: ReadonlySet<number>;
  private readonly blockers = new Map<number, number | undefined>();
  private readonly slices = new Map<number, number[]>();

  /** The clause is in the order of assignment. */
  constructor(
    private readonly trail: Trail,
    clause: Clause,
  ) {
    this.implied = falsifiedBy(trail, clause);
    this.literals = new Set(clause);
    for (const literal of clause) {
      if (!this.slices.has(trail.level(literal))) this.slices.set(trail.level(literal), []);
      this.slices.get(trail.level(literal))?.push(literal);
    }
  }

  has(literal: number): boolean {
    return this.literals.has(literal);
  }

  slice(level: number): Clause {
    return this.slices.get(level) ?? [];
  }

  whyRemovable(literal: number): string {
    if (this.trail.level(literal) === 0) return "it is false at the root";
    const standing = (other: number): string =>
      this.trail.level(other) === 0 ? "false at the root" : this.has(other) ? "in the clause" : "removable";
    const causes = this.trail.antecedents(literal).map((other) => `${other} is ${standing(other)}`);
    return `in its reason, ${causes.join(", ")}`;
  }

  /** For a literal of the clause that is not redundant. */
  whyNeeded(literal: number): string {
    const level = this.trail.level(literal);
    if (this.trail.isDecision(literal)) return "it is a decision";
    if (this.slice(level).length === 1) return `it is alone on level ${level} (poison criterion 3)`;
    if (this.slice(level)[0] === literal)
      return `it is the clause's first on level ${level} (poison criterion 1)`;
    const blocker = this.blocker(literal) as number;
    const cause = this.poisonCriterion(blocker) ?? `its own reason has the poison ${this.blocker(blocker)}`;
    return `its reason has ${blocker}, which is poison: ${cause}`;
  }

  /** The literals outside the clause that a search from its literals would find to be poison. */
  poisons(): Set<number> {
    const poisons = new Set<number>();
    for (const literal of this.literals) {
      let blocker = this.blocker(literal);
      for (; blocker !== undefined && !poisons.has(blocker); blocker = this.blocker(blocker))
        poisons.add(blocker);
    }
    return poisons;
  }

  /** The first literal of the reason that is not redundant. Undefined if a poison criterion decides without one. */
  private blocker(literal: number): number | undefined {
    if (this.poisonCriterion(literal)) return undefined;
    if (!this.blockers.has(literal))
      this.blockers.set(
        literal,
        this.trail.antecedents(literal).find((other) => !this.implied.has(other)),
      );
    return this.blockers.get(literal);
  }

  private poisonCriterion(literal: number): string | undefined {
    const { trail } = this;
    const level = trail.level(literal);
    const [first] = this.slice(level);
    if (trail.isDecision(literal)) return "a decision";
    if (first === undefined) return `the clause has nothing on level ${level} (criterion 2)`;
    const isEarly = trail.position(literal) <= trail.position(first);
    return isEarly ? `it precedes the clause's literals on level ${level} (criterion 1)` : undefined;
  }
}
