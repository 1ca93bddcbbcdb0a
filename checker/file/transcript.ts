// Copies a proof step for step into the binary encoding, where no layout can mislead an outside
// checker, and notes the traits that some checkers cannot take. It judges nothing.

import type { ProofFormat } from "../../proof/formats.js";
import { hasHints, hasWitnesses, isSr } from "../../proof/formats.js";
import type { Formula } from "../../proof/formula.js";
import { additionMark, Encoder } from "../../proof/steps/encoder.js";
import { takeBytes } from "../../proof/steps/proof-writer.js";
import { StepReader } from "../../proof/steps/reader.js";
import type { Numbers } from "../../proof/steps/sinks.js";
import { splitWitness } from "../../proof/steps/witness.js";
import { InputClauses } from "../trim/input-clauses.js";

export type Trait = "RAT steps" | "repeated literals" | "tautologies" | "ids out of order" | "huge ids";

/** Outside checkers index an array by id, so they pay for each id that is skipped. */
const MAX_SKIPPED_IDS = 1 << 20;
const MAX_ENCODED_ID = 2 ** 31 - 1;

export class Transcript {
  /** Traits are noted only for LRAT. If they include "huge ids", the copy is unusable. */
  readonly traits = new Set<Trait>();
  /** Whether the empty clause has been copied. Later steps are dropped. */
  isComplete = false;
  private readonly reader: StepReader;
  private readonly encoder: Encoder;
  private readonly seen = new Set<number>();
  private clauses: number;
  private latestId: number;

  constructor(
    formula: Formula,
    private readonly format: ProofFormat,
  ) {
    const { encoding } = format;
    this.encoder = new Encoder(true, additionMark(isSr(format), hasHints(format)));
    this.clauses = formula.clauseCount;
    this.latestId = formula.clauseCount;
    if (!hasHints(format)) {
      this.reader = StepReader.drat(
        encoding,
        {
          add: (literals) => this.addLemma(literals),
          delete: (literals) => this.copyDeletion(literals),
        },
        isSr(format),
      );
      return;
    }
    this.reader = StepReader.lrat(
      encoding,
      {
        add: (id, literals, hints) => this.addStep(id, literals, hints),
        // A higher id names no clause, unless the proof has huge ids and the copy is unusable anyway.
        delete: (id) => id <= MAX_ENCODED_ID && this.copyDeletion([id]),
      },
      isSr(format),
    );
    const inputs = new InputClauses(formula);
    for (let id = 1; id <= inputs.count; id++) this.noteRepeats(inputs.get(id));
  }

  /** A call without bytes marks the end of the proof. Throws a FormatError, as a reader does. */
  push(bytes?: Uint8Array): void {
    if (bytes) this.reader.push(bytes);
    else this.reader.finish();
  }

  /** Valid until the next `push`. */
  take(): Uint8Array {
    return takeBytes(this.encoder);
  }

  private addLemma(literals: Int32Array): void {
    if (this.isComplete) return;
    this.encoder.markAddition();
    this.copyList(literals);
    this.isComplete = literals.length === 0;
  }

  private addStep(id: number, numbers: Int32Array, hints: Numbers): void {
    if (this.isComplete) return;
    const { traits } = this;
    const literals = hasWitnesses(this.format) ? splitWitness(numbers).literals : numbers;
    this.noteRepeats(literals);
    if (literals.some((literal) => this.seen.has(-literal))) traits.add("tautologies");
    else if (literals.length > 0 && (hints.length === 0 || hints.some((hint) => hint < 0)))
      traits.add("RAT steps");
    if (id <= this.latestId) traits.add("ids out of order");
    if (id > Math.min(2 * ++this.clauses + MAX_SKIPPED_IDS, MAX_ENCODED_ID) || hints instanceof Float64Array)
      traits.add("huge ids");
    this.latestId = id;
    this.encoder.markAddition();
    this.encoder.number(id | 0);
    this.copyList(numbers);
    this.copyList(hints);
    this.isComplete = literals.length === 0;
  }

  private copyDeletion(numbers: ArrayLike<number>): void {
    if (this.isComplete) return;
    this.encoder.markDeletionAfter(this.latestId | 0);
    this.copyList(numbers);
  }

  private copyList(numbers: ArrayLike<number>): void {
    for (let index = 0; index < numbers.length; index++) this.encoder.number(numbers[index] | 0);
    this.encoder.number(0);
  }

  private noteRepeats(literals: Int32Array): void {
    this.seen.clear();
    for (const literal of literals) this.seen.add(literal);
    if (this.seen.size < literals.length) this.traits.add("repeated literals");
  }
}
