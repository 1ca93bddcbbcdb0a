// A valid binary LRAT proof of any length, with a bounded number of live clauses.
//
// The formula is a chain of implications from a true variable to a false one. Each lemma skips a
// stretch of the chain, and the empty clause follows all of it.

import { Encoder } from "../../proof/steps/encoder.js";
import { Origin } from "../../proof/steps/origin.js";
import { takeBytes } from "../../proof/steps/proof-writer.js";
import { LratWriter } from "../../proof/steps/writers.js";
import { IntStack } from "../../wasm/int-stack.js";

const LINKS = 100_000;
const HINTS_PER_LEMMA = 32;
/** Shares no factor with the number of starts, so that the lemmas start all over the chain. */
const STRIDE = 7919;
const CHUNK_BYTES = 1 << 16;

/** Clause n is the link from variable n to the next. The two units come last. */
export const CHAIN: number[][] = [
  ...Array.from({ length: LINKS }, (_, index) => [-(index + 1), index + 2]),
  [1],
  [-(LINKS + 1)],
];

export class ChainProof {
  /** What has been handed out so far. */
  bytes = 0;
  lemmas = 0;
  private readonly encoder = new Encoder(true);
  private readonly writer = new LratWriter(this.encoder, CHAIN.length);
  private readonly literals = new IntStack();
  private readonly hints = new IntStack();

  *chunks(minBytes: number, liveLemmas: number): Generator<Uint8Array> {
    while (this.bytes < minBytes) {
      const start = 1 + ((this.lemmas * STRIDE) % (LINKS - HINTS_PER_LEMMA));
      this.derive([-start, start + HINTS_PER_LEMMA], start, HINTS_PER_LEMMA);
      if (this.lemmas > liveLemmas)
        this.writer.delete(CHAIN.length + this.lemmas - liveLemmas, this.literals);
      if (this.encoder.size >= CHUNK_BYTES) yield this.take();
    }
    this.derive([1 + LINKS, -1], 1, LINKS);
    // The two units, and then the lemma that they contradict.
    this.derive([], LINKS + 1, 2, CHAIN.length + this.lemmas);
    yield this.take();
  }

  private derive(lemma: number[], firstHint: number, count: number, lastHint?: number): void {
    const { literals, hints } = this;
    literals.clear();
    hints.clear();
    for (const literal of lemma) literals.push(literal);
    for (let hint = firstHint; hint < firstHint + count; hint++) hints.push(hint);
    if (lastHint !== undefined) hints.push(lastHint);
    this.writer.derive(CHAIN.length + ++this.lemmas, literals, hints, Origin.deduced);
  }

  /** A copy, since a pipe may hold on to a chunk. */
  private take(): Uint8Array {
    this.bytes += this.encoder.size;
    return takeBytes(this.encoder).slice();
  }
}
