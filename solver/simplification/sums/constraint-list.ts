// A list of constraints in flat memory. Each has some literals and one number, its bound. The owner of the list
// decides what the bound means: at least so many literals are true, at most so many are, or their sum has that
// parity.

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";

export class ConstraintList {
  /** The literals of all constraints, back to back. */
  readonly literals: IntStack = new IntStack();
  private readonly ends: IntStack = new IntStack();
  private readonly bounds: IntStack = new IntStack();

  get count(): i32 {
    return this.ends.size;
  }

  clear(): void {
    this.literals.clear();
    this.ends.clear();
    this.bounds.clear();
  }

  add(literals: IntStack, bound: i32): void {
    this.literals.pushAll(literals);
    this.close(bound);
  }

  addCopy(from: ConstraintList, constraint: i32): void {
    for (let index = 0; index < from.size(constraint); index++)
      this.literals.push(from.literal(constraint, index));
    this.close(from.bound(constraint));
  }

  /** Makes a constraint of what has been pushed on `literals` since the last one. */
  close(bound: i32): void {
    this.ends.push(this.literals.size);
    this.bounds.push(bound);
  }

  size(constraint: i32): i32 {
    return this.ends.get(constraint) - this.start(constraint);
  }

  literal(constraint: i32, index: i32): i32 {
    if (ASSERTING) invariant(index < this.size(constraint), "a literal is read within its constraint");
    return this.literals.get(this.start(constraint) + index);
  }

  bound(constraint: i32): i32 {
    return this.bounds.get(constraint);
  }

  /** The index in `literals` of the constraint's first literal. */
  start(constraint: i32): i32 {
    return constraint === 0 ? 0 : this.ends.get(constraint - 1);
  }
}
