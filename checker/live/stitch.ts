// Joins the step logs of several engines into one proof. Each engine numbers its lemmas on from the
// formula's last clause, and may cite the formula and its own earlier lemmas, but no other engine's.
//
// A step is renumbered, then checked, and only then written. So whatever an engine sends, the proof
// holds only what the kernel has accepted, and stays valid if that engine is dropped.

import { LimitError } from "../../base/errors.js";
import type { ProofFormat } from "../../proof/steps/detect.js";
import { ProofWriter } from "../../proof/steps/proof-writer.js";
import type { LratKernel, Refutation, SealedFormula } from "../kernel/index.js";
import { Refusal } from "../kernel/index.js";

const MAX_ID = 2 ** 31 - 1;

export class Stitcher {
  /** Once the empty clause is in, nothing more may be added. */
  isRefuted = false;
  private latestId: number;
  private readonly output: ProofWriter | undefined;
  /** Marks the variables of the lemma being examined. All are 0 between steps. */
  private readonly marks: Uint8Array;

  constructor(
    readonly formula: SealedFormula,
    private readonly kernel: LratKernel,
    format?: ProofFormat,
  ) {
    this.latestId = formula.clauseCount;
    this.marks = new Uint8Array(formula.maxVariable + 1);
    this.output = format && new ProofWriter(format, formula.clauseCount);
  }

  /** Returns the lemma's id, or throws a Refusal and leaves the proof as it was. */
  add(lemma: Int32Array, hints: Int32Array): number {
    const { kernel } = this;
    const id = this.latestId + 1;
    if (id > MAX_ID) throw new LimitError("the run has used up its 2,147,483,647 clause ids");
    this.requirePlain(lemma);
    const { ratLemmas } = kernel;
    kernel.add(id, lemma, hints);
    // A RAT step is sound, but no engine makes one, and not every outside checker takes it.
    if (kernel.ratLemmas > ratLemmas && kernel.delete(id)) throw new Refusal("it is only RAT");
    this.output?.add(id, lemma, hints);
    this.isRefuted = lemma.length === 0;
    this.latestId = id;
    return id;
  }

  delete(id: number): void {
    if (!this.isRefuted && this.kernel.delete(id)) this.output?.delete(id);
  }

  conclude(): Refutation {
    return this.kernel.conclude();
  }

  /** The bytes since the last call, lent until the next step. */
  takeBytes(): Uint8Array {
    return this.output?.take() ?? new Uint8Array(0);
  }

  /** The kernel would take new variables, tautologies and repeats, but not every outside checker does. */
  private requirePlain(lemma: Int32Array): void {
    const { marks } = this;
    let at = 0;
    for (; at < lemma.length; at++) {
      const variable = Math.abs(lemma[at]);
      if (variable === 0 || variable >= marks.length || marks[variable] !== 0) break;
      marks[variable] = 1;
    }
    for (let marked = 0; marked < at; marked++) marks[Math.abs(lemma[marked])] = 0;
    if (at === lemma.length) return;
    const variable = Math.abs(lemma[at]);
    if (variable === 0 || variable >= marks.length)
      throw new Refusal(`${lemma[at]} is no literal of the formula`);
    throw new Refusal(`it has the variable ${variable} twice`);
  }
}
