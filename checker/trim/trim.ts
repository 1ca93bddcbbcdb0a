// Cuts a proof down to what its last step rests on, and deletes each clause after its last use.

import { IntList } from "../../base/int-list.js";
import type { Task } from "../../base/task.js";
import { hintCount, hintsStart, idOf, lemmaEnd } from "../../proof/steps/layout.js";
import { lemmaAt, witnessAt } from "../../proof/steps/log-reader.js";
import { kindOf, Witnesses } from "../../proof/steps/witness.js";
import type { BatchReport, Checker } from "../feed/checker.js";
import { refusalAt } from "../feed/refusals.js";
import type { StepBuffer } from "./step-buffer.js";

/** The arrays are lent for the duration of the call. */
export interface ProofSink {
  add(id: number, literals: Int32Array, hints: Int32Array, witness: Int32Array): void;
  delete(id: number): void;
}

const END_OF_STEP = 0;

export class TrimmedProof {
  /** The number of steps that are left. */
  lemmas = 0;
  /** The number of hints in them. */
  hints = 0;
  /** The strongest that they have. */
  witnesses = Witnesses.None;
  /** The ids of the steps that `confirm` found to be RAT or SR, and not RUP. */
  readonly ratIds: number[] = [];
  /** By id: 1 if the clause is left. */
  private readonly isUsed: Uint8Array;
  /** For each step, latest first: END_OF_STEP, then the clauses that no later step cites. */
  private readonly lastUses = new IntList();

  private constructor(
    private readonly buffer: StepBuffer,
    private readonly inputClauses: number,
  ) {
    this.isUsed = new Uint8Array(Math.max(buffer.highestId, inputClauses) + 1);
  }

  /** With `keepsAll`, no step is cut. Pauses now and then. */
  static *of(buffer: StepBuffer, inputClauses: number, keepsAll: boolean): Task<TrimmedProof> {
    const proof = new TrimmedProof(buffer, inputClauses);
    const { isUsed, lastUses } = proof;
    function use(id: number): void {
      if (isUsed[id] === 0) lastUses.push(id);
      isUsed[id] = 1;
    }
    yield* buffer.read("latest first", (page, at) => {
      const id = idOf(page, at);
      if (isUsed[id] === 0 && !keepsAll && proof.lemmas > 0) return;
      proof.lemmas++;
      proof.hints += hintCount(page, at);
      proof.witnesses = Math.max(proof.witnesses, kindOf(witnessAt(page, at)));
      lastUses.push(END_OF_STEP);
      use(id);
      for (let hint = hintsStart(page, at), end = lemmaEnd(page, at); hint < end; hint++)
        use(Math.abs(page[hint]));
    });
    return proof;
  }

  get highestId(): number {
    return this.isUsed.length - 1;
  }

  uses(id: number): boolean {
    return this.isUsed[id] === 1;
  }

  /** How many of the ids from `first` to `last` are used. */
  countUsed(first: number, last: number): number {
    const { isUsed } = this;
    let count = 0;
    for (let id = isUsed.indexOf(1, first); id >= 0 && id <= last; id = isUsed.indexOf(1, id + 1)) count++;
    return count;
  }

  /** The ids of the formula's clauses that are used. */
  core(): Int32Array {
    const ids = new IntList();
    // The core of a large formula is mostly sparse, and `indexOf` passes quickly over the gaps.
    const isUsed = this.isUsed.subarray(0, this.inputClauses + 1);
    for (let id = isUsed.indexOf(1, 1); id >= 0; id = isUsed.indexOf(1, id + 1)) ids.push(id);
    return ids.view();
  }

  /** Gives a fresh checker the core, and has it check the steps. */
  *confirm(checker: Checker, onProgress?: (share: number) => void): Task<void> {
    yield* checker.loadOnly(this.core());
    const sink: ProofSink = {
      add: (id, literals, hints, witness) => checker.batch.add(id, literals, hints, witness),
      delete: (id) => checker.batch.delete(id),
    };
    yield* this.submit(checker, sink, onProgress);
  }

  /** Like `confirm`, for a checker whose formula is just the clauses with these ids. They must include the core. */
  *confirmCore(checker: Checker, ids: readonly number[]): Task<void> {
    const newIds = new Int32Array(this.highestId + 1).map((_, id) => id);
    for (const [index, id] of ids.entries()) newIds[id] = index + 1;
    const renamed = (hint: number): number => (hint < 0 ? -newIds[-hint] : newIds[hint]);
    yield* checker.load();
    yield* this.submit(checker, {
      add: (id, literals, hints, witness) => checker.batch.add(id, literals, hints.map(renamed), witness),
      delete: (id) => checker.batch.delete(newIds[id]),
    });
  }

  private *submit(checker: Checker, sink: ProofSink, onProgress?: (share: number) => void): Task<void> {
    const hear = ({ log, fault, ratSteps }: BatchReport): void => {
      for (const at of ratSteps) this.ratIds.push(idOf(log, at));
      if (!fault) return;
      // A refusal here is our fault and not the user's, so it must not become a verdict.
      throw new Error(`the kernel refused qedsat's own hints: ${refusalAt(log, fault).message}`);
    };
    for (const _ of this.replay(sink)) {
      checker.submit(hear);
      yield* checker.keepUp();
      onProgress?.(checker.checkedLemmas / this.lemmas);
      yield;
    }
    yield* checker.finish();
  }

  /** The sink must start with the core alone: another live clause could be a RAT candidate. */
  replay(sink: ProofSink): Task<void> {
    const { items, size } = this.lastUses;
    let next = size;
    return this.buffer.read("earliest first", (page, at) => {
      if (!this.uses(idOf(page, at))) return;
      const { id, literals, hints, witness } = lemmaAt(page, at);
      sink.add(id, literals, hints, witness);
      // cake_lpr wants the empty clause to be live at the end, and nothing need follow it.
      if (literals.length > 0) while (items[--next] !== END_OF_STEP) sink.delete(items[next]);
    });
  }
}
