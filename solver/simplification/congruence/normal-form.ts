// A gate rewritten with what is known of its inputs, so that equal functions look alike: inputs are
// roots, unassigned, distinct and ascending. A gate of few inputs becomes a truth table. Its inputs
// are positive literals, it depends on each of them, and it is false when all of them are false.

import { IntStack } from "../../../wasm/int-stack.js";
import { Sorter } from "../../../wasm/sorter.js";
import { ASSERTING, invariant, wrappingProduct } from "../../../wasm/target.js";
import { isNegative, NO_LITERAL, negated, positive, variableOf } from "../../state/literal.js";
import type { Trail } from "../../state/trail.js";
import type { Gates } from "../gates/gates.js";
import { AND } from "../gates/gates.js";
import { ALL_ROWS, dependsOn, MAX_INPUTS, rowsWith } from "../gates/truth-table.js";
import type { Equivalences } from "./equivalences.js";

export class NormalForm {
  output: i32 = NO_LITERAL;
  table: i32 = 0;
  readonly inputs: IntStack = new IntStack();
  private readonly sorter: Sorter = new Sorter();
  /** The inputs before normalization. */
  private readonly oldInputs: IntStack = new IntStack();

  constructor(
    private readonly trail: Trail,
    private readonly gates: Gates,
    private readonly equivalences: Equivalences,
  ) {}

  normalize(gate: i32): void {
    const gates = this.gates;
    this.output = gates.output(gate);
    this.table = gates.table(gate);
    this.inputs.resize(gates.inputCount(gate));
    for (let index = 0; index < this.inputs.size; index++)
      this.inputs.set(index, this.equivalences.root(gates.input(gate, index)));
    if (this.table === AND) this.normalizeConjunction();
    if (this.table !== AND) this.normalizeTable();
  }

  hash(): i32 {
    let hash = this.table;
    for (let index = 0; index < this.inputs.size; index++)
      hash = wrappingProduct(hash ^ this.inputs.get(index), 0x5bd1e995);
    return hash ^ (hash >>> 15);
  }

  private normalizeConjunction(): void {
    const inputs = this.inputs;
    let isFalse = false;
    for (let index = 0; index < inputs.size; index++)
      if (this.trail.isFalse(inputs.get(index))) isFalse = true;
    this.sortUnassigned(inputs, 0);
    for (let index = 1; index < inputs.size; index++)
      if (inputs.get(index) === negated(inputs.get(index - 1))) isFalse = true;
    if (isFalse) inputs.clear();
    if (inputs.size > MAX_INPUTS) return;
    this.table = isFalse ? 0 : ALL_ROWS;
    for (let index = 0; index < inputs.size; index++) this.table &= rowsWith(index, true);
  }

  private normalizeTable(): void {
    const inputs = this.inputs;
    const table = this.table;
    this.oldInputs.clear();
    this.oldInputs.pushAll(inputs);
    this.sortUnassigned(this.oldInputs, 1);
    this.table = this.translate(table);
    const size = inputs.size;
    inputs.clear();
    for (let index = 0; index < size; index++)
      if (dependsOn(this.table, index)) inputs.push(inputs.items[index]);
    if (inputs.size < size) this.table = this.translate(table);
    if ((this.table & 1) === 0) return;
    this.table ^= ALL_ROWS;
    this.output = negated(this.output);
  }

  /** Sets the inputs to the unassigned `literals`, sorted and distinct. A `signMask` of 1 drops the signs. */
  private sortUnassigned(literals: IntStack, signMask: i32): void {
    const sorter = this.sorter;
    sorter.clear();
    for (let index = 0; index < literals.size; index++) {
      const literal = literals.get(index) & ~signMask;
      if (!this.trail.isAssigned(variableOf(literal))) sorter.add(literal, literal);
    }
    sorter.sort();
    this.inputs.clear();
    for (let rank = 0; rank < sorter.size; rank++) {
      if (rank === 0 || sorter.item(rank) !== sorter.item(rank - 1)) this.inputs.push(sorter.item(rank));
    }
  }

  /** Turns a table over `oldInputs` into one over `inputs`. */
  private translate(table: i32): i32 {
    if (ASSERTING) invariant(this.oldInputs.size <= MAX_INPUTS, "the inputs fit a truth table");
    let result = 0;
    for (let row = 0; row < 1 << this.oldInputs.size; row++) {
      if (((table >> row) & 1) === 0) continue;
      let rows = ALL_ROWS;
      for (let index = 0; index < this.oldInputs.size; index++) {
        const literal = this.oldInputs.get(index);
        rows &= this.rowsWhereTrue(((row >> index) & 1) === 1 ? literal : negated(literal));
      }
      result |= rows;
    }
    return result;
  }

  /** An unassigned variable that is no input does not matter, and counts as false. */
  private rowsWhereTrue(literal: i32): i32 {
    if (this.trail.isAssigned(variableOf(literal))) return this.trail.isTrue(literal) ? ALL_ROWS : 0;
    const input = this.inputs.indexOf(positive(variableOf(literal)));
    if (input >= 0) return rowsWith(input, !isNegative(literal));
    return isNegative(literal) ? ALL_ROWS : 0;
  }
}
