// Proves a plan, as a stack machine: a given constraint pushes its diagram, and a sum replaces the top two by its
// own. So few diagrams are live at a time.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap } from "../../../wasm/multimap.js";
import { negated, positive, variableOf } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { Budget } from "../budget.js";
import { AdditionProof } from "./addition.js";
import type { Constraints } from "./constraints.js";
import { Diagram } from "./diagram.js";
import { FALSE, LemmaList, LemmaWriter, TRUE } from "./lemmas.js";
import type { Path } from "./path.js";
import type { Plan } from "./plan.js";
import { PremiseProof } from "./premise.js";

const DELETIONS_PER_STEP = 1024;

export class PlanProof {
  /** The plan's nodes that are still to be proved, the next one last. */
  private readonly pending: IntStack = new IntStack();
  private readonly diagrams: Diagram[] = [];
  private readonly writer: LemmaWriter;
  private readonly garbage: LemmaList[] = [];
  private readonly scratch: LemmaList = new LemmaList();
  private premise: PremiseProof | null = null;
  private addition: AdditionProof | null = null;

  /** `variables` has the variable of each rank. */
  constructor(
    private readonly plan: Plan,
    private readonly variables: IntStack,
    private readonly conclusions: Constraints,
    private readonly proof: Proof,
    private readonly path: Path,
    private readonly budget: Budget,
  ) {
    this.writer = new LemmaWriter(proof, budget);
    plan.listTopDown(this.pending);
  }

  /** Returns whether there is more to do. */
  step(): boolean {
    const premise = this.premise;
    const addition = this.addition;
    if (this.garbage.length > 0) {
      if (this.writer.deleteFrom(this.garbage[this.garbage.length - 1], DELETIONS_PER_STEP))
        this.garbage.pop();
    } else if (this.diagrams.length > 0 && !this.top().isDefined()) this.top().defineNextLevel(this.writer);
    else if (premise) {
      if (!premise.step()) this.endPremise();
    } else if (addition) {
      if (this.top().root() === TRUE || !addition.step()) this.endAddition(addition);
    } else if (this.pending.size > 0) this.beginNode(this.pending.pop());
    else if (this.diagrams.length > 0) this.conclude();
    else return false;
    return !this.proof.isRefuted;
  }

  private top(): Diagram {
    return this.diagrams[this.diagrams.length - 1];
  }

  private beginNode(node: i32): void {
    const linear = this.plan.nodes[node];
    const literals = new IntStack();
    for (let index = 0; index < linear.size; index++) {
      const term = linear.terms.get(index);
      literals.push(positive(this.variables.get(variableOf(term))) | (term & 1));
    }
    const diagram = new Diagram(linear, literals, this.proof.variables);
    this.budget.charge(32 + linear.size);
    if (node < this.plan.leaves)
      this.premise = new PremiseProof(diagram, this.path, this.writer, this.scratch);
    else {
      const first = this.diagrams[this.diagrams.length - 2];
      const second = this.top();
      this.joinGuards(first.guard, second.guard, diagram.guard);
      this.addition = new AdditionProof(first, second, diagram, this.writer, this.budget);
    }
    this.diagrams.push(diagram);
  }

  private joinGuards(first: IntStack, second: IntStack, into: IntStack): void {
    into.pushAll(first);
    if (second.size === 0) return;
    const inFirst = new MultiMap();
    for (let index = 0; index < first.size; index++) inFirst.add(first.get(index), 0);
    for (let index = 0; index < second.size; index++)
      if (!inFirst.has(second.get(index))) into.push(second.get(index));
    this.budget.charge(into.size);
  }

  private endPremise(): void {
    this.premise = null;
    this.garbage.push(this.scratch);
  }

  private endAddition(addition: AdditionProof): void {
    const sum = this.top();
    this.addition = null;
    this.garbage.push(addition.lemmas);
    this.diagrams.pop();
    this.dropTop();
    this.dropTop();
    this.diagrams.push(sum);
  }

  private dropTop(): void {
    this.garbage.push(this.top().lemmas);
    this.diagrams.pop();
  }

  private conclude(): void {
    const diagram = this.top();
    if (diagram.root() === FALSE) {
      // The root's lemma is the guard alone, and the only one that this diagram has.
      this.conclusions.add(diagram.guard, diagram.rootId);
      this.diagrams.pop();
      return;
    }
    for (let values = 0; values < 1 << diagram.linear.size; values++) this.forbidIfFalse(diagram, values);
    this.dropTop();
  }

  /** Concludes the clause that excludes these values, one bit a level, if they lead to FALSE. */
  private forbidIfFalse(diagram: Diagram, values: i32): void {
    const writer = this.writer;
    const clause = new IntStack();
    let sum = 0;
    writer.cite(diagram.rootId);
    for (let level = 0; level < diagram.linear.size; level++) {
      const value = ((values >> level) & 1) === 1;
      writer.cite(diagram.edge(diagram.node(level, sum), value));
      clause.push(value ? negated(diagram.literals.get(level)) : diagram.literals.get(level));
      sum = diagram.sumAfter(level, sum, value);
    }
    if (diagram.node(diagram.linear.size, sum) !== FALSE) {
      writer.hints.clear();
      return;
    }
    clause.pushAll(diagram.guard);
    writer.includeAll(clause);
    this.conclusions.add(clause, writer.derive(new LemmaList()));
  }
}
