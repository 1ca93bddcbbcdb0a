// Keeps the root assignment at the fixpoint of unit propagation while clauses come and go.
//
// Invariant, whenever nothing is left to propagate: if one watched literal of a clause is false,
// the other is true. Blocking literals are ignored here to keep it so. It follows that a clause
// which could imply a literal watches it, and so a lost reason is mended from that literal's lists.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Assignment } from "./assignment.js";
import type { Clauses } from "./clauses.js";
import { NO_CLAUSE, State } from "./clauses.js";
import { NO_LITERAL, negated } from "./literal.js";
import { LiteralSet } from "./literal-set.js";
import type { Steps } from "./steps.js";
import type { Watches } from "./watches.js";
import { listOf } from "./watches.js";

export class Root {
  /** False literals whose watches may break the invariant. */
  private readonly pending: LiteralSet = new LiteralSet();
  private readonly undone: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly assignment: Assignment,
    private readonly steps: Steps,
  ) {}

  grow(variables: i32): void {
    this.pending.grow(variables);
  }

  /** Watches a new clause that is not empty. Returns a falsified clause or NO_CLAUSE. */
  admit(ref: i32): i32 {
    const clauses = this.clauses;
    const isUnit = !this.chooseWatch(ref, 0, 0) || !this.chooseWatch(ref, 1, 1);
    const first = clauses.literal(ref, 0);
    this.watches.attach(ref);
    if (!isUnit || this.assignment.isTrue(first)) return NO_CLAUSE;
    if (this.assignment.isFalse(first)) return ref;
    this.imply(first, ref);
    return this.propagate();
  }

  /** The literal whose reason the clause is, or NO_LITERAL. */
  impliedBy(ref: i32): i32 {
    const first = this.clauses.literal(ref, 0);
    const literal = this.assignment.isTrue(first) ? first : this.clauses.otherWatch(ref, first);
    return this.assignment.isTrue(literal) && this.assignment.reason(literal) === ref ? literal : NO_LITERAL;
  }

  /** The literal's reason is about to go. Gives it another, or undoes it and all that came after. */
  withdraw(literal: i32): void {
    const assignment = this.assignment;
    const leaving = assignment.reason(literal);
    if (this.findReason(literal, State.Favoured, leaving) || this.findReason(literal, State.Spare, leaving))
      return;
    this.undone.clear();
    for (let position = assignment.position(literal); position < assignment.size; position++) {
      this.undone.push(assignment.literals[position]);
    }
    this.steps.proveUnits(assignment.position(literal));
    assignment.backtrack(assignment.position(literal));
  }

  /** Once the withdrawn reason is garbage, implies again what the other clauses still imply. */
  recover(): void {
    for (let index = 0; index < this.undone.size; index++) {
      this.reopen(this.undone.get(index), State.Favoured);
      this.reopen(this.undone.get(index), State.Spare);
    }
    this.undone.clear();
    // Fewer clauses cannot conflict where more did not.
    this.propagate();
  }

  /** Moves the first literal from `from` on that is not false to `index`, if there is one. */
  private chooseWatch(ref: i32, index: i32, from: i32): boolean {
    for (let at = from, size = this.clauses.size(ref); at < size; at++) {
      if (this.assignment.isFalse(this.clauses.literal(ref, at))) continue;
      this.clauses.swapLiterals(ref, index, at);
      return true;
    }
    return false;
  }

  private imply(literal: i32, ref: i32): void {
    this.assignment.assign(literal, ref);
    this.pending.add(negated(literal));
  }

  private propagate(): i32 {
    const pending = this.pending.literals;
    let conflict = NO_CLAUSE;
    for (let next = 0; next < pending.size && conflict === NO_CLAUSE; next++) {
      conflict = this.visit(pending.get(next), State.Favoured);
      if (conflict === NO_CLAUSE) conflict = this.visit(pending.get(next), State.Spare);
    }
    this.pending.truncate(0);
    return conflict;
  }

  private visit(falsified: i32, state: State): i32 {
    const clauses = this.clauses;
    const watches = this.watches;
    const list = listOf(falsified, state);
    for (let index = watches.count(list) - 1; index >= 0; index--) {
      const ref = watches.clause(list, index);
      if (clauses.state(ref) !== state) continue;
      const other = clauses.otherWatch(ref, falsified);
      if (clauses.literal(ref, 0) !== other) clauses.swapLiterals(ref, 0, 1);
      if (this.chooseWatch(ref, 1, 2)) {
        watches.drop(list, index);
        watches.watch(listOf(clauses.literal(ref, 1), state), other, ref);
      } else if (this.assignment.isFalse(other)) return ref;
      else if (!this.assignment.isTrue(other)) this.imply(other, ref);
    }
    return NO_CLAUSE;
  }

  /** Drops stale watches, which a literal that loses one reason after another would pass each time. */
  private findReason(literal: i32, state: State, leaving: i32): boolean {
    const list = listOf(literal, state);
    for (let index = 0; index < this.watches.count(list); index++) {
      const ref = this.watches.clause(list, index);
      if (this.clauses.state(ref) !== state) this.watches.drop(list, index--);
      else if (ref !== leaving && this.canImply(ref, literal)) {
        this.assignment.setReason(literal, ref);
        return true;
      }
    }
    return false;
  }

  private canImply(ref: i32, implied: i32): boolean {
    const assignment = this.assignment;
    for (let index = 0; index < this.clauses.size(ref); index++) {
      const literal = this.clauses.literal(ref, index);
      if (literal === implied) continue;
      if (!assignment.isFalse(literal) || assignment.position(literal) > assignment.position(implied))
        return false;
    }
    return true;
  }

  /** Queues the false watches that this literal, no longer true, had been covering for. */
  private reopen(literal: i32, state: State): void {
    const list = listOf(literal, state);
    for (let index = 0; index < this.watches.count(list); index++) {
      const ref = this.watches.clause(list, index);
      if (this.clauses.state(ref) !== state || this.assignment.isTrue(literal)) continue;
      const other = this.clauses.otherWatch(ref, literal);
      if (other === literal) this.imply(literal, ref);
      else if (this.assignment.isFalse(other)) this.pending.add(other);
    }
  }
}
