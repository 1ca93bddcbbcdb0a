// Proof listeners that write steps without hints, as DRAT does, and with them, as LRAT does.
// Between calls the encoder holds whole steps only.

import { IntStack } from "../../wasm/int-stack.js";
import type { Ints } from "../../wasm/target.js";
import type { Encoder } from "./encoder.js";
import { hintsStart, idOf, lemmaEnd, literalsEnd, literalsStart } from "./layout.js";
import type { ProofListener } from "./listener.js";
import type { Origin } from "./origin.js";

export class DratWriter implements ProofListener {
  constructor(private readonly encoder: Encoder) {}

  derive(_id: i32, literals: IntStack, _hints: IntStack, _origin: Origin): void {
    this.encoder.markAddition();
    this.encoder.list(literals);
    this.encoder.endStep();
  }

  delete(_id: i32, literals: IntStack): void {
    this.encoder.markDeletion();
    this.encoder.list(literals);
    this.encoder.endStep();
  }
}

const MAX_IDS_PER_DELETION = 1000;

export class LratWriter implements ProofListener {
  /** Deletions in a row share a step. */
  private readonly deleted: IntStack = new IntStack();

  /** lrat-trim wants a text deletion led by the latest id, which at first is the last input clause's. */
  constructor(
    private readonly encoder: Encoder,
    public latestId: i32,
  ) {}

  derive(id: i32, literals: IntStack, hints: IntStack, _origin: Origin): void {
    this.beginLemma(id);
    this.encoder.list(literals);
    this.encoder.list(hints);
    this.encoder.endStep();
  }

  /** The same, for a lemma of a log that has no witness. */
  deriveAt(log: Ints, at: i32): void {
    this.beginLemma(idOf(log, at));
    this.encoder.range(log, literalsStart(at), literalsEnd(log, at));
    this.encoder.range(log, hintsStart(log, at), lemmaEnd(log, at));
    this.encoder.endStep();
  }

  delete(id: i32, _literals: IntStack): void {
    this.deleted.push(id);
    if (this.deleted.size === MAX_IDS_PER_DELETION) this.writeDeletions();
  }

  writeDeletions(): void {
    if (this.deleted.size === 0) return;
    this.encoder.markDeletionAfter(this.latestId);
    this.encoder.list(this.deleted);
    this.encoder.endStep();
    this.deleted.clear();
  }

  private beginLemma(id: i32): void {
    this.writeDeletions();
    this.latestId = id;
    this.encoder.markAddition();
    this.encoder.number(id);
  }
}
