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
  /** The clause whose image under the witness fails or, in DRAT, that keeps the lemma from being RAT. */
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
  static at(place: number, error: Error, lemma?: Int32Array, candidate?: Int32Array): ProofRefusal {
    return new ProofRefusal(error.message, {
      place,
      ...(error instanceof Refusal && { step: error.step, hint: error.hint }),
      ...(lemma && { lemma: Array.from(lemma) }),
      ...(candidate && { candidate: Array.from(candidate) }),
      ...(error instanceof TruncationError && { truncated: true }),
    });
  }
}
