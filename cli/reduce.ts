// `qedsat reduce`

import type { Command } from "commander";
import { UserError } from "../base/errors.js";
import { printable } from "../base/printable.js";
import { counted } from "../base/shown.js";
import { isAbort } from "../base/task.js";
import type { Failing } from "../tools/fuzz/index.js";
import type { ReduceOptions } from "../tools/fuzz/reduce-file.js";
import { exitWith } from "./failure.js";
import type { FormulaFlags } from "./flags.js";
import { formulaCommand, parseSeconds, SOLVER_HELP } from "./flags.js";
import { progressPrinter } from "./statistics.js";
import { untilStopped } from "./stop.js";
import { printerFor, printWarning } from "./terminal.js";

const EXIT_STATUS = { reduced: 0, passed: 1, failed: 2 };

export function reduceCommand(): Command {
  return formulaCommand("reduce", EXIT_STATUS.failed, "stop after this much wall time, with the best so far")
    .summary("shrink a formula that a solver fails on")
    .description("Shrink a formula while the solver shows the same kind of fault on it.")
    .requiredOption("--solver <command>", SOLVER_HELP)
    .requiredOption("--out <file>", "where the smallest failing formula so far is kept")
    .option("--timeout <seconds>", "a solver that takes longer hangs", parseSeconds, 300)
    .addHelpText(
      "after",
      "\nExit status: 0 a failing formula was written, 1 the solver does not fail, 2 could not run.",
    )
    .action((path: string, flags: FormulaFlags & ReduceOptions) =>
      exitWith(reduce(path, flags), EXIT_STATUS),
    );
}

function sizeOf({ clauses }: Failing): { clauses: number; variables: number } {
  return { clauses: clauses.length, variables: new Set(clauses.flat().map(Math.abs)).size };
}

function describe(failing: Failing): string {
  const { clauses, variables } = sizeOf(failing);
  return `${counted(clauses, "clause")} over ${counted(variables, "variable")}`;
}

async function reduce(path: string, flags: FormulaFlags & ReduceOptions): Promise<number> {
  const api = await import("../tools/fuzz/index.js");
  const command = new api.SolverCommand(flags.solver);
  const printer = printerFor(flags, EXIT_STATUS.failed);
  const printProgress = progressPrinter(printer, describe);
  let hasBegun = false;
  function onFailing(failing: Failing): void {
    if (hasBegun) printProgress(failing);
    else printer.comment(`${failing.fault.kind} on ${describe(failing)}`);
    hasBegun = true;
  }
  const { failing, signal } = await untilStopped(flags.timeLimit, async (signal) => {
    try {
      const options = { ...flags, signal, onWarning: printWarning };
      return { failing: await api.reduceFile(path, command, options, onFailing), signal };
    } catch (error) {
      throw isAbort(error, signal)
        ? new UserError(`stopped by ${error}, before the solver had failed`)
        : error;
    }
  });

  if (!failing) {
    const hint = command.writesProof ? "" : "; with {proof} in its command, its steps would be checked too";
    printer.line(
      flags.json ? JSON.stringify({ fault: null }) : `the solver does not fail on this formula${hint}`,
    );
    return EXIT_STATUS.passed;
  }
  const { kind, detail } = failing.fault;
  if (signal.aborted) printer.comment(`stopped by ${signal.reason}`);
  if (flags.json)
    printer.line(JSON.stringify({ fault: kind, detail, ...sizeOf(failing), stopped: signal.aborted }));
  else
    for (const line of [`${kind}: ${detail}`, `  wrote ${describe(failing)} to ${flags.out}`])
      printer.line(printable(line));
  return EXIT_STATUS.reduced;
}
