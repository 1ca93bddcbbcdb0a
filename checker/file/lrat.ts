// Feeds the kernel the steps of an LRAT file as its bytes arrive, up to the empty clause.

import { StepReader } from "../../proof/steps/reader.js";
import type { Encoding, LratSink, Numbers } from "../../proof/steps/sinks.js";
import type { LratKernel } from "../kernel/index.js";
import { Refusal } from "../kernel/index.js";
import { ProofRefusal } from "./refusals.js";
import type { StepSettings } from "./step-check.js";
import { StepCheck } from "./step-check.js";

export class LratCheck extends StepCheck implements LratSink {
  protected readonly reader: StepReader;

  /** `recorder` hears of each step that the kernel has taken. */
  constructor(
    private readonly kernel: LratKernel,
    encoding: Encoding,
    protected readonly settings: StepSettings,
    private readonly recorder?: LratSink,
  ) {
    super();
    this.reader = StepReader.lrat(encoding, this);
  }

  get isRefuted(): boolean {
    return this.isComplete;
  }

  add(id: number, literals: Int32Array, hints: Numbers): void {
    if (this.isComplete) return;
    this.lookForWitness(literals);
    try {
      this.kernel.add(id, literals, hints);
      if (this.settings.rupOnly && this.kernel.ratLemmas > 0)
        throw new Refusal("it is RAT, but only RUP is allowed", id);
    } catch (error) {
      throw error instanceof Refusal ? ProofRefusal.at(this.place(), error, literals) : error;
    }
    this.recorder?.add(id, literals, hints);
    this.isComplete = literals.length === 0;
  }

  delete(id: number): void {
    if (this.isComplete || this.settings.keepsDeleted) return;
    if (this.kernel.delete(id)) this.recorder?.delete(id);
    else this.noteAbsentDeletion();
  }
}
