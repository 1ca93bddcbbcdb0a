// Keeps the steps of an incremental run, whose input clauses and lemmas take ids in turn, so that
// any of its refutations can be cut out and numbered the way that LRAT wants: inputs first.

import { LimitError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import type { Formula } from "../../proof/formula.js";
import { readStepLog } from "../../proof/steps/log-reader.js";
import { Checker } from "../feed/checker.js";
import { SealedFormula } from "../kernel/index.js";
import { MAX_VARIABLE } from "../kernel/readers/index.js";
import { ListLog, MAX_LOG_BYTES } from "../trim/list-log.js";
import { StepBuffer } from "../trim/step-buffer.js";
import { TrimmedProof } from "../trim/trim.js";
import { ExtensionNames } from "./extension-names.js";

/** What one call showed: no model of `formula` holds all of `core`. */
export interface FailedCall {
  readonly formula: SealedFormula;
  readonly core: Int32Array;
  /** The clause that negates the core, unless the core holds a literal with its negation. */
  readonly id: number | undefined;
}

/** A formula that ends with a unit clause for each assumption of the core, and its proof. */
export interface CutProof {
  readonly formula: Formula;
  readonly proof: TrimmedProof;
}

const NOTHING = new Int32Array(0);
const STEPS_BETWEEN_PAUSES = 1 << 12;

export class History {
  /**
   * Entry `id - 1` is for the clause with that id. A lemma's holds its literals and hints, and its tag is the
   * number of literals. An input's is empty, and its tag is its negated position among the inputs.
   */
  private readonly steps = new ListLog();
  private inputs = 0;

  /** Variables from `firstExtension` on are the engine's own. */
  constructor(private readonly firstExtension: number) {}

  /** Takes the clauses by which the formula has grown. */
  extend({ clauseCount }: SealedFormula): void {
    while (this.inputs < clauseCount) this.steps.push(NOTHING, -++this.inputs);
  }

  /** Takes the lemmas of a step log, whose ids must be the next ones. */
  take(log: Int32Array): void {
    if (this.steps.bytes >= MAX_LOG_BYTES)
      throw new LimitError(`the kept proof steps pass the limit of ${MAX_LOG_BYTES / 2 ** 30} GiB`);
    readStepLog(log, {
      add: (_id, { byteOffset, length }, hints) =>
        this.steps.push(new Int32Array(log.buffer, byteOffset, length + hints.length), length),
      delete() {},
    });
  }

  /** Cuts out the call's proof, and has a fresh kernel check it from just the clauses that it uses. */
  *proofOf(claim: FailedCall): Generator<void, CutProof, void> {
    const { formula, proof } = yield* this.cut(claim);
    const checker = new Checker(SealedFormula.of(formula), "js");
    yield* proof.confirm(checker);
    yield* checker.refute();
    return { formula, proof };
  }

  /** Like `proofOf`, but the check is left to the caller. */
  *cut(claim: FailedCall): Generator<void, CutProof, void> {
    const { core, id: finalId } = claim;
    const formula = withUnits(claim.formula.copy(), core);
    const buffer = new StepBuffer("earliest first");
    const newIds = new Map<number, number>();
    const newId = (id: number): number =>
      id < 0 ? -newId(-id) : (newIds.get(id) ?? -this.steps.tag(id - 1));
    let lastVariable = formula.maxVariable;
    const extensions = new ExtensionNames(this.firstExtension, () => {
      if (lastVariable < MAX_VARIABLE) return ++lastVariable;
      throw new LimitError(`the proof's extension variables pass the limit of ${MAX_VARIABLE} variables`);
    });
    const nextId = (): number => formula.clauseCount + newIds.size + 1;

    for (const id of finalId === undefined ? NOTHING : yield* this.lemmasBehind(finalId)) {
      const words = this.steps.items(id - 1);
      const size = this.steps.tag(id - 1);
      buffer.push(nextId(), extensions.rename(words.slice(0, size)), words.subarray(size).map(newId));
      newIds.set(id, nextId());
      if (newIds.size % STEPS_BETWEEN_PAUSES === 0) yield;
    }
    if (core.length > 0) {
      const units = core.map((_, index) => claim.formula.clauseCount + index + 1);
      buffer.push(
        nextId(),
        NOTHING,
        finalId === undefined ? units : Int32Array.from([...units, newId(finalId)]),
      );
    }
    return { formula, proof: yield* TrimmedProof.of(buffer, formula.clauseCount, false) };
  }

  /** The ids of `last` and of the lemmas that it depends on, ascending. */
  private *lemmasBehind(last: number): Generator<void, Int32Array, void> {
    const isMet = new Uint8Array(last + 1);
    const lemmas = new IntList();
    const meet = (id: number): void => {
      if (isMet[id] === 0 && this.steps.tag(id - 1) >= 0) lemmas.push(id);
      isMet[id] = 1;
    };
    meet(last);
    for (let next = 0; next < lemmas.size; next++) {
      const words = this.steps.items(lemmas.items[next] - 1);
      for (let at = this.steps.tag(lemmas.items[next] - 1); at < words.length; at++)
        meet(Math.abs(words[at]));
      if ((next + 1) % STEPS_BETWEEN_PAUSES === 0) yield;
    }
    return lemmas.copy().sort();
  }
}

function withUnits(formula: Formula, units: Int32Array): Formula {
  const literals = new Int32Array(formula.literals.length + 2 * units.length);
  literals.set(formula.literals);
  for (const [index, unit] of units.entries()) literals[formula.literals.length + 2 * index] = unit;
  const maxVariable = units.reduce((highest, unit) => Math.max(highest, Math.abs(unit)), formula.maxVariable);
  return { ...formula, literals, maxVariable, clauseCount: formula.clauseCount + units.length };
}
