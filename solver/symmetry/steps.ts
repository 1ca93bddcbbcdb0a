// The proof steps of symmetry breaking, as pages of a log. Their ids follow those of the formula's clauses.

import { StepLog } from "../../proof/steps/log.js";
import { ORIGIN_COUNT, type Origin } from "../../proof/steps/origin.js";
import { TRUE_IMAGE } from "../../proof/steps/witness.js";
import { IntStack } from "../../wasm/int-stack.js";
import { isNegative, variableOf } from "../state/literal.js";

const PAGE_WORDS = 1 << 16;

export class Steps {
  /** The next step's. */
  readonly hints = new IntStack();
  /** The next step's, in the formula's literals. */
  private readonly witness = new IntStack();
  readonly byOrigin = new Float64Array(ORIGIN_COUNT);
  words = 0;
  private readonly pages: Int32Array[] = [];
  private readonly log = new StepLog();
  private readonly lemma = new IntStack();

  constructor(
    /** By variable: its number in the formula. */
    private readonly externals: Int32Array,
    public latestId: number,
  ) {}

  external(literal: number): number {
    return (isNegative(literal) ? -1 : 1) * this.externals[variableOf(literal)];
  }

  /** Without an image, the next step's witness makes the literal true. */
  map(literal: number, image?: number): void {
    this.witness.push(this.external(literal));
    this.witness.push(image === undefined ? TRUE_IMAGE : this.external(image));
  }

  /** Returns the lemma's id. */
  derive(literals: readonly number[], origin: Origin): number {
    const { log, lemma, witness, hints } = this;
    const before = log.words.size;
    lemma.clear();
    for (const literal of literals) lemma.push(this.external(literal));
    if (witness.size > 0) log.deriveByWitness(++this.latestId, lemma, witness, hints, origin);
    else log.derive(++this.latestId, lemma, hints, origin);
    witness.clear();
    hints.clear();
    this.byOrigin[origin]++;
    this.words += log.words.size - before;
    if (log.words.size >= PAGE_WORDS) this.closePage();
    return this.latestId;
  }

  finish(): Int32Array[] {
    this.closePage();
    return this.pages;
  }

  private closePage(): void {
    this.pages.push(this.log.words.view().slice());
    this.log.words.clear();
  }
}
