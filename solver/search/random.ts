import { ASSERTING, invariant, toFloat } from "../../wasm/target.js";

/** A seeded xorshift generator. Shifts and xors behave alike in both builds. */
export class Random {
  private state: i32;

  constructor(seed: i32) {
    // Seeds are not negative, so the state is never 0, where xorshift would stay.
    this.state = ~seed;
    // Nearby seeds need a few rounds to drift apart.
    for (let round = 0; round < 8; round++) this.below(1);
  }

  /** A number that is at least 0 and below 1. */
  fraction(): f64 {
    return toFloat(this.below(1 << 30)) / toFloat(1 << 30);
  }

  below(bound: i32): i32 {
    if (ASSERTING) invariant(bound > 0, "the range of a random number is not empty");
    return (this.word() >>> 1) % bound;
  }

  word(): i32 {
    let state = this.state;
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    this.state = state;
    return state;
  }
}
