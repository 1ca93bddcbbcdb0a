// Encodes sums of a circuit a second time, as decision diagrams in one order of the variables. Their proofs can then be
// added up, whatever the first encoding was. A refutation trusts it.
//
// The caller chooses only which sums and which order, and no choice changes what the clauses mean.

import { IntList } from "../base/int-list.js";
import type { Task } from "../base/task.js";
import type { Encoded, EncodedSum } from "./circuit.js";
import type { Linear } from "./stated.js";

/** Its variable implies that the terms from its level on add up to at least its need. */
export interface DiagramNode {
  readonly variable: number;
  /** The ids of its clauses: it implies the node for a true literal, and its literal or the node for a false one. */
  readonly ifTrue: number;
  readonly ifFalse: number;
}

export interface Diagram {
  /** For each term in order: the nodes by their need. */
  readonly levels: readonly ReadonlyMap<number, DiagramNode>[];
  /** The id of the clause by which the sum's premise implies the root. */
  readonly rootClause: number;
}

const NO_CLAUSE = 0;

export class Restatement {
  /** The new clauses, which follow the circuit's. */
  readonly words = new IntList();
  private readonly sums: readonly EncodedSum[];
  private variables: number;
  private latestId: number;

  constructor({ words, variables, sums }: Encoded) {
    this.sums = sums();
    this.variables = variables;
    this.latestId = words.reduce((count, word) => count + Number(word === 0), 0);
  }

  *diagramOf(index: number, rankOf: (literal: number) => number): Task<Diagram> {
    const { terms, least, premise } = this.sums[index];
    const sorted: Linear["terms"] = terms.toSorted(([, first], [, second]) => rankOf(first) - rankOf(second));
    const levels: Map<number, DiagramNode>[] = [];
    let rest = terms.reduce((total, [weight]) => total + weight, 0);
    let above = new Map([[least, ++this.variables]]);
    const rootClause = this.add(premise === 0 ? [this.variables] : [-premise, this.variables]);
    for (const [weight, literal] of sorted) {
      const [nodes, below] = [new Map<number, DiagramNode>(), new Map<number, number>()];
      rest -= weight;
      const implyNode = (premises: number[], need: number): number => {
        if (need <= 0) return NO_CLAUSE;
        if (need > rest) return this.add(premises);
        if (!below.has(need)) below.set(need, ++this.variables);
        return this.add([...premises, below.get(need) as number]);
      };
      for (const [need, variable] of above) {
        const ifTrue = implyNode([-variable], need - weight);
        nodes.set(need, { variable, ifTrue, ifFalse: implyNode([-variable, literal], need) });
      }
      levels.push(nodes);
      above = below;
      yield;
    }
    return { levels, rootClause };
  }

  private add(clause: readonly number[]): number {
    for (const literal of [...clause, 0]) this.words.push(literal);
    return ++this.latestId;
  }
}
