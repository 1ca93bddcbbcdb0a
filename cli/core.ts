// `qedsat core`

import type { Command } from "commander";
import { coreOfFile } from "../app/node/core-file.js";
import { counted } from "../base/shown.js";
import { exitWith } from "./failure.js";
import type { FormulaFlags } from "./flags.js";
import { formulaCommand, parseCount } from "./flags.js";
import { untilStopped } from "./stop.js";
import { printerFor, printNote, printWarning } from "./terminal.js";

const EXIT_STATUS = { sat: 10, unsat: 20, unknown: 0, failed: 1, refused: 3 };

export function coreCommand(): Command {
  return formulaCommand(
    "core",
    EXIT_STATUS.failed,
    "stop after this much wall time, with the best core so far",
  )
    .summary("print a minimal unsatisfiable core")
    .description(
      "Print clauses of the formula that are unsatisfiable, and of which none can be left out, as DIMACS.",
    )
    .option("--conflict-limit <n>", "stop after this many conflicts in all", parseCount)
    .addHelpText(
      "after",
      "\nExit status: 20 a core, 10 the formula is satisfiable, 0 stopped before any core,\n1 bad input, usage or I/O, 3 the answer failed its check.",
    )
    .action((path: string, flags: FormulaFlags) => exitWith(core(path, flags), EXIT_STATUS));
}

async function core(path: string, flags: FormulaFlags): Promise<number> {
  const { json, quiet } = flags;
  const printer = printerFor(flags, EXIT_STATUS.failed);
  const result = await untilStopped(flags.timeLimit, (signal) =>
    coreOfFile(path, { ...flags, signal, onWarning: printWarning }),
  );
  const { status, certified, clauseCount = 0 } = result;
  const { minimal, clauseCore } = result.status === "unsat" ? result : {};
  const note = json || quiet ? () => {} : printNote;
  if (json) printer.line(JSON.stringify({ status, certified, minimal, clauseCore }));
  else for (const chunk of result.dimacs?.() ?? []) await printer.write(chunk);
  if (status === "sat") note("the formula is satisfiable, so it has no core");
  else if (!clauseCore) note("stopped before it had a core");
  else if (minimal)
    note(`certified a minimal core: ${clauseCore.length} of ${counted(clauseCount, "clause")}`);
  else printWarning("stopped early: this core is certified, but may not be minimal");
  return EXIT_STATUS[status];
}
