// Refutes a pigeonhole problem with n holes by RUP steps alone. It takes a lemma for each set of pigeons, about 2^n
// in all, where the search would need about n! conflicts.
//
// The lemma for a set of h + 1 pigeons says that one of them is in none of the first h holes. For a single pigeon,
// that is its clause. For a larger set, it follows from the lemmas for its subsets of h pigeons, since only one
// pigeon fits in hole h. The lemma for all n + 1 pigeons is the empty clause.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, bitCount, bitLength, invariant, quotient } from "../../../wasm/target.js";
import type { Clauses } from "../../state/clauses.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import type { Collector } from "../../state/collector.js";
import { NO_LITERAL, negated } from "../../state/literal.js";
import type { Trail } from "../../state/trail.js";
import type { Prover } from "../prover.js";
import type { ConstraintList } from "../sums/constraint-list.js";
import type { DecisionPath } from "../sums/decision-path.js";
import type { Resumable } from "../sums/resumable.js";

/** Each further hole doubles the time and the memory of the proof. */
const MAX_HOLES = 15;
const MAX_PIGEONS = MAX_HOLES + 1;

export class PigeonholeProof implements Resumable {
  private pigeons: i32 = 0;
  /** By pigeon and hole: the literal, or NO_LITERAL. */
  private readonly cells: IntStack = new IntStack();
  /** By cell and pigeon: the binary clause that keeps that pigeon out of the cell's hole, or NO_CLAUSE. */
  private readonly exclusions: IntStack = new IntStack();
  private readonly pigeonClauses: IntStack = new IntStack();
  /** By set of pigeons, as bits: its lemma, or NO_CLAUSE if that lemma is a unit or is true at the root. */
  private readonly lemmas: IntStack = new IntStack();
  private readonly premise: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly collector: Collector,
    private readonly path: DecisionPath,
    private readonly prover: Prover,
  ) {}

  /**
   * Takes the violator if this proof fits it, and returns whether it does. It must hold at the root level, and have
   * at most MAX_HOLES at-most-one holes and one more pigeon than holes. Each literal of a pigeon must be in a hole,
   * and no two in the same.
   */
  accept(pigeons: ConstraintList, holes: ConstraintList): boolean {
    if (this.trail.decisionLevel > 0 || holes.count > MAX_HOLES || pigeons.count !== holes.count + 1)
      return false;
    this.pigeons = pigeons.count;
    this.cells.refill(MAX_PIGEONS * MAX_HOLES, NO_LITERAL);
    for (let pigeon = 0; pigeon < pigeons.count; pigeon++) {
      for (let index = 0; index < pigeons.size(pigeon); index++) {
        const literal = pigeons.literal(pigeon, index);
        const at = holes.literals.indexOf(literal);
        if (at < 0) return false;
        let hole = holes.count - 1;
        while (holes.start(hole) > at) hole--;
        if (holes.bound(hole) > 1 || this.cell(pigeon, hole) !== NO_LITERAL) return false;
        this.cells.set(pigeon * MAX_HOLES + hole, literal);
      }
    }
    return true;
  }

  /**
   * Derives the pigeons' clauses, then the exclusions, then the lemmas. It never reports an end: the run stops it
   * once the empty clause is derived.
   */
  step(): boolean {
    if (this.pigeonClauses.size < this.pigeons) this.derivePigeon(this.pigeonClauses.size);
    else if (this.exclusions.size < this.cells.size * MAX_PIGEONS) this.deriveExclusion(this.exclusions.size);
    else this.proveNextSet();
    return true;
  }

  private derivePigeon(pigeon: i32): void {
    for (let hole = 0; hole < MAX_HOLES; hole++)
      if (this.cell(pigeon, hole) !== NO_LITERAL) this.premise.push(this.cell(pigeon, hole));
    if (ASSERTING) invariant(this.premise.size > 0, "a pigeon has a hole to go to");
    this.pigeonClauses.push(this.derivePremise());
  }

  private deriveExclusion(at: i32): void {
    const cell = quotient(at, MAX_PIGEONS);
    const other = at % MAX_PIGEONS;
    const excluded = this.cell(other, cell % MAX_HOLES);
    if (
      other <= quotient(cell, MAX_HOLES) ||
      this.cells.get(cell) === NO_LITERAL ||
      excluded === NO_LITERAL
    ) {
      this.exclusions.push(NO_CLAUSE);
      return;
    }
    this.premise.push(negated(this.cells.get(cell)));
    this.premise.push(negated(excluded));
    this.exclusions.push(this.derivePremise());
  }

  /**
   * Derives the clause in `premise`, which the encoding may imply only through unit propagation. It is stored without
   * watches, so that later steps can cite it.
   */
  private derivePremise(): i32 {
    const id = this.path.deriveByPropagation(this.premise, Origin.counted);
    const ref = this.clauses.allocate(this.premise, id, 1);
    this.premise.clear();
    return ref;
  }

  /** Sets are taken in the order of their bits as a number, so every subset comes before its set. */
  private proveNextSet(): void {
    const prover = this.prover;
    const set = this.lemmas.size;
    if (ASSERTING) invariant(set < 1 << this.pigeons, "the lemma for all pigeons is the empty clause");
    if (set === 0) this.collector.suspend();
    const filled = bitCount(set) - 1;
    if (filled <= 0) {
      this.lemmas.push(set === 0 ? NO_CLAUSE : this.pigeonClauses.get(bitLength(set) - 1));
      return;
    }
    for (let pigeon = 0; pigeon < this.pigeons; pigeon++) {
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
    for (let other = pigeon + 1; other < this.pigeons; other++) {
      const ref = this.exclusions.get((pigeon * MAX_HOLES + hole) * MAX_PIGEONS + other);
      if (((set >> other) & 1) === 1 && ref !== NO_CLAUSE) this.prover.cite(ref);
    }
  }

  private cell(pigeon: i32, hole: i32): i32 {
    return this.cells.get(pigeon * MAX_HOLES + hole);
  }
}
