// What makes a DRAT proof valid when every step is checked, from the first to the conflict.
//
// Operational DRAT ignores the deletion of a reason, but where several clauses imply a literal, the
// order of propagation decides which is the reason. So a proof has a set of outcomes, one for each
// way to choose, and a checker is right if it gives any of them. Specified DRAT has just one.

import { isRat, isRup, propagate } from "./propagation.js";
import type { Clause } from "./trail.js";
import { without } from "./trail.js";

export interface DratStep {
  readonly kind: "add" | "delete";
  readonly clause: Clause;
}

interface DratRules {
  readonly deletions: "operational" | "specified";
  readonly rupOnly: boolean;
}

/** A number is the index of the first invalid step. A derivation has none, and refutes nothing. */
type DratOutcome = "refutation" | "derivation" | number;

type Clauses = readonly Clause[];

export function dratOutcomes(
  formula: Clauses,
  steps: readonly DratStep[],
  rules: DratRules,
): Set<DratOutcome> {
  const outcomes = new Set<DratOutcome>();
  let states = [formula.reduce(withClause, [])];
  for (let index = 0; states.length > 0; index++) {
    const step = steps.at(index);
    const next: Clauses[] = [];
    for (const live of states) {
      if (isRup(live, [])) outcomes.add("refutation");
      else if (step === undefined) outcomes.add("derivation");
      else if (step.kind === "delete") next.push(...afterDeletion(live, step.clause, rules));
      else if (isValidLemma(live, step.clause, rules)) next.push(withClause(live, step.clause));
      else outcomes.add(index);
    }
    states = [...new Map(next.map((live) => [live.map(keyOf).sort().join(";"), live])).values()];
  }
  return outcomes;
}

/** Any literal may be the pivot. */
export function isValidLemma(live: Clauses, lemma: Clause, { rupOnly }: DratRules): boolean {
  if (isRup(live, lemma)) return true;
  return !rupOnly && lemma.some((pivot) => isRat(live, [pivot, ...without(lemma, pivot)]));
}

/** Repeated literals are merged. A tautology is dropped, so it is never a RAT candidate. */
function withClause(live: Clauses, clause: Clause): Clauses {
  return clause.some((literal) => clause.includes(-literal)) ? live : [...live, [...new Set(clause)]];
}

const keyOf = (clause: Clause): string => [...new Set(clause)].sort().join();

/** Each multiset of clauses that may be live afterwards. */
function afterDeletion(live: Clauses, deleted: Clause, { deletions }: DratRules): Clauses[] {
  const at = live.findIndex((clause) => keyOf(clause) === keyOf(deleted));
  if (at < 0) return [live];
  const rest = live.toSpliced(at, 1);
  if (deletions === "specified") return [rest];
  const clause = live[at];
  if (clause.length === 1) return [live];
  const implied = clause.find((literal) => canBeReason(live, clause, literal));
  if (implied === undefined) return [rest];
  return rootLiterals(rest).includes(implied) ? [live, rest] : [live];
}

/** Whether the clause's other literals can all become false before this one is true. */
function canBeReason(live: Clauses, clause: Clause, literal: number): boolean {
  const earlier = rootLiterals(live.filter((other) => !other.includes(literal)));
  return without(clause, literal).every((other) => earlier.includes(-other));
}

const rootLiterals = (live: Clauses): number[] => propagate(live, []).entries.map(({ literal }) => literal);
