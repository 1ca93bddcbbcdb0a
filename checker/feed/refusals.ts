// Words the kernel's faults for the user, in the proof's own ids and literals.

import { LOG_HEADER_WORDS } from "../../proof/steps/log.js";
import type { Numbers } from "../../proof/steps/sinks.js";
import type { Fault } from "../kernel/index.js";
import { Outcome, Refusal } from "../kernel/index.js";

export interface Lemma {
  readonly id: number;
  readonly literals: Int32Array;
  readonly hints: Numbers;
}

// The outcomes of steps that the encoder stops at, and that the kernel never sees.
export const ID_TAKEN = -1;
export const CUT_SHORT = -2;

export function lemmaAt(log: Int32Array, at: number): Lemma {
  const hints = at + LOG_HEADER_WORDS + log[at + 2];
  const literals = log.subarray(at + LOG_HEADER_WORDS, hints);
  return { id: log[at + 1], literals, hints: log.subarray(hints, hints + log[at + 3]) };
}

export function refusalOfLemma(
  { outcome, stepAt, at, count }: Fault,
  { id, literals, hints }: Lemma,
): Refusal {
  const isAboutHint = outcome > Outcome.MALFORMED;
  const hint = isAboutHint ? hints[at - stepAt - LOG_HEADER_WORDS - literals.length] : undefined;
  return new Refusal(reasonOf(outcome, count, literals[0]), id, hint);
}

export const takenId = (id: number): Refusal => new Refusal(reasonOf(ID_TAKEN), id);

/** `holder` says what the literals belong to. */
export function refusalOfLiteral({ outcome, at }: Fault, literals: Int32Array, holder: string): Refusal {
  if (outcome !== Outcome.NAMES_PIVOT) return new Refusal(reasonOf(outcome));
  return new Refusal(`${holder} names ${Math.abs(literals[at])}, the pivot of a RAT step`);
}

function reasonOf(outcome: number, count = 0, pivot = 0): string {
  switch (outcome) {
    case ID_TAKEN:
      return "its id belongs to a live clause";
    case Outcome.NOT_LIVE:
      return "no live clause has that id";
    case Outcome.NOT_UNIT:
      return `it is not unit: ${count} of its literals are not false`;
    case Outcome.NO_CONFLICT:
      return "the hints end without a conflict";
    case Outcome.NO_CANDIDATE:
      return `it is no RAT candidate: it does not hold ${-pivot}`;
    case Outcome.NO_CONFLICT_FOR_CANDIDATE:
      return "the hints for this RAT candidate end without a conflict";
    case Outcome.MISSED_CANDIDATES:
      return `the hints end without a conflict, and RAT on ${pivot} misses ${count} of the clauses with ${-pivot}`;
    default:
      return "it holds 0 as a literal, or is past the kernel's limits";
  }
}
