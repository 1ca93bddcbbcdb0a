// Writes a verified proof's core, and the trimmed proof itself as DRAT or LRAT, in chunks of bytes.
// They follow the rules that the strictest outside checkers set.

import type { Formula } from "../../proof/formula.js";
import { Encoder } from "../../proof/steps/encoder.js";
import type { ProofListener } from "../../proof/steps/listener.js";
import { Origin } from "../../proof/steps/origin.js";
import type { Encoding } from "../../proof/steps/sinks.js";
import { DratWriter, LratWriter } from "../../proof/steps/writers.js";
import { IntStack } from "../../wasm/int-stack.js";
import { withDuplicates } from "./duplicates.js";
import { InputClauses } from "./input-clauses.js";
import type { ProofSink, TrimmedProof } from "./trim.js";

/** Each chunk is valid until the next is asked for. */
export type Chunks = Generator<Uint8Array, void, void>;

const CLAUSES_PER_CHUNK = 1 << 12;

/** Empties the encoder. */
export function takeBytes(encoder: Encoder): Uint8Array {
  const bytes = new Uint8Array(encoder.bytes.buffer, 0, encoder.size);
  encoder.size = 0;
  return bytes;
}

export class Extracts {
  private readonly inputs: InputClauses;
  private knownCoreIds: Int32Array | undefined;

  constructor(
    private readonly formula: Formula,
    readonly proof: TrimmedProof,
    private readonly hasRat: boolean,
  ) {
    this.inputs = new InputClauses(formula);
  }

  /** The clauses that the refutation uses, as the formula has them. */
  core(): Chunks {
    const { declaredVariables, maxVariable } = this.formula;
    return dimacsChunks(this.inputs, this.coreIds(), Math.max(declaredVariables, maxVariable));
  }

  /** The positions of those clauses in the formula, counted from 0. */
  coreIndices(): number[] {
    return Array.from(this.coreIds(), (id) => id - 1);
  }

  coreIds(): Int32Array {
    // With RAT, `drat` deletes each unused copy of a clause. From a core without it, that would take the used one.
    this.knownCoreIds ??= this.hasRat ? withDuplicates(this.inputs, this.proof.core()) : this.proof.core();
    return this.knownCoreIds;
  }

  drat(encoding: Encoding): Chunks {
    const encoder = new Encoder(encoding === "binary");
    const writer = new DratWriter(encoder);
    // Only RAT needs clauses gone. Without it, unused inputs and units stay, which keeps checkers quiet.
    return this.write(encoder, this.hasRat, false, {
      derive: (id, literals, hints, origin) => writer.derive(id, literals, hints, origin),
      delete: (id, literals) => {
        if (literals.size > 1 || this.hasRat) writer.delete(id, literals);
      },
    });
  }

  lrat(encoding: Encoding): Chunks {
    const encoder = new Encoder(encoding === "binary");
    return this.write(encoder, true, true, new LratWriter(encoder, this.inputs.count));
  }

  private *write(
    encoder: Encoder,
    dropsUnused: boolean,
    copiesUntidy: boolean,
    listener: ProofListener,
  ): Chunks {
    const { inputs, proof } = this;
    const rewriter = new Rewriter(inputs, proof.highestId, listener);
    for (let id = 1; id <= inputs.count; id++) {
      if (!proof.uses(id) && dropsUnused) rewriter.delete(id);
      if (proof.uses(id) && copiesUntidy) rewriter.replaceIfUntidy(id);
      if (id % CLAUSES_PER_CHUNK === 0) yield takeBytes(encoder);
    }
    for (const _ of proof.replay(rewriter)) yield takeBytes(encoder);
  }
}

/** An exact header, then one clause a line. */
export function* dimacsChunks(inputs: InputClauses, ids: Int32Array, variables: number): Chunks {
  const encoder = new Encoder(false);
  yield new TextEncoder().encode(`p cnf ${variables} ${ids.length}\n`);
  for (let index = 0; index < ids.length; index++) {
    for (const literal of inputs.get(ids[index])) encoder.number(literal);
    encoder.number(0);
    encoder.endStep();
    if (index % CLAUSES_PER_CHUNK === 0) yield takeBytes(encoder);
  }
  yield takeBytes(encoder);
}

/** Gives the steps ascending ids without gaps, and each literal once. */
class Rewriter implements ProofSink {
  private readonly newIds: Int32Array;
  private latestId: number;
  private readonly liveLemmas = new Map<number, Iterable<number>>();
  private readonly literals = new IntStack();
  private readonly hints = new IntStack();

  constructor(
    private readonly inputs: InputClauses,
    highestId: number,
    private readonly listener: ProofListener,
  ) {
    this.newIds = new Int32Array(highestId + 1);
    for (let id = 1; id <= inputs.count; id++) this.newIds[id] = id;
    this.latestId = inputs.count;
  }

  /** cake_lpr takes no hint with a repeated literal, so later steps cite a clean copy. */
  replaceIfUntidy(id: number): void {
    const literals = this.inputs.get(id);
    if (new Set(literals).size === literals.length) return;
    this.add(id, literals, Int32Array.of(id));
    this.listener.delete(id, this.literals);
  }

  add(id: number, literals: Int32Array, hints: Int32Array): void {
    const { newIds } = this;
    const distinct = [...new Set(literals)];
    this.hints.clear();
    for (let index = 0; index < hints.length; index++) {
      this.hints.push(hints[index] < 0 ? -newIds[-hints[index]] : newIds[hints[index]]);
    }
    newIds[id] = ++this.latestId;
    this.liveLemmas.set(id, distinct);
    this.listener.derive(this.latestId, this.stacked(distinct), this.hints, Origin.input);
  }

  delete(id: number): void {
    this.listener.delete(
      this.newIds[id],
      this.stacked(this.liveLemmas.get(id) ?? new Set(this.inputs.get(id))),
    );
    this.liveLemmas.delete(id);
  }

  private stacked(literals: Iterable<number>): IntStack {
    this.literals.clear();
    for (const literal of literals) this.literals.push(literal);
    return this.literals;
  }
}
