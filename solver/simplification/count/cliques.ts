// Offers each clause that could be a pigeon to the search for a clique. In graph colouring, what a literal excludes
// is no at-most-one constraint, so a network would not find the clique that has too few colours.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Clauses } from "../../state/clauses.js";
import { FIRST_CLAUSE } from "../../state/clauses.js";
import { negated } from "../../state/literal.js";
import type { Watches } from "../../state/watches.js";
import type { Budget } from "../budget.js";
import type { Job } from "../sums/job.js";
import { CliqueFinder } from "./clique-finder.js";
import type { Shortage } from "./shortage.js";

/** Each hole gets a bit of a word. */
const MAX_HOLES = 31;
/** Few formulas have a clause that could be a pigeon, and they get this much more. */
const EXTRA_TICKS: f64 = 3e5;
const CLAUSES_PER_STEP = 1024;

/** It needs the root level, and clauses without an assigned literal. */
export class CliqueSearch implements Job {
  private readonly finder: CliqueFinder;
  private cursor: i32 = FIRST_CLAUSE;
  /** The pigeons that are still to be tried as the first one, whose literals define the holes. */
  private readonly firstPigeons: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly variables: i32,
    private readonly shortage: Shortage,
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
    const minHoles = this.shortage.minHoles;
    const size = clauses.size(ref);
    if (size < minHoles || size > MAX_HOLES || clauses.isLearned(ref) || clauses.isGarbage(ref)) return false;
    for (let index = 0; index < size; index++)
      if (this.watches.binaryCount(negated(clauses.literal(ref, index))) < minHoles) return false;
    return true;
  }

  private refuteClique(): void {
    const clique = this.finder.clique;
    const demands = this.shortage.demands;
    const holes = this.shortage.holes;
    for (let pigeon = 0; pigeon < clique.size; pigeon++) {
      for (let index = 0; index < this.clauses.size(clique.get(pigeon)); index++)
        demands.literals.push(this.clauses.literal(clique.get(pigeon), index));
      demands.close(1);
    }
    for (let hole = 0; hole < clique.size - 1; hole++) {
      for (let index = 0; index < demands.literals.size; index++)
        if (this.finder.holeOf(demands.literals.get(index)) === hole)
          holes.literals.push(demands.literals.get(index));
      holes.close(1);
    }
    this.shortage.refute();
  }
}
