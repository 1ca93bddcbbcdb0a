// Enters the steps of an LRAT file in a buffer, under dense ids that are never used twice.

import { LimitError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import type { StepBuffer } from "../trim/step-buffer.js";
import type { ProofSink } from "../trim/trim.js";

const MAX_DENSE_ID = 2 ** 31 - 2;
const NOT_LIVE = 0;

export class Recorder implements ProofSink {
  /** The dense ids of the live lemmas. The formula's clauses keep theirs. */
  private readonly denseIds = new Map<number, number>();
  private readonly isDeletedInput: Uint8Array;
  private latestId: number;
  private readonly hints = new IntList();

  constructor(
    private readonly buffer: StepBuffer,
    inputClauses: number,
  ) {
    this.isDeletedInput = new Uint8Array(inputClauses + 1);
    this.latestId = inputClauses;
  }

  add(id: number, literals: Int32Array, hints: Int32Array, witness: Int32Array): void {
    if (this.latestId === MAX_DENSE_ID)
      throw new LimitError(`only proofs of up to ${MAX_DENSE_ID} clauses can be trimmed`);
    this.hints.size = 0;
    for (let index = 0; index < hints.length; index++) {
      // The kernel stops at the conflict, so the hints after it need not be live.
      const isOwnGroup = witness.length > 0 && hints[index] === -id;
      const cited = isOwnGroup ? this.latestId + 1 : this.denseId(Math.abs(hints[index]));
      if (cited !== NOT_LIVE) this.hints.push(hints[index] < 0 ? -cited : cited);
    }
    this.denseIds.set(id, ++this.latestId);
    this.buffer.push(this.latestId, literals, this.hints.view(), witness);
  }

  delete(id: number): void {
    if (!this.denseIds.delete(id)) this.isDeletedInput[id] = 1;
  }

  private denseId(id: number): number {
    const isLiveInput = id < this.isDeletedInput.length && this.isDeletedInput[id] === 0;
    return isLiveInput ? id : (this.denseIds.get(id) ?? NOT_LIVE);
  }
}
