// One engine's part in a stitched proof: it maps that engine's clause ids to the proof's.

import { concat } from "../../base/concat.js";
import { IntList } from "../../base/int-list.js";
import * as Step from "../../proof/steps/layout.js";
import type { InPlaceSink } from "../../proof/steps/log-reader.js";
import { walkStepLog } from "../../proof/steps/log-reader.js";
import { Origin } from "../../proof/steps/origin.js";
import { withTechnique } from "../feed/refusals.js";
import { Refusal } from "../kernel/index.js";
import type { ExtensionNames } from "./extension-names.js";
import type { Stitcher } from "./stitch.js";

export const DELETED = 0;

/** Once `take` has thrown a Refusal, it must not be called again. */
export class WorkerProof implements InPlaceSink {
  /** The proof's id for each of the engine's lemmas, in their order. */
  private readonly ids = new IntList();
  /** The start of a step that the last fragment cut short. */
  private rest: Int32Array = new Int32Array(0);
  private readonly extensions: ExtensionNames;

  constructor(
    private readonly proof: Stitcher,
    private readonly name: string,
  ) {
    this.extensions = proof.newExtensionNames();
  }

  /** Takes the next words of the engine's log, and overwrites them. */
  take(fragment: Int32Array): void {
    const log = this.rest.length === 0 ? fragment : concat(Int32Array, [this.rest, fragment]);
    try {
      this.rest = log.slice(walkStepLog(log, this));
    } finally {
      // The steps before a malformed one may be invalid too, and the next batch is another engine's.
      this.proof.submit(this.name);
    }
    if (this.rest.length < Step.HEADER_WORDS || this.proof.isRefuted) return;
    if (Step.hasWitness(this.rest, 0)) throw new Refusal("it has a witness", Step.idOf(this.rest, 0));
    const [size, hints] = [Step.literalCount(this.rest, 0), Step.hintCount(this.rest, 0)];
    // A RUP step assigns each variable at most once, and a RAT step has two hints for each literal at most.
    const variables = this.proof.formula.maxVariable + this.extensions.count + 1;
    if (size < 0 || hints < 0 || size + hints > 5 * variables)
      throw new Refusal(`no step has ${size} literals and ${hints} hints`, Step.idOf(this.rest, 0));
  }

  /** The proof's id for one of the engine's live clauses. */
  idOf(id: number): number {
    const found = this.liveIdOf(id);
    if (found === DELETED) throw new Refusal(`it cites clause ${id}, which is not live`);
    return found;
  }

  /** The same, or DELETED. */
  liveIdOf(id: number): number {
    const index = id - this.proof.formula.clauseCount - 1;
    return index < 0 ? Math.max(id, DELETED) : index < this.ids.size ? this.ids.items[index] : DELETED;
  }

  addAt(log: Int32Array, at: number): void {
    if (this.proof.isRefuted) return;
    const origin = Step.originOf(log, at);
    const id = Step.idOf(log, at);
    const hints = Step.hintsStart(log, at);
    const end = Step.lemmaEnd(log, at);
    try {
      if (id !== this.proof.formula.clauseCount + this.ids.size + 1)
        throw new Refusal("its id is not the next one");
      if (origin < 0) throw new Refusal("it names no technique");
      if (Step.hasWitness(log, at)) throw new Refusal("it has a witness");
      // An import's last hint is an id of the stitched proof already.
      const isImport = origin === Origin.imported && end > hints;
      const hasCandidates =
        this.renumber(log, hints, isImport ? end - 1 : end) || (isImport && log[end - 1] < 0);
      if (hasCandidates && !this.extensions.isExtension(Math.abs(Step.pivotOf(log, at))))
        throw new Refusal("it has the hints of a RAT step");
      this.ids.push(this.proof.append(log, at, this.extensions));
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(withTechnique(error, origin), id) : error;
    }
  }

  /** Renumbers the hints in place. Returns whether any is a RAT candidate. */
  private renumber(log: Int32Array, start: number, end: number): boolean {
    const { items, size } = this.ids;
    const firstLemma = this.proof.formula.clauseCount + 1;
    let hasCandidates = false;
    for (let at = start; at < end; at++) {
      const hint = log[at];
      const index = (hint - firstLemma) | 0;
      // All ones for a clause of the formula. Those alternate with lemmas, so a branch would be mispredicted.
      const isInput = index >> 31;
      const id = index < size ? (hint & isInput) | (items[index & ~isInput] & ~isInput) : DELETED;
      if (id > 0) log[at] = id;
      else {
        log[at] = Math.sign(hint) * this.idOf(Math.abs(hint));
        hasCandidates = true;
      }
    }
    return hasCandidates;
  }

  /** The formula's clauses stay, since the other engines may still need them. */
  delete(id: number): void {
    const index = id - this.proof.formula.clauseCount - 1;
    if (index < 0 || this.proof.isRefuted) return;
    this.proof.delete(this.idOf(id));
    this.ids.items[index] = DELETED;
  }
}
