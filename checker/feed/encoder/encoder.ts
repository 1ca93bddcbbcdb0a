// Turns clauses and steps into the kernel's words, in place: ids into slots, and literals into codes.
// It is not trusted. All that this file imports is compiled for both builds.

import {
  DELETION_WORDS,
  hasWitness,
  hintsStart,
  idOf,
  isDeletion,
  isWholeLemma,
  lemmaEnd,
  literalCount,
  literalsEnd,
  literalsStart,
  setId,
  witnessStart,
} from "../../../proof/steps/layout.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { placeOf, STEP, setWordAt, wordAt } from "../../../wasm/target.js";
import type { IntView } from "../../../wasm/views.js";
import { NO_SLOT } from "./allocator.js";
import { LiteralCodes } from "./codes.js";
import { Slots } from "./slots.js";

export class StepEncoder {
  private readonly input: IntStack = new IntStack();
  private readonly cited: IntStack = new IntStack();
  private readonly codes: LiteralCodes = new LiteralCodes();
  private readonly slots: Slots;

  constructor(inputClauses: i32) {
    this.slots = new Slots(inputClauses + 1);
  }

  /** Where the host puts the words, and reads them back. They keep their values when the size changes. */
  inbox(size: i32): IntView {
    this.input.resize(size);
    return this.input.view();
  }

  /** Each closing 0 becomes its clause's slot. Returns the next id, or the complement of one that is taken. */
  encodeInputs(end: i32, firstId: i32): i32 {
    const words = this.input.items;
    let id = firstId;
    for (let at = 0, start = 0; at < end; at++) {
      if (words[at] !== 0) words[at] = this.codes.of(words[at]);
      else {
        words[at] = this.slots.insert(id, at - start);
        if (words[at] === NO_SLOT) return ~id;
        start = at + 1;
        id++;
      }
    }
    return id;
  }

  /** Only notes where these clauses lie. They are the first formula's next. */
  postponeInputs(end: i32): void {
    const words = this.input.items;
    const postponed = this.slots.postponed;
    for (let at = 0, start = 0; at < end; at++) {
      if (words[at] !== 0) continue;
      postponed.add(at - start);
      start = at + 1;
    }
  }

  /** Where the postponed clauses begin that have been cited since `clearCited`. */
  citedStarts(): IntView {
    return this.slots.citedStarts.view();
  }

  /** Room for those clauses. The host puts them here, and reads their codes back. */
  citedBox(): IntView {
    this.cited.resize(this.slots.citedWords);
    return this.cited.view();
  }

  /** As `encodeInputs`, for the first so many words of that room. */
  encodeCited(end: i32): void {
    const words = this.cited.items;
    for (let at = 0, clause = 0; at < end; at++)
      words[at] = words[at] === 0 ? this.slots.citedSlots.get(clause++) : this.codes.of(words[at]);
  }

  clearCited(): void {
    this.slots.clearCited();
  }

  /** Stops at a step that is cut short, takes a live clause's id or deletes one that is not live. Returns where. */
  encodeSteps(start: i32, end: i32): i32 {
    const words = this.input.items;
    let at = start;
    while (at + DELETION_WORDS <= end) {
      const id = idOf(words, at);
      let next = at + DELETION_WORDS;
      if (isDeletion(words, at)) setId(words, at, this.slots.remove(id));
      else {
        if (!isWholeLemma(words, at, end)) break;
        next = lemmaEnd(words, at);
        this.encodeLiterals(literalsStart(at), literalsEnd(words, at));
        if (hasWitness(words, at)) this.encodeWitnessed(at);
        else {
          // The hints come first, so that one with the lemma's own id is not live.
          this.encodeHints(hintsStart(words, at), next);
          setId(words, at, this.slots.insert(id, literalCount(words, at)));
        }
      }
      if (idOf(words, at) === NO_SLOT) break;
      at = next;
    }
    return at;
  }

  /** The lemma gets its slot first, since its own image may have a group of hints. The image 0 has the code of true. */
  private encodeWitnessed(at: i32): void {
    const words = this.input.items;
    this.encodeLiterals(witnessStart(words, at), hintsStart(words, at));
    setId(words, at, this.slots.insert(idOf(words, at), literalCount(words, at)));
    this.encodeHints(hintsStart(words, at), lemmaEnd(words, at));
  }

  literalOf(code: i32): i32 {
    return this.codes.literalOf(code);
  }

  encodeLiterals(start: i32, end: i32): void {
    const words = this.input.items;
    const codes = this.codes;
    for (let at = start; at < end; at++) words[at] = codes.of(words[at]);
  }

  widen(variable: i32): void {
    this.codes.widen(variable);
  }

  indices(): i32 {
    return this.codes.indices();
  }

  storeWords(): i32 {
    return this.slots.allocator.end;
  }

  find(id: i32): i32 {
    return this.slots.find(id);
  }

  findEmpty(): i32 {
    return this.slots.findEmpty();
  }

  encodeHints(start: i32, end: i32): void {
    const words = this.input.items;
    const slots = this.slots;
    const cache = slots.cache;
    const mask = cache.length - 1;
    for (let place = placeOf(words, start), last = placeOf(words, end); place < last; place += STEP) {
      const id = wordAt(words, place, 0);
      const pair = placeOf(cache, (id << 1) & mask);
      if (wordAt(cache, pair, 0) === id) setWordAt(words, place, 0, wordAt(cache, pair, 1));
      else setWordAt(words, place, 0, id < 0 ? ~slots.find(-id) : slots.find(id));
    }
  }
}
