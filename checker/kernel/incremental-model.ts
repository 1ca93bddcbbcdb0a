// Checks the models of a growing formula in turn, each at the cost of what has changed. It ties the proved tracker to a
// sealed formula, and is trusted to give it all of that formula's clauses, and only integers.
//
// Evidence is about whatever model the tracker has, and reads it from there. So false changes can only cost a refusal.

import type { Task } from "../../base/task.js";
import type { SealedFormula } from "./formula.js";
import { CheckedModel, requireAssumed, unsatisfied } from "./model.js";
import { ModelTracker, SATISFIED, UNFINISHED } from "./proved/model-tracker.js";
import { Refusal } from "./refusal.js";

const WORDS_BETWEEN_PAUSES = 1 << 12;
const CLAUSES_BETWEEN_PAUSES = 1 << 12;

export class IncrementalModelChecker {
  readonly #tracker = new ModelTracker();
  /** False while the tracker changes, so it stays so after an exception. The proof covers no call after one. */
  #isIntact = true;
  /** That of the latest check. The tracker has its first `#loadedWords`. */
  #formula: SealedFormula | undefined;
  #loadedWords = 0;
  readonly #buffer = new Int32Array(WORDS_BETWEEN_PAUSES);
  #checksBegun = 0;
  #checkAccepted = 0;
  /** The indices that the tracker had when it last listed a model, in ascending order of their variables. */
  readonly #order: number[] = [];

  /**
   * As `checkModel`, for the last model with these literals made true, in their order. That is done at once, so the
   * task may be dropped at any time. The formula must have grown out of the last one.
   */
  check(formula: SealedFormula, changes: Int32Array): Task<CheckedModel> {
    if (this.#formula && !formula.beginsWith(this.#formula))
      throw new Refusal("the formula has not grown out of the last one");
    this.#formula = formula;
    const turn = ++this.#checksBegun;
    const tracker = this.#beginChange(turn);
    for (let at = 0; at < changes.length; at++)
      if (!tracker.assign(changes[at] | 0)) throw new Refusal(`the model cannot hold ${changes[at]}`);
    this.#isIntact = true;
    return this.#check(formula, turn);
  }

  *#check(formula: SealedFormula, turn: number): Task<CheckedModel> {
    while (this.#loadedWords < formula.length) {
      this.#load(formula.read(this.#loadedWords, this.#buffer), turn);
      if (this.#loadedWords < formula.length) yield;
    }
    while (!this.#mend(turn)) yield;
    const tracker = this.#tracker;
    const holds = (literal: number): boolean => tracker.holds(literal | 0);
    requireAssumed(formula, holds);
    this.#checkAccepted = turn;
    return new CheckedModel(formula, {
      isCurrent: () => turn === this.#checksBegun,
      holds,
      list: () => this.#list(),
    });
  }

  #load(words: Int32Array, turn: number): void {
    const tracker = this.#beginChange(turn);
    for (let at = 0; at < words.length; at++) {
      const fits = words[at] === 0 ? tracker.closeClause() : tracker.addLiteral(words[at]);
      if (!fits) throw new Refusal("the formula is past the kernel's limits");
    }
    this.#loadedWords += words.length;
    this.#isIntact = true;
  }

  /** Returns whether every clause has its support. */
  #mend(turn: number): boolean {
    const outcome = this.#beginChange(turn).mend(CLAUSES_BETWEEN_PAUSES);
    this.#isIntact = true;
    if (outcome !== SATISFIED && outcome !== UNFINISHED) throw unsatisfied(outcome);
    return outcome === SATISFIED;
  }

  #beginChange(turn: number): ModelTracker {
    if (!this.#isIntact) throw new Error("the check of models was interrupted, and takes no more");
    if (turn !== this.#checksBegun) throw new Error("a later check has begun");
    this.#isIntact = false;
    return this.#tracker;
  }

  #list(): Int32Array {
    const [tracker, order] = [this.#tracker, this.#order];
    const { variables, count } = tracker.table;
    let isInOrder = true;
    for (let index = order.length + 1; index <= count; index++) {
      isInOrder &&= variables[order.at(-1) ?? 0] < variables[index];
      order.push(index);
    }
    if (!isInOrder) order.sort((first, second) => variables[first] - variables[second]);
    const model = new Int32Array(count);
    let size = 0;
    for (let at = 0; at < count; at++) {
      const literal = tracker.literalAt(order[at]);
      if (literal !== 0) model[size++] = literal;
    }
    return size < count ? model.slice(0, size) : model;
  }

  // The members below serve the repair of models, which then needs no lists of its own. No answer rests on them.

  /** The last model satisfies the clauses in so many of the formula's first words. It is 0 unless that was accepted. */
  get coveredWords(): number {
    return this.#checkAccepted === this.#checksBegun ? this.#loadedWords : 0;
  }

  /** Whether the last model has the literal. */
  holds(literal: number): boolean {
    return this.#tracker.holds(literal | 0);
  }

  /** Copies of the clauses whose support is this literal, each closed by 0. Each covered clause has one support. */
  *supportedBy(literal: number): Generator<Int32Array, void, void> {
    const formula = this.#formula;
    const { table, clauses, supported } = this.#tracker;
    if (!formula || !this.holds(literal)) return;
    const code = 2 * table.find(Math.abs(literal | 0)) + Number(literal < 0);
    for (let clause = supported.first[code]; clause > 0; clause = supported.next[clause]) {
      const start = clauses.ends[clause - 1];
      // In the formula, each clause before it has a closing 0 as well.
      yield formula.read(start + clause - 1, new Int32Array(clauses.ends[clause] - start + 1));
    }
  }
}
