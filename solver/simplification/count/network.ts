// Grows a bipartite graph from one demand: a hole for each of its literals, a demand for each literal of that hole,
// and so on. A hole bounds its true literals from above. A literal belongs to at most one demand and one hole, so it
// is an edge between them. That picks the black squares' demands and the white squares' holes on a chessboard.

import { IntStack } from "../../../wasm/int-stack.js";
import { NO_ENTRY } from "../../../wasm/multimap.js";
import type { Ints } from "../../../wasm/target.js";
import { fittedInts, larger, newInts, toFloat } from "../../../wasm/target.js";
import { negated } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import { Constraints } from "../sums/constraints.js";
import type { Residual } from "../sums/residual.js";
import type { AtMostOneFinder } from "./at-most-one.js";
import type { Demands } from "./demands.js";

export const NONE = -1;

export class Network {
  readonly demands: Constraints = new Constraints();
  readonly holes: Constraints = new Constraints();
  /** By demand of the pool: 1 once a network has had it. */
  readonly wasTaken: IntStack = new IntStack();
  /** By literal: 1 more than its demand and its hole, or 0. */
  private demandsOf: Ints = newInts(0);
  private holesOf: Ints = newInts(0);
  /** How many of the demands' literals have been given a hole, and how many of the holes' a demand. */
  private placed: i32 = 0;
  private adopted: i32 = 0;
  private readonly hole: IntStack = new IntStack();
  private readonly rival: IntStack = new IntStack();
  private readonly excluded: IntStack = new IntStack();
  private readonly candidates: IntStack = new IntStack();

  constructor(
    private readonly pool: Demands,
    private readonly atMostOne: AtMostOneFinder,
    private readonly residual: Residual,
    private readonly variables: i32,
    private readonly budget: Budget,
  ) {}

  demandOf(literal: i32): i32 {
    return this.demandsOf[literal] - 1;
  }

  holeOf(literal: i32): i32 {
    return this.holesOf[literal] - 1;
  }

  /** Starts afresh from this demand of the pool. */
  seed(demand: i32): void {
    this.demandsOf = fittedInts(this.demandsOf, 2 * this.variables);
    this.holesOf = fittedInts(this.holesOf, 2 * this.variables);
    while (this.demands.literals.size > 0) this.demandsOf[this.demands.literals.pop()] = 0;
    while (this.holes.literals.size > 0) this.holesOf[this.holes.literals.pop()] = 0;
    this.demands.clear();
    this.holes.clear();
    this.placed = 0;
    this.adopted = 0;
    this.take(demand);
  }

  /** Finds a hole for the next literal. Returns the share of it that falls to each of its literals. */
  placeNext(): f64 {
    const literal = this.demands.literals.get(this.placed++);
    if (this.holeOf(literal) === NONE && !this.addSubsetHole(literal)) this.addAtMostOne(literal);
    const hole = this.holeOf(literal);
    return hole === NONE ? 1 : toFloat(this.holes.bound(hole)) / toFloat(this.holes.size(hole));
  }

  /** Returns whether it can grow further. */
  grow(): boolean {
    if (this.adopted < this.holes.literals.size) this.adopt(this.holes.literals.get(this.adopted++));
    else if (this.placed < this.demands.literals.size) this.placeNext();
    else return false;
    return true;
  }

  private take(demand: i32): void {
    this.wasTaken.set(demand, 1);
    this.demands.addCopy(this.pool.all, demand);
    this.markLast(this.demands, this.demandsOf);
  }

  private markLast(constraints: Constraints, marks: Ints): void {
    const last = constraints.count - 1;
    for (let index = 0; index < constraints.size(last); index++)
      marks[constraints.literal(last, index)] = last + 1;
    this.budget.chargeWords(8 + 2 * constraints.size(last));
  }

  /** Of the subset constraints that limit the literal, it takes the one with the most literals of other demands. */
  private addSubsetHole(literal: i32): boolean {
    const all = this.pool.all;
    const occurrences = this.pool.inSubsets;
    let bound = 0;
    this.hole.clear();
    for (
      let entry = occurrences.first(negated(literal));
      entry !== NO_ENTRY;
      entry = occurrences.next(entry)
    ) {
      const constraint = occurrences.value(entry);
      this.budget.chargeWords(2 * all.size(constraint));
      this.beginRival(literal);
      for (let index = 0; index < all.size(constraint); index++) {
        const member = negated(all.literal(constraint, index));
        if (this.mayShareHole(literal, member)) this.rival.push(member);
      }
      const most = all.size(constraint) - all.bound(constraint);
      if (this.keepIfLarger(larger(most, this.hole.size))) bound = most;
    }
    if (bound > 0) this.addHole(bound);
    return bound > 0;
  }

  /** The nearest exclusions come first. But a stray one can shut out all others, so a far larger rest wins. */
  private addAtMostOne(literal: i32): void {
    const excluded = this.excluded;
    this.listExcluded(literal);
    this.hole.clear();
    this.extendRival(literal);
    this.keepIfLarger(0);
    const farLarger = 2 * this.hole.size;
    if (excluded.size > farLarger && this.isPeer(excluded.get(farLarger), literal)) {
      for (let index = 1; index < this.hole.size; index++) excluded.remove(this.hole.get(index));
      this.extendRival(literal);
      this.keepIfLarger(farLarger);
    }
    if (this.hole.size > 1) this.addHole(1);
  }

  /** Its peers come first, and an encoding's auxiliary variables last. */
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

  /** Whether `other` is in a demand that is at least half as long as the literal's. */
  private isPeer(other: i32, literal: i32): boolean {
    const occurrences = this.pool.occurrences;
    const size = this.demands.size(this.demandOf(literal));
    for (let entry = occurrences.first(other); entry !== NO_ENTRY; entry = occurrences.next(entry)) {
      if (2 * this.pool.all.size(occurrences.value(entry)) >= size) return true;
      this.budget.chargeWords(2);
    }
    return false;
  }

  private extendRival(literal: i32): void {
    this.beginRival(literal);
    this.candidates.clear();
    this.candidates.pushAll(this.excluded);
    this.atMostOne.extend(this.rival, this.candidates);
  }

  private mayShareHole(literal: i32, other: i32): boolean {
    return this.holeOf(other) === NONE && this.demandOf(other) !== this.demandOf(literal);
  }

  private beginRival(literal: i32): void {
    this.rival.clear();
    this.rival.push(literal);
  }

  private keepIfLarger(size: i32): boolean {
    if (this.rival.size <= size) return false;
    this.hole.clear();
    this.hole.pushAll(this.rival);
    return true;
  }

  private addHole(bound: i32): void {
    this.holes.add(this.hole, bound);
    this.markLast(this.holes, this.holesOf);
  }

  /** Gives the literal the demand that is most like the first in size, and shares no literal with another. */
  private adopt(literal: i32): void {
    if (this.demandOf(literal) !== NONE) return;
    const occurrences = this.pool.occurrences;
    let best = NONE;
    for (let entry = occurrences.first(literal); entry !== NO_ENTRY; entry = occurrences.next(entry)) {
      const demand = occurrences.value(entry);
      this.budget.charge(1);
      if ((best === NONE || this.unlikeness(demand) < this.unlikeness(best)) && this.isFree(demand))
        best = demand;
    }
    if (best === NONE) this.adoptBinary(literal);
    else this.take(best);
  }

  private unlikeness(demand: i32): i32 {
    const difference = this.pool.all.size(demand) - this.demands.size(0);
    return larger(difference, -difference);
  }

  private isFree(demand: i32): boolean {
    const all = this.pool.all;
    for (let index = 0; index < all.size(demand); index++)
      if (this.demandOf(all.literal(demand, index)) !== NONE) return false;
    return true;
  }

  /** The pool has no binary clauses, since nearly all of them encode something else. A corner square has one. */
  private adoptBinary(literal: i32): void {
    const partners = this.candidates;
    partners.clear();
    this.residual.listImplied(negated(literal), partners, 2);
    if (partners.size !== 1 || this.demandOf(partners.get(0)) !== NONE) return;
    partners.push(literal);
    this.demands.add(partners, 1);
    this.markLast(this.demands, this.demandsOf);
  }
}
