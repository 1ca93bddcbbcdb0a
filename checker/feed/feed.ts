// Encodes a formula and step logs for a kernel, and has it make room for them. Nothing in this folder is trusted.

import type { Task } from "../../base/task.js";
import { DELETION_WORDS, isDeletion, isWholeLemma } from "../../proof/steps/layout.js";
import type { Build } from "../../wasm/load.js";
import type { Fault, Kernels, SealedFormula } from "../kernel/index.js";
import { clausesAt } from "../kernel/index.js";
import { MAX_STORE_WORDS } from "./encoder/allocator.js";
import type { EncoderHandle } from "./encoder/host.js";
import { startEncoder } from "./encoder/host.js";
import { CUT_SHORT, ID_TAKEN, takenId } from "./refusals.js";

const WORDS_BETWEEN_PAUSES = 1 << 14;
const CLAUSES_BETWEEN_PAUSES = 1 << 12;
/** Room for the variables that a proof introduces. More than that are merely slower. */
const SPARE_VARIABLES = 1 << 12;

export interface Encoded {
  /** The kernel's words for the steps before the fault. They are valid until the next call. */
  readonly steps: Int32Array;
  /** Where each deletion of a clause stands that is not live. */
  readonly absentDeletions: readonly number[];
  readonly fault: Fault | undefined;
}

/** Gets the words at which some clauses begin in the formula, and the kernel's words for them. Both are lent. */
type LoadCited = (starts: Int32Array, codes: Int32Array) => void;

export class Feed {
  private readonly encoder: EncoderHandle;
  private postponed: { readonly formula: SealedFormula; readonly loadCited: LoadCited } | undefined;
  private buffer: Int32Array<ArrayBuffer> | undefined;
  private reservedWords = 0;
  private reservedIndices = 0;

  constructor(
    private readonly kernel: Pick<Kernels, "reserve">,
    inputClauses: number,
    build: Build,
  ) {
    this.encoder = startEncoder(build, inputClauses);
  }

  /** The kernel's words for the formula's clauses from the word `from` on. Each batch is valid until the next. */
  *encodeClauses(
    formula: SealedFormula,
    from: number,
    firstId: number,
  ): Generator<{ start: number; codes: Int32Array }> {
    const { encoder } = this;
    this.makeRoom(formula, from);
    // A formula that has grown once may do so in each of many calls.
    if (from > 0) this.buffer ??= new Int32Array(WORDS_BETWEEN_PAUSES);
    let [start, id] = [from, firstId];
    for (const literals of formula.clauses(WORDS_BETWEEN_PAUSES, from, this.buffer)) {
      encoder.inbox(literals.length).set(literals);
      id = encoder.encodeInputs(literals.length, id);
      if (id < 0) throw takenId(~id);
      this.reserve();
      yield { start, codes: encoder.inbox(literals.length) };
      start += literals.length;
    }
  }

  /**
   * In place of `encodeClauses` for the first formula, whose ids begin at 1. Each of its clauses goes to `loadCited`
   * when a step or a claim first cites it, before the words of those are returned.
   */
  *postponeClauses(formula: SealedFormula, loadCited: LoadCited): Task<void> {
    const { encoder } = this;
    this.postponed = { formula, loadCited };
    this.makeRoom(formula, 0);
    let start = 0;
    for (const literals of formula.clauses(WORDS_BETWEEN_PAUSES)) {
      encoder.inbox(literals.length).set(literals);
      encoder.postponeInputs(literals.length);
      start += literals.length;
      if (start < formula.length) yield;
    }
  }

  /** Hands over these postponed clauses now, and never another. So the kernel refuses a step that cites another. */
  *handOverOnly(ids: Int32Array): Task<void> {
    for (let first = 0; first < ids.length; first += CLAUSES_BETWEEN_PAUSES) {
      const end = Math.min(first + CLAUSES_BETWEEN_PAUSES, ids.length);
      for (let index = first; index < end; index++) this.encoder.find(ids[index]);
      this.handOverCited();
      if (end < ids.length) yield;
    }
    this.postponed = undefined;
  }

  encode(log: Int32Array): Encoded {
    const { encoder } = this;
    const absentDeletions: number[] = [];
    encoder.inbox(log.length).set(log);
    let end = encoder.encodeSteps(0, log.length);
    while (end + DELETION_WORDS <= log.length && isDeletion(log, end)) {
      absentDeletions.push(end);
      end = encoder.encodeSteps(end + DELETION_WORDS, log.length);
    }
    this.handOverCited();
    this.reserve();
    return {
      steps: encoder.inbox(end),
      absentDeletions,
      fault: end < log.length ? faultAt(log, end) : undefined,
    };
  }

  /** Turns the codes in a fault back into literals. */
  decode(fault: Fault | undefined): Fault | undefined {
    return fault?.clause
      ? { ...fault, clause: fault.clause.map((code) => this.encoder.literalOf(code)) }
      : fault;
  }

  /** The kernel's words for the claim that the assumptions falsify the clause `id`, or else the empty clause. */
  encodeClaim(assumptions: Int32Array, id: number): Int32Array {
    const slot = assumptions.length > 0 ? this.encoder.find(id) : this.encoder.findEmpty();
    this.inboxNegating(assumptions, 1)[assumptions.length] = slot;
    return this.encodedClaim(assumptions.length, assumptions.length + 1);
  }

  /** The same for the claim that the assumptions and these clauses make all of the constraint false. */
  encodeConstraintClaim(assumptions: Int32Array, constraint: Int32Array, hints: Int32Array): Int32Array {
    const literals = assumptions.length + constraint.length;
    const words = this.inboxNegating(assumptions, constraint.length + hints.length);
    words.set(constraint, assumptions.length);
    words.set(hints, literals);
    this.encoder.encodeHints(literals, literals + hints.length);
    return this.encodedClaim(literals, literals + hints.length);
  }

  private inboxNegating(assumptions: Int32Array, moreWords: number): Int32Array {
    const words = this.encoder.inbox(assumptions.length + moreWords);
    for (let at = 0; at < assumptions.length; at++) words[at] = -assumptions[at];
    return words;
  }

  private encodedClaim(literals: number, length: number): Int32Array {
    this.encoder.encodeLiterals(0, literals);
    this.handOverCited();
    this.reserve();
    return this.encoder.inbox(length);
  }

  private handOverCited(): void {
    const { encoder, postponed } = this;
    if (!postponed || encoder.citedStarts().length === 0) return;
    const box = encoder.citedBox();
    const clauses = clausesAt(postponed.formula, encoder.citedStarts(), box.length);
    const { length } = clauses;
    box.set(clauses);
    encoder.encodeCited(length);
    this.reserve();
    postponed.loadCited(encoder.citedStarts(), encoder.citedBox().subarray(0, length));
    encoder.clearCited();
  }

  private makeRoom(formula: SealedFormula, from: number): void {
    this.encoder.widen(Math.min(formula.maxVariable, formula.length) + SPARE_VARIABLES);
    this.reserve(formula.length - from);
  }

  /** Makes room for all slots and codes that have been given out, and for so many words more. */
  private reserve(extraWords = 0): void {
    const words = this.encoder.storeWords() + extraWords;
    const indices = this.encoder.indices();
    if (words <= this.reservedWords && indices <= this.reservedIndices && words < MAX_STORE_WORDS) return;
    if (words >= MAX_STORE_WORDS) throw new RangeError("Array buffer allocation failed");
    // The system lends memory only once it is written, so room to spare costs little.
    if (words > this.reservedWords) this.reservedWords = Math.min(2 * words, MAX_STORE_WORDS);
    if (indices > this.reservedIndices) this.reservedIndices = indices + (this.reservedIndices >> 1);
    this.kernel.reserve(this.reservedWords, this.reservedIndices);
  }
}

function faultAt(log: Int32Array, stepAt: number): Fault {
  return {
    outcome: isWholeLemma(log, stepAt, log.length) ? ID_TAKEN : CUT_SHORT,
    stepAt,
    at: stepAt,
    count: 0,
  };
}
