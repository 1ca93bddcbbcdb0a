// Marks the clauses that the refutation has used so far. They are the only candidates of RAT and SR: any other
// live clause can be thought of as deleted just before the lemma, and the output does delete it.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Sorter } from "../../../wasm/sorter.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { FIRST_CLAUSE, State } from "./clauses.js";
import { Occurrences } from "./occurrences.js";
import type { Watches } from "./watches.js";

export class Core {
  /** The ids of the clauses that have been marked, until the host takes them to tell other threads. */
  readonly news: IntStack = new IntStack();
  keepsNews: boolean = true;
  /** Most proofs have no RAT step, so occurrence lists are built only when a RAT check first needs them. */
  private isListing: boolean = false;
  private readonly occurrences: Occurrences;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
  ) {
    this.occurrences = new Occurrences(clauses);
  }

  // @inline
  mark(ref: i32): void {
    if (this.clauses.isMarked(ref)) return;
    this.clauses.mark(ref);
    if (this.keepsNews) this.news.push(this.clauses.id(ref));
    this.watchAsCore(ref);
    if (this.isListing) this.occurrences.add(ref);
  }

  watchAsCore(ref: i32): void {
    if (this.clauses.state(ref) !== State.NonCore) return;
    this.clauses.setState(ref, State.Core);
    this.watches.attach(ref);
  }

  /** To be called when clauses have moved. */
  forgetOccurrences(): void {
    this.isListing = false;
    this.occurrences.clear();
  }

  /** Adds the marked clauses with the literal to the sorter. */
  collectOccurrences(literal: i32, byId: Sorter): void {
    if (!this.isListing) this.listOccurrences();
    const refs = this.occurrences.of(literal);
    for (let index = 0; index < refs.size; index++) {
      const ref = refs.get(index);
      if (ASSERTING) invariant(this.clauses.isMarked(ref), "only marked clauses are RAT candidates");
      byId.add(this.clauses.id(ref), ref);
    }
  }

  private listOccurrences(): void {
    const clauses = this.clauses;
    this.isListing = true;
    for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
      if (clauses.isMarked(ref)) this.occurrences.add(ref);
    }
  }
}
