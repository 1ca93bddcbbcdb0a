// Proves the root of an input constraint's BDD from the formula's clauses, however they encode the constraint. It
// walks the BDD depth first, and decides each literal on the trail. The lemma for a node says that the decisions on
// the way to it imply it.
//
// An XOR needs both values of each literal decided. In an inequality a true literal can only help, so only false ones
// are decided. An at-most-one constraint then takes one path for each pair of literals.
//
// Invariant: unit propagation finds a conflict before a path reaches FALSE. The finders report only such constraints.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { negated } from "../../state/literal.js";
import type { Bdd } from "./bdd.js";
import type { DecisionPath } from "./decision-path.js";
import type { LemmaList, LemmaWriter } from "./lemmas.js";
import { FALSE, NO_ID, TRUE } from "./lemmas.js";
import type { Resumable } from "./resumable.js";

/** Proves the constraints that a sum begins with. */
export interface Leaves {
  /** The proof must give the BDD its guard and its root's id. `leaf` counts the constraints as they were added. */
  begin(leaf: i32, bdd: Bdd, writer: LemmaWriter, scratch: LemmaList): Resumable;
}

export class PropagatedLeaves implements Leaves {
  constructor(private readonly path: DecisionPath) {}

  begin(_leaf: i32, bdd: Bdd, writer: LemmaWriter, scratch: LemmaList): Resumable {
    return new LeafProof(bdd, this.path, writer, scratch);
  }
}

class LeafProof implements Resumable {
  /** For each level of the walk: the partial sum, and how many of its two branches have been entered. */
  private readonly sums: IntStack = new IntStack();
  private readonly entered: IntStack = new IntStack();
  /** Two hints for each finished branch, the true one first. The second may be NO_ID. */
  private readonly hints: IntStack = new IntStack();

  /** The lemmas for inner nodes go to `scratch`, which the caller deletes. The root's lemma stays with the BDD. */
  constructor(
    private readonly bdd: Bdd,
    private readonly path: DecisionPath,
    private readonly writer: LemmaWriter,
    private readonly scratch: LemmaList,
  ) {
    this.sums.push(0);
    this.entered.push(0);
  }

  /** Returns whether there is more to do. */
  step(): boolean {
    const level = this.sums.size - 1;
    const entered = this.entered.get(level);
    this.entered.set(level, entered + 1);
    if (entered < 2) this.enterBranch(level, entered === 0);
    else this.leaveNode(level);
    return this.sums.size > 0;
  }

  private enterBranch(level: i32, value: boolean): void {
    const bdd = this.bdd;
    const sum = bdd.sumAfter(level, this.sums.get(level), value);
    const child = bdd.node(level + 1, sum);
    if (child === TRUE) {
      this.finishBranch(this.converseEdge(level, value), NO_ID);
      return;
    }
    if (this.isDecided(value)) {
      const literal = bdd.literals.get(level);
      const conflict = this.path.assume(value ? literal : negated(literal));
      if (conflict !== NO_CLAUSE) {
        this.finishBranch(this.deriveConflict(conflict), NO_ID);
        this.path.retract();
        return;
      }
    }
    if (ASSERTING) invariant(child !== FALSE, "propagation refutes whatever violates a found constraint");
    this.sums.push(sum);
    this.entered.push(0);
  }

  private deriveConflict(conflict: i32): i32 {
    const writer = this.writer;
    const id = this.path.deriveNegation(conflict, this.bdd.guard, Origin.summed);
    writer.includeAll(this.path.lemma);
    this.scratch.add(id, writer.literals);
    writer.literals.clear();
    return id;
  }

  /** Derives the node's lemma from its two finished branches, and so finishes a branch of its parent. */
  private leaveNode(level: i32): void {
    const bdd = this.bdd;
    const writer = this.writer;
    this.popHints(writer.ifFalse);
    this.popHints(writer.ifTrue);
    writer.include(bdd.node(level, this.sums.pop()));
    writer.includeAll(bdd.guard);
    writer.includeAll(this.path.negations);
    const id = writer.deriveByCases(bdd.test(level), level === 0 ? bdd.lemmas : this.scratch);
    this.entered.pop();
    if (level === 0) {
      if (ASSERTING)
        invariant(
          this.path.negations.size === 0 && this.hints.size === 0,
          "the walk ends with every decision and hint used up",
        );
      bdd.rootId = id;
      return;
    }
    const value = this.entered.get(level - 1) === 1;
    if (this.isDecided(value)) this.path.retract();
    this.finishBranch(this.converseEdge(level - 1, value), id);
  }

  /** Whether the branch for this value makes a decision on the trail. */
  private isDecided(value: boolean): boolean {
    return this.bdd.constraint.isParity || !value;
  }

  /** The clause by which the child on this branch implies the walk's node on this level. */
  private converseEdge(level: i32, value: boolean): i32 {
    return this.bdd.edgeClause(-this.bdd.node(level, this.sums.get(level)), value);
  }

  private finishBranch(first: i32, second: i32): void {
    this.hints.push(second);
    this.hints.push(first);
  }

  private popHints(into: IntStack): void {
    into.push(this.hints.pop());
    const second = this.hints.pop();
    if (second !== NO_ID) into.push(second);
  }
}
