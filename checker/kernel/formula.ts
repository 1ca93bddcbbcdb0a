// The kernel's own copy of a formula, with the assumptions of a call. Answers are checked against it.
//
// Invariant: it never changes. Arrays are copied or moved on their way in, and copied on their way out.

import type { Formula } from "../../proof/formula.js";
import { Refusal } from "./refusal.js";

export type AnyFormula = Formula | SealedFormula;

/** A formula shares this with those that grow out of it. Words are only ever appended. */
interface Pool {
  words: Int32Array;
  size: number;
}

export class SealedFormula {
  readonly #pool: Pool;
  readonly #assumptions: Int32Array | undefined;

  private constructor(
    pool: Pool,
    /** In words: the literals, and the 0 that closes each clause. */
    readonly length: number,
    readonly clauseCount: number,
    readonly maxVariable: number,
    readonly declaredVariables: number,
    assumptions?: Int32Array,
  ) {
    this.#pool = pool;
    this.#assumptions = assumptions;
    Object.freeze(this);
  }

  /** Of a plain formula, only the literals count: the clauses are counted anew. */
  static of(formula: AnyFormula): SealedFormula {
    return #pool in formula ? formula : SealedFormula.empty(formula.declaredVariables).with(formula.literals);
  }

  static empty(declaredVariables = 0): SealedFormula {
    return new SealedFormula({ words: new Int32Array(0), size: 0 }, 0, 0, 0, declaredVariables);
  }

  /** Takes the buffer over, which spares a large formula a copy. The caller's views of it are empty afterwards. */
  static movedFrom(buffer: ArrayBuffer, length: number, declaredVariables = 0): SealedFormula {
    const words = new Int32Array(structuredClone(buffer, { transfer: [buffer] }));
    return new SealedFormula({ words, size: 0 }, 0, 0, 0, declaredVariables).with(words.subarray(0, length));
  }

  /** These clauses and then the given ones, without assumptions. Only the longest formula of a pool can grow. */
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
    if (length > 0 && words[length - 1] !== 0) throw new Refusal("the formula's last clause lacks its 0");
    let { clauseCount, maxVariable } = this;
    for (let at = this.length; at < length; at++) {
      clauseCount += Number(words[at] === 0);
      maxVariable = Math.max(maxVariable, Math.abs(words[at]));
    }
    pool.size = length;
    return new SealedFormula(pool, length, clauseCount, maxVariable, this.declaredVariables);
  }

  assuming(literals: Int32Array): SealedFormula {
    const { length, clauseCount, maxVariable, declaredVariables } = this;
    const copy = new Int32Array(literals);
    return new SealedFormula(this.#pool, length, clauseCount, maxVariable, declaredVariables, copy);
  }

  /** Whether this is the other formula, or has grown out of it. */
  beginsWith(other: SealedFormula): boolean {
    return this.#pool === other.#pool && this.length >= other.length;
  }

  assumptions(): Int32Array | undefined {
    return this.#assumptions?.slice();
  }

  words(start = 0): Int32Array<ArrayBuffer> {
    return this.#pool.words.slice(start, this.length);
  }

  /** Like `words`, for as many as fit into `buffer`. Copies of a large formula would linger as garbage. */
  read(start: number, buffer: Int32Array): Int32Array {
    const words = this.#pool.words.subarray(start, Math.min(start + buffer.length, this.length));
    // Not `buffer.set`, which a caller could replace to get hold of the pool.
    Int32Array.prototype.set.call(buffer, words);
    return buffer.subarray(0, words.length);
  }

  /** The words from `from` on. Each batch overwrites the one before. */
  *batches(size: number, from = 0): Generator<Int32Array, void, void> {
    const buffer = new Int32Array(Math.min(size, this.length - from));
    for (let start = from; start < this.length; start += size) yield this.read(start, buffer);
  }

  /** Like `batches`, but each holds whole clauses. `from` must be where one begins. */
  *clauses(size: number, from = 0): Generator<Int32Array, void, void> {
    let buffer = new Int32Array(Math.min(size, this.length - from));
    for (let start = from; start < this.length; ) {
      const end = this.read(start, buffer).lastIndexOf(0) + 1;
      if (end === 0) buffer = new Int32Array(2 * buffer.length);
      else yield buffer.subarray(0, end);
      start += end;
    }
  }

  copy(): Formula {
    return { ...this, literals: this.words() };
  }
}
