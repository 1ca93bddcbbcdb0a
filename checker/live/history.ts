// Keeps the steps of an incremental run, whose input clauses and lemmas take ids in turn, so that
// any of its refutations can be cut out and numbered the way that LRAT wants: inputs first.

import { concat } from "../../base/concat.js";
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

/** What one call showed: no model of `formula` holds all of `core`, and satisfies its constraint. */
export interface FailedCall {
  readonly formula: SealedFormula;
  readonly core: Int32Array;
  /** The clause that negates the core, unless the core holds a literal with its negation. */
  readonly id?: number | undefined;
  /** In place of `id`, if the constraint is needed: the clauses that make it false, in the order of propagation. */
  readonly hints?: Int32Array | undefined;
}

/** A formula that ends with the call's constraint and a unit clause for each assumption of the core, and its proof. */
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
    const { core, hints } = claim;
    const cited = hints ?? (claim.id === undefined ? NOTHING : Int32Array.of(claim.id));
    const formula = withAssumed(claim.formula, core);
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

    for (const id of yield* this.lemmasBehind(cited)) {
      const words = this.steps.items(id - 1);
      const size = this.steps.tag(id - 1);
      buffer.push(nextId(), extensions.rename(words.slice(0, size)), words.subarray(size).map(newId));
      newIds.set(id, nextId());
      if (newIds.size % STEPS_BETWEEN_PAUSES === 0) yield;
    }
    if (core.length > 0 || hints) {
      const units = core.map((_, index) => formula.clauseCount - core.length + index + 1);
      const constraint = hints ? [claim.formula.clauseCount + 1] : [];
      buffer.push(nextId(), NOTHING, Int32Array.from([...units, ...cited.map(newId), ...constraint]));
    }
    return { formula, proof: yield* TrimmedProof.of(buffer, formula.clauseCount, false) };
  }

  /** The ids of the lemmas among these clauses, and of those that they depend on, ascending. */
  private *lemmasBehind(cited: Int32Array): Generator<void, Int32Array, void> {
    const isMet = new Uint8Array(cited.reduce((last, id) => Math.max(last, id), 0) + 1);
    const lemmas = new IntList();
    const meet = (id: number): void => {
      if (isMet[id] === 0 && this.steps.tag(id - 1) >= 0) lemmas.push(id);
      isMet[id] = 1;
    };
    for (const id of cited) meet(id);
    for (let next = 0; next < lemmas.size; next++) {
      const words = this.steps.items(lemmas.items[next] - 1);
      for (let at = this.steps.tag(lemmas.items[next] - 1); at < words.length; at++)
        meet(Math.abs(words[at]));
      if ((next + 1) % STEPS_BETWEEN_PAUSES === 0) yield;
    }
    return lemmas.copy().sort();
  }
}

function withAssumed(sealed: SealedFormula, core: Int32Array): Formula {
  const formula = sealed.copy();
  const constraint = sealed.constraint();
  const clauses = [...(constraint ? [[...constraint]] : []), ...Array.from(core, (literal) => [literal])];
  const words = Int32Array.from(clauses.flatMap((clause) => [...clause, 0]));
  return {
    ...formula,
    literals: concat(Int32Array, [formula.literals, words]),
    maxVariable: words.reduce((highest, word) => Math.max(highest, Math.abs(word)), formula.maxVariable),
    clauseCount: formula.clauseCount + clauses.length,
  };
}
