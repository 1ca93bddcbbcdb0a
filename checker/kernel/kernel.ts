// Ties the proved checker to a sealed formula, and turns its last word into evidence. This file is trusted to
// give it only excerpts of that formula, and only integers. It copies each array that it is given, so that
// no other thread can change one during a call.
//
// Steps come in the words of `proof/steps/layout.ts`, with slots for ids and codes for literals. The theorem holds
// for any slots, codes and ranges, so a fault in making or reading those words can only cost a refusal.

import type { Task } from "../../base/task.js";
import {
  DELETION_WORDS,
  hintsStart,
  idOf,
  isDeletion,
  lemmaEnd,
  literalsEnd,
  literalsStart,
} from "../../proof/steps/layout.js";
import { clausesAt, clausesFrom } from "./excerpts.js";
import type { SealedFormula } from "./formula.js";
import { ACCEPTED, MISSED_IMAGE, RAT } from "./proved/outcomes.js";
import { ProofChecker } from "./proved/proof-checker.js";
import { PADDING } from "./proved/store.js";
import { Refusal } from "./refusal.js";
import { Refutation } from "./refutation.js";

/** A refusal by the proved checker. Its positions are in the words that it was given. */
export interface Fault {
  readonly outcome: number;
  readonly stepAt: number;
  readonly at: number;
  readonly count: number;
  /** The live clause whose image the step has missed. */
  readonly clause?: Int32Array | undefined;
}

export interface Report {
  /** How many were accepted. */
  readonly lemmas: number;
  /** Where each of them stands that is RAT or SR, and not RUP. */
  readonly ratSteps: readonly number[];
  readonly fault: Fault | undefined;
}

/**
 * A kernel, wherever it runs, or several that share a proof. The methods are those of `Kernel`, but a report may come
 * in a later call. Arrays are lent for the duration of the call.
 */
export interface Kernels {
  grow(formula: SealedFormula): void;
  reserve(words: number, indices: number): void;
  load(start: number, codes: Int32Array, onReport: (report: Report) => void): void;
  /** A team lacks this, since it takes no clause after a step. */
  loadListed?(starts: Int32Array, codes: Int32Array, onReport: (report: Report) => void): void;
  take(steps: Int32Array, onReport: (report: Report) => void): void;
  /** Waits for all reports too. */
  refute(assumptions: Int32Array, claim: Int32Array, constraint?: Int32Array): Task<Refutation | Fault>;
  /** Waits while a thread is far behind. */
  keepUp?(): Task<void>;
  /** Waits for all reports. */
  finish?(): Task<void>;
  close?(): void;
}

export class Kernel {
  #formula: SealedFormula;
  /** Taken out for each call. The proof does not cover one that ends in an exception, so that leaves none. */
  #checker: ProofChecker | undefined = new ProofChecker();
  #hasTakenOnTrust = false;
  #buffer = new Int32Array(0);

  constructor(formula: SealedFormula) {
    this.#formula = formula;
  }

  grow(formula: SealedFormula): void {
    if (!formula.beginsWith(this.#formula))
      throw new Refusal("the formula has not grown out of the last one");
    this.#formula = formula;
  }

  reserve(words: number, indices: number): void {
    const checker = this.#takeChecker();
    const fault = this.#putBack(checker, checker.reserve(words | 0, indices | 0));
    if (fault) throw new RangeError("Array buffer allocation failed");
  }

  /** Takes in the formula's clauses from the word `start` on, as far as there are codes for them. */
  load(start: number, codes: Int32Array): Report {
    return this.#addInputs(codes, (most) => clausesFrom(this.#formula, start, most));
  }

  /** Like `load`, for the clauses that begin at these words. The theorem holds for any of them, at any time. */
  loadListed(starts: Int32Array, codes: Int32Array): Report {
    return this.#addInputs(codes, (most) => clausesAt(this.#formula, starts, most));
  }

  #addInputs(given: Int32Array, readClauses: (most: number) => Int32Array): Report {
    const codes = this.#ownCopy(given);
    const literals = readClauses(codes.length);
    const checker = this.#takeChecker();
    return { lemmas: 0, ratSteps: [], fault: this.#putBack(checker, checker.addInputs(literals, codes)) };
  }

  /** Takes the steps up to the first fault. Unless `checks`, another kernel must check them. */
  take(given: Int32Array, checks = true): Report {
    const steps = this.#ownCopy(given);
    const checker = this.#takeChecker();
    const ratSteps: number[] = [];
    let lemmas = 0;
    this.#hasTakenOnTrust ||= !checks;
    for (let at = 0, next = 0, end = steps.length | 0; at < end; at = next) {
      const slot = idOf(steps, at) | 0;
      if (isDeletion(steps, at)) {
        checker.delete(slot);
        next = at + DELETION_WORDS;
        continue;
      }
      next = lemmaEnd(steps, at) | 0;
      const outcome = checker.add(
        slot,
        steps,
        literalsStart(at) | 0,
        literalsEnd(steps, at) | 0,
        hintsStart(steps, at) | 0,
        next,
        checks,
      );
      if (outcome === RAT) ratSteps.push(at);
      else if (outcome !== ACCEPTED) return { lemmas, ratSteps, fault: this.#putBack(checker, outcome, at) };
      lemmas++;
    }
    return { lemmas, ratSteps, fault: this.#putBack(checker, ACCEPTED) };
  }

  /**
   * `claim` has the codes of the negated assumptions, then those of the constraint, and then slots as hints. These must
   * lead to a conflict, or make all of the constraint false.
   */
  refute(givenCore: Int32Array, claim: Int32Array, givenConstraint?: Int32Array): Refutation | Fault {
    if (this.#hasTakenOnTrust) throw new Refusal("the kernel has not checked every step");
    const core = new Int32Array(givenCore);
    const constraint = givenConstraint && new Int32Array(givenConstraint);
    return this.#findFault(core, claim, constraint) ?? new Refutation(this.#formula, core, constraint);
  }

  /** Like `refute` without the evidence, for whoever knows that other kernels have checked the other steps. */
  findFault(assumptions: Int32Array, claim: Int32Array): Fault | undefined {
    return this.#findFault(new Int32Array(assumptions), claim);
  }

  #findFault(assumptions: Int32Array, claim: Int32Array, constraint?: Int32Array): Fault | undefined {
    const steps = this.#ownCopy(claim);
    const checker = this.#takeChecker();
    const outcome = constraint
      ? checker.refuteConstraint(assumptions, constraint, steps)
      : checker.refute(assumptions, steps);
    return this.#putBack(checker, outcome);
  }

  /** Its memory is reused, since a copy of each batch would linger as garbage. */
  #ownCopy(words: Int32Array): Int32Array {
    const { length } = words;
    if (length > this.#buffer.length) this.#buffer = new Int32Array(length + (length >> 1));
    this.#buffer.set(words);
    return this.#buffer.subarray(0, length);
  }

  #takeChecker(): ProofChecker {
    const checker = this.#checker;
    if (!checker) throw new Error("the kernel was interrupted, and takes no more steps");
    this.#checker = undefined;
    return checker;
  }

  #putBack(checker: ProofChecker, outcome: number, stepAt = 0): Fault | undefined {
    this.#checker = checker;
    if (outcome === ACCEPTED) return undefined;
    const { faultAt: at, faultCount: count } = checker;
    return {
      outcome,
      stepAt,
      at,
      count,
      ...(outcome === MISSED_IMAGE && { clause: codesAt(checker, count) }),
    };
  }
}

/** None if no clause is live at the slot. */
function codesAt(checker: ProofChecker, slot: number): Int32Array {
  const length = Math.max(0, -1 - checker.wordAt(slot));
  return Int32Array.from({ length }, (_, index) => checker.wordAt((slot + 1 + index) | 0)).filter(
    (code) => code !== PADDING,
  );
}
