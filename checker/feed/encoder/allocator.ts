// Chooses where in the kernel's store each clause lies. Lengths are rounded up to size classes, and a freed place
// goes to the next clause of its class, so memory follows what is live and never the length of a proof.

import { IntStack } from "../../../wasm/int-stack.js";
import { bitLength, larger } from "../../../wasm/target.js";

/** No clause ever lies here, so it stands for one that is not live. */
export const NO_SLOT = 0;
/** The size class of the empty clause alone. */
export const EMPTY_CLASS = 0;
export const MAX_STORE_WORDS = 0x7fffffff;

/** Each doubling of the length has 2 ** FRACTION_BITS size classes. So there are fewer than 128. */
const FRACTION_BITS = 2;

export function sizeClassOf(literals: i32): i32 {
  const pairs = (literals + 1) >> 1;
  const exponent = larger(0, bitLength(pairs) - 1 - FRACTION_BITS);
  return (exponent << FRACTION_BITS) + ((pairs + (1 << exponent) - 1) >> exponent);
}

function wordsOf(sizeClass: i32): i32 {
  const exponent = larger(0, (sizeClass >> FRACTION_BITS) - 1);
  const pairs = (sizeClass - (exponent << FRACTION_BITS)) << exponent;
  return 1 + 2 * pairs;
}

export class Allocator {
  /** Every clause ends before this word. It is MAX_STORE_WORDS once the clauses do not fit. */
  end: i32 = NO_SLOT + 1;
  /** By size class. */
  private readonly freeSlots: IntStack[] = [];

  allocate(sizeClass: i32): i32 {
    if (sizeClass < this.freeSlots.length && this.freeSlots[sizeClass].size > 0)
      return this.freeSlots[sizeClass].pop();
    return this.append(sizeClass);
  }

  /** Returns a place where no clause has ever lain. */
  append(sizeClass: i32): i32 {
    const slot = this.end;
    const words = wordsOf(sizeClass);
    this.end = words < MAX_STORE_WORDS - slot ? slot + words : MAX_STORE_WORDS;
    return slot;
  }

  free(slot: i32, sizeClass: i32): void {
    while (this.freeSlots.length <= sizeClass) this.freeSlots.push(new IntStack());
    this.freeSlots[sizeClass].push(slot);
  }
}
