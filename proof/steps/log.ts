// Collects the steps of the engine or the elaborator as a log, in the words of `layout.ts`.

import { IntStack } from "../../wasm/int-stack.js";
import { DELETION_WORDS, HEADER_WORDS, openWitness, writeDeletion, writeHeader } from "./layout.js";
import type { ProofListener } from "./listener.js";
import type { Origin } from "./origin.js";

export class StepLog implements ProofListener {
  readonly words: IntStack = new IntStack();

  derive(id: i32, literals: IntStack, hints: IntStack, origin: Origin): void {
    const words = this.words;
    const at = words.size;
    words.resize(at + HEADER_WORDS);
    writeHeader(words.items, at, origin, id, literals.size, hints.size);
    words.pushAll(literals);
    words.pushAll(hints);
  }

  deriveByWitness(id: i32, literals: IntStack, witness: IntStack, hints: IntStack, origin: Origin): void {
    const words = this.words;
    const at = words.size;
    words.resize(at + HEADER_WORDS);
    writeHeader(words.items, at, origin, id, literals.size, hints.size);
    words.pushAll(literals);
    words.push(0);
    openWitness(words.items, at, witness.size);
    words.pushAll(witness);
    words.pushAll(hints);
  }

  delete(id: i32, _literals: IntStack): void {
    const words = this.words;
    const at = words.size;
    words.resize(at + DELETION_WORDS);
    writeDeletion(words.items, at, id);
  }
}
