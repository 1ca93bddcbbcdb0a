// Proves a learned clause: in one step for its final form or, with the option `stages`, in one
// for the deduced clause and one for each change, which cites and then deletes the form before.

import { Origin } from "../../proof/steps/origin.js";
import type { IntStack } from "../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { NO_CLAUSE } from "../state/clauses.js";
import type { ResolutionChain } from "../state/hints.js";
import type { Proof } from "../state/proof.js";

export class Derivation {
  /** The latest stage, from which the next one follows. */
  private premise: i32 = NO_CLAUSE;
  private origin: Origin = Origin.deduced;

  constructor(
    private readonly clauses: Clauses,
    private readonly proof: Proof,
    private readonly chain: ResolutionChain,
    readonly isStaged: boolean,
  ) {}

  begin(deduced: IntStack): void {
    this.origin = Origin.deduced;
    if (this.isStaged) this.hold(deduced, this.proof.deriveAlong(deduced, this.chain, Origin.deduced));
  }

  /** Notes that a technique has shortened the clause. `clause` is read only if `isStaged`. */
  noteChange(clause: IntStack, origin: Origin): void {
    if (origin > this.origin) this.origin = origin;
    if (!this.isStaged) return;
    if (ASSERTING) invariant(this.clauses.next(this.premise) === this.clauses.end, "a stage ends the arena");
    const id = this.proof.derive(clause, this.premise, origin);
    this.proof.delete(this.premise);
    this.clauses.truncate(this.premise);
    this.hold(clause, id);
  }

  /** Returns the id of the final form. */
  finish(clause: IntStack): i32 {
    if (!this.isStaged) return this.proof.deriveAlong(clause, this.chain, this.origin);
    if (ASSERTING) invariant(this.clauses.size(this.premise) === clause.size, "the last stage is the clause");
    const id = this.clauses.id(this.premise);
    this.clauses.truncate(this.premise);
    return id;
  }

  /** Keeps a stage unwatched at the end of the arena. It is truncated later, so the search is unchanged. */
  private hold(stage: IntStack, id: i32): void {
    this.premise = this.clauses.allocate(stage, id, stage.size);
  }
}
