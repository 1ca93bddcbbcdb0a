// The kernel's own copy of a formula, with the assumptions and the constraint of a call. Answers are checked against it.
//
// Invariant: it never changes. Arrays are copied or moved on their way in, and copied on their way out.

import { FormatError } from "../../base/errors.js";
import type { Formula } from "../../proof/formula.js";
import { Refusal } from "./refusal.js";

export type AnyFormula = Formula | SealedFormula;

/** The words of a formula and of those that grow out of it. Words are only ever appended. */
interface Pool {
  words: Int32Array;
  size: number;
}

/** What anyone may know of a sealed formula. */
type Facts = Omit<Formula, "literals"> & { readonly length: number };

const NO_CLAUSES = { length: 0, clauseCount: 0, maxVariable: 0 };

export class SealedFormula {
  /** In words: the literals, and the 0 that closes each clause. The formula is the first so many of its pool. */
  readonly length: number;
  readonly clauseCount: number;
  readonly maxVariable: number;
  readonly declaredVariables: number;
  readonly modelDoubt: string | undefined;
  readonly #pool: Pool;
  readonly #assumptions: Int32Array | undefined;
  readonly #constraint: Int32Array | undefined;

  private constructor(pool: Pool, facts: Facts, assumptions?: Int32Array, constraint?: Int32Array) {
    this.length = facts.length;
    this.clauseCount = facts.clauseCount;
    this.maxVariable = facts.maxVariable;
    this.declaredVariables = facts.declaredVariables;
    this.modelDoubt = facts.modelDoubt;
    this.#pool = pool;
    this.#assumptions = assumptions;
    this.#constraint = constraint;
    Object.freeze(this);
  }

  /** Seals a copy of a plain formula. Its counts are not believed, but made anew. */
  static of(formula: AnyFormula): SealedFormula {
    if (#pool in formula) return formula;
    return SealedFormula.empty(formula.declaredVariables).with(formula.literals).doubting(formula.modelDoubt);
  }

  static empty(declaredVariables = 0): SealedFormula {
    return new SealedFormula({ words: new Int32Array(0), size: 0 }, { ...NO_CLAUSES, declaredVariables });
  }

  /** Takes the buffer over, which spares a large formula a copy. The caller's views of it are empty afterwards. */
  static movedFrom(buffer: ArrayBuffer, length: number, declaredVariables = 0): SealedFormula {
    const words = new Int32Array(structuredClone(buffer, { transfer: [buffer] }));
    const empty = new SealedFormula({ words, size: 0 }, { ...NO_CLAUSES, declaredVariables });
    return empty.with(words.subarray(0, length));
  }

  /** These clauses and then the given ones, with nothing assumed. Only the longest formula of a pool can grow. */
  with(clauses: Int32Array): SealedFormula {
    const pool = this.#pool;
    if (pool.size !== this.length) throw new Refusal("the formula has already grown");
    const length = this.length + clauses.length;
    if (length > pool.words.length) {
      const larger = new Int32Array(length + this.length);
      larger.set(pool.words);
      pool.words = larger;
    }
    const { words } = pool;
    words.set(clauses, this.length);

    // From here on only the copy is read, since the caller can still change its own array.
    if (length > 0 && words[length - 1] !== 0) throw new Refusal("the formula's last clause lacks its 0");
    let { clauseCount, maxVariable } = this;
    for (let at = this.length; at < length; at++) {
      clauseCount += Number(words[at] === 0);
      maxVariable = Math.max(maxVariable, Math.abs(words[at]));
    }
    pool.size = length;
    const { declaredVariables, modelDoubt } = this;
    return new SealedFormula(pool, { length, clauseCount, maxVariable, declaredVariables, modelDoubt });
  }

  /** The same clauses, under these assumptions alone. A constraint is a clause that holds for as long as they do. */
  assuming(literals: Int32Array, constraint?: Int32Array): SealedFormula {
    const clause = constraint && new Int32Array(constraint);
    // A join makes a clause of it, which a 0 would split in two.
    if (clause?.includes(0)) throw new Refusal("the constraint holds 0 as a literal");
    return new SealedFormula(this.#pool, this, new Int32Array(literals), clause);
  }

  /** The same formula with this `modelDoubt`, if there is one. No call takes a doubt away. */
  doubting(modelDoubt: string | undefined): SealedFormula {
    if (modelDoubt === undefined) return this;
    return new SealedFormula(this.#pool, { ...this, modelDoubt }, this.#assumptions, this.#constraint);
  }

  /** To be called before a model is given as the answer. */
  refuseDoubtfulModel(): void {
    if (this.modelDoubt !== undefined) throw new FormatError(this.modelDoubt);
  }

  /** Whether this is the other formula, or has grown out of it. */
  beginsWith(other: SealedFormula): boolean {
    return this.#pool === other.#pool && this.length >= other.length;
  }

  assumptions(): Int32Array | undefined {
    return this.#assumptions?.slice();
  }

  /** Its literals, without a closing 0. An empty constraint is false. */
  constraint(): Int32Array | undefined {
    return this.#constraint?.slice();
  }

  /** A copy of the words from `start` on. */
  words(start = 0): Int32Array<ArrayBuffer> {
    return this.#pool.words.slice(start, this.length);
  }

  /** Like `words`, for as many as fit into `buffer`. Copies of a large formula would linger as garbage. */
  read(start: number, buffer: Int32Array): Int32Array {
    const words = this.#pool.words.subarray(start, Math.min(start + buffer.length, this.length));
    // Not `buffer.set`, which a caller could replace to get hold of the pool.
    Int32Array.prototype.set.call(buffer, words);
    // A view of a short array is costly, since V8 must first move the array out of its heap.
    return words.length === buffer.length ? buffer : buffer.subarray(0, words.length);
  }

  /** Like `read`, but a clause must begin at `start`. */
  readFromClause(start: number, buffer: Int32Array): Int32Array {
    const from = start >>> 0;
    if (from > 0 && (from > this.length || this.#pool.words[from - 1] !== 0))
      throw new Refusal("the words do not begin with a clause");
    return this.read(from, buffer);
  }

  /** Copies the clauses that begin at these words into `buffer`, as far as they fit. Returns how many words that is. */
  readListed(starts: Int32Array, buffer: Int32Array): number {
    const { words } = this.#pool;
    const room = buffer.length | 0;
    let size = 0;
    for (let index = 0; index < starts.length; index++) {
      let at = starts[index] | 0;
      if (at < 0 || at >= this.length || (at > 0 && words[at - 1] !== 0))
        throw new Refusal("the words do not begin with a clause");
      while (size < room) {
        const word = words[at++];
        buffer[size++] = word;
        if (word === 0) break;
      }
    }
    return size;
  }

  /** The words from `from` on. Each batch overwrites the one before. */
  *batches(size: number, from = 0): Generator<Int32Array, void, void> {
    const buffer = new Int32Array(Math.min(size, this.length - from));
    for (let start = from; start < this.length; start += size) yield this.read(start, buffer);
  }

  /** Like `batches`, but each holds whole clauses. `from` must be where one begins. */
  *clauses(
    size: number,
    from = 0,
    buffer = new Int32Array(Math.min(size, this.length - from)),
  ): Generator<Int32Array, void, void> {
    for (let start = from; start < this.length; ) {
      const end = this.read(start, buffer).lastIndexOf(0) + 1;
      // If not even one clause fits, the same words are read again into a larger buffer.
      if (end === 0) buffer = new Int32Array(2 * buffer.length);
      else yield end === buffer.length ? buffer : buffer.subarray(0, end);
      start += end;
    }
  }

  copy(): Formula {
    return { ...this, literals: this.words() };
  }
}
