// The kernel's own copy of a formula, with the assumptions and the constraint of a call. Answers are checked against it.
//
// Invariant: it never changes. It is the first so many words of a proved pool, which only grows, and which it shares
// with the formulas that grow out of it. Arrays are copied on their way in and on their way out.

import { FormatError } from "../../base/errors.js";
import type { Formula } from "../../proof/formula.js";
import { ClausePool } from "./proved/clause-pool.js";
import { Refusal } from "./refusal.js";

export type AnyFormula = Formula | SealedFormula;

/** What anyone may know of a sealed formula. */
type Facts = Omit<Formula, "literals"> & { readonly length: number };

function factsOf(pool: ClausePool, declaredVariables: number, modelDoubt?: string): Facts {
  const { size: length, clauseCount, maxVariable } = pool;
  return { length, clauseCount, maxVariable, declaredVariables, modelDoubt };
}

// `index.ts` exports neither of these two, so only the kernel sees a pool.

/** Takes over a pool whose last clause is closed. */
export let sealPool: (pool: ClausePool, declaredVariables: number) => SealedFormula;
/** The pool's own array, for the proved code to read. */
export let lendWords: (formula: SealedFormula) => Int32Array;

export class SealedFormula {
  /** In words: the literals, and the 0 that closes each clause. The formula is the first so many of its pool. */
  readonly length: number;
  readonly clauseCount: number;
  readonly maxVariable: number;
  readonly declaredVariables: number;
  readonly modelDoubt: string | undefined;
  readonly #pool: ClausePool;
  readonly #assumptions: Int32Array | undefined;
  readonly #constraint: Int32Array | undefined;

  static {
    sealPool = (pool, declaredVariables) => new SealedFormula(pool, factsOf(pool, declaredVariables));
    lendWords = (formula) => formula.#pool.words;
  }

  private constructor(pool: ClausePool, facts: Facts, assumptions?: Int32Array, constraint?: Int32Array) {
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
    return sealPool(new ClausePool(), declaredVariables);
  }

  /** These clauses and then the given ones, with nothing assumed. Only the longest formula of a pool can grow. */
  with(clauses: Int32Array): SealedFormula {
    return this.#grown((pool) => pool.append(clauses), "the formula's last clause lacks its 0");
  }

  /** Like `with`, for the clause that rules out this assignment. */
  blocking(literals: Int32Array): SealedFormula {
    return this.#grown(
      (pool) => pool.block(new Int32Array(literals)),
      "an assignment holds what is no literal",
    );
  }

  #grown(grow: (pool: ClausePool) => boolean, refusal: string): SealedFormula {
    const pool = this.#pool;
    if (pool.size !== this.length) throw new Refusal("the formula has already grown");
    if (!grow(pool)) throw new Refusal(refusal);
    return new SealedFormula(pool, factsOf(pool, this.declaredVariables, this.modelDoubt));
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
