// Literals, each once and in the order given, with a quick test of membership.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Bytes } from "../../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes } from "../../../wasm/target.js";
import { negated } from "./literal.js";

export class LiteralSet {
  readonly literals: IntStack = new IntStack();
  isTautology: boolean = false;
  private isMember: Bytes = newBytes(0);

  grow(variables: i32): void {
    this.isMember = fittedBytes(this.isMember, 2 * variables);
  }

  has(literal: i32): boolean {
    if (ASSERTING) invariant(literal < this.isMember.length, "the set has grown to hold the literal");
    return this.isMember[literal] !== 0;
  }

  // @inline
  add(literal: i32): void {
    if (this.has(literal)) return;
    if (this.has(negated(literal))) this.isTautology = true;
    this.isMember[literal] = 1;
    this.literals.push(literal);
  }

  /** Keeps the first `size` literals, which must not hold a literal with its negation. */
  truncate(size: i32): void {
    if (ASSERTING) invariant(size <= this.literals.size, "truncation only shortens the set");
    const items = this.literals.items;
    for (let index = size, end = this.literals.size; index < end; index++) this.isMember[items[index]] = 0;
    this.literals.size = size;
    this.isTautology = false;
  }
}
