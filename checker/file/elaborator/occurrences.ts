// For each literal, the clauses of some set that hold it. A deleted clause is unlinked when its list is next read.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Clauses } from "./clauses.js";
import { State } from "./clauses.js";

const NO_NODE = 0;

export class Occurrences {
  /** By literal: the first node of its list. */
  private readonly firstNodes: IntStack = new IntStack();
  /** Each node is a ref and the next node. A node is known by the offset just after it. */
  private readonly nodes: IntStack = new IntStack();
  private readonly found: IntStack = new IntStack();

  constructor(private readonly clauses: Clauses) {}

  add(ref: i32): void {
    for (let index = 0; index < this.clauses.size(ref); index++) {
      const literal = this.clauses.literal(ref, index);
      while (this.firstNodes.size <= literal) this.firstNodes.push(NO_NODE);
      this.nodes.push(ref);
      this.nodes.push(this.firstNodes.get(literal));
      this.firstNodes.set(literal, this.nodes.size);
    }
  }

  clear(): void {
    this.firstNodes.clear();
    this.nodes.clear();
  }

  /** The live clauses with the literal, the latest added first. The result is valid until the next call. */
  of(literal: i32): IntStack {
    const found = this.found;
    found.clear();
    if (literal >= this.firstNodes.size) return found;
    let previous = NO_NODE;
    for (let node = this.firstNodes.get(literal); node !== NO_NODE; node = this.nodes.get(node - 1)) {
      const ref = this.nodes.get(node - 2);
      if (this.clauses.state(ref) !== State.Garbage) {
        found.push(ref);
        previous = node;
      } else if (previous === NO_NODE) this.firstNodes.set(literal, this.nodes.get(node - 1));
      else this.nodes.set(previous - 1, this.nodes.get(node - 1));
    }
    return found;
  }
}
