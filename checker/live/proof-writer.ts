// Encodes the steps of a stitched proof, with the engine's own proof writers.

import type { ProofFormat } from "../../proof/steps/detect.js";
import { Encoder } from "../../proof/steps/encoder.js";
import { Origin } from "../../proof/steps/origin.js";
import { DratWriter, LratWriter } from "../../proof/steps/writers.js";
import { IntStack } from "../../wasm/int-stack.js";
import { takeBytes } from "../trim/extracts.js";

export class ProofWriter {
  private readonly encoder: Encoder;
  private readonly writer: DratWriter | LratWriter;
  /** The live lemmas by id. DRAT deletes a clause by its literals, which a step log leaves out. */
  private readonly lemmas = new Map<number, ArrayLike<number>>();
  private readonly literals = new IntStack();
  private readonly hints = new IntStack();

  constructor({ format, encoding }: ProofFormat, inputs: number) {
    this.encoder = new Encoder(encoding === "binary");
    this.writer = format === "lrat" ? new LratWriter(this.encoder, inputs) : new DratWriter(this.encoder);
  }

  add(id: number, lemma: Int32Array, hints: Int32Array): void {
    if (this.writer instanceof DratWriter) this.lemmas.set(id, lemma.slice());
    else fill(this.hints, hints);
    this.writer.derive(id, fill(this.literals, lemma), this.hints, Origin.deduced);
  }

  delete(id: number): void {
    const lemma = this.lemmas.get(id) ?? [];
    this.lemmas.delete(id);
    // DRAT checkers disagree on what deleting a unit means.
    if (lemma.length !== 1) this.writer.delete(id, fill(this.literals, lemma));
  }

  take(): Uint8Array {
    return takeBytes(this.encoder);
  }
}

function fill(stack: IntStack, items: ArrayLike<number>): IntStack {
  stack.resize(items.length);
  stack.items.set(items);
  return stack;
}
