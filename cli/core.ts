// `qedsat core`

import type { Command } from "commander";
import {
  Call,
  declaredDimacs,
  eventLoopTurn,
  isAbort,
  Refusal,
  readFormula,
  runInTurns,
  Session,
  solveSettings,
  startKernelThread,
  writeOutputs,
} from "../api/node/command.js";
import { exitWith } from "./failure.js";
import type { FormulaFlags } from "./flags.js";
import { formulaCommand, parseCount } from "./flags.js";
import { listenForStop } from "./stop.js";
import { counted, Printer, printDiagnostic } from "./terminal.js";

const EXIT_STATUS = { sat: 10, unsat: 20, unknown: 0, failed: 1, refused: 3 };

interface Flags extends FormulaFlags {
  readonly conflictLimit?: number;
}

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
    .action((path: string, flags: Flags) =>
      exitWith(core(path, flags), (error) =>
        error instanceof Refusal ? EXIT_STATUS.refused : EXIT_STATUS.failed,
      ),
    );
}

async function core(path: string, flags: Flags): Promise<number> {
  const { signal, release } = listenForStop(flags.timeLimit);
  const note = (text: string): void => (flags.quiet ? undefined : printDiagnostic("note", text));
  const print = (fields: object): void =>
    new Printer(process.stdout, true, EXIT_STATUS.failed).line(JSON.stringify(fields));
  const session = new Session({ ...solveSettings({ keepProofs: true, rat: true }), startKernelThread });
  try {
    const formula = await readFormula(path, {
      ...flags,
      signal,
      onWarning: (text) => printDiagnostic("warning", text),
    });
    const call = new Call({ clauseCore: true, minimal: true, signal, conflictLimit: flags.conflictLimit });
    const result = await runInTurns(call.solve(session, formula), eventLoopTurn, call.deadline);
    const { status, certified } = result;
    if (result.status !== "unsat") {
      if (flags.json) print({ status, certified });
      else
        note(
          status === "sat" ? "the formula is satisfiable, so it has no core" : "stopped before it had a core",
        );
      return EXIT_STATUS[status];
    }
    const { clauseCore = [], minimal } = result;
    const ids = Int32Array.from(clauseCore, (index) => index + 1);
    if (flags.json) print({ status, certified, minimal, clauseCore });
    else await writeOutputs([{ path: "-", chunks: declaredDimacs(formula.copy(), ids) }], undefined);
    if (!minimal) printDiagnostic("warning", "stopped early: this core is certified, but may not be minimal");
    else if (!flags.json)
      note(`certified a minimal core: ${ids.length} of ${counted(formula.clauseCount, "clause")}`);
    return EXIT_STATUS.unsat;
  } catch (error) {
    if (!isAbort(error, signal)) throw error;
    if (flags.json) print({ status: "unknown", certified: false });
    else note("stopped before it had a core");
    return EXIT_STATUS.unknown;
  } finally {
    session.close();
    release();
  }
}
