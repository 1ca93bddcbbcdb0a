// Writes a step log as LRAT. That is much of a coordinator's work, so this file is compiled for both builds.

import { IntStack } from "../../wasm/int-stack.js";
import type { IntView, UnsignedByteView } from "../../wasm/views.js";
import { viewUnsignedBytes } from "../../wasm/views.js";
import { Encoder } from "./encoder.js";
import { DELETION_WORDS, idOf, isDeletion, lemmaEnd } from "./layout.js";
import { LratWriter } from "./writers.js";

export class LratTranscriber {
  private readonly input: IntStack = new IntStack();
  private readonly encoder: Encoder;
  private readonly writer: LratWriter;
  private readonly noLiterals: IntStack = new IntStack();

  constructor(isBinary: boolean, inputs: i32) {
    const encoder = new Encoder(isBinary);
    this.encoder = encoder;
    this.writer = new LratWriter(encoder, inputs);
  }

  /** Where the host puts the log. Its steps must be whole. */
  inbox(size: i32): IntView {
    this.input.resize(size);
    return this.input.view();
  }

  /** Returns the bytes of the inbox's steps. */
  transcribe(): UnsignedByteView {
    const log = this.input.items;
    this.encoder.size = 0;
    for (let at = 0; at < this.input.size; ) {
      if (isDeletion(log, at)) {
        this.writer.delete(idOf(log, at), this.noLiterals);
        at += DELETION_WORDS;
      } else {
        this.writer.deriveAt(log, at);
        at = lemmaEnd(log, at);
      }
    }
    return viewUnsignedBytes(this.encoder.bytes, this.encoder.size);
  }
}
