// Encodes the steps of a stitched or trimmed proof, which come as arrays, with the engine's own writers.

import { IntStack } from "../../wasm/int-stack.js";
import type { ProofFormat } from "../formats.js";
import { hasHints, isSr } from "../formats.js";
import { additionMark, Encoder } from "./encoder.js";
import { readStepLog } from "./log-reader.js";
import { Origin } from "./origin.js";
import { joinWitness, NO_WITNESS } from "./witness.js";
import { DratWriter, LratWriter } from "./writers.js";

export class ProofWriter {
  private readonly encoder: Encoder;
  private readonly writer: DratWriter | LratWriter;
  /** The live lemmas by id, kept only for DRAT, which deletes a clause by its literals. */
  private readonly lemmas = new Map<number, ArrayLike<number>>();
  private readonly literals = new IntStack();
  private readonly hints = new IntStack();

  /** DRAT checkers disagree on what deleting a unit means, so by default such deletions are left out. */
  constructor(
    format: ProofFormat,
    inputs: number,
    private readonly deletesUnits = false,
  ) {
    this.encoder = new Encoder(format.encoding === "binary", additionMark(isSr(format), hasHints(format)));
    this.writer = hasHints(format) ? new LratWriter(this.encoder, inputs) : new DratWriter(this.encoder);
  }

  add(id: number, lemma: Int32Array | number[], hints: Int32Array, witness = NO_WITNESS): void {
    if (this.writer instanceof DratWriter) this.lemmas.set(id, lemma.slice());
    else fill(this.hints, hints);
    const numbers = witness.length > 0 ? joinWitness(lemma, witness) : lemma;
    this.writer.derive(id, fill(this.literals, numbers), this.hints, Origin.deduced);
  }

  /** For an input clause, the caller gives the literals. */
  delete(id: number, clause = this.lemmas.get(id) ?? []): void {
    this.lemmas.delete(id);
    if (this.writer instanceof LratWriter || clause.length > 1 || this.deletesUnits)
      this.writer.delete(id, fill(this.literals, clause));
  }

  /** Writes the steps of a log, and returns the bytes as `take` does. */
  encode(log: Int32Array): Uint8Array {
    readStepLog(log, this);
    if (this.writer instanceof LratWriter) this.writer.writeDeletions();
    return this.take();
  }

  take(): Uint8Array {
    return takeBytes(this.encoder);
  }
}

/** Empties the encoder. The bytes are valid until it is next written to. */
export function takeBytes(encoder: Encoder): Uint8Array {
  const bytes = new Uint8Array(encoder.bytes.buffer, 0, encoder.size);
  encoder.size = 0;
  return bytes;
}

function fill(stack: IntStack, items: ArrayLike<number>): IntStack {
  stack.resize(items.length);
  stack.items.set(items);
  return stack;
}
