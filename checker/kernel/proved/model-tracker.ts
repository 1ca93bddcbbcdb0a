// Follows a model that changes and a formula that grows, at the cost of what changes. Each clause has one true literal
// as its support, and is read again only when that literal has become false. A literal is known by its code: twice the
// index of its variable, plus 1 if it is negated.
//
// Invariant: each clause is in one list. That is the list of a true literal of the clause, or else UNSUPPORTED.

import { ClauseArray, NO_CODE } from "./clause-array.js";
import { grown } from "./grown.js";
import { LinkedLists, NO_ITEM } from "./linked-lists.js";
import { NO_INDEX, VariableTable } from "./variable-table.js";

// What `mend` returns instead of a clause.
export const SATISFIED = 0;
export const UNFINISHED = -1;
/** A list of its own, since no literal has this code. */
const UNSUPPORTED = 0;
const MAX_VARIABLE = 0x7fffffff;
/** Still a small integer to V8. */
const TOP_RANK = 0x3fffffff;

/** A method returns false if it is given no literal, or meets a limit. The tracker must not be used after that. */
export class ModelTracker {
  readonly table = new VariableTable();
  readonly clauses = new ClauseArray();
  /** By code: the clauses that the literal supports. */
  readonly supported = new LinkedLists();
  /**
   * By code: above 0 if the literal is true. The rank falls with each flip of its variable, so clauses settle on the
   * literals that seldom change.
   */
  #ranks = new Int32Array(2);

  /** Makes the literal true, and its negation false. */
  assign(literal: number): boolean {
    const code = this.#codeOf(literal);
    if (code === NO_CODE) return false;
    if (this.#ranks[code] > 0) return true;
    if (!this.#release(code ^ 1)) return false;
    const before = this.#ranks[code ^ 1];
    this.#ranks[code] = before > 1 ? before - 1 : TOP_RANK;
    this.#ranks[code ^ 1] = 0;
    return true;
  }

  /** Adds the literal to the open clause. */
  addLiteral(literal: number): boolean {
    const code = this.#codeOf(literal);
    return code !== NO_CODE && this.clauses.append(code);
  }

  closeClause(): boolean {
    if (!this.clauses.close()) return false;
    this.supported.reserve(0, this.clauses.count + 1);
    this.supported.push(UNSUPPORTED, this.clauses.count);
    return true;
  }

  /** Finds supports for at most so many clauses. Returns the number of a clause without a true literal, if it meets one. */
  mend(most: number): number {
    for (let round = 0; round < most; round++) {
      const clause = this.supported.first[UNSUPPORTED];
      if (clause === NO_ITEM) return SATISFIED;
      const support = this.clauses.best(clause, this.#ranks);
      if (support === NO_CODE) return clause;
      this.supported.moveFirst(UNSUPPORTED, support);
    }
    return UNFINISHED;
  }

  /** The true literal of the variable with this index, or 0 if there is none. */
  literalAt(index: number): number {
    if (index <= NO_INDEX || index > this.table.count) return 0;
    if (this.#ranks[2 * index] > 0) return this.table.variables[index];
    return this.#ranks[2 * index + 1] > 0 ? -this.table.variables[index] : 0;
  }

  holds(literal: number): boolean {
    const index = this.table.find(Math.abs(literal));
    return literal !== 0 && this.literalAt(index) === literal;
  }

  #codeOf(literal: number): number {
    const variable = Math.abs(literal);
    if (variable === 0 || variable > MAX_VARIABLE) return NO_CODE;
    const index = this.table.add(variable);
    if (index === NO_INDEX) return NO_CODE;
    this.#reserve(2 * this.table.count + 2);
    return 2 * index + ((literal >> 31) & 1);
  }

  #reserve(codes: number): void {
    if (codes > this.#ranks.length) this.#ranks = grown(this.#ranks, 2 * codes);
    this.supported.reserve(codes, 0);
  }

  /** Takes the literal's support from all clauses that have it. */
  #release(code: number): boolean {
    const rounds = this.clauses.count + 1;
    for (let round = 0; round < rounds; round++) {
      if (this.supported.first[code] === NO_ITEM) return true;
      this.supported.moveFirst(code, UNSUPPORTED);
    }
    return false;
  }
}
