// Reads an LRAT proof from a stream of bytes and hands each step to a sink.
// It judges only the form of a step. Its errors name no place: the caller adds `place()`.

import { BinaryLratDecoder } from "./lrat-binary.js";
import { LratStep } from "./lrat-step.js";
import { TextLratDecoder } from "./lrat-text.js";
import type { LratSink } from "./steps.js";

export class LratReader {
  private readonly decoder: TextLratDecoder | BinaryLratDecoder;

  constructor(encoding: "text" | "binary", sink: LratSink) {
    const step = new LratStep(sink);
    this.decoder = encoding === "text" ? new TextLratDecoder(step) : new BinaryLratDecoder(step);
  }

  /** Chunks may be cut anywhere. After an exception, the sink's own included, only `place` is of use. */
  push(bytes: Uint8Array): void {
    this.decoder.push(bytes);
  }

  /** May hand the sink one more step, when the text lacks a final newline. */
  finish(): void {
    this.decoder.finish();
  }

  /** "line N" or "byte N": where the step that is being read or handed over begins. */
  place(): string {
    return this.decoder.place();
  }
}
