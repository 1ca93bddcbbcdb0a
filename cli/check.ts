// `qedsat check`

import type { Command } from "commander";
import type { Verdict } from "../api/node/index.js";
import { checkProofFile, checkSolutionFile, isAbort, readFormula, UserError } from "../api/node/index.js";
import { printFailure } from "./failure.js";
import { formulaCommand } from "./flags.js";
import { listenForStop, TIME_LIMIT } from "./stop.js";
import { printDiagnostic, Report } from "./terminal.js";

const EXIT_STATUS = { verified: 0, "not verified": 1, timeout: 2, failed: 2 };

interface Flags {
  readonly model?: string;
  readonly strict?: true;
  readonly timeLimit?: number;
  readonly json?: true;
  readonly quiet?: true;
}

type Outcome = Verdict | { readonly status: "timeout" };

export function checkCommand(): Command {
  return formulaCommand("check", EXIT_STATUS.failed)
    .summary("check a proof or a model")
    .description("Check that a proof refutes a formula, or that a model satisfies it.")
    .argument("[proof]", "an LRAT proof, text or binary, plain or compressed")
    .option("--model <solution>", "check a solver's output instead of a proof")
    .addHelpText("after", "\nExit status: 0 verified, 1 not verified, 2 no verdict.")
    .action(async (formulaPath: string, proofPath: string | undefined, flags: Flags) => {
      try {
        const report = new Report(process.stdout, flags.quiet === true, EXIT_STATUS.failed);
        const outcome = await check(formulaPath, proofPath, flags);
        if (flags.json) report.line(JSON.stringify(outcome));
        else printOutcome(report, outcome);
        process.exitCode = EXIT_STATUS[outcome.status];
      } catch (error) {
        printFailure(error);
        process.exitCode = EXIT_STATUS.failed;
      }
    });
}

async function check(formulaPath: string, proofPath: string | undefined, flags: Flags): Promise<Outcome> {
  const evidencePath = proofPath ?? flags.model;
  if (evidencePath === undefined || (proofPath !== undefined && flags.model !== undefined)) {
    throw new UserError("give either a proof or --model SOLUTION after the formula");
  }
  if (formulaPath === "-" && evidencePath === "-") throw new UserError("only one file can be standard input");

  const { signal, release } = listenForStop(flags.timeLimit);
  try {
    const onWarning = (text: string): void => printDiagnostic("warning", text);
    const formula = await readFormula(formulaPath, { strict: flags.strict === true, onWarning, signal });
    return await (proofPath === undefined ? checkSolutionFile : checkProofFile)(
      formula,
      evidencePath,
      signal,
    );
  } catch (error) {
    if (!isAbort(error, signal)) throw error;
    if (error === TIME_LIMIT) return { status: "timeout" };
    throw new UserError(`stopped by ${error} before a verdict`);
  } finally {
    release();
  }
}

function printOutcome(report: Report, outcome: Outcome): void {
  if (outcome.status === "not verified") printDiagnostic("error", outcome.refusal.message);
  if (outcome.status === "verified" && outcome.checkedLemmas !== undefined) {
    report.comment(`checked ${outcome.checkedLemmas} lemmas of ${outcome.encoding} LRAT`);
    if (outcome.absentDeletions)
      report.comment(`ignored ${outcome.absentDeletions} deletions of absent clauses`);
  }
  report.line(`s ${outcome.status.toUpperCase()}`);
}
