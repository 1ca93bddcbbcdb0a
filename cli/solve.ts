// `qedsat solve`

import type { Command } from "commander";
import type { Answer, EngineName } from "../api/node/index.js";
import {
  answerFile,
  Breach,
  BrokenInvariant,
  CUBE_CONFLICTS,
  isSplit,
  isStandardOutput,
  parseOptions,
  REDIS_TIMEOUT,
  Refusal,
  UserError,
} from "../api/node/index.js";
import { printFailure } from "./failure.js";
import {
  engineFlag,
  engineFlags,
  formulaCommand,
  parseCount,
  parseJobs,
  parseSeconds,
  REDIS_VARIABLE,
  redisUrl,
} from "./flags.js";
import { valueLines, withUnusedVariables } from "./model.js";
import { cubePrinter, elapsedSeconds, printStatistics, progressPrinter } from "./statistics.js";
import { listenForStop, TIME_LIMIT } from "./stop.js";
import { printDiagnostic, Report } from "./terminal.js";

const STATUS_LINES = { sat: "s SATISFIABLE", unsat: "s UNSATISFIABLE", unknown: "s UNKNOWN" };
const EXIT_STATUS = { sat: 10, unsat: 20, unknown: 0, failed: 1, refused: 3 };

type Flags = {
  readonly lrat?: true;
  readonly binary: boolean;
  readonly check: boolean;
  readonly audit?: true;
  readonly strict?: true;
  readonly timeLimit?: number;
  readonly conflictLimit?: number;
  readonly jobs?: number;
  readonly redis?: string | true;
  readonly redisTimeout?: number;
  readonly cubeConflicts?: number;
  readonly hedge: boolean;
  readonly engine?: EngineName;
  readonly stats?: true;
  readonly json?: true;
  readonly quiet?: true;
};

export function solveCommand(): Command {
  const command = formulaCommand("solve", EXIT_STATUS.failed)
    .summary("solve a formula and check the answer (the default command)")
    .description(
      'Solve a formula, or each "a" line of iCNF. The built-in checker validates an answer before it is given.',
    )
    .argument(
      "[proof]",
      'where to write the proof, as binary DRAT; with "-" it goes to standard output, and the answer to standard error',
    )
    .option("--lrat", "write LRAT, as a proof named *.lrat also does")
    .option("--no-binary", "write the proof as text")
    .option("--no-check", "do not check the answer")
    .option("--audit", "hold each conflict to the papers' definitions, on the js engine; slow")
    .option("--conflict-limit <n>", "give up after this many conflicts", parseCount)
    .option("--jobs <n>", "split the formula into cubes for this many threads", parseJobs)
    .option("--redis [url]", `split it for the workers on this Redis; ${REDIS_VARIABLE} unless given`)
    .option(
      "--redis-timeout <seconds>",
      `the longest outage of Redis to ride out (default: ${REDIS_TIMEOUT})`,
      parseSeconds,
    )
    .option(
      "--cube-conflicts <n>",
      `split a cube after this many conflicts (default: ${CUBE_CONFLICTS.threads}, or ${CUBE_CONFLICTS.redis} with --redis)`,
      parseCount,
    )
    .option("--no-hedge", "keep no worker on the whole formula while splitting makes no headway")
    .addOption(engineFlag("the engine"))
    .option("--stats", "print the search's counters")
    .addHelpText(
      "after",
      "\nExit status: 10 satisfiable, 20 unsatisfiable, 0 unknown, 1 bad input, usage or I/O,\n3 the answer failed its check.",
    );
  for (const flag of engineFlags()) command.addOption(flag);
  return command.action(async (formulaPath: string, proofPath: string | undefined, flags: Flags) => {
    process.exitCode = await solve(formulaPath, proofPath, flags).catch(explainFailure);
  });
}

async function solve(formulaPath: string, proofPath: string | undefined, flags: Flags): Promise<number> {
  if (flags.audit && flags.engine === "wasm") throw new UserError("--audit needs --engine js");
  const { jobs, redisTimeout, cubeConflicts, hedge } = flags;
  const redis = flags.redis === undefined ? undefined : redisUrl(flags.redis);
  const splitting = { jobs, redis, redisTimeout, cubeConflicts, hedge };
  const { signal, release } = listenForStop(flags.timeLimit);
  const stream = proofPath !== undefined && isStandardOutput(proofPath) ? process.stderr : process.stdout;
  const report = new Report(stream, Boolean(flags.quiet || flags.json), EXIT_STATUS.failed);
  let declaredVariables = 0;
  const answers = answerFile(formulaPath, {
    options: parseOptions(flags),
    engine: flags.engine ?? (flags.audit ? "js" : "wasm"),
    audit: flags.audit,
    check: flags.check,
    strict: flags.strict === true,
    conflictLimit: flags.conflictLimit,
    ...splitting,
    proof:
      proofPath === undefined
        ? undefined
        : {
            path: proofPath,
            format: flags.lrat || /\.lrat$/i.test(proofPath) ? "lrat" : "drat",
            encoding: flags.binary ? "binary" : "text",
          },
    signal,
    onWarning: (text) => printDiagnostic("warning", text),
    onNotice: (text) => printDiagnostic("note", text),
    ...(isSplit(splitting) ? { onCubes: cubePrinter(report) } : { onProgress: progressPrinter(report) }),
    onFormula(formula) {
      declaredVariables = formula.declaredVariables;
      report.comment(`read ${formula.clauseCount} clauses over variables up to ${formula.maxVariable}`);
    },
  });

  const statuses = new Set<Answer["status"]>();
  try {
    for await (const answer of answers) {
      statuses.add(answer.status);
      printAnswer(report, flags, answer, reasonFor(answer, signal), declaredVariables);
    }
  } finally {
    release();
  }
  // As with CaDiCaL, the lines of iCNF count as cubes: one model settles it, and only all failing refutes it.
  return EXIT_STATUS[statuses.has("sat") ? "sat" : statuses.has("unknown") ? "unknown" : "unsat"];
}

function printAnswer(
  report: Report,
  flags: Flags,
  answer: Answer,
  reason: string | undefined,
  declaredVariables: number,
): void {
  const model = answer.status === "sat" ? withUnusedVariables(answer.model, declaredVariables) : undefined;
  const core = answer.status === "unsat" && answer.core ? Array.from(answer.core) : undefined;
  if (flags.json) {
    report.line(JSON.stringify({ ...answer, reason, model: model && Array.from(model), core }));
    return;
  }
  if (flags.stats) printStatistics(report, answer.statistics);
  report.comment(
    `${reason ? `stopped (${reason})` : howChecked(answer)} after ${elapsedSeconds().toFixed(2)} s`,
  );
  report.line(STATUS_LINES[answer.status]);
  if (model) report.line(valueLines(model));
  if (core) report.line(["f", ...core, 0].join(" "));
}

function reasonFor(answer: Answer, signal: AbortSignal): string | undefined {
  if (answer.status !== "unknown") return undefined;
  if (answer.reason !== "aborted") return answer.reason;
  return signal.reason === TIME_LIMIT ? TIME_LIMIT : "interrupted";
}

function howChecked({ status, certified }: Answer): string {
  if (!certified) return "solved, but not checked,";
  return `certified: the checker accepted the ${status === "sat" ? "model" : "proof"}`;
}

function explainFailure(error: unknown): number {
  printFailure(error);
  return error instanceof Refusal || error instanceof Breach || error instanceof BrokenInvariant
    ? EXIT_STATUS.refused
    : EXIT_STATUS.failed;
}
