// One engine's part in a stitched proof: it maps that engine's clause ids to the proof's.

import { concat } from "../../base/concat.js";
import { IntList } from "../../base/int-list.js";
import { LOG_HEADER_WORDS } from "../../proof/steps/log.js";
import type { LogSink } from "../../proof/steps/log-reader.js";
import { readStepLog } from "../../proof/steps/log-reader.js";
import { Refusal } from "../kernel/index.js";
import { withTechnique } from "./check-log.js";
import type { ExtensionNames } from "./extension-names.js";
import type { Stitcher } from "./stitch.js";

const DELETED = 0;

/** Once `take` has thrown a Refusal, it must not be called again. */
export class WorkerProof implements LogSink {
  /** The proof's id for each of the engine's lemmas, in their order. */
  private readonly ids = new IntList();
  /** The start of a step that the last fragment cut short. */
  private rest: Int32Array = new Int32Array(0);
  private readonly extensions: ExtensionNames;

  constructor(private readonly proof: Stitcher) {
    this.extensions = proof.newExtensionNames();
  }

  /** Takes the next words of the engine's log, and overwrites them. */
  take(fragment: Int32Array): void {
    const log = this.rest.length === 0 ? fragment : concat(Int32Array, [this.rest, fragment]);
    this.rest = log.slice(readStepLog(log, this));
    if (this.rest.length < LOG_HEADER_WORDS || this.proof.isRefuted) return;
    const [, id, size, hints] = this.rest;
    // A RUP step assigns each variable at most once, and a RAT step has two hints for each literal at most.
    const variables = this.proof.formula.maxVariable + this.extensions.count + 1;
    if (size < 0 || hints < 0 || size + hints > 5 * variables)
      throw new Refusal(`no step has ${size} literals and ${hints} hints`, id);
  }

  /** The proof's id for one of the engine's live clauses. */
  idOf(id: number): number {
    const index = id - this.proof.formula.clauseCount - 1;
    const found = index < 0 ? id : index < this.ids.size ? this.ids.items[index] : DELETED;
    if (found <= DELETED) throw new Refusal(`it cites clause ${id}, which is not live`);
    return found;
  }

  add(id: number, literals: Int32Array, hints: Int32Array, origin: number): void {
    if (this.proof.isRefuted) return;
    try {
      if (id !== this.proof.formula.clauseCount + this.ids.size + 1)
        throw new Refusal("its id is not the next one");
      for (let at = 0; at < hints.length; at++)
        hints[at] = hints[at] < 0 ? -this.idOf(-hints[at]) : this.idOf(hints[at]);
      this.ids.push(this.proof.add(literals, hints, this.extensions));
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(withTechnique(error, origin), id) : error;
    }
  }

  /** The formula's clauses stay, since the other engines may still need them. */
  delete(id: number): void {
    const index = id - this.proof.formula.clauseCount - 1;
    if (index < 0 || this.proof.isRefuted) return;
    this.proof.delete(this.idOf(id));
    this.ids.items[index] = DELETED;
  }
}
