// Carries each thread's best lemmas to the others. A lemma is sent under its id in the stitched proof, and stays live
// there until every thread that it went to has imported it or passed it over.

import { IntList } from "../../base/int-list.js";
import type { Stitcher } from "../../checker/live/stitch.js";
import type { WorkerProof } from "../../checker/live/worker-proof.js";
import { DELETED } from "../../checker/live/worker-proof.js";
import { RECORD_HEADER_WORDS } from "../../solver/search/exchange.js";
import type { Pool } from "../pool.js";

/** A thread that is this many deliveries behind gets no more. */
const MAX_UNIMPORTED = 256;

interface Receiver {
  imported: number;
  /** The ids in each delivery that it has yet to import. */
  readonly deliveries: number[][];
}

export class Relay {
  private readonly receivers = new Map<string, Receiver>();

  constructor(
    private readonly stitcher: Stitcher,
    private readonly pool: Pool,
  ) {}

  /** The worker's steps up to its import of so many deliveries have been stitched. */
  acknowledge(worker: string, imported: number): void {
    const receiver = this.receivers.get(worker) ?? { imported: 0, deliveries: [] };
    this.receivers.set(worker, receiver);
    for (; receiver.imported < imported; receiver.imported++)
      for (const id of receiver.deliveries.shift() ?? []) this.stitcher.unpin(id);
  }

  /** The steps that derive these records' lemmas have been stitched. */
  forward(worker: string, proof: WorkerProof, exported: Int32Array): void {
    const records = new IntList();
    const ids: number[] = [];
    for (let at = 0; at < exported.length; ) {
      const end = at + RECORD_HEADER_WORDS + exported[at + 2];
      const id = proof.liveIdOf(exported[at]);
      if (id !== DELETED) {
        ids.push(id);
        records.push(id);
        for (let word = at + 1; word < end; word++) records.push(exported[word]);
      }
      at = end;
    }
    for (const [name, { deliveries }] of this.receivers) {
      if (name === worker || ids.length === 0 || deliveries.length >= MAX_UNIMPORTED) continue;
      for (const id of ids) this.stitcher.pin(id);
      deliveries.push(ids);
      this.pool.share?.(name, records.copy());
    }
  }
}
