// Writes steps one by one in the words of a step log.

import { IntList } from "../../base/int-list.js";
import * as Step from "../../proof/steps/layout.js";
import type { Numbers } from "../../proof/steps/sinks.js";
import { NO_WITNESS } from "../../proof/steps/witness.js";

/** For fewer, a view costs more than a loop. */
const MIN_BULK_WORDS = 64;

export class LogBuilder extends IntList {
  /** Ids must fit a word, and the origin must not be negative. */
  add(id: number, literals: Int32Array, hints: Numbers, witness = NO_WITNESS, origin = 0): void {
    const at = this.extend(Step.lemmaWords(literals.length, witness.length, hints.length));
    const { items } = this;
    Step.writeHeader(items, at, origin, id, literals.length, hints.length);
    items.set(literals, Step.literalsStart(at));
    if (witness.length > 0) {
      Step.openWitness(items, at, witness.length);
      items.set(witness, Step.witnessStart(items, at));
    }
    items.set(hints, Step.hintsStart(items, at));
  }

  delete(id: number): void {
    const at = this.extend(Step.DELETION_WORDS);
    Step.writeDeletion(this.items, at, id);
  }

  append(log: Int32Array, from = 0, end = log.length): void {
    const start = this.extend(end - from);
    const { items } = this;
    if (end - from >= MIN_BULK_WORDS) items.set(log.subarray(from, end), start);
    else for (let at = from; at < end; at++) items[start + at - from] = log[at];
  }

  private extend(words: number): number {
    const start = this.size;
    this.size += words;
    if (this.size > this.items.length) this.reserve(2 * this.size);
    return start;
  }
}
