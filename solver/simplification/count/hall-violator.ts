// A Hall violator: pigeons that together need more true literals than their holes allow. A search fills in the two
// lists, and `refute` starts the proof. With extension variables, that proof is the sum of all the constraints.
// Without them, a small pigeonhole problem is refuted by RUP steps.
//
// Invariant: each literal of a hole is in exactly one pigeon, and in no other hole.

import { ASSERTING, invariant } from "../../../wasm/target.js";
import type { Statistics } from "../../statistics.js";
import { ConstraintList } from "../sums/constraint-list.js";
import type { ReasoningRun } from "../sums/reasoning-run.js";
import type { PigeonholeProof } from "./pigeonhole-proof.js";

export class HallViolator {
  /** The pigeons are at-least constraints, and the holes are at-most constraints. */
  readonly pigeons: ConstraintList = new ConstraintList();
  readonly holes: ConstraintList = new ConstraintList();

  /** A violator whose holes have a total capacity below `minHoles` is left to the search. */
  constructor(
    readonly minHoles: i32,
    private readonly run: ReasoningRun,
    private readonly pigeonholeProof: PigeonholeProof,
    private readonly statistics: Statistics,
  ) {}

  /** Begins a proof, if one is allowed, and leaves the lists empty. */
  refute(): void {
    const pigeons = this.pigeons;
    const holes = this.holes;
    let capacity = 0;
    for (let hole = 0; hole < holes.count; hole++) capacity += holes.bound(hole);
    if (ASSERTING) invariant(this.exceeds(capacity), "a violator's pigeons need more than its holes allow");
    if (capacity >= this.minHoles) {
      this.statistics.pigeons += pigeons.count;
      if (!this.run.mayProveSums() && this.pigeonholeProof.accept(pigeons, holes))
        this.run.beginProof(this.pigeonholeProof);
      else this.refuteAsSum();
    }
    pigeons.clear();
    holes.clear();
  }

  private refuteAsSum(): void {
    const prover = this.run.beginRefutation(false);
    for (let pigeon = 0; pigeon < this.pigeons.count; pigeon++) prover.add(this.pigeons, pigeon, 1);
    for (let hole = 0; hole < this.holes.count; hole++) prover.addAtMost(this.holes, hole);
  }

  /** Whether the pigeons need more true literals than this, even if all their literals outside the holes are true. */
  private exceeds(capacity: i32): boolean {
    let required = 0;
    for (let pigeon = 0; pigeon < this.pigeons.count; pigeon++) required += this.pigeons.bound(pigeon);
    return required > capacity + this.pigeons.literals.size - this.holes.literals.size;
  }
}
