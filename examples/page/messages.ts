// What the page and its worker tell each other. Large things travel as Blobs, which are not copied.

import type { Statistics } from "qedsat";

export type Role = "formula" | "proof";

export interface ProofChoice {
  readonly proof: "drat" | "lrat" | "dsr";
  readonly rat: boolean;
}

export interface GivenFormula {
  readonly formula: File;
  readonly relaxed: boolean;
}

export interface SolveJob extends GivenFormula {
  readonly kind: "solve";
  /** Undefined if no proof is wanted. */
  readonly written: ProofChoice | undefined;
}

export interface CheckJob extends GivenFormula {
  readonly kind: "check";
  readonly proof: File;
  /** Whether Solve made the proof. If not, it comes from the proof's box. */
  readonly isOwnProof: boolean;
}

export type PageRequest = SolveJob | CheckJob;

export type ToWorker = PageRequest | { readonly kind: "discard the proof" };

export interface Progress {
  readonly kind: "progress";
  readonly activity: string;
  /** From 0 to 1, where that can be known. */
  readonly share?: number;
  /** Present while a proof is being kept. */
  readonly proofBytes?: number;
  readonly statistics?: Statistics;
}

/** Where the input is at fault. Both numbers count from 1, and the column counts bytes. */
export interface Place {
  readonly role: Role;
  readonly line?: number;
  readonly column?: number;
}

export interface Result {
  readonly kind: "result";
  /** A result is "doubtful" if it is right about a formula that may not be the one that was meant. */
  readonly tone: "idle" | "good" | "doubtful" | "bad";
  readonly title: string;
  readonly detail: string;
  readonly warnings?: readonly string[];
  readonly time?: string;
  readonly place?: Place;
  readonly isReadableIfRelaxed?: boolean;
  readonly statistics?: Statistics;
  /** `shown` has the first of its `size` literals, and `file` has all. */
  readonly model?: { readonly shown: readonly number[]; readonly size: number; readonly file: File };
  readonly proof?: File;
}

export type FromWorker = Progress | Result | { readonly kind: "warning"; readonly text: string };
