// `qedsat fuzz`

import type { Command } from "commander";
import { InvalidArgumentError, Option } from "commander";
import { TIME_LIMIT } from "../base/deadline.js";
import { UserError } from "../base/errors.js";
import { printable } from "../base/printable.js";
import { eventLoopTurn } from "../base/turn.js";
import { prepareFolder, saveAsNew } from "../io/node/new-file.js";
import type { FuzzOptions } from "../tools/fuzz/campaign.js";
import type { Campaign, CampaignResult, Finding, SolverCommand, Tally } from "../tools/fuzz/index.js";
import { exitWith } from "./failure.js";
import { asFlags, parseCount, parseJobs, parseSeconds, SOLVER_HELP, subcommand } from "./flags.js";
import { elapsedSeconds, progressPrinter } from "./statistics.js";
import { untilStopped } from "./stop.js";
import type { Printer } from "./terminal.js";
import { printerFor, printNote } from "./terminal.js";

type Fuzzer = typeof import("../tools/fuzz/index.js");

const EXIT_STATUS = { agreed: 0, found: 1, failed: 2 };
const MAX_SEED = 2 ** 32 - 1;
const NO_PROOF_NOTE =
  "only answers and models were checked, and an unsound learned clause seldom changes those: put {proof} in the command to have every step checked";

function parseSeed(text: string): number {
  if (parseCount(text) <= MAX_SEED) return parseCount(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${MAX_SEED}.`);
}

export function fuzzCommand(): Command {
  return subcommand("fuzz", EXIT_STATUS.failed)
    .summary("test qedsat, another solver or a minimizer on random input")
    .description("Test on random formulas and trails. A failure is reduced to a small file.")
    .option("--seed <n>", "repeat the campaign that printed this seed", parseSeed)
    .option("--runs <n>", "how many formulas, or trails for a minimizer", parseCount, 1000)
    .option("--solver <command>", SOLVER_HELP)
    .option(
      "--vary <options>",
      "give the solver one of these space-separated options, or none, in each run; may be repeated",
      (list: string, earlier: string[] = []) => [...earlier, list],
    )
    .addOption(
      new Option(
        "--minimizer <command>",
        "test this minimizer: a JSON trail a line in, a clause a line out",
      ).conflicts("solver"),
    )
    .addOption(
      new Option(
        "--jobs <n>",
        "run the solver this many times at once; without one, test qedsat's cube and conquer",
      )
        .argParser(parseJobs)
        .conflicts("minimizer"),
    )
    .option("--timeout <seconds>", "a tested program that takes longer hangs", parseSeconds, 10)
    .option("--small", "give the solver only formulas of dozens of conflicts")
    .option("--in-order", "give the minimizer no trail whose levels interleave")
    .option("--allow-incomplete", "let the minimizer leave redundant literals")
    .option("-t, --time-limit <seconds>", "end the campaign after this much wall time", parseSeconds)
    .option("--out <folder>", "where reproducers go", ".")
    .addHelpText("after", "\nExit status: 0 no fault, 1 a fault, 2 could not run.")
    .action((flags: FuzzOptions) => exitWith(fuzz(flags), EXIT_STATUS));
}

const summary = (tally: Tally): string =>
  Object.entries(tally)
    .map(([name, count]) => `${count} ${name}`)
    .join(", ");

async function fuzz(flags: FuzzOptions): Promise<number> {
  const api = await import("../tools/fuzz/index.js");
  if (flags.minimizer === undefined && (flags.inOrder || flags.allowIncomplete)) {
    throw new UserError(
      `${flags.inOrder ? "--in-order" : "--allow-incomplete"} has no effect without --minimizer`,
    );
  }
  if (flags.solver === undefined && (flags.small || flags.vary))
    throw new UserError(`${flags.small ? "--small" : "--vary"} has no effect without --solver`);
  if (flags.solver === undefined && flags.jobs === 1)
    throw new UserError("--jobs must be 2 or more, since one job splits nothing");
  prepareFolder(flags.out);
  const seed = flags.seed ?? Math.floor(Math.random() * 1e9);
  const printer = printerFor({}, EXIT_STATUS.failed);
  const printProgress = progressPrinter(printer, summary);
  function pause(tally: Tally): Promise<void> {
    printProgress(tally);
    return eventLoopTurn();
  }
  const onFault: Campaign["onFault"] = ({ kind }) =>
    printer.comment(`found a fault after ${elapsedSeconds().toFixed(2)} s (${kind}); reducing it`);

  printer.comment(`seed ${seed}`);
  const { tally, findings, signal } = await untilStopped(flags.timeLimit, async (signal) => ({
    ...(await run(api, { ...flags, seed, signal, pause, onFault })),
    signal,
  }));
  printer.comment(summary(tally));
  if (findings.length === 0) {
    if (signal.aborted && signal.reason !== TIME_LIMIT)
      throw new UserError(`stopped by ${signal.reason}, with no fault so far`);
    if (!(tally.trails > 0 || tally.sat + tally.unsat > 0)) throw new UserError("no answer was tested");
  }
  if (flags.solver !== undefined && !new api.SolverCommand(flags.solver).writesProof)
    printNote(NO_PROOF_NOTE);
  for (const finding of findings) printFinding(api, printer, finding, flags, seed);
  if (findings.length > 0) return EXIT_STATUS.found;
  printer.line("no fault found");
  return EXIT_STATUS.agreed;
}

function run(api: Fuzzer, campaign: Campaign): Promise<CampaignResult> {
  const { solver, minimizer, jobs } = campaign;
  if (minimizer !== undefined) return api.fuzzMinimizer(api.splitCommand(minimizer), campaign);
  if (solver !== undefined) return api.fuzzSolver(new api.SolverCommand(solver), campaign);
  return jobs === undefined ? api.fuzzOwn(campaign) : api.fuzzJobs(jobs, campaign);
}

function printFinding(
  api: Fuzzer,
  printer: Printer,
  finding: Finding,
  flags: FuzzOptions,
  seed: number,
): void {
  const { kind, detail, ending, text, settings = {} } = finding;
  const print = (line: string): void => printer.line(printable(line));
  const { quoteCommand: quote } = api;
  print(`${kind}: ${detail}`);
  const path = saveAsNew(flags.out, `fuzz-${seed}-${kind.replaceAll(" ", "-")}`, ending, text);
  print(`  reproducer: ${path}`);
  if (flags.solver !== undefined) printReplay(api, print, new api.SolverCommand(flags.solver), finding, path);
  else if (flags.minimizer !== undefined)
    print(`  replay: ${quote(api.splitCommand(flags.minimizer))} < ${quote([path])}`);
  else if (ending === ".cnf") print(`  replay: ${quote(["qedsat", path, ...asFlags(settings)])}`);
  else print(`  replay: ${quote(["qedsat", "fuzz", ...asFlags({ seed, runs: flags.runs })])}`);
  if (ending === ".json") print(`  details: ${quote(["qedsat", "explain", path])}`);
}

function printReplay(
  { quoteCommand: quote }: Fuzzer,
  print: (line: string) => void,
  command: SolverCommand,
  { kind, options = [], isCutShort }: Finding,
  formula: string,
): void {
  const proof = formula.replace(/cnf$/, "proof");
  print(`  replay: ${quote(command.wordsFor(options, { formula, proof }))}`);
  if (kind.endsWith(" proof")) print(`  check: ${quote(["qedsat", "check", "-f", formula, proof])}`);
  if (!isCutShort) return;
  const solver = quote(command.wordsFor(options, { formula: "{formula}", proof: "{proof}" }));
  const out = formula.replace(/cnf$/, "reduced.cnf");
  print(`  reduce further: ${quote(["qedsat", "reduce", formula, "--solver", solver, "--out", out])}`);
}
