// Words the kernel's faults for the user, in the proof's own ids and literals.

import { hintsStart } from "../../proof/steps/layout.js";
import { lemmaAt } from "../../proof/steps/log-reader.js";
import { Origin } from "../../proof/steps/origin.js";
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

/** `lemma` is the refused step as the proof has it, if the log has other ids. */
export function refusalAt(log: Int32Array, fault: Fault, lemma: Lemma = lemmaAt(log, fault.stepAt)): Refusal {
  const { outcome, stepAt, at, count } = fault;
  const isAboutHint = outcome > Outcome.MALFORMED;
  const hint = isAboutHint ? lemma.hints[at - hintsStart(log, stepAt)] : undefined;
  const reason =
    outcome === Outcome.MISSED_IMAGE
      ? missedImage(fault.clause)
      : reasonOf(outcome, count, lemma.literals[0]);
  return new Refusal(reason, lemma.id, hint);
}

function missedImage(clause: Int32Array | undefined): string {
  const name = clause?.length ? `the clause ${showClause(Array.from(clause))}` : "the lemma itself";
  return `the image of ${name} under the witness is not true, and has no group of hints`;
}

const MAX_SHOWN_LITERALS = 30;

export function showClause(literals: readonly number[]): string {
  const more = literals.length - MAX_SHOWN_LITERALS;
  return `"${[...literals.slice(0, MAX_SHOWN_LITERALS), more > 0 ? `... (${more} more) 0` : 0].join(" ")}"`;
}

/** The reason for refusing an engine's step, with the technique that derived it. */
export const withTechnique = ({ reason }: Refusal, origin: number): string =>
  `${reason} (technique: ${Origin[origin] ?? "unknown"})`;

export const takenId = (id: number): Refusal => new Refusal(reasonOf(ID_TAKEN), id);

/** `holder` says what the literals belong to. */
export function refusalOfLiteral({ outcome, at }: Fault, literals: Int32Array, holder: string): Refusal {
  if (outcome !== Outcome.NAMES_PIVOT) return new Refusal(reasonOf(outcome));
  return new Refusal(`${holder} names ${Math.abs(literals[at])}, the pivot of a RAT or SR step`);
}

/** The fault's position counts through the core, the constraint and the hints. */
export function refusalOfConstraint(
  fault: Fault,
  core: Int32Array,
  constraint: Int32Array,
  hints: Int32Array,
): Refusal {
  const { outcome, at, count } = fault;
  const words = Int32Array.from([...core, ...constraint, ...hints]);
  if (outcome === Outcome.NO_CONFLICT)
    return new Refusal(`the hints do not falsify ${words[at]} in the constraint`);
  if (outcome === Outcome.NOT_LIVE || outcome === Outcome.NOT_UNIT)
    return new Refusal(`hint ${words[at]} against the constraint: ${reasonOf(outcome, count)}`);
  return refusalOfLiteral(fault, words, at < core.length ? "an assumption" : "the constraint");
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
    case Outcome.NO_CONFLICT_FOR_IMAGE:
      return "the hints for the image of this clause under the witness end without a conflict";
    case Outcome.MISSED_CANDIDATES:
      return `the hints end without a conflict, and RAT on ${pivot} misses ${count} of the clauses with ${-pivot}`;
    default:
      return "it holds 0 as a literal, or is past the kernel's limits";
  }
}
