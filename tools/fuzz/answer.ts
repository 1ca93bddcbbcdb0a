// Reads and checks what a solver says, by the conventions of the SAT Competition.

import { FormatError } from "../../base/errors.js";
import { runToEnd } from "../../base/task.js";
import { checkModel, Refusal } from "../../checker/kernel/index.js";
import { SolutionReader } from "../../checker/kernel/readers/index.js";
import type { Ending } from "../../io/node/program.js";
import { excerpt } from "../../io/node/program.js";
import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import { toFormula } from "../../proof/dimacs/clause-lists.js";
import type { Symptom } from "./campaign.js";

const STATUS_LINES = new Map([
  ["s SATISFIABLE", "sat"],
  ["s UNSATISFIABLE", "unsat"],
  ["s UNKNOWN", "unknown"],
]);
const EXIT_CODES = new Map<number | undefined, string>([
  [10, "sat"],
  [20, "unsat"],
]);

/** A status line or the exit status will do, but they must not disagree. */
export function claimOf({ stdout, exitCode, summary }: Ending): string | Symptom {
  const byExit = EXIT_CODES.get(exitCode);
  if (byExit === undefined && exitCode !== 0) return { kind: "crash", detail: summary };
  const lines = stdout.split(/[\r\n]/).map((line) => line.trim());
  const claims = new Set([
    ...lines.flatMap((line) => STATUS_LINES.get(line) ?? []),
    ...(byExit ? [byExit] : []),
  ]);
  if (claims.size === 1) return [...claims][0];
  if (claims.size > 1)
    return { kind: "wrong answer", detail: `it claims both ${[...claims].join(" and ")}; ${summary}` };
  return lines.includes("c UNKNOWN")
    ? "unknown"
    : { kind: "no answer", detail: `it printed "${excerpt(stdout)}" but no s line; ${summary}` };
}

export function modelFault(clauses: Clauses, valueLines: readonly string[]): Symptom | undefined {
  try {
    const reader = new SolutionReader("its v lines");
    reader.push(Buffer.from(`${valueLines.join("\n")}\n`));
    const model = reader.finish();
    // A partial model need not mention a tautology. A true literal stands in, to keep the clauses' numbers.
    const isTautology = (clause: readonly number[]): boolean =>
      clause.some((literal) => clause.includes(-literal));
    const checked =
      model.length === 0
        ? clauses.filter((clause) => !isTautology(clause))
        : clauses.map((clause) => (isTautology(clause) ? [model[0]] : clause));
    runToEnd(checkModel(toFormula(checked), model));
    return undefined;
  } catch (error) {
    if (error instanceof Refusal || error instanceof FormatError)
      return { kind: "wrong model", detail: error.message };
    throw error;
  }
}
