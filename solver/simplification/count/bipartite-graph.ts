// Builds the bipartite graph of a generalized pigeonhole problem. A pigeon is an at-least constraint, a hole is an
// at-most constraint, and a literal is an edge between its pigeon and its hole. The graph grows from one pigeon: it
// finds a hole for each literal of that pigeon, a pigeon for each literal of those holes, and so on.
//
// Invariant: a literal is in at most one pigeon and at most one hole. On a mutilated chessboard, where each square
// has both kinds of constraint, this makes pigeons of the squares of one colour and holes of the others.

import { IntStack } from "../../../wasm/int-stack.js";
import { NO_ENTRY } from "../../../wasm/multimap.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, larger, newInts, toFloat } from "../../../wasm/target.js";
import { negated } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import { ConstraintList } from "../sums/constraint-list.js";
import type { ResidualFormula } from "../sums/residual-formula.js";
import type { AtLeastFinder } from "./at-least.js";
import type { AtMostOneFinder } from "./at-most-one.js";

export const NONE = -1;

export class BipartiteGraph {
  readonly pigeons: ConstraintList = new ConstraintList();
  readonly holes: ConstraintList = new ConstraintList();
  /** By constraint of `atLeast`: 1 once it has been a pigeon of some graph. */
  readonly isVisited: IntStack = new IntStack();
  /** By literal: the index of its pigeon, and of its hole, plus 1. It is 0 if there is none. */
  private pigeonsOf: Ints = newInts(0);
  private holesOf: Ints = newInts(0);
  /**
   * The next of the pigeons' literals to find a hole for, and the next of the holes' literals to find a pigeon for.
   */
  private nextPigeonLiteral: i32 = 0;
  private nextHoleLiteral: i32 = 0;
  /** The best hole so far for the current literal, and the one that is being tried against it. */
  private readonly hole: IntStack = new IntStack();
  private readonly trialHole: IntStack = new IntStack();
  private readonly excluded: IntStack = new IntStack();
  private readonly candidates: IntStack = new IntStack();

  constructor(
    private readonly atLeast: AtLeastFinder,
    private readonly atMostOne: AtMostOneFinder,
    private readonly residual: ResidualFormula,
    private readonly variables: i32,
    private readonly budget: Budget,
  ) {}

  pigeonOf(literal: i32): i32 {
    return this.pigeonsOf[literal] - 1;
  }

  holeOf(literal: i32): i32 {
    return this.holesOf[literal] - 1;
  }

  /** Starts a new graph from this constraint of `atLeast`. */
  seed(pigeon: i32): void {
    this.pigeonsOf = fittedInts(this.pigeonsOf, 2 * this.variables);
    this.holesOf = fittedInts(this.holesOf, 2 * this.variables);
    while (this.pigeons.literals.size > 0) this.pigeonsOf[this.pigeons.literals.pop()] = 0;
    while (this.holes.literals.size > 0) this.holesOf[this.holes.literals.pop()] = 0;
    this.pigeons.clear();
    this.holes.clear();
    this.nextPigeonLiteral = 0;
    this.nextHoleLiteral = 0;
    this.addPigeon(pigeon);
  }

  /**
   * Finds a hole for the next literal of a pigeon. Returns the literal's equal share of that hole's capacity, or 1 if
   * it is in no hole.
   */
  findNextHole(): f64 {
    const literal = this.pigeons.literals.get(this.nextPigeonLiteral++);
    if (this.holeOf(literal) === NONE && !this.addCardinalityHole(literal)) this.addAtMostOne(literal);
    const hole = this.holeOf(literal);
    return hole === NONE ? 1 : toFloat(this.holes.bound(hole)) / toFloat(this.holes.size(hole));
  }

  /** Returns whether it can grow further. */
  grow(): boolean {
    if (this.nextHoleLiteral < this.holes.literals.size)
      this.findPigeon(this.holes.literals.get(this.nextHoleLiteral++));
    else if (this.nextPigeonLiteral < this.pigeons.literals.size) this.findNextHole();
    else return false;
    return true;
  }

  private addPigeon(pigeon: i32): void {
    this.isVisited.set(pigeon, 1);
    this.pigeons.addCopy(this.atLeast.all, pigeon);
    this.markLast(this.pigeons, this.pigeonsOf);
  }

  /** Records in `marks` that the literals of the last constraint belong to it. */
  private markLast(constraints: ConstraintList, marks: Ints): void {
    const last = constraints.count - 1;
    for (let index = 0; index < constraints.size(last); index++) {
      const literal = constraints.literal(last, index);
      if (ASSERTING) invariant(marks[literal] === 0, "a literal is in at most one pigeon and one hole");
      marks[literal] = last + 1;
    }
    this.budget.chargeWords(8 + 2 * constraints.size(last));
  }

  /**
   * Makes a hole from a cardinality constraint that bounds the literal from above. Of several, it takes the one with
   * the most literals that may share a hole with this one. Returns whether it made a hole.
   */
  private addCardinalityHole(literal: i32): boolean {
    const all = this.atLeast.all;
    const occurrences = this.atLeast.cardinalityOccurrences;
    let bound = 0;
    this.hole.clear();
    for (
      let entry = occurrences.first(negated(literal));
      entry !== NO_ENTRY;
      entry = occurrences.next(entry)
    ) {
      const constraint = occurrences.value(entry);
      this.budget.chargeWords(2 * all.size(constraint));
      this.beginTrialHole(literal);
      for (let index = 0; index < all.size(constraint); index++) {
        const member = negated(all.literal(constraint, index));
        if (this.mayShareHole(literal, member)) this.trialHole.push(member);
      }
      const most = all.size(constraint) - all.bound(constraint);
      if (this.keepIfLarger(larger(most, this.hole.size))) bound = most;
    }
    if (bound > 0) this.addHole(bound);
    return bound > 0;
  }

  /**
   * Makes a hole from an at-most-one constraint, grown greedily from the nearest literals that this one excludes. An
   * unrelated literal among them can block all the right ones. So if many are left over, it tries again without those
   * it chose, and prefers the second result if that is more than twice as large.
   */
  private addAtMostOne(literal: i32): void {
    const excluded = this.excluded;
    this.listExcluded(literal);
    this.hole.clear();
    this.extendTrialHole(literal);
    this.keepIfLarger(0);
    const farLarger = 2 * this.hole.size;
    if (excluded.size > farLarger && this.isPeer(excluded.get(farLarger), literal)) {
      for (let index = 1; index < this.hole.size; index++) excluded.remove(this.hole.get(index));
      this.extendTrialHole(literal);
      this.keepIfLarger(farLarger);
    }
    if (this.hole.size > 1) this.addHole(1);
  }

  /**
   * Lists the literals that this one excludes and may share a hole with. Its peers come first, so that an encoding's
   * auxiliary variables come last.
   */
  private listExcluded(literal: i32): void {
    const implied = this.atMostOne.implied;
    this.atMostOne.propagate(literal);
    this.excluded.clear();
    this.candidates.clear();
    for (let index = 1; index < implied.size; index++) {
      const other = negated(implied.get(index));
      if (this.mayShareHole(literal, other))
        (this.isPeer(other, literal) ? this.excluded : this.candidates).push(other);
    }
    this.excluded.pushAll(this.candidates);
    this.budget.chargeWords(4 * implied.size);
  }

  /** Whether `other` is in an at-least constraint that is at least half as long as the literal's pigeon. */
  private isPeer(other: i32, literal: i32): boolean {
    const occurrences = this.atLeast.occurrences;
    const size = this.pigeons.size(this.pigeonOf(literal));
    for (let entry = occurrences.first(other); entry !== NO_ENTRY; entry = occurrences.next(entry)) {
      if (2 * this.atLeast.all.size(occurrences.value(entry)) >= size) return true;
      this.budget.chargeWords(2);
    }
    return false;
  }

  private extendTrialHole(literal: i32): void {
    this.beginTrialHole(literal);
    this.candidates.clear();
    this.candidates.pushAll(this.excluded);
    this.atMostOne.extend(this.trialHole, this.candidates);
  }

  private mayShareHole(literal: i32, other: i32): boolean {
    return this.holeOf(other) === NONE && this.pigeonOf(other) !== this.pigeonOf(literal);
  }

  private beginTrialHole(literal: i32): void {
    this.trialHole.clear();
    this.trialHole.push(literal);
  }

  /** Makes the trial hole the best one if it has more than `size` literals. */
  private keepIfLarger(size: i32): boolean {
    if (this.trialHole.size <= size) return false;
    this.hole.clear();
    this.hole.pushAll(this.trialHole);
    return true;
  }

  private addHole(bound: i32): void {
    if (ASSERTING)
      invariant(
        bound > 0 && bound < this.hole.size,
        "a hole has room for some of its literals, but not for all",
      );
    this.holes.add(this.hole, bound);
    this.markLast(this.holes, this.holesOf);
  }

  /**
   * Finds a pigeon for a literal of a hole. Of the literal's at-least constraints that share no literal with a
   * pigeon, it takes the one that is closest in size to the first pigeon.
   */
  private findPigeon(literal: i32): void {
    if (this.pigeonOf(literal) !== NONE) return;
    const occurrences = this.atLeast.occurrences;
    let best = NONE;
    for (let entry = occurrences.first(literal); entry !== NO_ENTRY; entry = occurrences.next(entry)) {
      const pigeon = occurrences.value(entry);
      this.budget.charge(1);
      if (
        (best === NONE || this.sizeDifference(pigeon) < this.sizeDifference(best)) &&
        this.isDisjoint(pigeon)
      )
        best = pigeon;
    }
    if (best === NONE) this.findBinaryPigeon(literal);
    else this.addPigeon(best);
  }

  private sizeDifference(pigeon: i32): i32 {
    const difference = this.atLeast.all.size(pigeon) - this.pigeons.size(0);
    return larger(difference, -difference);
  }

  private isDisjoint(pigeon: i32): boolean {
    const all = this.atLeast.all;
    for (let index = 0; index < all.size(pigeon); index++)
      if (this.pigeonOf(all.literal(pigeon, index)) !== NONE) return false;
    return true;
  }

  /**
   * Makes a pigeon of the literal's binary clause, if it has exactly one. `atLeast` leaves binary clauses out,
   * because nearly all of them encode something else, but a chessboard's corner square needs one.
   */
  private findBinaryPigeon(literal: i32): void {
    const partners = this.candidates;
    partners.clear();
    this.residual.listImplied(negated(literal), partners, 2);
    if (partners.size !== 1 || this.pigeonOf(partners.get(0)) !== NONE) return;
    partners.push(literal);
    this.pigeons.add(partners, 1);
    this.markLast(this.pigeons, this.pigeonsOf);
  }
}
