// Reads a proof from a stream of bytes and hands each step to a sink. A witness stays among the literals.
// It judges only the form of a step. Its errors name no place: the caller adds `place()`.

import type { Encoding } from "../formats.js";
import { BinaryStepDecoder } from "./binary.js";
import { DratStep } from "./drat-step.js";
import { LratStep } from "./lrat-step.js";
import type { OpenStep, Shortcut } from "./open-step.js";
import type { DratSink, LratSink } from "./sinks.js";
import { TextStepDecoder } from "./text.js";

export class StepReader {
  private readonly decoder: TextStepDecoder | BinaryStepDecoder;

  private constructor(encoding: Encoding, isSr: boolean, step: OpenStep, shortcut?: Shortcut) {
    this.decoder =
      encoding === "text" ? new TextStepDecoder(step, shortcut) : new BinaryStepDecoder(step, isSr, shortcut);
  }

  static drat(encoding: Encoding, sink: DratSink, isSr = false): StepReader {
    return new StepReader(encoding, isSr, new DratStep(sink));
  }

  /** The sink hears nothing of the steps that the shortcut takes. */
  static lrat(encoding: Encoding, sink: LratSink, isSr = false, shortcut?: Shortcut): StepReader {
    return new StepReader(encoding, isSr, new LratStep(sink), shortcut);
  }

  /** Chunks may be cut anywhere. After an exception, the sink's own included, only `place` is of use. */
  push(bytes: Uint8Array): void {
    this.decoder.push(bytes);
  }

  /** May hand the sink one more step, when the text lacks a final newline. */
  finish(): void {
    this.decoder.finish();
  }

  /** The line, or in binary the byte, where the step that is being read or handed over begins. */
  place(): number {
    return this.decoder.stepStart;
  }
}
