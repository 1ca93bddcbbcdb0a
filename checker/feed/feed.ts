// Encodes a formula and step logs for a kernel, and has it make room for them. Nothing in this folder is trusted.

import { DELETION_WORDS, isDeletion, isWholeLemma } from "../../proof/steps/layout.js";
import type { Build } from "../../wasm/load.js";
import type { Fault, Kernels, SealedFormula } from "../kernel/index.js";
import { MAX_STORE_WORDS } from "./encoder/allocator.js";
import type { EncoderHandle } from "./encoder/host.js";
import { startEncoder } from "./encoder/host.js";
import { CUT_SHORT, ID_TAKEN, takenId } from "./refusals.js";

const WORDS_BETWEEN_PAUSES = 1 << 14;
/** Room for the variables that a proof introduces. More than that are merely slower. */
const SPARE_VARIABLES = 1 << 12;

export interface Encoded {
  /** The kernel's words for the steps before the fault. They are valid until the next call. */
  readonly steps: Int32Array;
  /** Where each deletion of a clause stands that is not live. */
  readonly absentDeletions: readonly number[];
  readonly fault: Fault | undefined;
}

export class Feed {
  private readonly encoder: EncoderHandle;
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
    encoder.widen(Math.min(formula.maxVariable, formula.length) + SPARE_VARIABLES);
    this.reserve(formula.length - from);
    let [start, id] = [from, firstId];
    for (const literals of formula.clauses(WORDS_BETWEEN_PAUSES, from)) {
      encoder.inbox(literals.length).set(literals);
      id = encoder.encodeInputs(literals.length, id);
      if (id < 0) throw takenId(~id);
      this.reserve();
      yield { start, codes: encoder.inbox(literals.length) };
      start += literals.length;
    }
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
    this.reserve();
    return {
      steps: encoder.inbox(end),
      absentDeletions,
      fault: end < log.length ? faultAt(log, end) : undefined,
    };
  }

  /** The kernel's words for the claim that the assumptions falsify the clause `id`, or else the empty clause. */
  encodeClaim(assumptions: Int32Array, id: number): Int32Array {
    const slot = assumptions.length > 0 ? this.encoder.find(id) : this.encoder.findEmpty();
    this.encoder.inbox(assumptions.length + 1).set([...assumptions.map((literal) => -literal), slot]);
    this.encoder.encodeLiterals(0, assumptions.length);
    this.reserve();
    return this.encoder.inbox(assumptions.length + 1);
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
