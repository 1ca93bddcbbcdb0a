// The lemmas of a checkpoint that have not been deleted yet. Most soon are, so they lie in one array that is compacted
// now and then: an object for each would cost more than checking it.

import { IntList } from "../../base/int-list.js";
import { LogBuilder } from "../../checker/feed/log-builder.js";
import { idOf, literalsEnd, originOf } from "../../proof/steps/layout.js";
import { literalsAt } from "../../proof/steps/log-reader.js";

const MIN_COMPACTED_WORDS = 1 << 16;
/** A word holds the bits of 2 ** ID_SHIFT ids. A shift by an index uses only its low bits. */
const ID_SHIFT = 5;

export interface Lemma {
  readonly origin: number;
  readonly literals: Int32Array;
}

export class LiveLemmas {
  /** Steps without their hints. */
  private readonly steps = new LogBuilder();
  /** A bit for each lemma so far: whether it is live. */
  private readonly bits = new IntList();
  private compactsAt = MIN_COMPACTED_WORDS;

  constructor(private readonly firstId: number) {}

  /** The lemma's id must be the next one. */
  add(log: Int32Array, at: number): void {
    if (this.steps.size >= this.compactsAt) this.compact();
    this.steps.append(log, at, literalsEnd(log, at));
    const index = idOf(log, at) - this.firstId;
    if (index >> ID_SHIFT === this.bits.size) this.bits.push(0);
    this.flip(index);
  }

  /** Returns whether it was live. */
  delete(id: number): boolean {
    const wasLive = this.has(id);
    if (wasLive) this.flip(id - this.firstId);
    return wasLive;
  }

  /** By id, and in its order. */
  toMap(): Map<number, Lemma> {
    this.compact();
    const { items, size } = this.steps;
    const lemmas = new Map<number, Lemma>();
    for (let at = 0, end = 0; at < size; at = end) {
      end = literalsEnd(items, at);
      lemmas.set(idOf(items, at), { origin: originOf(items, at), literals: literalsAt(items, at) });
    }
    return lemmas;
  }

  private has(id: number): boolean {
    const index = id - this.firstId;
    return (
      index >= 0 &&
      index >> ID_SHIFT < this.bits.size &&
      (this.bits.items[index >> ID_SHIFT] & (1 << index)) !== 0
    );
  }

  private flip(index: number): void {
    this.bits.items[index >> ID_SHIFT] ^= 1 << index;
  }

  private compact(): void {
    const { steps } = this;
    const { items, size } = steps;
    steps.size = 0;
    for (let at = 0, end = 0; at < size; at = end) {
      end = literalsEnd(items, at);
      if (this.has(idOf(items, at))) steps.append(items, at, end);
    }
    this.compactsAt = MIN_COMPACTED_WORDS + 2 * steps.size;
  }
}
