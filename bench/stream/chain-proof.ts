// A valid binary LRAT proof of any length, with a bounded number of live clauses.
//
// The formula is a chain of implications from a true variable to a false one. Each lemma skips a
// stretch of the chain, and the empty clause follows all of it.

import { ProofWriter } from "../../proof/steps/proof-writer.js";

const LINKS = 100_000;
const HINTS_PER_LEMMA = 32;
/** Shares no factor with the number of starts, so that the lemmas start all over the chain. */
const STRIDE = 7919;
/** About 64 kB. */
const LEMMAS_PER_CHUNK = 600;

/** Clause n is the link from variable n to the next. The two units come last. */
export const CHAIN: number[][] = [
  ...Array.from({ length: LINKS }, (_, index) => [-(index + 1), index + 2]),
  [1],
  [-(LINKS + 1)],
];
/** Each holds its own index, up to that of the last link. */
const IDS = new Int32Array(LINKS + 1).map((_, id) => id);

export class ChainProof {
  /** What has been handed out so far. */
  bytes = 0;
  lemmas = 0;
  private readonly writer = new ProofWriter({ format: "lrat", encoding: "binary" }, CHAIN.length);

  *chunks(minBytes: number, liveLemmas: number): Generator<Uint8Array> {
    while (this.bytes < minBytes) {
      const start = 1 + ((this.lemmas * STRIDE) % (LINKS - HINTS_PER_LEMMA));
      this.derive([-start, start + HINTS_PER_LEMMA], IDS.subarray(start, start + HINTS_PER_LEMMA));
      if (this.lemmas > liveLemmas) this.writer.delete(CHAIN.length + this.lemmas - liveLemmas);
      if (this.lemmas % LEMMAS_PER_CHUNK === 0) yield this.take();
    }
    this.derive([1 + LINKS, -1], IDS.subarray(1));
    // The two units, and then the lemma that they contradict.
    this.derive([], Int32Array.of(LINKS + 1, LINKS + 2, CHAIN.length + this.lemmas));
    yield this.take();
  }

  private derive(lemma: number[], hints: Int32Array): void {
    this.writer.add(CHAIN.length + ++this.lemmas, lemma, hints);
  }

  /** A copy, since a pipe may hold on to a chunk. */
  private take(): Uint8Array {
    const chunk = this.writer.take().slice();
    this.bytes += chunk.length;
    return chunk;
  }
}
