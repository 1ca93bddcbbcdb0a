// A refusal of a proof file, with what a user needs to find the fault.

import { TruncationError } from "../../base/errors.js";
import { Refusal } from "../kernel/index.js";

interface Details {
  /** The line, or in a binary proof the byte, where the step begins. */
  readonly place: number;
  readonly step?: number | undefined;
  readonly hint?: number | undefined;
  readonly lemma?: number[];
  /** The clause that keeps the lemma from being RAT on its first literal. */
  readonly candidate?: number[];
  readonly truncated?: true;
}

export class ProofRefusal extends Error {
  constructor(
    message: string,
    readonly details: Details,
  ) {
    super(message);
  }

  /** Gives a place to what the kernel or a reader has thrown. */
  static at(place: number, error: Error, lemma?: Int32Array): ProofRefusal {
    return new ProofRefusal(error.message, {
      place,
      ...(error instanceof Refusal && { step: error.step, hint: error.hint }),
      ...(lemma && { lemma: Array.from(lemma) }),
      ...(error instanceof TruncationError && { truncated: true }),
    });
  }
}

const MAX_SHOWN_LITERALS = 30;

export function showClause(literals: readonly number[]): string {
  const more = literals.length - MAX_SHOWN_LITERALS;
  return `"${[...literals.slice(0, MAX_SHOWN_LITERALS), more > 0 ? `... (${more} more) 0` : 0].join(" ")}"`;
}
