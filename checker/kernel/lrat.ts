// The trusted kernel: checks an LRAT proof one step at a time, and never searches.
//
// Invariant: every model of the formula becomes a model of the live clauses by changing only the
// pivots of RAT steps. It holds at the start, when they are the formula. Deleting a clause keeps
// it, and `add` takes only lemmas that keep it. So once the empty clause is live, the formula is
// unsatisfiable.
//
// Changing pivots leaves alone whatever names none. So the formula may grow by such clauses, and a
// live clause may refute such assumptions.

import type { Numbers } from "../../proof/steps/sinks.js";
import { LiteralCodes } from "./codes.js";
import type { AnyFormula } from "./formula.js";
import { SealedFormula } from "./formula.js";
import { Refusal } from "./refusal.js";
import { Refutation } from "./refutation.js";
import { ABSENT, ClauseStore, LITERALS, PADDING, SIZE } from "./store.js";

const WORDS_BETWEEN_PAUSES = 1 << 14;
/** Room for the variables that a proof introduces. More than that are merely slower. */
const SPARE_VARIABLES = 1 << 12;
/** What `propagate` returns instead of a position. */
const CONFLICT = -1;
/** Later than every time, and still a small integer to V8. */
const FOREVER = 2 ** 30 - 1;

export class LratKernel {
  /** Every input clause that has been taken in is one of its clauses. */
  #formula: SealedFormula;
  readonly #store: ClauseStore;
  readonly #codes = new LiteralCodes(0);
  /**
   * By code: the last time at which the literal is assumed false. So assumptions are dropped by letting time pass.
   * PADDING is false for ever, and is the negation of no literal.
   */
  #falseUntil = Int32Array.of(0, FOREVER);
  #now = 0;
  /** When the assumptions of the current step end. No literal is false for longer. */
  #stepEnd = 0;
  /** The literals of the clause being taken in, each once. */
  #clause = new Int32Array(0);
  #size = 0;
  /** By code: how many live clauses hold the literal. No live clause holds one twice. */
  #occurrences = new Int32Array(0);
  /** By code: 1 if a RAT step has had the literal or its negation as pivot. */
  #isPivot = new Uint8Array(0);
  #emptyClauses = 0;
  #lemmaCount = 0;
  #ratCount = 0;

  private constructor(formula: SealedFormula) {
    this.#formula = formula;
    this.#store = new ClauseStore(formula.clauseCount, formula.length - formula.clauseCount);
  }

  /** Pauses now and then. No step can be checked before all clauses are in, which RAT relies on. */
  static *load(formula: AnyFormula): Generator<void, LratKernel, void> {
    const kernel = new LratKernel(SealedFormula.of(formula));
    yield* kernel.#loadFrom(0, 1);
    return kernel;
  }

  get checkedLemmas(): number {
    return this.#lemmaCount;
  }

  get ratLemmas(): number {
    return this.#ratCount;
  }

  /** Takes in the clauses by which the formula has grown, under the ids from `firstId` on. */
  *extend(formula: SealedFormula, firstId: number): Generator<void, void, void> {
    const from = this.#formula.length;
    if (!formula.beginsWith(this.#formula))
      throw new Refusal("the formula has not grown out of the last one");
    this.#formula = formula;
    yield* this.#loadFrom(from, firstId);
  }

  *#loadFrom(from: number, firstId: number): Generator<void, void, void> {
    const formula = this.#formula;
    this.#codes.widen(Math.min(formula.maxVariable, formula.length) + SPARE_VARIABLES);
    let buffer = new Int32Array(Math.min(WORDS_BETWEEN_PAUSES, formula.length - from));
    for (let start = from, id = firstId; start < formula.length; ) {
      if (start > from) yield;
      const words = formula.read(start, buffer);
      const end = words.lastIndexOf(0) + 1;
      // A batch holds whole clauses only, so it must grow to fit a longer one.
      if (end === 0) buffer = new Int32Array(2 * buffer.length);
      id = this.#loadClauses(words, end, id);
      start += end;
    }
  }

  /** Returns the next id. It relies on no state from the batch before, since a step may have come in the pause. */
  #loadClauses(words: Int32Array, end: number, firstId: number): number {
    if (this.#ratCount > 0) this.#refusePivots(words.subarray(0, end), "a new clause");
    this.#beginStep(0);
    let id = firstId;
    for (let at = 0; at < end; at++) {
      if (words[at] !== 0) this.#include(words[at]);
      else if (this.#store.find(id) !== ABSENT) throw new Refusal("its id belongs to a live clause", id);
      else this.#keep(id++);
    }
    return id;
  }

  /** Makes the lemma live under `id`, or throws a Refusal and leaves the live clauses as they were. */
  add(id: number, lemma: Int32Array, hints: Numbers): void {
    if (this.#store.find(id) !== ABSENT) throw new Refusal("its id belongs to a live clause", id);
    this.#beginStep(hints.length);
    let isTautology = false;
    for (let index = 0; index < lemma.length; index++) {
      if (!this.#include(lemma[index])) isTautology = true;
    }

    // RUP: no model of the live clauses falsifies the lemma, so each of them is still a model.
    const next = isTautology ? CONFLICT : this.#propagate(id, hints, 0, this.#stepEnd);
    if (next !== CONFLICT) {
      if (this.#size === 0) throw new Refusal("the hints end without a conflict", id, hints.at(-1));
      this.#checkRat(id, lemma[0], hints, next);
      this.#isPivot[this.#clause[0]] = this.#isPivot[this.#clause[0] ^ 1] = 1;
      this.#ratCount++;
    }
    this.#keep(id);
    this.#lemmaCount++;
  }

  /** Returns whether the clause was live. */
  delete(id: number): boolean {
    const clause = this.#store.find(id);
    if (clause === ABSENT) return false;
    const words = this.#store.words;
    for (let at = clause + LITERALS, end = at + words[clause + SIZE]; at < end; at++)
      this.#occurrences[words[at]]--;
    if (words[clause + SIZE] === 0) this.#emptyClauses--;
    this.#store.remove(clause);
    return true;
  }

  conclude(): Refutation {
    if (this.#emptyClauses === 0) throw new Refusal("the proof ends without the empty clause");
    return new Refutation(this.#formula, new Int32Array(0));
  }

  /** The assumptions must falsify the live clause `id`. No model of the formula does that. */
  concludeUnder(given: Int32Array, id: number): Refutation {
    const assumptions = new Int32Array(given);
    this.#refusePivots(assumptions, "an assumption");
    this.#beginStep(0);
    let areOpposite = false;
    for (const literal of assumptions) if (!this.#include(-literal)) areOpposite = true;
    const isRefuted = areOpposite || this.#propagate(id, Float64Array.of(id), 0, this.#now) === CONFLICT;
    if (!isRefuted) throw new Refusal("the assumptions do not falsify the clause", id);
    return new Refutation(this.#formula, assumptions);
  }

  #refusePivots(literals: Int32Array, holder: string): void {
    const pivot = literals.find((literal) => this.#isPivot[this.#codes.of(literal)] === 1);
    if (pivot !== undefined) throw new Refusal(`${holder} names ${Math.abs(pivot)}, the pivot of a RAT step`);
  }

  /**
   * Follows the hints from `start` to a conflict, or else returns where the positive ones end.
   * Whatever satisfies the live clauses and agrees with the assumptions before a hint does so after
   * it, since it must satisfy the hint's last literal. A conflict shows that nothing does.
   */
  #propagate(step: number, hints: Numbers, start: number, until: number): number {
    const store = this.#store;
    const falseUntil = this.#falseUntil;
    const now = this.#now;
    const words = store.words;
    let next = start;
    for (; next < hints.length && hints[next] >= 0; next++) {
      const clause = store.find(hints[next]);
      if (clause === ABSENT) throw new Refusal("no live clause has that id", step, hints[next]);
      let open = 0;
      let unit = 0;
      for (let at = clause + LITERALS, end = at + words[clause + SIZE]; at < end; at += 2) {
        const first = words[at];
        const second = words[at + 1];
        // All ones unless the literal is false. A branch here would be mispredicted in every hint.
        const firstMask = (falseUntil[first] - now) >> 31;
        const secondMask = (falseUntil[second] - now) >> 31;
        open = (open - firstMask - secondMask) | 0;
        unit |= (first & firstMask) | (second & secondMask);
      }
      if (open === 0) return CONFLICT;
      if (open !== 1)
        throw new Refusal(`it is not unit: ${open} of its literals are not false`, step, hints[next]);
      falseUntil[unit ^ 1] = Math.max(falseUntil[unit ^ 1], until);
    }
    return next;
  }

  /**
   * RAT. Take a model of the live clauses that falsifies the lemma, and flip the pivot to true.
   * That satisfies the lemma, and can only harm the candidates: the clauses with the negated
   * pivot. For each we show that the model satisfies one of its other literals.
   */
  #checkRat(step: number, pivot: number, hints: Numbers, start: number): void {
    const negatedPivot = this.#clause[0] ^ 1;
    const covered = new Set<number>();
    for (let at = start; at < hints.length; at++) {
      if (hints[at] >= 0) continue;
      const candidate = this.#store.find(-hints[at]);
      if (candidate === ABSENT) throw new Refusal("no live clause has that id", step, hints[at]);
      const first = candidate + LITERALS;
      const literals = this.#store.words.subarray(first, first + this.#store.words[candidate + SIZE]);
      if (!literals.includes(negatedPivot)) {
        throw new Refusal(`it is no RAT candidate: it does not hold ${-pivot}`, step, hints[at]);
      }
      // This drops what the last candidate assumed. The step lasts as long as it has hints, so its own stay.
      const now = ++this.#now;
      const canBeFalse = literals.every((literal) => literal === negatedPivot || this.#falsify(literal, now));
      if (canBeFalse && this.#propagate(step, hints, at + 1, now) !== CONFLICT) {
        throw new Refusal("the hints for this RAT candidate end without a conflict", step, hints[at]);
      }
      covered.add(candidate);
    }
    const missed = this.#occurrences[negatedPivot] - covered.size;
    if (missed === 0) return;
    const reason = `the hints end without a conflict, and RAT on ${pivot} misses ${missed} of the clauses with ${-pivot}`;
    throw new Refusal(reason, step, hints.at(-1));
  }

  /** Stores the clause that was taken in, and starts the next. */
  #keep(id: number): void {
    this.#store.insert(id, this.#clause, this.#size);
    for (let index = 0; index < this.#size; index++) this.#occurrences[this.#clause[index]]++;
    if (this.#size === 0) this.#emptyClauses++;
    this.#beginStep(0);
  }

  /** Drops all assumptions, and empties the clause. Time may then pass `duration` times within the step. */
  #beginStep(duration: number): void {
    if (this.#stepEnd + 1 + duration >= FOREVER) {
      if (1 + duration >= FOREVER) throw new Refusal("a step has too many hints");
      this.#falseUntil.fill(0, PADDING + 1);
      this.#stepEnd = 0;
    }
    this.#now = this.#stepEnd + 1;
    this.#stepEnd = this.#now + duration;
    this.#size = 0;
  }

  /** Adds the literal to the clause, and assumes it false for the whole step. Returns what `falsify` does. */
  #include(literal: number): boolean {
    if ((literal | 0) === 0) throw new Refusal("0 is no literal");
    const code = this.#codes.of(literal | 0);
    if (code >= this.#falseUntil.length) this.#makeRoomForCodes();
    if (this.#falseUntil[code] < this.#now) this.#clause[this.#size++] = code;
    return this.#falsify(code, this.#stepEnd);
  }

  /** Returns whether that is consistent, which it is unless the literal is true. */
  #falsify(code: number, until: number): boolean {
    this.#falseUntil[code] = Math.max(this.#falseUntil[code], until);
    return this.#falseUntil[code ^ 1] < this.#now;
  }

  /** The length stays even, so a code's negation has room too. */
  #makeRoomForCodes(): void {
    const length = Math.max(this.#codes.limit, 2 * this.#falseUntil.length);
    this.#falseUntil = copyInto(new Int32Array(length), this.#falseUntil);
    this.#isPivot = copyInto(new Uint8Array(length), this.#isPivot);
    this.#clause = copyInto(new Int32Array(length), this.#clause);
    this.#occurrences = copyInto(new Int32Array(length), this.#occurrences);
  }
}

function copyInto<Items extends Uint8Array | Int32Array>(larger: Items, items: Items): Items {
  larger.set(items);
  return larger;
}
