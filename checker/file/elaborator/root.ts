// Keeps the root assignment at the fixpoint of unit propagation while clauses come and go.
//
// Invariant, whenever nothing is left to propagate: if one watched literal of a clause is false,
// the other is true. Blocking literals are ignored here to keep it so. It follows that a clause
// which could imply a literal watches it, so another reason is found in that literal's watch lists.

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { NO_CLAUSE, State } from "./clauses.js";
import { NO_LITERAL, negated } from "./literal.js";
import { LiteralSet } from "./literal-set.js";
import type { Steps } from "./steps.js";
import type { Trail } from "./trail.js";
import type { Watches } from "./watches.js";
import { listOf } from "./watches.js";

export class Root {
  /** False literals whose watches may break the invariant. */
  private readonly pending: LiteralSet = new LiteralSet();
  private readonly undone: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly steps: Steps,
  ) {}

  grow(variables: i32): void {
    this.pending.grow(variables);
  }

  /** Watches a new clause that is not empty. Returns a falsified clause or NO_CLAUSE. */
  add(ref: i32): i32 {
    if (ASSERTING)
      invariant(this.pending.literals.size === 0, "the root is propagated before a clause is added");
    const clauses = this.clauses;
    const isUnit = !this.chooseWatch(ref, 0, 0) || !this.chooseWatch(ref, 1, 1);
    const first = clauses.literal(ref, 0);
    this.watches.attach(ref);
    if (!isUnit || this.trail.isTrue(first)) return NO_CLAUSE;
    if (this.trail.isFalse(first)) return ref;
    this.imply(first, ref);
    return this.propagate();
  }

  /** The literal whose reason the clause is, or NO_LITERAL. */
  impliedBy(ref: i32): i32 {
    const first = this.clauses.literal(ref, 0);
    const literal = this.trail.isTrue(first) ? first : this.clauses.otherWatch(ref, first);
    return this.trail.isTrue(literal) && this.trail.reason(literal) === ref ? literal : NO_LITERAL;
  }

  /** Called before the literal's reason is deleted. Finds another, or backtracks to before the literal. */
  removeReason(literal: i32): void {
    const trail = this.trail;
    const leaving = trail.reason(literal);
    if (ASSERTING) invariant(this.undone.size === 0, "the last deletion has been repropagated");
    if (this.findReason(literal, State.Core, leaving) || this.findReason(literal, State.NonCore, leaving))
      return;
    for (let position = trail.position(literal); position < trail.size; position++) {
      this.undone.push(trail.literals[position]);
    }
    this.steps.proveUnits(trail.position(literal));
    trail.backtrack(trail.position(literal));
  }

  /** Called after the reason is deleted. Assigns again the undone literals that other clauses still imply. */
  repropagate(): void {
    for (let index = 0; index < this.undone.size; index++) {
      this.queueFalseWatches(this.undone.get(index), State.Core);
      this.queueFalseWatches(this.undone.get(index), State.NonCore);
    }
    this.undone.clear();
    const conflict = this.propagate();
    if (ASSERTING) invariant(conflict === NO_CLAUSE, "deleting a clause causes no conflict");
  }

  /** Moves the first literal from `from` on that is not false to `index`, if there is one. */
  private chooseWatch(ref: i32, index: i32, from: i32): boolean {
    for (let at = from, size = this.clauses.size(ref); at < size; at++) {
      if (this.trail.isFalse(this.clauses.literal(ref, at))) continue;
      this.clauses.swapLiterals(ref, index, at);
      return true;
    }
    return false;
  }

  private imply(literal: i32, ref: i32): void {
    if (ASSERTING) invariant(this.clauses.state(ref) !== State.Garbage, "a deleted clause implies nothing");
    this.trail.assign(literal, ref);
    this.pending.add(negated(literal));
  }

  private propagate(): i32 {
    const pending = this.pending.literals;
    let conflict = NO_CLAUSE;
    for (let next = 0; next < pending.size && conflict === NO_CLAUSE; next++) {
      conflict = this.visit(pending.get(next), State.Core);
      if (conflict === NO_CLAUSE) conflict = this.visit(pending.get(next), State.NonCore);
    }
    this.pending.truncate(0);
    return conflict;
  }

  private visit(falsified: i32, state: State): i32 {
    if (ASSERTING) invariant(this.trail.isFalse(falsified), "only false literals are pending");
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
      } else if (this.trail.isFalse(other)) return ref;
      else if (!this.trail.isTrue(other)) this.imply(other, ref);
    }
    return NO_CLAUSE;
  }

  /** Drops stale watches on its way, so that the search for each further reason does not pass them again. */
  private findReason(literal: i32, state: State, leaving: i32): boolean {
    const list = listOf(literal, state);
    for (let index = 0; index < this.watches.count(list); index++) {
      const ref = this.watches.clause(list, index);
      if (this.clauses.state(ref) !== state) this.watches.drop(list, index--);
      else if (ref !== leaving && this.canImply(ref, literal)) {
        this.trail.setReason(literal, ref);
        return true;
      }
    }
    return false;
  }

  private canImply(ref: i32, implied: i32): boolean {
    const trail = this.trail;
    for (let index = 0; index < this.clauses.size(ref); index++) {
      const literal = this.clauses.literal(ref, index);
      if (literal === implied) continue;
      if (!trail.isFalse(literal) || trail.position(literal) > trail.position(implied)) return false;
    }
    return true;
  }

  /** The literal is no longer true, so this queues the false watches of the clauses that watch it. */
  private queueFalseWatches(literal: i32, state: State): void {
    const list = listOf(literal, state);
    for (let index = 0; index < this.watches.count(list); index++) {
      const ref = this.watches.clause(list, index);
      if (this.clauses.state(ref) !== state || this.trail.isTrue(literal)) continue;
      const other = this.clauses.otherWatch(ref, literal);
      if (other === literal) this.imply(literal, ref);
      else if (this.trail.isFalse(other)) this.pending.add(other);
    }
  }
}
