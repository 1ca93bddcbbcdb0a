// Joins the step logs of several engines into one proof. Each engine numbers its lemmas on from the
// formula's last clause, and may cite the formula and its own earlier lemmas, but no other engine's.
// Its extension variables are its own too, and get new numbers here.
//
// A step is renumbered, then checked, and only then written. So whatever an engine sends, the proof
// holds only what the kernel has accepted, and stays valid if that engine is dropped.

import { LimitError } from "../../base/errors.js";
import type { ProofFormat } from "../../proof/steps/detect.js";
import { EXTENSION_RANGE, hasRoomForExtensions, NO_EXTENSIONS } from "../../proof/steps/extensions.js";
import { ProofWriter } from "../../proof/steps/proof-writer.js";
import type { LratChecker } from "../feed/lrat-checker.js";
import type { Refutation, SealedFormula } from "../kernel/index.js";
import { Refusal } from "../kernel/index.js";
import { ExtensionNames } from "./extension-names.js";

const MAX_ID = 2 ** 31 - 1;

export class Stitcher {
  /** Once the empty clause is in, nothing more may be added. */
  isRefuted = false;
  private latestId: number;
  private readonly output: ProofWriter | undefined;
  /** Marks the variables of the lemma being examined. All are 0 between steps. */
  private marks: Uint8Array;
  private readonly firstExtension: number;
  private extensions = 0;

  constructor(
    readonly formula: SealedFormula,
    private readonly kernel: LratChecker,
    format?: ProofFormat,
    allowsRat = false,
  ) {
    this.firstExtension =
      allowsRat && hasRoomForExtensions(formula.maxVariable) ? EXTENSION_RANGE : NO_EXTENSIONS;
    this.latestId = formula.clauseCount;
    this.marks = new Uint8Array(formula.maxVariable + 1);
    this.output = format && new ProofWriter(format, formula.clauseCount);
  }

  /** For one engine's lemmas. */
  newExtensionNames(): ExtensionNames {
    return new ExtensionNames(this.firstExtension, () => this.formula.maxVariable + ++this.extensions);
  }

  /** Returns the lemma's id, or throws a Refusal and leaves the proof as it was. It may overwrite the lemma. */
  add(lemma: Int32Array, hints: Int32Array, extensions?: ExtensionNames): number {
    const { kernel } = this;
    const id = this.latestId + 1;
    if (id > MAX_ID) throw new LimitError("the run has used up its 2,147,483,647 clause ids");
    const stray = lemma.find((literal) => !this.isKnown(Math.abs(literal), extensions));
    if (stray !== undefined) throw new Refusal(`${stray} is no literal of the formula`);
    const mayBeRat = extensions?.isExtension(Math.abs(lemma[0]));
    if (!mayBeRat && hints.some((hint) => hint < 0)) throw new Refusal("it has the hints of a RAT step");
    this.requireDistinct(extensions?.rename(lemma) ?? lemma);
    const { ratLemmas } = kernel;
    kernel.add(id, lemma, hints);
    // RAT on a variable of the formula is sound, but could spoil the steps of another engine.
    if (kernel.ratLemmas > ratLemmas && !mayBeRat && kernel.delete(id)) throw new Refusal("it is only RAT");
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

  private isKnown(variable: number, extensions?: ExtensionNames): boolean {
    return (
      (variable > 0 && variable <= this.formula.maxVariable) || extensions?.isExtension(variable) === true
    );
  }

  /** The kernel would take tautologies and repeats, but not every outside checker does. */
  private requireDistinct(lemma: Int32Array): void {
    const highest = this.formula.maxVariable + this.extensions;
    if (highest >= this.marks.length) this.marks = new Uint8Array(highest + this.extensions + 1);
    let at = 0;
    for (; at < lemma.length; at++) {
      const variable = Math.abs(lemma[at]);
      if (this.marks[variable] !== 0) break;
      this.marks[variable] = 1;
    }
    for (let marked = 0; marked < at; marked++) this.marks[Math.abs(lemma[marked])] = 0;
    if (at < lemma.length) throw new Refusal(`it has the variable ${Math.abs(lemma[at])} twice`);
  }
}
