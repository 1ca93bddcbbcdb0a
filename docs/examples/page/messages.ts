// What the page and its worker tell each other. Large things travel as Blobs, which are not copied.

import type { Statistics } from "qedsat";

export type Job =
  | { readonly kind: "solve"; readonly formula: Blob; readonly format: "drat" | "lrat" }
  | { readonly kind: "check"; readonly formula: Blob; readonly proof: Blob };

export interface Progress {
  readonly kind: "progress";
  readonly activity: string;
  /** From 0 to 1, where that can be known. */
  readonly share?: number;
  readonly statistics?: Statistics;
}

export interface Answer {
  readonly kind: "answer";
  readonly tone: "idle" | "good" | "bad";
  readonly title: string;
  readonly detail: string;
  readonly statistics?: Statistics;
  /** The beginning of the model. */
  readonly model?: string;
  readonly download?: { readonly what: string; readonly file: File };
}

export type Report = Progress | Answer | { readonly kind: "warning"; readonly text: string };
