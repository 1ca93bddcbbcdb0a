// Fuzzes any solver that follows the conventions of the SAT Competition, against our certified answers.

import { join } from "node:path";
import { FormatError } from "../../base/errors.js";
import { runToEnd } from "../../base/task.js";
import { solving } from "../../certify/session.js";
import { checkModel, Refusal } from "../../checker/kernel/index.js";
import { writeChunks } from "../../io/node/outputs.js";
import type { Ending, Program } from "../../io/node/program.js";
import { excerpt, runProgram } from "../../io/node/program.js";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import { toDimacs, toFormula } from "../../proof/dimacs/clause-lists.js";
import { SolutionReader } from "../../proof/solution/reader.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { arbitraryFormulas } from "../../spec/arbitrary-formulas.js";
import type { Campaign, CampaignResult, Fault, Tally } from "./campaign.js";
import { valuesOf } from "./campaign.js";
import { Reducer, reduceFormula } from "./reduce.js";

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
function claimOf({ stdout, exitCode, summary }: Ending): string | Fault {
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

function modelFault(clauses: Clauses, valueLines: readonly string[]): Fault | undefined {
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

function judge(clauses: Clauses, ending: Ending, tally: Tally): Fault | undefined {
  const claim = ending.fault ?? claimOf(ending);
  if (typeof claim !== "string") return claim;
  tally[claim]++;
  if (claim === "unknown") return undefined;
  const { status } = runToEnd(
    solving(toFormula(clauses), { options: DEFAULT_OPTIONS, engine: "wasm", check: true }),
  );
  if (claim !== status)
    return { kind: "wrong answer", detail: `it says ${claim}, but the certified answer is ${status}` };
  const valueLines = ending.stdout.split(/[\r\n]/).filter((line) => /^v(\s|$)/.test(line));
  if (claim === "unsat" || valueLines.length === 0) return undefined;
  tally.models++;
  return modelFault(clauses, valueLines);
}

/** Stops at the first fault. */
export function fuzzSolver(
  program: Program,
  onlySmall: boolean,
  { seed, runs, signal, pause }: Campaign,
): Promise<CampaignResult> {
  const tally = { formulas: 0, sat: 0, unsat: 0, unknown: 0, models: 0 };

  async function test(path: string, clauses: Clauses, counts = { ...tally }): Promise<Fault | undefined> {
    await writeChunks(path, [Buffer.from(toDimacs(clauses))], undefined);
    const ending = await runProgram(program, [path], "", signal);
    return signal.aborted ? undefined : judge(clauses, ending, counts);
  }

  return withTemporaryFolder(async (folder) => {
    const path = join(folder, "formula.cnf");
    for (const clauses of valuesOf(arbitraryFormulas({ onlySmall }), seed, runs)) {
      const fault = await test(path, clauses, tally);
      if (signal.aborted) break;
      tally.formulas++;
      if (fault) {
        const reducer = new Reducer<Clauses>(clauses, fault, (fewer) => test(path, fewer), signal);
        return { tally, findings: [await reduceFormula(reducer)] };
      }
      await pause(tally);
    }
    return { tally, findings: [] };
  });
}
