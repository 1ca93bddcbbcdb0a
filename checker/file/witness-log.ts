// The witnesses of a proof's lemmas, by id. Most lemmas have none, and cost nothing here.

import { IntList } from "../../base/int-list.js";
import { NO_WITNESS } from "../../proof/steps/witness.js";
import { ListLog } from "../trim/list-log.js";

export class WitnessLog {
  private readonly lists = new ListLog();
  private firstId = 0;
  /** By id from the first on: 1 more than the index of its list, or 0. */
  private readonly indices = new IntList();

  get bytes(): number {
    return this.lists.bytes;
  }

  /** The ids must ascend. */
  set(id: number, witness: Int32Array): void {
    if (this.indices.size === 0) this.firstId = id;
    while (this.firstId + this.indices.size < id) this.indices.push(0);
    this.lists.push(witness, id);
    this.indices.push(this.lists.count);
  }

  has(id: number): boolean {
    const offset = id - this.firstId;
    return offset >= 0 && offset < this.indices.size && this.indices.items[offset] !== 0;
  }

  get(id: number): Int32Array {
    return this.has(id) ? this.lists.items(this.indices.items[id - this.firstId] - 1) : NO_WITNESS;
  }
}
