// Cuts a proof down to what its last step rests on, and deletes each clause after its last use.

import type { Ledger, StepVisitor } from "./ledger.js";

const UNUSED = 0;

export interface ProofSink {
  add: StepVisitor;
  /** May be told of the same clause more than once. */
  delete(id: number): void;
}

export class TrimmedProof {
  /** The number of steps that are left. */
  lemmas = 0;
  /** By id: the id of the last step that cites the clause. A step that stays uncited has its own. */
  private readonly lastUses: Int32Array;

  private constructor(
    private readonly ledger: Ledger,
    private readonly inputClauses: number,
  ) {
    this.lastUses = new Int32Array(Math.max(ledger.highestId, inputClauses) + 1);
  }

  /** With `keepsAll`, no step is cut. Pauses now and then. */
  static *of(ledger: Ledger, inputClauses: number, keepsAll: boolean): Generator<void, TrimmedProof, void> {
    const proof = new TrimmedProof(ledger, inputClauses);
    const { lastUses } = proof;
    yield* ledger.read("latest first", (id, _literals, hints) => {
      if (lastUses[id] === UNUSED) {
        if (!keepsAll && proof.lemmas > 0) return;
        lastUses[id] = id;
      }
      proof.lemmas++;
      for (let index = 0; index < hints.length; index++) {
        const cited = Math.abs(hints[index]);
        if (lastUses[cited] === UNUSED) lastUses[cited] = id;
      }
    });
    return proof;
  }

  get highestId(): number {
    return this.lastUses.length - 1;
  }

  uses(id: number): boolean {
    return this.lastUses[id] !== UNUSED;
  }

  /** The ids of the formula's clauses that are used. */
  core(): Int32Array {
    return this.lastUses
      .subarray(0, this.inputClauses + 1)
      .map((use, id) => (use === UNUSED ? 0 : id))
      .filter((id) => id !== 0);
  }

  /** The sink must start with the core alone: another live clause could be a RAT candidate. */
  replay(sink: ProofSink): Generator<void, void, void> {
    const { lastUses } = this;
    return this.ledger.read("earliest first", (id, literals, hints) => {
      if (lastUses[id] === UNUSED) return;
      sink.add(id, literals, hints);
      // cake_lpr wants the empty clause to be live at the end, and nothing need follow it.
      if (literals.length === 0) return;
      for (let index = 0; index < hints.length; index++) {
        const cited = Math.abs(hints[index]);
        if (lastUses[cited] === id) sink.delete(cited);
      }
      if (lastUses[id] === id) sink.delete(id);
    });
  }
}
