// A list of gates. Each says that a literal is a function of others, and names the clauses that
// make it so. A gate is known by its offset.

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant, quotient, smaller } from "../../../wasm/target.js";
import { negated } from "../../state/literal.js";
import { MAX_INPUTS } from "./truth-table.js";

/** In place of a truth table: the conjunction of any number of inputs. */
export const AND = -1;
/** Most gates of a circuit have so many inputs, and one clause more. */
export const USUAL_INPUTS = 2;

// Words of a gate. Its inputs and then its clauses follow.
const OUTPUT = 0;
const TABLE = 1;
const INPUT_COUNT = 2;
const CLAUSE_COUNT = 3;
const INPUTS = 4;

/** A pass needs about three times the memory of its gates. With more, it would not fit WebAssembly beside their formula. */
const MAX_WORDS = 1 << 26;
const USUAL_WORDS = INPUTS + 2 * USUAL_INPUTS + 1;

/** How many gates to make room for, among so many variables. */
export function expectedGates(variables: i32): i32 {
  return smaller(variables, quotient(MAX_WORDS, USUAL_WORDS));
}

export class Gates {
  last: i32 = 0;
  private readonly words: IntStack = new IntStack();

  /** Lists that grow side by side keep moving, and leave their old places dirty. Room that is not used costs nothing. */
  constructor(expected: i32 = 0) {
    this.words.reserve(expected * USUAL_WORDS);
  }

  /** The offset after the last gate. */
  get end(): i32 {
    return this.words.size;
  }

  isFull(): boolean {
    return this.end >= MAX_WORDS;
  }

  clear(): void {
    this.words.clear();
  }

  add(output: i32, table: i32, inputs: IntStack, refs: IntStack): void {
    if (ASSERTING) invariant(inputs.size > 0 && refs.size > 1, "a gate has an input and two clauses");
    if (ASSERTING)
      invariant(
        inputs.indexOf(output) < 0 && inputs.indexOf(negated(output)) < 0,
        "no gate reads its own output",
      );
    if (ASSERTING) invariant(table === AND || inputs.size <= MAX_INPUTS, "only an AND gate is wide");
    this.last = this.end;
    this.words.push(output);
    this.words.push(table);
    this.words.push(inputs.size);
    this.words.push(refs.size);
    this.words.pushAll(inputs);
    this.words.pushAll(refs);
  }

  next(gate: i32): i32 {
    return gate + INPUTS + this.inputCount(gate) + this.clauseCount(gate);
  }

  output(gate: i32): i32 {
    return this.words.get(gate + OUTPUT);
  }

  table(gate: i32): i32 {
    return this.words.get(gate + TABLE);
  }

  inputCount(gate: i32): i32 {
    return this.words.get(gate + INPUT_COUNT);
  }

  input(gate: i32, index: i32): i32 {
    return this.words.get(gate + INPUTS + index);
  }

  clauseCount(gate: i32): i32 {
    return this.words.get(gate + CLAUSE_COUNT);
  }

  clause(gate: i32, index: i32): i32 {
    return this.words.get(gate + INPUTS + this.inputCount(gate) + index);
  }

  hasClause(gate: i32, ref: i32): boolean {
    for (let index = 0; index < this.clauseCount(gate); index++)
      if (this.clause(gate, index) === ref) return true;
    return false;
  }
}
