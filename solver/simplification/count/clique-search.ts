// Offers each clause that could be a pigeon to the clique finder, and refutes the clique that it finds. The search
// for a Hall violator would miss these problems. In graph colouring, a vertex's neighbours need not be adjacent to
// each other, so the literals that one literal excludes form no single at-most-one constraint.

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import type { Clauses } from "../../state/clauses.js";
import { FIRST_CLAUSE } from "../../state/clauses.js";
import { negated } from "../../state/literal.js";
import type { Watches } from "../../state/watches.js";
import type { Budget } from "../budget.js";
import type { Resumable } from "../sums/resumable.js";
import { CliqueFinder } from "./clique-finder.js";
import type { HallViolator } from "./hall-violator.js";

/** Each hole gets a bit of a word. */
const MAX_HOLES = 31;
/** Few formulas have a clause that could be a pigeon. In those that do, the budget grows by this much. */
const EXTRA_TICKS: f64 = 3e5;
const CLAUSES_PER_STEP = 1024;

/** It needs the root level, and clauses without an assigned literal. */
export class CliqueSearch implements Resumable {
  private readonly finder: CliqueFinder;
  private cursor: i32 = FIRST_CLAUSE;
  /** The pigeons that are still to be tried as the first one, whose literals define the holes. */
  private readonly firstPigeons: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly variables: i32,
    private readonly violator: HallViolator,
    private readonly budget: Budget,
  ) {
    this.finder = new CliqueFinder(clauses, watches, budget);
  }

  step(): boolean {
    if (this.cursor < this.clauses.end) this.admitSome();
    else if (this.firstPigeons.size === 0) return false;
    else if (this.finder.find(this.firstPigeons.pop())) {
      this.refuteClique();
      return false;
    }
    return true;
  }

  private admitSome(): void {
    const clauses = this.clauses;
    for (let count = 0; count < CLAUSES_PER_STEP && this.cursor < clauses.end; count++) {
      const ref = this.cursor;
      this.cursor = clauses.next(ref);
      if (!this.mayBePigeon(ref)) continue;
      if (this.firstPigeons.size === 0) {
        this.finder.reset(this.variables);
        this.budget.extend(EXTRA_TICKS);
      }
      if (this.finder.admit(ref)) this.firstPigeons.push(ref);
    }
    this.budget.charge(CLAUSES_PER_STEP >> 2);
  }

  /** Whether it has a pigeon's size, and each of its literals excludes enough others. */
  private mayBePigeon(ref: i32): boolean {
    const clauses = this.clauses;
    const minHoles = this.violator.minHoles;
    const size = clauses.size(ref);
    if (size < minHoles || size > MAX_HOLES || clauses.isLearned(ref) || clauses.isGarbage(ref)) return false;
    for (let index = 0; index < size; index++)
      if (this.watches.binaryCount(negated(clauses.literal(ref, index))) < minHoles) return false;
    return true;
  }

  /**
   * Hands the clique over as a Hall violator: its clauses are the pigeons, and their literals of each colour are a
   * hole.
   */
  private refuteClique(): void {
    const clique = this.finder.clique;
    const pigeons = this.violator.pigeons;
    const holes = this.violator.holes;
    for (let pigeon = 0; pigeon < clique.size; pigeon++) {
      for (let index = 0; index < this.clauses.size(clique.get(pigeon)); index++)
        pigeons.literals.push(this.clauses.literal(clique.get(pigeon), index));
      if (ASSERTING)
        invariant(
          this.clauses.size(clique.get(pigeon)) < clique.size,
          "a clique has more pigeons than any of them has holes",
        );
      pigeons.close(1);
    }
    for (let hole = 0; hole < clique.size - 1; hole++) {
      for (let index = 0; index < pigeons.literals.size; index++)
        if (this.finder.holeOf(pigeons.literals.get(index)) === hole)
          holes.literals.push(pigeons.literals.get(index));
      holes.close(1);
    }
    if (ASSERTING)
      invariant(holes.literals.size === pigeons.literals.size, "each literal of a clique is in one hole");
    this.violator.refute();
  }
}
