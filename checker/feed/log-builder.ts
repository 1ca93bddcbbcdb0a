// Writes steps one by one in the words of a step log.

import { IntList } from "../../base/int-list.js";
import { DELETION, LOG_HEADER_WORDS } from "../../proof/steps/log.js";
import type { Numbers } from "../../proof/steps/sinks.js";

/** For fewer, a view costs more than a loop. */
const MIN_BULK_WORDS = 64;

export class LogBuilder extends IntList {
  /** Ids must fit a word, and the origin must not be negative. */
  add(id: number, literals: Int32Array, hints: Numbers, origin = 0): void {
    const start = this.extend(LOG_HEADER_WORDS + literals.length + hints.length);
    const { items } = this;
    items[start] = origin;
    items[start + 1] = id;
    items[start + 2] = literals.length;
    items[start + 3] = hints.length;
    items.set(literals, start + LOG_HEADER_WORDS);
    items.set(hints, start + LOG_HEADER_WORDS + literals.length);
  }

  delete(id: number): void {
    this.push(DELETION);
    this.push(id);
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
