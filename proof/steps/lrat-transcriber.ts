// Writes a step log as LRAT. That is much of a coordinator's work, so this file is compiled for both builds.

import { IntStack } from "../../wasm/int-stack.js";
import { Encoder } from "./encoder.js";
import { DELETION_WORDS, idOf, isDeletion, lemmaEnd } from "./layout.js";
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
      if (isDeletion(log, at)) {
        this.writer.delete(idOf(log, at), this.noLiterals);
        at += DELETION_WORDS;
      } else {
        this.writer.deriveAt(log, at);
        at = lemmaEnd(log, at);
      }
    }
    return this.encoder.size;
  }
}
