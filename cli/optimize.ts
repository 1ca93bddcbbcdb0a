// `qedsat optimize`

import type { Command } from "commander";
import type { ProblemKind } from "../app/node/optimize-file.js";
import { optimumOfFile } from "../app/node/optimize-file.js";
import type { Improvement, Optimum } from "../app/types.js";
import { UserError } from "../base/errors.js";
import { exitWith } from "./failure.js";
import type { FormulaFlags } from "./flags.js";
import { formulaCommand, parseCount, parseJobs } from "./flags.js";
import { progressPrinter } from "./statistics.js";
import { untilStopped } from "./stop.js";
import type { Printer } from "./terminal.js";
import { printerFor, printNote, printWarning } from "./terminal.js";
import { delayOptimizing, dropWasmStackChecks } from "./v8.js";

/** By the words of the `s` line, as the MaxSAT Evaluation and the pseudo-Boolean competition have them. */
const EXIT_STATUS = {
  "OPTIMUM FOUND": 30,
  SATISFIABLE: 10,
  UNSATISFIABLE: 20,
  UNKNOWN: 0,
  failed: 1,
  refused: 3,
};
const LITERALS_PER_LINE = 12;

type OptimizeFlags = FormulaFlags & {
  readonly encoded?: string;
  readonly conflictLimit?: number;
  readonly jobs?: number;
  readonly rat?: boolean;
};

export function optimizeCommand(): Command {
  const command = formulaCommand(
    "optimize",
    EXIT_STATUS.failed,
    "stop after this much wall time, with the best model so far",
  )
    .summary("find a model of the least cost for a WCNF or OPB file")
    .description("Find a model of the least cost. Each model and each lower bound is checked.")
    .argument("[proof]", "where to write the proof of an optimum: as its ending says, or else as DRAT")
    .option("--encoded <file>", "write the CNF that this proof refutes")
    .option("--rat", "let LRAT have RAT steps too, which counting arguments need")
    .option("--conflict-limit <n>", "stop after this many conflicts in all", parseCount)
    .option("--jobs <n>", "use this many threads: one for the bound, the others for better models", parseJobs)
    .addHelpText(
      "after",
      "\nExit status: 30 an optimum, 10 a model, 20 there is none, 0 stopped before any,\n1 bad input, usage or I/O, 3 the answer failed its check.",
    )
    .action((path: string, proofPath: string | undefined, flags: OptimizeFlags) =>
      exitWith(optimize(path, proofPath, flags), EXIT_STATUS),
    );
  const [problem] = command.registeredArguments;
  problem.description = problem.description.replace("DIMACS", "WCNF or OPB");
  return command;
}

async function optimize(path: string, proofPath: string | undefined, flags: OptimizeFlags): Promise<number> {
  const { json, strict, relaxed, conflictLimit, jobs, rat, encoded: encodedPath } = flags;
  if (proofPath !== undefined && encodedPath === undefined)
    throw new UserError("a proof needs --encoded FILE, for the CNF that it refutes");
  const printer = printerFor(flags, EXIT_STATUS.failed, [proofPath, encodedPath]);
  const printBound = progressPrinter(printer, (bound: number) => `no model costs less than ${bound}`);
  let kind: ProblemKind = { format: "wcnf", hasObjective: true };
  let bound: number | undefined;
  const result = await untilStopped(flags.timeLimit, (signal) =>
    optimumOfFile(
      path,
      {
        strict,
        relaxed,
        conflictLimit,
        jobs,
        rat,
        proofPath,
        encodedPath,
        onWarning: printWarning,
        onNotice: printNote,
        onModel: ({ cost }) => !json && kind.hasObjective && printer.line(`o ${cost}`),
        onBound({ lowerBound }) {
          bound = lowerBound;
        },
        onProgress: () => bound !== undefined && printBound(bound),
      },
      signal,
      (read) => {
        kind = read;
        dropWasmStackChecks();
        delayOptimizing();
      },
    ),
  );
  if (result.status === "unknown" && encodedPath !== undefined)
    printNote("stopped before an optimum, so no proof and no CNF is written");
  const words = statusWords(result, kind);
  if (words === "SATISFIABLE" && result.status === "optimal" && encodedPath !== undefined)
    printNote("a model without an objective leaves nothing to refute, so no proof and no CNF is written");
  const { status, certified } = result;
  const { cost, lowerBound, model }: Partial<Improvement> = result.status === "unsat" ? {} : result;
  if (json) printer.line(JSON.stringify({ status, certified, cost, lowerBound, model }));
  else {
    if (lowerBound !== undefined && kind.hasObjective)
      printer.comment(`the checker accepted that no model costs less than ${lowerBound}`);
    printer.line(`s ${words}`);
    if (model) await printModel(printer, model, kind);
  }
  return EXIT_STATUS[words];
}

function statusWords(
  result: Optimum,
  { hasObjective }: ProblemKind,
): Exclude<keyof typeof EXIT_STATUS, "failed" | "refused"> {
  if (result.status === "unsat") return "UNSATISFIABLE";
  if (!result.model) return "UNKNOWN";
  return result.status === "optimal" && hasObjective ? "OPTIMUM FOUND" : "SATISFIABLE";
}

async function printModel(
  printer: Printer,
  model: readonly number[],
  { format }: ProblemKind,
): Promise<void> {
  if (format === "wcnf") return printer.write(`v ${model.map((literal) => Number(literal > 0)).join("")}\n`);
  for (let start = 0; start < model.length; start += LITERALS_PER_LINE) {
    const names = model
      .slice(start, start + LITERALS_PER_LINE)
      .map((literal) => (literal > 0 ? `x${literal}` : `-x${-literal}`));
    await printer.write(`v ${names.join(" ")}\n`);
  }
}
