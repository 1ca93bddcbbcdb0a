// Proves the root of a diagram from the formula's clauses, whatever their encoding. It walks the diagram depth
// first and decides its literals on the trail. Unit propagation must conflict before a path reaches FALSE.
//
// The lemma for a node says that the decisions above it imply it. In an inequality a true literal only helps,
// so only false ones are decided: an at-most-one constraint takes one path for each pair.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { negated } from "../../state/literal.js";
import type { Diagram } from "./diagram.js";
import type { LemmaList, LemmaWriter } from "./lemmas.js";
import { FALSE, NO_ID, TRUE } from "./lemmas.js";
import type { Path } from "./path.js";

export class PremiseProof {
  /** For each level of the walk: the partial sum, and how many of its two branches have been entered. */
  private readonly sums: IntStack = new IntStack();
  private readonly entered: IntStack = new IntStack();
  /** Two hints for each finished branch, the true one first. The second may be NO_ID. */
  private readonly hints: IntStack = new IntStack();

  /** The lemmas on the way go to `scratch`. */
  constructor(
    private readonly diagram: Diagram,
    private readonly path: Path,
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
    const diagram = this.diagram;
    const sum = diagram.sumAfter(level, this.sums.get(level), value);
    const child = diagram.node(level + 1, sum);
    if (child === TRUE) {
      this.finishBranch(this.converseEdge(level, value), NO_ID);
      return;
    }
    if (this.isDecided(value)) {
      const literal = diagram.literals.get(level);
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
    const id = this.path.deriveNegation(conflict, this.diagram.guard, Origin.summed);
    writer.includeAll(this.path.lemma);
    this.scratch.add(id, writer.literals);
    writer.literals.clear();
    return id;
  }

  private leaveNode(level: i32): void {
    const diagram = this.diagram;
    const writer = this.writer;
    this.popHints(writer.ifFalse);
    this.popHints(writer.ifTrue);
    writer.include(diagram.node(level, this.sums.pop()));
    writer.includeAll(diagram.guard);
    writer.includeAll(this.path.negations);
    const id = writer.deriveByCases(diagram.test(level), level === 0 ? diagram.lemmas : this.scratch);
    this.entered.pop();
    if (level === 0) {
      diagram.rootId = id;
      return;
    }
    const value = this.entered.get(level - 1) === 1;
    if (this.isDecided(value)) this.path.retract();
    this.finishBranch(this.converseEdge(level - 1, value), id);
  }

  private isDecided(value: boolean): boolean {
    return this.diagram.linear.isParity || !value;
  }

  private converseEdge(level: i32, value: boolean): i32 {
    return this.diagram.edge(-this.diagram.node(level, this.sums.get(level)), value);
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
