// Refutes a pigeonhole problem in about 2^n lemmas, where the search needs about n! conflicts. The lemma
// for a set of h + 1 pigeons says that one of them lies beyond the first h holes. For one pigeon, that is its
// clause. For more, it follows from the lemmas for the subsets of h, since only one pigeon fits in hole h.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, bitCount, bitLength, invariant, toFloat } from "../../../wasm/target.js";
import type { Clauses } from "../../state/clauses.js";
import { FIRST_CLAUSE, NO_CLAUSE } from "../../state/clauses.js";
import type { Collector } from "../../state/collector.js";
import { NO_LITERAL, negated } from "../../state/literal.js";
import type { Trail } from "../../state/trail.js";
import type { Watches } from "../../state/watches.js";
import type { Statistics } from "../../statistics.js";
import type { Pass } from "../agenda.js";
import { Budget } from "../budget.js";
import type { Prover } from "../prover.js";
import { NO_HOLE, PigeonFinder } from "./pigeon-finder.js";

const SHARE: f64 = 0.01;
const FIRST_TICKS: f64 = 5e5;
/** Each further hole doubles the time and the memory of the proof. */
const MAX_HOLES = 15;
const MAX_PIGEONS = MAX_HOLES + 1;
const CLAUSES_PER_STEP = 1024;

export class PigeonCounter implements Pass {
  private readonly budget: Budget;
  private readonly finder: PigeonFinder;
  private isFirst: boolean = true;
  private cursor: i32 = 0;
  /** The pigeons that are still to be tried as the first one, whose literals define the holes. */
  private readonly firstPigeons: IntStack = new IntStack();
  /** By pigeon and hole: the literal, or NO_LITERAL. */
  private readonly cells: IntStack = new IntStack();
  /** By set of pigeons, as bits: its lemma, or NO_CLAUSE if that lemma is a unit or is true at the root. */
  private readonly lemmas: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly collector: Collector,
    private readonly prover: Prover,
    private readonly minHoles: i32,
    private readonly statistics: Statistics,
  ) {
    const budget = new Budget(statistics, SHARE);
    this.budget = budget;
    this.finder = new PigeonFinder(clauses, watches, budget);
  }

  /** No clause may have an assigned literal. */
  begin(): boolean {
    if (ASSERTING)
      invariant(this.clauses.appliedUnits === this.trail.size, "pigeons are sought in cleaned clauses");
    if (!this.isFirst && this.budget.earned() < toFloat(this.clauses.end)) return false;
    this.budget.open(this.isFirst ? FIRST_TICKS : 0);
    this.isFirst = false;
    this.cursor = FIRST_CLAUSE;
    this.firstPigeons.clear();
    return true;
  }

  /** Once a clique is found, the pass ends only with the empty clause. */
  step(): boolean {
    if (this.lemmas.size > 0) this.proveNextSet();
    else if (this.cursor < this.clauses.end) this.admitSome();
    else if (this.firstPigeons.size === 0 || this.budget.isSpent()) return false;
    else if (this.finder.find(this.firstPigeons.pop())) this.beginProof();
    return true;
  }

  private admitSome(): void {
    const clauses = this.clauses;
    for (let count = 0; count < CLAUSES_PER_STEP && this.cursor < clauses.end; count++) {
      const ref = this.cursor;
      this.cursor = clauses.next(ref);
      if (!this.mayBePigeon(ref)) continue;
      if (this.firstPigeons.size === 0) this.finder.reset(this.trail.variables);
      if (this.finder.admit(ref)) this.firstPigeons.push(ref);
    }
    this.budget.extend(CLAUSES_PER_STEP >> 2);
    this.budget.charge(CLAUSES_PER_STEP >> 2);
  }

  /** Whether it has a pigeon's size, and each of its literals excludes enough others. */
  private mayBePigeon(ref: i32): boolean {
    const clauses = this.clauses;
    const size = clauses.size(ref);
    if (size < this.minHoles || size > MAX_HOLES || clauses.isLearned(ref) || clauses.isGarbage(ref))
      return false;
    for (let index = 0; index < size; index++)
      if (this.watches.binaryCount(negated(clauses.literal(ref, index))) < this.minHoles) return false;
    return true;
  }

  private beginProof(): void {
    const clique = this.finder.clique;
    if (ASSERTING) invariant(clique.size <= MAX_PIGEONS, "the pigeons fit the table of cells");
    this.statistics.pigeons += clique.size;
    this.collector.suspend();
    this.cells.resize(MAX_PIGEONS * MAX_HOLES);
    this.cells.items.fill(NO_LITERAL);
    for (let pigeon = 0; pigeon < clique.size; pigeon++) {
      for (let index = 0; index < this.clauses.size(clique.get(pigeon)); index++) {
        const literal = this.clauses.literal(clique.get(pigeon), index);
        if (ASSERTING) invariant(this.finder.holeOf(literal) !== NO_HOLE, "a pigeon's literal has a hole");
        this.cells.set(pigeon * MAX_HOLES + this.finder.holeOf(literal), literal);
      }
    }
    this.lemmas.push(NO_CLAUSE);
  }

  private proveNextSet(): void {
    const prover = this.prover;
    const set = this.lemmas.size;
    if (ASSERTING)
      invariant(set < 1 << this.finder.clique.size, "the lemma for all pigeons is the empty clause");
    const filled = bitCount(set) - 1;
    if (filled === 0) {
      this.lemmas.push(this.finder.clique.get(bitLength(set) - 1));
      return;
    }
    for (let pigeon = 0; pigeon < MAX_PIGEONS; pigeon++) {
      if (((set >> pigeon) & 1) === 0) continue;
      this.citeExclusions(set, pigeon, filled - 1);
      const others = this.lemmas.get(set ^ (1 << pigeon));
      if (others !== NO_CLAUSE) prover.cite(others);
      for (let hole = filled; hole < MAX_HOLES; hole++)
        if (this.cell(pigeon, hole) !== NO_LITERAL) prover.include(this.cell(pigeon, hole));
    }
    this.lemmas.push(prover.conclude(Origin.counted, 1));
  }

  /** Cites the binary clauses that keep the set's later pigeons out of the hole if this pigeon is in it. */
  private citeExclusions(set: i32, pigeon: i32, hole: i32): void {
    const literal = this.cell(pigeon, hole);
    for (let other = pigeon + 1; other < MAX_PIGEONS && literal !== NO_LITERAL; other++) {
      const excluded = this.cell(other, hole);
      if (((set >> other) & 1) === 0 || excluded === NO_LITERAL) continue;
      let index = 0;
      while (this.watches.blocker(negated(literal), index) !== negated(excluded)) {
        index++;
        if (ASSERTING)
          invariant(
            index < this.watches.binaryCount(negated(literal)),
            "a hole's literals exclude each other",
          );
      }
      this.statistics.ticks += 1 + (index >> 3);
      this.prover.cite(this.watches.clause(negated(literal), index));
    }
  }

  private cell(pigeon: i32, hole: i32): i32 {
    return this.cells.get(pigeon * MAX_HOLES + hole);
  }
}
