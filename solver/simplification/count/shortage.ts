import type { Statistics } from "../../statistics.js";
import { Constraints } from "../sums/constraints.js";
import type { Inquiry } from "../sums/inquiry.js";
import type { PigeonProof } from "./pigeon-proof.js";

/** Demands that ask for more than the holes of their literals can give. Their sum is contradictory. */
export class Shortage {
  /** Each with the least, and each with the most, of its literals that are true. */
  readonly demands: Constraints = new Constraints();
  readonly holes: Constraints = new Constraints();

  /** One with fewer places than `minHoles` is left to the search. */
  constructor(
    readonly minHoles: i32,
    private readonly inquiry: Inquiry,
    private readonly pigeonProof: PigeonProof,
    private readonly statistics: Statistics,
  ) {}

  /** Begins a proof, if one is allowed, and leaves the lists empty. */
  refute(): void {
    const demands = this.demands;
    const holes = this.holes;
    let places = 0;
    for (let hole = 0; hole < holes.count; hole++) places += holes.bound(hole);
    if (places >= this.minHoles) {
      this.statistics.pigeons += demands.count;
      if (!this.inquiry.mayProveSums() && this.pigeonProof.accept(demands, holes))
        this.inquiry.beginProof(this.pigeonProof);
      else this.refuteAsSum();
    }
    demands.clear();
    holes.clear();
  }

  private refuteAsSum(): void {
    const prover = this.inquiry.beginRefutation(false);
    for (let demand = 0; demand < this.demands.count; demand++) prover.add(this.demands, demand, 1);
    for (let hole = 0; hole < this.holes.count; hole++) prover.addAtMost(this.holes, hole);
  }
}
