// The ordered binary decision diagram (BDD) of a linear constraint, and its definition in the proof. Level i tests
// the i-th term. The node for a level and a partial sum is true if the terms from that level on, added to that sum,
// satisfy the constraint.
//
// Each node that is not constant is an extension variable. Up to four clauses define it as "if the level's literal
// then the high child, else the low child".

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant, larger, smaller } from "../../../wasm/target.js";
import type { VariableMap } from "../../state/variable-map.js";
import type { LemmaWriter } from "./lemmas.js";
import { FALSE, LemmaList, NO_ID, TRUE } from "./lemmas.js";
import type { LinearConstraint } from "./linear-constraint.js";

export class Bdd {
  /** The defining clauses and the lemma for the root, which are deleted together. */
  readonly lemmas: LemmaList = new LemmaList();
  /** The id of the lemma "the root or a literal of `guard` is true". NO_ID if the root is TRUE. */
  rootId: i32 = NO_ID;
  /** The negated assumptions on which the constraint rests. */
  readonly guard: IntStack = new IntStack();
  /** By level: the least sum whose node is not FALSE, and how many nodes the levels above have. */
  private readonly leastSums: IntStack = new IntStack();
  private readonly nodesAbove: IntStack = new IntStack();
  private readonly firstVariable: i32;
  /** The ids of the defining clauses, four for each node, at `edgeIndex`. */
  private readonly definitions: IntStack = new IntStack();
  private undefinedLevels: i32;

  /** `literals` has the engine's literal for each term. */
  constructor(
    readonly constraint: LinearConstraint,
    readonly literals: IntStack,
    private readonly variables: VariableMap,
  ) {
    const leastSums = this.leastSums;
    let nodes = 0;
    for (let level = 0, before = 0; level <= constraint.size; level++) {
      leastSums.push(larger(0, before - constraint.slack()));
      this.nodesAbove.push(nodes);
      if (level === constraint.size) break;
      nodes += constraint.isParity
        ? 1
        : larger(0, smaller(constraint.degree, before + 1) - leastSums.get(level));
      before += constraint.coefficients.get(level);
    }
    this.firstVariable = variables.reserveExternal(nodes);
    this.undefinedLevels = constraint.size;
    this.definitions.resize(4 * nodes);
  }

  root(): i32 {
    return this.node(0, 0);
  }

  /**
   * The node as a literal of the proof, or TRUE or FALSE. An XOR needs only one extension variable for each level,
   * because the nodes for the sums 0 and 1 negate each other.
   */
  node(level: i32, sum: i32): i32 {
    const constraint = this.constraint;
    const first = this.firstVariable + this.nodesAbove.get(level);
    if (constraint.isParity) {
      if (level === constraint.size) return sum === constraint.degree ? TRUE : FALSE;
      return sum === 0 ? first : -first;
    }
    if (sum >= constraint.degree) return TRUE;
    if (sum < this.leastSums.get(level)) return FALSE;
    const node = first + sum - this.leastSums.get(level);
    if (ASSERTING)
      invariant(
        node < this.firstVariable + this.nodesAbove.get(level + 1),
        "a partial sum has a node on its level",
      );
    return node;
  }

  /** The partial sum below this level, given the value of the level's literal. */
  sumAfter(level: i32, sum: i32, value: boolean): i32 {
    if (!value) return sum;
    return this.constraint.isParity ? sum ^ 1 : sum + this.constraint.coefficients.get(level);
  }

  /** The level's literal, as the proof numbers it. */
  test(level: i32): i32 {
    return this.variables.externalLiteral(this.literals.get(level));
  }

  /**
   * The id of the defining clause "if `node` is true and its level's literal has this value, the child is true". For
   * a negated node, the clause implies the negated child. NO_ID if what it would imply is TRUE.
   */
  edgeClause(node: i32, value: boolean): i32 {
    return this.definitions.get(this.edgeIndex(node, value));
  }

  isDefined(): boolean {
    return this.undefinedLevels === 0;
  }

  /**
   * Levels are defined from the bottom up. A node then occurs in no clause but its own when it is defined, so the RAT
   * check has no other candidates.
   */
  defineNextLevel(writer: LemmaWriter): void {
    const level = --this.undefinedLevels;
    const least = this.constraint.isParity ? 0 : this.leastSums.get(level);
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

  /**
   * Defines "the child implies the node" as a RAT step. Its resolvents with the two clauses for "the node implies the
   * child" are tautologies, so the hints only name those clauses, by their negated ids.
   */
  private defineConverse(writer: LemmaWriter, level: i32, node: i32, value: boolean, child: i32): void {
    if (child !== FALSE) {
      writer.cite(-this.edgeClause(node, true));
      writer.cite(-this.edgeClause(node, false));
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
    this.definitions.set(this.edgeIndex(node, value), id);
  }

  private edgeIndex(node: i32, value: boolean): i32 {
    const offset = larger(node, -node) - this.firstVariable;
    if (ASSERTING)
      invariant(offset >= 0 && offset < this.definitions.size >> 2, "an edge leaves a node of this BDD");
    return 4 * offset + (node < 0 ? 2 : 0) + (value ? 1 : 0);
  }
}
