// Marks the clauses that the refutation has used so far. They are the only RAT candidates: any other
// live clause can be thought of as deleted just before the lemma, and the output does delete it.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Sorter } from "../../../wasm/sorter.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { FIRST_CLAUSE, State } from "./clauses.js";
import type { Watches } from "./watches.js";

const NO_NODE = 0;

export class Core {
  /** The ids of the clauses that have been marked, until the host takes them to tell other threads. */
  readonly news: IntStack = new IntStack();
  keepsNews: boolean = true;
  /** Most proofs have no RAT step, so occurrence lists are built only when a RAT check first needs them. */
  private isListing: boolean = false;
  /** By literal: the first node of its occurrence list. */
  private readonly firstNodes: IntStack = new IntStack();
  /** Each node is a ref and the next node. A node is known by the offset just after it. */
  private readonly nodes: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
  ) {}

  // @inline
  mark(ref: i32): void {
    if (this.clauses.isMarked(ref)) return;
    this.clauses.mark(ref);
    if (this.keepsNews) this.news.push(this.clauses.id(ref));
    this.watchAsCore(ref);
    this.addOccurrences(ref);
  }

  watchAsCore(ref: i32): void {
    if (this.clauses.state(ref) !== State.NonCore) return;
    this.clauses.setState(ref, State.Core);
    this.watches.attach(ref);
  }

  private addOccurrences(ref: i32): void {
    for (let index = 0; this.isListing && index < this.clauses.size(ref); index++) {
      const literal = this.clauses.literal(ref, index);
      while (this.firstNodes.size <= literal) this.firstNodes.push(NO_NODE);
      this.nodes.push(ref);
      this.nodes.push(this.firstNodes.get(literal));
      this.firstNodes.set(literal, this.nodes.size);
    }
  }

  /** To be called when clauses have moved. */
  forgetOccurrences(): void {
    this.isListing = false;
    this.firstNodes.clear();
    this.nodes.clear();
  }

  /** Unlinks deleted clauses on its way, so that lemmas with the same pivot do not each pass them again. */
  collectOccurrences(literal: i32, byId: Sorter): void {
    if (!this.isListing) this.listOccurrences();
    byId.clear();
    if (literal >= this.firstNodes.size) return;
    let previous = NO_NODE;
    for (let node = this.firstNodes.get(literal); node !== NO_NODE; node = this.nodes.get(node - 1)) {
      const ref = this.nodes.get(node - 2);
      if (this.clauses.state(ref) !== State.Garbage) {
        if (ASSERTING) invariant(this.clauses.isMarked(ref), "only marked clauses are RAT candidates");
        byId.add(this.clauses.id(ref), ref);
        previous = node;
      } else if (previous === NO_NODE) this.firstNodes.set(literal, this.nodes.get(node - 1));
      else this.nodes.set(previous - 1, this.nodes.get(node - 1));
    }
  }

  private listOccurrences(): void {
    const clauses = this.clauses;
    this.isListing = true;
    for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
      if (clauses.isMarked(ref)) this.addOccurrences(ref);
    }
  }
}
