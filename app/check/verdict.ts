// The results of checking a proof or a model.

import { FormatError, TruncationError } from "../../base/errors.js";
import type { RefusedStep } from "../../checker/file/refusals.js";
import { ProofRefusal } from "../../checker/file/refusals.js";
import { Refusal } from "../../checker/kernel/index.js";
import type { ProofFormat } from "../../proof/formats.js";
import { describeFormat } from "../../proof/formats.js";

/** An LRAT proof is checked as it is read, so only DRAT is elaborated. */
export type CheckProgress =
  | { readonly stage: "reading"; readonly bytes: number }
  | { readonly stage: "elaborating" | "confirming"; readonly share: number };

/** Why a proof or a model is not accepted. */
export type Rejection = RefusedStep & {
  /** One line: the file, the place in it and the cause. */
  readonly message: string;
  /** In a text proof: the line, counted from 1, where the step begins. */
  readonly line?: number;
  /** In a binary proof: the byte, counted from 0, where the step begins. */
  readonly offset?: number;
};

export type DeletionCounts = {
  /** Deletions of clauses that were not live. */
  readonly absentDeletions: number;
  /** Deletions of units and reasons, which operational DRAT ignores. */
  readonly ignoredDeletions: number;
};

export type ProofCounts = DeletionCounts & {
  /** The additions that the kernel checked. For DRAT they are those that the elaborator made. */
  readonly checkedLemmas: number;
  /** Those among them that it checked as RAT or SR. */
  readonly ratLemmas: number;
};

/** How much of the formula and of the proof a refutation uses. The empty clause counts as a lemma. */
export interface CoreSize {
  readonly clauses: number;
  readonly coreClauses: number;
  readonly lemmas: number;
  readonly coreLemmas: number;
  readonly coreRatLemmas: number;
  /** The hints of the trimmed proof. */
  readonly resolutionSteps: number;
}

/** A "derivation" is a proof whose every step is valid, but which refutes nothing. */
export type ProofVerdict =
  | (ProofFormat & ProofCounts & { readonly status: "verified" })
  | (ProofFormat & ProofCounts & { readonly status: "derivation" })
  | (Partial<ProofFormat & DeletionCounts> & {
      readonly status: "not verified";
      readonly refusal: Rejection;
    });

export type ModelVerdict =
  { readonly status: "verified" } | { readonly status: "not verified"; readonly refusal: Rejection };

export const placeIn = (name: string, format: ProofFormat, place: number): string =>
  `${name} (read as ${describeFormat(format)}), ${format.encoding === "text" ? "line" : "byte"} ${place}`;

/** A file that cannot be read gets no verdict, so such errors are thrown again. */
export function rejectionOf(error: unknown, name: string, format?: ProofFormat): Rejection {
  if (error instanceof FormatError) {
    return { message: error.message, ...(error instanceof TruncationError && { truncated: true }) };
  }
  if (error instanceof Refusal) return { message: `${name}: ${error.message}` };
  if (!(error instanceof ProofRefusal && format)) throw error;
  const { place, ...details } = error.details;
  return {
    message: `${placeIn(name, format, place)}: ${error.message}`,
    ...(format.encoding === "text" ? { line: place } : { offset: place }),
    ...details,
  };
}
