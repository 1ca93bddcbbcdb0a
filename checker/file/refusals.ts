// A refusal of a proof file, with what a user needs to find the fault.

import { TruncationError } from "../../base/errors.js";
import { Refusal } from "../kernel/index.js";

/** What is known of the step at fault. */
export type RefusedStep = {
  /** In LRAT: the step's id. */
  readonly step?: number | undefined;
  /** In LRAT: the hint at fault. */
  readonly hint?: number | undefined;
  /** The clause that the step adds. */
  readonly lemma?: number[];
  /** In DRAT: the clause that keeps the lemma from being RAT on its first literal. */
  readonly candidate?: number[];
  /** Present if the bytes end inside a step. */
  readonly truncated?: true;
};

export class ProofRefusal extends Error {
  constructor(
    message: string,
    /** The place is the line, or in a binary proof the byte, where the step begins. */
    readonly details: RefusedStep & { readonly place: number },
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
