// Judges what a solver's vivification made of a clause, given the clauses in force.

import { solving } from "../../app/single-session.js";
import { runToEnd } from "../../base/task.js";
import { toFormula } from "../../proof/dimacs/clause-lists.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { showClause } from "../../spec/claims.js";
import { isRup } from "../../spec/propagation.js";
import type { Clause } from "../../spec/trail.js";
import { vivify } from "../../spec/vivify.js";
import { renumbered, variablesOf } from "../renumber.js";
import type { VivificationCase } from "../trail-case.js";

interface VivificationJudgement {
  /** Whether the clauses and the given one entail the result. Null if the search for a counterexample gave up. */
  readonly sound: boolean | null;
  /** Whether unit propagation shows that, as it does for any vivification that has no fault. */
  readonly rup: boolean;
  /** What Luo et al.'s algorithm makes of the clause, in the order of its literals. */
  readonly luo: Clause;
  /** Whether that is shorter than the result. */
  readonly luoRemovesMore: boolean;
  /** If unsound: it satisfies all the clauses, and falsifies the result. */
  readonly counterexample?: Clause;
  /** The literals of the clause that the counterexample makes true, so that one of them had to stay. */
  readonly dropped?: Clause;
}

const CONFLICT_LIMIT = 100_000;
const SETTINGS = {
  options: DEFAULT_OPTIONS,
  engine: "wasm",
  check: true,
  conflictLimit: CONFLICT_LIMIT,
} as const;

export function judgeVivification({ clauses, clause, vivified }: VivificationCase): VivificationJudgement {
  const own = new Set(clause);
  const others = clauses.filter(
    (other) => !other.every((literal) => own.has(literal)) || new Set(other).size < own.size,
  );
  const luo = vivify(others, [...own]).kept;
  const comparison = { luo, luoRemovesMore: luo.length < new Set(vivified).size };
  const all = [...others, clause];
  if (isRup(all, vivified)) return { sound: true, rup: true, ...comparison };

  const counterexample = modelOf([...all, ...vivified.map((literal) => [-literal])]);
  if (typeof counterexample === "string")
    return { sound: counterexample === "unsat" ? true : null, rup: false, ...comparison };
  const dropped = counterexample.filter((literal) => own.has(literal));
  return { sound: false, rup: false, ...comparison, counterexample, dropped };
}

/** The model has only the variables that occur, however large their numbers. */
function modelOf(clauses: readonly Clause[]): Clause | "unsat" | "unknown" {
  const variables = variablesOf(clauses);
  const answer = runToEnd(solving(toFormula(renumbered(clauses)), SETTINGS));
  if (answer.status !== "sat") return answer.status;
  return Array.from(answer.model, (literal) => Math.sign(literal) * variables[Math.abs(literal) - 1]);
}

export function describeSoundness({
  sound,
  rup,
  counterexample = [],
  dropped = [],
}: VivificationJudgement): string[] {
  if (rup) return ["sound: unit propagation over the clauses refutes its negation"];
  if (sound)
    return ["sound, but not by unit propagation: either the log lacks clauses, or a fault did no harm here"];
  if (sound === null)
    return [
      `undecided: unit propagation does not show it, and ${CONFLICT_LIMIT} conflicts found no counterexample`,
    ];
  return [
    "unsound: it does not follow from the clauses",
    `wrongly dropped: ${dropped.join(" or ")}`,
    `counterexample: ${counterexample.join(" ")}`,
  ];
}

export function describeVivification(
  { clause, vivified }: VivificationCase,
  judgement: VivificationJudgement,
): string {
  const comparison = judgement.luoRemovesMore ? "would have removed more" : "would not have removed more";
  const lines = [
    ...describeSoundness(judgement),
    `Luo et al.'s algorithm ${comparison}: ${showClause(judgement.luo)}`,
  ];
  return [`clause: ${showClause(clause)}\nvivified: ${showClause(vivified)}`, ...lines].join("\n  ");
}
