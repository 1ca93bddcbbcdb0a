// Writes a step log as LRAT. That is much of a coordinator's work, so this file is compiled for both builds.

import { IntStack } from "../../wasm/int-stack.js";
import { Encoder } from "./encoder.js";
import { DELETION, LOG_HEADER_WORDS } from "./log.js";
import { LratWriter } from "./writers.js";

export class LratTranscriber {
  /** Where the host puts the log. Its steps must be whole. */
  readonly inbox: IntStack = new IntStack();
  readonly encoder: Encoder;
  private readonly writer: LratWriter;
  private readonly noLiterals: IntStack = new IntStack();

  constructor(isBinary: boolean, inputs: i32) {
    const encoder = new Encoder(isBinary);
    this.encoder = encoder;
    this.writer = new LratWriter(encoder, inputs);
  }

  /** Replaces the encoder's bytes by those of the inbox's steps. Returns how many there are. */
  transcribe(): i32 {
    const log = this.inbox.items;
    this.encoder.size = 0;
    for (let at = 0; at < this.inbox.size; ) {
      const id = log[at + 1];
      if (log[at] === DELETION) {
        this.writer.delete(id, this.noLiterals);
        at += 2;
        continue;
      }
      const literals = at + LOG_HEADER_WORDS;
      const hints = literals + log[at + 2];
      at = hints + log[at + 3];
      this.writer.deriveFrom(id, log, literals, hints, at);
    }
    return this.encoder.size;
  }
}
