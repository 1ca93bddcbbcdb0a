// Carries steps from the engine to the live checker as 32-bit words, with no encoding to undo:
//
//   a derived clause   origin, id, number of literals, number of hints, literals..., hints...
//   a deletion         DELETION, id
//
// The steps of an LRAT file take the same form, with their place in the file for the origin.

import { IntStack } from "../../wasm/int-stack.js";
import type { ProofListener } from "./listener.js";
import type { Origin } from "./origin.js";

export const DELETION = -1;
export const LOG_HEADER_WORDS = 4;

export class StepLog implements ProofListener {
  readonly words: IntStack = new IntStack();

  derive(id: i32, literals: IntStack, hints: IntStack, origin: Origin): void {
    const words = this.words;
    words.push(origin);
    words.push(id);
    words.push(literals.size);
    words.push(hints.size);
    words.pushAll(literals);
    words.pushAll(hints);
  }

  delete(id: i32, _literals: IntStack): void {
    this.words.push(DELETION);
    this.words.push(id);
  }
}
