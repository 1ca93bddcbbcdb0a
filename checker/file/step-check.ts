// What the checks of DRAT and LRAT share: bytes go in, and a fault in them counts only before the refutation.

import { FormatError } from "../../base/errors.js";
import type { StepReader } from "../../proof/steps/reader.js";
import type { WitnessedLemma } from "../../proof/steps/witness.js";
import { kindOf, looksWitnessed, splitWitness, Witnesses } from "../../proof/steps/witness.js";
import type { Build } from "../../wasm/load.js";
import { ProofRefusal } from "./refusals.js";

export interface StepSettings {
  readonly engine: Build;
  /** Whether the format is only a guess, so that a lemma which looks as if it had a witness may well have one. */
  readonly mayHaveWitnesses?: boolean | undefined;
  /** Whether lemmas that the refutation does not use are checked too. */
  readonly everyStep?: boolean | undefined;
  readonly rupOnly?: boolean | undefined;
  /** Unless they are as "specified", DRAT's deletions of units and reasons are ignored. */
  readonly deletions?: "operational" | "specified" | undefined;
  /** The most memory for a DRAT proof's lemmas, if that is less than they can take anyway. */
  readonly maxLemmaBytes?: number | undefined;
  readonly onNotice?: ((text: string) => void) | undefined;
  /** Whether every deletion is passed over, as in drat-trim's plain mode. */
  readonly keepsDeleted?: boolean | undefined;
  /** Told of each deletion that is counted as absent or ignored. */
  readonly onIgnoredDeletion?: ((place: number, cause: string) => void) | undefined;
}

/** `push` and `finish` throw a ProofRefusal, for malformed bytes as for an invalid step. */
export abstract class StepCheck {
  /** Once this holds, the rest of the file does not matter. */
  isComplete = false;
  /** Deletions of clauses that were not live. They are harmless, and ignored. */
  absentDeletions = 0;
  /** Deletions of units and reasons, which operational DRAT ignores. */
  ignoredDeletions = 0;
  /** Where the first lemma stands that was read without a witness, but looks as if it had one. */
  unreadWitnessAt: number | undefined;
  /** The strongest that have been read. */
  witnesses = Witnesses.None;
  /** Whether the steps so far are all that the refutation needs. */
  abstract readonly isRefuted: boolean;
  protected abstract readonly reader: StepReader;
  protected abstract readonly settings: StepSettings;

  push(bytes: Uint8Array): void {
    this.read(() => this.reader.push(bytes));
  }

  finish(): void {
    this.read(() => this.reader.finish());
  }

  /** Where in the file the latest step stands. */
  place(): number {
    return this.reader.place();
  }

  protected lookForWitness(numbers: Int32Array): void {
    if (this.unreadWitnessAt === undefined && looksWitnessed(numbers)) this.unreadWitnessAt = this.place();
  }

  protected readWitness(numbers: Int32Array, isLsr = false): WitnessedLemma {
    const lemma = splitWitness(numbers, isLsr);
    this.witnesses = Math.max(this.witnesses, kindOf(lemma.witness));
    return lemma;
  }

  protected noteAbsentDeletion(): void {
    this.absentDeletions++;
    this.settings.onIgnoredDeletion?.(this.place(), "the deleted clause is not live");
  }

  protected noteUnitDeletion(): void {
    this.ignoredDeletions++;
    this.settings.onIgnoredDeletion?.(this.place(), "the deleted clause is a unit or a reason");
  }

  protected read(action: () => void): void {
    try {
      if (!this.isComplete) action();
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      if (!this.isRefuted && !this.isComplete) throw ProofRefusal.at(this.place(), error);
      this.isComplete = true;
    }
  }
}
