// A priority queue for keys that never fall below the last one popped (Ahuja, Mehlhorn, Orlin
// and Tarjan). Bucket b holds the keys whose highest bit that differs from that one is bit b - 1.

import { IntStack } from "../../wasm/int-stack.js";
import { ASSERTING, bitLength, invariant, larger, smaller } from "../../wasm/target.js";

export class RadixHeap {
  private readonly buckets: IntStack[] = [];
  private highestBucket: i32 = 0;
  private lastPopped: i32 = 0;

  clear(): void {
    for (let bucket = 0; bucket <= this.highestBucket && bucket < this.buckets.length; bucket++) {
      this.buckets[bucket].clear();
    }
    this.highestBucket = 0;
    this.lastPopped = 0;
  }

  push(key: i32): void {
    if (ASSERTING) invariant(key >= this.lastPopped, "a radix heap's keys do not fall");
    const bucket = bitLength(key ^ this.lastPopped);
    while (this.buckets.length <= bucket) this.buckets.push(new IntStack());
    this.buckets[bucket].push(key);
    this.highestBucket = larger(this.highestBucket, bucket);
  }

  /** Removes the smallest key. There must be one. */
  pop(): i32 {
    let lowest = 0;
    while (this.buckets[lowest].size === 0) lowest++;
    if (lowest > 0) this.spread(this.buckets[lowest]);
    return this.buckets[0].pop();
  }

  /** Redistributes a bucket around its minimum, which sends each of its keys to a lower bucket. */
  private spread(keys: IntStack): void {
    let minimum = keys.get(0);
    for (let index = 1; index < keys.size; index++) minimum = smaller(minimum, keys.get(index));
    this.lastPopped = minimum;
    while (keys.size > 0) this.push(keys.pop());
  }
}
