// `qedsat crosscheck`

import type { Command } from "commander";
import { readFormula } from "../app/node/formula-file.js";
import { UserError } from "../base/errors.js";
import { printable } from "../base/printable.js";
import { isAbort } from "../base/task.js";
import type { CompareSettings, Row } from "../tools/crosscheck/compare.js";
import type { Crosscheck } from "../tools/crosscheck/index.js";
import { exitWith } from "./failure.js";
import type { FormulaFlags } from "./flags.js";
import { formatFlag, formulaCommand } from "./flags.js";
import { untilStopped } from "./stop.js";
import type { Printer } from "./terminal.js";
import { printerFor, printWarning } from "./terminal.js";

const EXIT_STATUS = { agree: 0, sat: 0, disagree: 1, crashed: 1, incomplete: 2, failed: 2, refused: 3 };
const COLUMNS = { checker: 11, verdict: 14, time: 10, proof: 11, agreement: 0 };

type CrosscheckFlags = FormulaFlags &
  Pick<CompareSettings, "format"> &
  Partial<Record<"dratTrim" | "lratTrim" | "cakeLpr" | "dsrTrim" | "lsrCheck", string>>;

export function crosscheckCommand(): Command {
  return formulaCommand("crosscheck", EXIT_STATUS.failed, "the wall time for solving, and for each checker")
    .summary("compare our checker's verdict with those of outside checkers")
    .description(
      "Have qedsat, drat-trim, lrat-trim and cake_lpr each check a proof, and compare their verdicts. A PR or SR proof goes to dsr-trim and lsr-check too.",
    )
    .argument("[proof]", "any that check reads; without one, qedsat solves the formula")
    .addOption(formatFlag())
    .option("--drat-trim <program>", "use this, not the drat-trim on PATH")
    .option("--lrat-trim <program>", "use this, not the lrat-trim on PATH")
    .option("--cake-lpr <program>", "use this, not the cake_lpr on PATH")
    .option("--dsr-trim <program>", "use this, not the dsr-trim on PATH")
    .option("--lsr-check <program>", "use this, not the lsr-check on PATH")
    .addHelpText(
      "after",
      "\nExit status: 0 all verify the proof, or the formula is satisfiable; 1 a disagreement or a crash;\n2 could not compare; 3 all refuse the proof.",
    )
    .action((formulaPath: string, proofPath: string | undefined, flags: CrosscheckFlags) =>
      exitWith(crosscheck(formulaPath, proofPath, flags), { ...EXIT_STATUS, refused: EXIT_STATUS.disagree }),
    );
}

async function crosscheck(
  formulaPath: string,
  proofPath: string | undefined,
  flags: CrosscheckFlags,
): Promise<number> {
  const printer = printerFor(flags, EXIT_STATUS.failed);
  if (formulaPath === "-" && proofPath === "-") throw new UserError("only one file can be standard input");
  const api = await import("../tools/crosscheck/index.js");
  const programs = api.findCheckers({
    "drat-trim": flags.dratTrim,
    "lrat-trim": flags.lratTrim,
    cake_lpr: flags.cakeLpr,
    "dsr-trim": flags.dsrTrim,
    "lsr-check": flags.lsrCheck,
  });
  const { format, timeLimit = Number.POSITIVE_INFINITY } = flags;
  const onRow = (row: Row): unknown => flags.json || printRow(printer, row);
  const result = await untilStopped(undefined, async (signal) => {
    try {
      const formula = await readFormula(formulaPath, { ...flags, onWarning: printWarning, signal });
      if (proofPath === undefined) printer.comment("no proof is given, so qedsat solves the formula");
      return await api.crosscheck(formula, proofPath, { programs, format, timeLimit, signal, onRow });
    } catch (error) {
      throw isAbort(error, signal) ? new UserError(`stopped by ${error} before all verdicts were in`) : error;
    }
  });
  printer.line(flags.json ? JSON.stringify(result) : conclusionOf(result));
  return EXIT_STATUS[result.status];
}

function printRow(printer: Printer, { checker, verdict, seconds, proof, agrees, detail }: Row): void {
  const widths = Object.values(COLUMNS);
  const print = (cells: string[]): void =>
    printer.line(cells.map((cell, at) => cell.padEnd(widths[at])).join(""));
  if (checker === "qedsat") print(Object.keys(COLUMNS));
  const time = seconds === undefined ? "-" : `${seconds.toFixed(2)} s`;
  print([checker, verdict, time, proof ?? "-", agrees === undefined ? "-" : agrees ? "agrees" : "DISAGREES"]);
  if (detail) printer.line(`  ${printable(detail)}`);
}

function conclusionOf({ status, checkers }: Crosscheck): string {
  const agreeing = checkers.filter(({ agrees }) => agrees).map(({ checker }) => checker);
  switch (status) {
    case "sat":
      return "The formula is satisfiable, and the model is checked. There is no proof to compare.";
    case "agree":
      return `The proof is verified by qedsat, ${agreeing.join(", ")}.`;
    case "refused":
      return `The proof is REFUSED by qedsat, ${agreeing.join(", ")}.`;
    case "disagree":
      return "The checkers DISAGREE.";
    case "crashed":
      return "A checker CRASHED.";
    case "incomplete":
      return "The comparison is incomplete.";
  }
}
