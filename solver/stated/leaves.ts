// Proves the BDD of a stated constraint from the clauses that its reason names, with no search and no propagation.

import type { Task } from "../../base/task.js";
import type { Diagram } from "../../encode/restate.js";
import type { Bdd } from "../simplification/sums/bdd.js";
import type { LemmaList, LemmaWriter } from "../simplification/sums/lemmas.js";
import { NO_ID, TRUE } from "../simplification/sums/lemmas.js";
import type { Resumable } from "../simplification/sums/resumable.js";
import type { Summand } from "./summands.js";

export class StatedLeaf implements Resumable {
  private readonly task: Task<void>;

  /** The BDD must have its guard. */
  constructor(
    private readonly summand: Summand,
    private readonly bdd: Bdd,
    private readonly writer: LemmaWriter,
    private readonly scratch: LemmaList,
  ) {
    this.task = this.prove();
  }

  step(): boolean {
    return !this.task.next().done;
  }

  private *prove(): Task<void> {
    const { bdd, writer } = this;
    const { reason } = this.summand;
    const hints =
      reason.kind === "diagram"
        ? yield* this.alongDiagram(reason.diagram)
        : reason.kind === "clique"
          ? yield* this.alongClique(reason.idOf)
          : [...this.allFalse(), reason.kind === "clause" ? reason.id : NO_ID];
    writer.include(bdd.root());
    writer.includeAll(bdd.guard);
    for (const id of hints) writer.cite(id);
    bdd.rootId = writer.derive(bdd.lemmas);
  }

  /** Each node of the diagram implies that of the BDD. */
  private *alongDiagram({ levels, rootClause }: Diagram): Task<number[]> {
    const { least, multiplier } = this.summand;
    let below = new Map<number, number>();
    for (let level = levels.length - 1; level >= 0; level--) {
      const lemmas = new Map<number, number>();
      for (const [need, { variable, ifTrue, ifFalse }] of levels[level]) {
        const sum = multiplier * (least - need);
        const node = this.bdd.node(level, sum);
        const high = below.get(this.bdd.sumAfter(level, sum, true)) ?? NO_ID;
        const low = below.has(sum) ? [below.get(sum) as number, this.edge(node, false)] : [];
        lemmas.set(
          sum,
          this.derive([-variable, node], [ifTrue, high, this.edge(node, true), ifFalse, ...low]),
        );
      }
      below = lemmas;
      yield;
    }
    return [rootClause, below.get(0) as number];
  }

  /** The hints by which a false root makes every literal of a clause false. */
  private allFalse(): number[] {
    const { bdd } = this;
    return this.summand.terms.flatMap((_, level) =>
      [true, false].map((value) => this.edge(bdd.node(level, 0), value)),
    );
  }

  /** From the last level up: the node that allows one false literal holds, whether or not its own literal is that one. */
  private *alongClique(idOf: (first: number, second: number) => number): Task<number[]> {
    const { bdd, summand } = this;
    const { multiplier } = summand;
    const { size } = bdd.constraint;
    const guard = summand.guard.map((literal) => -literal);
    let below = NO_ID;
    for (let level = size - 2; level >= 0; level--) {
      const node = bdd.node(level, multiplier * level);
      const hints = [below, this.edge(node, true), this.edge(node, false)];
      for (let later = level + 1; later < size; later++) {
        const allTrue = bdd.node(later, multiplier * (later - 1));
        hints.push(idOf(bdd.test(level), bdd.test(later)), this.edge(allTrue, true));
      }
      below = this.derive([node, ...guard], hints);
      yield;
    }
    return [below];
  }

  /** The clause by which the child for this value implies the node. */
  private edge(node: number, value: boolean): number {
    return node === TRUE ? NO_ID : this.bdd.edgeClause(-node, value);
  }

  private derive(literals: readonly number[], hints: readonly number[]): number {
    for (const literal of literals) this.writer.include(literal);
    for (const id of hints) this.writer.cite(id);
    return this.writer.derive(this.scratch);
  }
}
