// Gathers the cardinality constraints that are connected to one at-least constraint through shared variables, as the
// rows of a linear program. It finds the at-most-one constraints among them on the way. Unlike in the bipartite
// graph, a literal may be in any number of constraints. The simplex tableau is dense, so a component must stay small.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap, NO_ENTRY } from "../../../wasm/multimap.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import { negated, variableOf } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import { ConstraintList } from "../sums/constraint-list.js";
import type { AtLeastFinder } from "./at-least.js";
import type { AtMostOneFinder } from "./at-most-one.js";

const MAX_ROWS = 256;
const MAX_COLUMNS = 1024;

export class Component {
  /** All are at-least constraints. At most one of n literals is stored as at least n - 1 of their negations. */
  readonly rows: ConstraintList = new ConstraintList();
  /** The component's variables. The index of a variable's entry is its column. */
  readonly columns: MultiMap = new MultiMap();
  /** The constraints of `atLeast` that have been in some component. */
  private readonly taken: MultiMap = new MultiMap();
  /** The component's literals, as a queue. The first `visited` of them have had their constraints added. */
  private readonly literals: MultiMap = new MultiMap();
  private visited: i32 = 0;
  /** From a literal to the rows that are at-most-one constraints on it. */
  private readonly atMostOnes: MultiMap = new MultiMap();
  /**
   * The literals that the one being visited excludes. They are covered once they share an at-most-one row with it.
   */
  private readonly uncovered: IntStack = new IntStack();
  private readonly covered: IntStack = new IntStack();
  private readonly candidates: IntStack = new IntStack();
  private readonly members: IntStack = new IntStack();

  constructor(
    private readonly atLeast: AtLeastFinder,
    private readonly atMostOne: AtMostOneFinder,
    private readonly budget: Budget,
  ) {}

  /** Starts a new component from this constraint of `atLeast`. Returns false if an earlier one contained it. */
  seed(constraint: i32): boolean {
    if (this.taken.has(constraint)) return false;
    this.rows.clear();
    this.columns.clear();
    this.literals.clear();
    this.atMostOnes.clear();
    this.uncovered.clear();
    this.visited = 0;
    this.addAtLeast(constraint);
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

  private addAtLeast(constraint: i32): void {
    const all = this.atLeast.all;
    this.budget.charge(1);
    if (this.taken.has(constraint)) return;
    this.taken.add(constraint, 0);
    this.rows.addCopy(all, constraint);
    for (let index = 0; index < all.size(constraint); index++)
      this.addLiteral(all.literal(constraint, index));
  }

  private addLiteral(literal: i32): void {
    if (!this.literals.has(literal)) this.literals.add(literal, 0);
    if (!this.columns.has(variableOf(literal))) this.columns.add(variableOf(literal), 0);
    this.budget.charge(1);
  }

  /** Adds the at-least constraints on the literal's variable, and lists the literals that it excludes. */
  private visit(literal: i32): void {
    const occurrences = this.atLeast.occurrences;
    const implied = this.atMostOne.implied;
    for (let entry = occurrences.first(literal); entry !== NO_ENTRY; entry = occurrences.next(entry))
      this.addAtLeast(occurrences.value(entry));
    for (let entry = occurrences.first(negated(literal)); entry !== NO_ENTRY; entry = occurrences.next(entry))
      this.addAtLeast(occurrences.value(entry));
    this.atMostOne.propagate(literal);
    this.covered.clear();
    for (let index = 1; index < implied.size; index++)
      if (occurrences.has(negated(implied.get(index)))) this.uncovered.push(negated(implied.get(index)));
    this.budget.chargeWords(4 * implied.size);
    for (let entry = this.atMostOnes.first(literal); entry !== NO_ENTRY; entry = this.atMostOnes.next(entry))
      this.cover(this.atMostOnes.value(entry));
  }

  /** Moves the members of this at-most-one row from `uncovered` to `covered`. */
  private cover(row: i32): void {
    for (let index = 0; index < this.rows.size(row); index++) {
      const member = negated(this.rows.literal(row, index));
      this.budget.chargeWords(this.uncovered.size >> 1);
      if (this.uncovered.remove(member)) this.covered.push(member);
    }
  }

  /** Adds an at-most-one row on the literal, preferring members that are not covered yet. */
  private addAtMostOne(literal: i32): void {
    const members = this.members;
    const row = this.rows.count;
    members.clear();
    members.push(literal);
    this.candidates.clear();
    this.candidates.pushAll(this.uncovered);
    this.candidates.pushAll(this.covered);
    this.atMostOne.extend(members, this.candidates);
    if (ASSERTING) invariant(members.size > 1, "each at-most-one row covers a further exclusion");
    for (let index = 0; index < members.size; index++) {
      this.rows.literals.push(negated(members.get(index)));
      this.atMostOnes.add(members.get(index), row);
      this.addLiteral(members.get(index));
    }
    this.rows.close(members.size - 1);
    this.cover(row);
  }
}
