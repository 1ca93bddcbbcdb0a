// `qedsat solve`

import type { Command } from "commander";
import { Option } from "commander";
import type { FileSettings, SolveFileOptions } from "../app/node/settings.js";
import { fileSettings, whyNoSymmetry } from "../app/node/settings.js";
import { UserError } from "../base/errors.js";
import { counted } from "../base/shown.js";
import { CUBE_CONFLICTS, hasCubes, REDIS_TIMEOUT } from "../parallel/settings.js";
import type { FormatName } from "../proof/formats.js";
import { formatOfPath, hasHints } from "../proof/formats.js";
import { parseMost, parseVariables, printAllModels } from "./all.js";
import { AnswerPrinter } from "./answer-printer.js";
import { exitWith } from "./failure.js";
import type { FormulaFlags } from "./flags.js";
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
import { addHiddenFlags, SPELLINGS_HELP } from "./spellings.js";
import { describeCubes, describeSearch, progressPrinter } from "./statistics.js";
import { untilStopped } from "./stop.js";
import type { Printer } from "./terminal.js";
import { isInputPiped, printerFor, printNote, printWarning } from "./terminal.js";
import { dropWasmStackChecks } from "./v8.js";

const EXIT_STATUS = { sat: 10, unsat: 20, unknown: 0, failed: 1, refused: 3 };
const SPLITTING = ["jobs", "redis", "cubes", "checkpoint"];

/** Most flags are the options of `solveFile`, under the same names. */
export type SolveFlags = Omit<SolveFileOptions, "redis"> &
  FormulaFlags & {
    readonly redis?: string | true;
    readonly lrat?: boolean;
    readonly result?: string;
    readonly trails?: string;
    readonly simplified?: string;
    readonly encoded?: string;
    readonly witness?: boolean;
    readonly minisat?: boolean;
    readonly stats?: boolean;
    /** The most models to list. */
    readonly all?: number;
    readonly over?: Int32Array;
  };

export function solveCommand(): Command {
  const command = formulaCommand("solve", EXIT_STATUS.failed)
    .summary("solve a formula and check the answer (the default command)")
    .description(
      'Solve a formula, or each "a" line of iCNF. The built-in checker validates an answer before it is given.',
    )
    .argument(
      "[proof]",
      'where to write the proof, in binary: as its ending says (.lrat, .dsr, .lsr), or else as DRAT; with "-" it goes to standard output as text, and the answer to standard error',
    )
    .option("--lrat", "write LRAT, as a proof named *.lrat also does")
    .addOption(new Option("--binary").hideHelp())
    .option("--no-binary", "write the proof as text")
    .option(
      "--result <file>",
      "write the answer's lines to this file, and only the status to standard output",
    )
    .addOption(new Option("--witness").hideHelp())
    .option("--no-witness", "print no model")
    .addOption(
      new Option("--minisat", "act as MiniSat does: the second file gets the result, not a proof").conflicts(
        "result",
      ),
    )
    .addOption(
      new Option("--all [n]", "list every model, or at most n")
        .argParser(parseMost)
        .conflicts([...SPLITTING, "result", "minisat", "trails", "stats"]),
    )
    .option(
      "--over <variables>",
      "with --all: tell models apart by these alone, such as 1-20,25 (default: those of any c ind or c p show line)",
      parseVariables,
    )
    .addOption(
      new Option(
        "-o, --simplified <file>",
        "simplify, and write the formula that is left; search only if there is a conflict limit",
      ).conflicts([...SPLITTING, "all"]),
    )
    .addOption(
      new Option(
        "--encoded <file>",
        "write the CNF that the proof is about, with XOR lines as clauses",
      ).conflicts("all"),
    )
    .option("--no-check", "do not check the answer")
    .option("--audit", "hold each conflict to the papers' definitions, on the js engine; slow")
    .addOption(
      new Option(
        "--trails <file>",
        'log each conflict\'s trail for "qedsat explain", on the js engine; slow',
      ).conflicts(SPLITTING),
    )
    .option("--conflict-limit <n>", "give up after this many conflicts", parseCount)
    .option("--jobs <n>", "use this many threads, which split the formula or share clauses", parseJobs)
    .option("--cubes <file>", 'solve it by these "a" lines; iCNF that has the clauses too needs no formula')
    .option("--checkpoint <folder>", "keep what is proved here, so that the same command goes on from there")
    .option("--check-jobs <n>", "check the workers' steps on this many threads", parseJobs)
    .option("--redis [url]", `split it for the workers on this Redis; ${REDIS_VARIABLE} unless given`)
    .option(
      "--redis-timeout <seconds>",
      `the longest outage of Redis to ride out (default: ${REDIS_TIMEOUT})`,
      parseSeconds,
    )
    .option(
      "--cube-conflicts <n>",
      `split a cube after this many conflicts (default: ${CUBE_CONFLICTS.threads}; ${CUBE_CONFLICTS.redis} with --redis, ${CUBE_CONFLICTS.given} with --cubes)`,
      parseCount,
    )
    .option("--no-hedge", "keep no worker on the whole formula while splitting makes no headway")
    .addOption(engineFlag("the engine"))
    .option("--stats", "print the search's counters")
    .addHelpText("after", SPELLINGS_HELP)
    .addHelpText(
      "after",
      "\nExit status: 10 satisfiable, 20 unsatisfiable, 0 unknown, 1 bad input, usage or I/O,\n3 the answer failed its check.",
    );
  for (const flag of engineFlags()) command.addOption(flag);
  addHiddenFlags(command);
  command.registeredArguments[0].argOptional();
  return command.action(async (first: string | undefined, second: string | undefined, flags: SolveFlags) => {
    const lacksFormula =
      flags.cubes !== undefined &&
      second === undefined &&
      (first === undefined || formatOfPath(first) !== undefined);
    const [firstPath, secondPath] = lacksFormula ? [flags.cubes, first] : [first, second];
    const formulaPath =
      firstPath ?? (isInputPiped() ? "-" : command.error("missing required argument 'formula'"));
    const [proofPath, resultPath] = flags.minisat ? [undefined, secondPath] : [secondPath, flags.result];
    await exitWith(solve(formulaPath, proofPath, resultPath, flags), EXIT_STATUS);
  });
}

async function solve(
  formulaPath: string,
  proofPath: string | undefined,
  resultPath: string | undefined,
  flags: SolveFlags,
): Promise<number> {
  const { trails: trailsPath, simplified: simplifiedPath } = flags;
  const printer = printerFor(flags, EXIT_STATUS.failed, [
    proofPath,
    trailsPath,
    simplifiedPath,
    flags.encoded,
  ]);
  const options = optionsOf(flags, proofPath, printer);
  let symmetryNote: string | undefined;
  const onFormula: FileSettings["onFormula"] = ({ clauseCount, maxVariable }, hasQueries) => {
    // Not earlier: once a flag has changed, Node loads its own modules more slowly.
    dropWasmStackChecks();
    const extent = hasQueries ? ', before the first "a" line' : "";
    printer.comment(`read ${counted(clauseCount, "clause")} over variables up to ${maxVariable}${extent}`);
    if (symmetryNote) printer.comment(symmetryNote);
  };
  let answers: AnswerPrinter | undefined;
  const status = await untilStopped(flags.timeLimit, (signal) => {
    const settings = { ...fileSettings(options, signal), trailsPath, simplifiedPath, resultPath, onFormula };
    if (simplifiedPath === undefined && options.rat !== false) symmetryNote = whyNoSymmetry(settings);
    if (flags.all !== undefined) return printAllModels(formulaPath, settings, flags, printer);
    answers = new AnswerPrinter(printer, flags, settings);
    return answers.solve(formulaPath);
  }).finally(() => answers?.close());
  return EXIT_STATUS[status];
}

function optionsOf(flags: SolveFlags, proofPath: string | undefined, printer: Printer): SolveFileOptions {
  if (flags.all === undefined && flags.over) throw new UserError("--over has no effect without --all");
  if (flags.all !== undefined && proofPath !== undefined)
    throw new UserError(
      "--all writes no proof: its refutation is of the formula with a clause against each model",
    );
  if (flags.trails !== undefined && flags.engine === "wasm")
    throw new UserError('--trails needs the engine "js"');
  const redis = flags.redis === undefined ? undefined : redisUrl(flags.redis);
  const isFormatGiven = proofPath !== undefined && flags.lrat !== undefined;
  return {
    // Variable addition would put new variables into the simplified formula.
    ...(flags.simplified !== undefined && { factor: false }),
    ...flags,
    redis,
    proofPath,
    encodedPath: flags.encoded,
    proof: isFormatGiven ? formatWith(flags.lrat === true, proofPath) : undefined,
    onWarning: printWarning,
    onNotice: printNote,
    ...(hasCubes({ ...flags, redis })
      ? { onCubes: progressPrinter(printer, describeCubes) }
      : { onProgress: progressPrinter(printer, describeSearch) }),
  };
}

/** `--lrat` and `--no-lrat` say only whether the steps have hints, so the file's name may still choose stronger rules. */
function formatWith(hints: boolean, proofPath: string): FormatName {
  const format = formatOfPath(proofPath);
  return format && hasHints({ format }) === hints ? format : hints ? "lrat" : "drat";
}
