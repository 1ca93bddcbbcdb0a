// Gathers all the demands and holes that are connected to one demand. Unlike a network, it lets a literal be in any
// number of each, and so it must stay small.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap, NO_ENTRY } from "../../../wasm/multimap.js";
import { negated, variableOf } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import { Constraints } from "../sums/constraints.js";
import type { AtMostOneFinder } from "./at-most-one.js";
import type { Demands } from "./demands.js";

const MAX_ROWS = 256;
const MAX_COLUMNS = 1024;

export class Cluster {
  /** Each with the least number of its true literals. So an at-most-one constraint is there as its negations. */
  readonly rows: Constraints = new Constraints();
  /** Has an entry for each variable, whose number is the variable's column. */
  readonly columns: MultiMap = new MultiMap();
  /** The demands of the pool that some cluster has had. */
  private readonly taken: MultiMap = new MultiMap();
  /** The literals of the demands, of which so many have been visited. */
  private readonly literals: MultiMap = new MultiMap();
  private visited: i32 = 0;
  /** From a literal to the rows that are at-most-one constraints on it. */
  private readonly atMostOnes: MultiMap = new MultiMap();
  /** What the present literal excludes: those that share no row with it yet, and those that do. */
  private readonly uncovered: IntStack = new IntStack();
  private readonly covered: IntStack = new IntStack();
  private readonly candidates: IntStack = new IntStack();
  private readonly members: IntStack = new IntStack();

  constructor(
    private readonly pool: Demands,
    private readonly atMostOne: AtMostOneFinder,
    private readonly budget: Budget,
  ) {}

  /** Starts afresh from this demand of the pool, unless a cluster has had it. */
  seed(demand: i32): boolean {
    if (this.taken.has(demand)) return false;
    this.rows.clear();
    this.columns.clear();
    this.literals.clear();
    this.atMostOnes.clear();
    this.uncovered.clear();
    this.visited = 0;
    this.take(demand);
    return true;
  }

  isTooLarge(): boolean {
    return this.rows.count > MAX_ROWS || this.columns.size > MAX_COLUMNS;
  }

  /** Returns whether it can grow further. */
  grow(): boolean {
    if (this.uncovered.size > 0) this.addAtMostOne(this.literals.key(this.visited - 1));
    else if (this.visited < this.literals.size) this.visit(this.literals.key(this.visited++));
    else return false;
    return !this.isTooLarge();
  }

  private take(demand: i32): void {
    const all = this.pool.all;
    this.budget.charge(1);
    if (this.taken.has(demand)) return;
    this.taken.add(demand, 0);
    this.rows.addCopy(all, demand);
    for (let index = 0; index < all.size(demand); index++) this.meet(all.literal(demand, index));
  }

  private meet(literal: i32): void {
    if (!this.literals.has(literal)) this.literals.add(literal, 0);
    if (!this.columns.has(variableOf(literal))) this.columns.add(variableOf(literal), 0);
    this.budget.charge(1);
  }

  private visit(literal: i32): void {
    const occurrences = this.pool.occurrences;
    const implied = this.atMostOne.implied;
    for (let entry = occurrences.first(literal); entry !== NO_ENTRY; entry = occurrences.next(entry))
      this.take(occurrences.value(entry));
    for (let entry = occurrences.first(negated(literal)); entry !== NO_ENTRY; entry = occurrences.next(entry))
      this.take(occurrences.value(entry));
    this.atMostOne.propagate(literal);
    this.covered.clear();
    for (let index = 1; index < implied.size; index++)
      if (occurrences.has(negated(implied.get(index)))) this.uncovered.push(negated(implied.get(index)));
    this.budget.chargeWords(4 * implied.size);
    for (let entry = this.atMostOnes.first(literal); entry !== NO_ENTRY; entry = this.atMostOnes.next(entry))
      this.cover(this.atMostOnes.value(entry));
  }

  private cover(row: i32): void {
    for (let index = 0; index < this.rows.size(row); index++) {
      const member = negated(this.rows.literal(row, index));
      this.budget.chargeWords(this.uncovered.size >> 1);
      if (this.uncovered.remove(member)) this.covered.push(member);
    }
  }

  private addAtMostOne(literal: i32): void {
    const members = this.members;
    const row = this.rows.count;
    members.clear();
    members.push(literal);
    this.candidates.clear();
    this.candidates.pushAll(this.uncovered);
    this.candidates.pushAll(this.covered);
    this.atMostOne.extend(members, this.candidates);
    for (let index = 0; index < members.size; index++) {
      this.rows.literals.push(negated(members.get(index)));
      this.atMostOnes.add(members.get(index), row);
      this.meet(members.get(index));
    }
    this.rows.close(members.size - 1);
    this.cover(row);
  }
}
