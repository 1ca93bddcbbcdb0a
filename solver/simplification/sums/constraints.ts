import { IntStack } from "../../../wasm/int-stack.js";

/**
 * A list of constraints, each some literals and a number. Its owner says what the number is: at least or at
 * most how many of the literals are true, or their parity.
 */
export class Constraints {
  /** Those of all constraints, back to back. */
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

  addCopy(from: Constraints, constraint: i32): void {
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
    return this.literals.get(this.start(constraint) + index);
  }

  bound(constraint: i32): i32 {
    return this.bounds.get(constraint);
  }

  /** Where its first literal stands in `literals`. */
  start(constraint: i32): i32 {
    return constraint === 0 ? 0 : this.ends.get(constraint - 1);
  }
}
