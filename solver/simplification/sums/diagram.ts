// The decision diagram of a linear constraint. Its node for a level and a partial sum says that the terms from
// that level on complete the sum to one that satisfies the constraint. Each node that is not constant is an
// extension variable, defined as an if-then-else over its level's literal and two nodes of the next level.

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant, larger, smaller } from "../../../wasm/target.js";
import type { VariableMap } from "../../state/variable-map.js";
import type { LemmaWriter } from "./lemmas.js";
import { FALSE, LemmaList, NO_ID, TRUE } from "./lemmas.js";
import type { Linear } from "./linear.js";

export class Diagram {
  /** The definitions, and the root's lemma. */
  readonly lemmas: LemmaList = new LemmaList();
  /** The lemma that says that the root holds unless a literal of `guard` does. NO_ID if the root is TRUE. */
  rootId: i32 = NO_ID;
  /** The negated assumptions on which the constraint rests. */
  readonly guard: IntStack = new IntStack();
  /** By level: the least sum whose node is not FALSE, and how many nodes the levels above have. */
  private readonly leastSums: IntStack = new IntStack();
  private readonly nodesAbove: IntStack = new IntStack();
  private readonly firstVariable: i32;
  /** Four for each node: see `edge`. */
  private readonly definitions: IntStack = new IntStack();
  private undefinedLevels: i32;

  /** `literals` has the engine's literal for each term. */
  constructor(
    readonly linear: Linear,
    readonly literals: IntStack,
    private readonly variables: VariableMap,
  ) {
    const leastSums = this.leastSums;
    let nodes = 0;
    for (let level = 0, before = 0; level <= linear.size; level++) {
      leastSums.push(larger(0, before - linear.slack()));
      this.nodesAbove.push(nodes);
      if (level === linear.size) break;
      nodes += linear.isParity ? 1 : larger(0, smaller(linear.degree, before + 1) - leastSums.get(level));
      before += linear.weights.get(level);
    }
    this.firstVariable = variables.reserveExternal(nodes);
    this.undefinedLevels = linear.size;
    this.definitions.resize(4 * nodes);
  }

  root(): i32 {
    return this.node(0, 0);
  }

  /** A literal of the proof, TRUE or FALSE. The two nodes of a parity level negate each other. */
  node(level: i32, sum: i32): i32 {
    const linear = this.linear;
    const first = this.firstVariable + this.nodesAbove.get(level);
    if (linear.isParity) {
      if (level === linear.size) return sum === linear.degree ? TRUE : FALSE;
      return sum === 0 ? first : -first;
    }
    if (sum >= linear.degree) return TRUE;
    return sum < this.leastSums.get(level) ? FALSE : first + sum - this.leastSums.get(level);
  }

  /** The partial sum below this level, given the value of the level's literal. */
  sumAfter(level: i32, sum: i32, value: boolean): i32 {
    if (!value) return sum;
    return this.linear.isParity ? sum ^ 1 : sum + this.linear.weights.get(level);
  }

  /** The level's literal, as the proof numbers it. */
  test(level: i32): i32 {
    return this.variables.externalLiteral(this.literals.get(level));
  }

  /**
   * The id of the clause by which `node` and that value of its level's literal imply its child. For a negated
   * node, that is the negated child. There is none if the child is TRUE.
   */
  edge(node: i32, value: boolean): i32 {
    return this.definitions.get(this.placeOfEdge(node, value));
  }

  isDefined(): boolean {
    return this.undefinedLevels === 0;
  }

  /** It goes from the bottom up, so that a node's own clauses are its only RAT candidates. */
  defineNextLevel(writer: LemmaWriter): void {
    const level = --this.undefinedLevels;
    const least = this.linear.isParity ? 0 : this.leastSums.get(level);
    const nodes = this.nodesAbove.get(level + 1) - this.nodesAbove.get(level);
    for (let sum = least; sum < least + nodes; sum++) {
      const node = this.node(level, sum);
      const high = this.node(level + 1, this.sumAfter(level, sum, true));
      const low = this.node(level + 1, sum);
      if (ASSERTING)
        invariant(node !== TRUE && node !== FALSE && high !== low, "a node depends on its literal");
      this.defineEdge(writer, level, node, true, high);
      this.defineEdge(writer, level, node, false, low);
      this.defineConverse(writer, level, node, true, high);
      this.defineConverse(writer, level, node, false, low);
    }
  }

  /** Both resolvents with the node's first two clauses are tautologies, so they need no further hints. */
  private defineConverse(writer: LemmaWriter, level: i32, node: i32, value: boolean, child: i32): void {
    if (child !== FALSE) {
      writer.cite(-this.edge(node, true));
      writer.cite(-this.edge(node, false));
    }
    this.defineEdge(writer, level, -node, value, -child);
  }

  private defineEdge(writer: LemmaWriter, level: i32, node: i32, value: boolean, child: i32): void {
    let id = NO_ID;
    if (child !== TRUE) {
      writer.include(-node);
      writer.include(value ? -this.test(level) : this.test(level));
      writer.include(child);
      id = writer.derive(this.lemmas);
    }
    this.definitions.set(this.placeOfEdge(node, value), id);
  }

  private placeOfEdge(node: i32, value: boolean): i32 {
    return 4 * (larger(node, -node) - this.firstVariable) + (node < 0 ? 2 : 0) + (value ? 1 : 0);
  }
}
