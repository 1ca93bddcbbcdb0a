// `qedsat solve`

import type { Command } from "commander";
import { Option } from "commander";
import type { Answer, SealedFormula, SolveFileOptions } from "../api/node/command.js";
import {
  AuditFailure,
  answerFile,
  BrokenInvariant,
  CUBE_CONFLICTS,
  checkOutputs,
  describeFormat,
  fileSettings,
  hasCubes,
  isStandardOutput,
  REDIS_TIMEOUT,
  Refusal,
  UserError,
} from "../api/node/command.js";
import type { AllFlags } from "./all.js";
import { parseMost, parseVariables, printAllModels, withAllValued } from "./all.js";
import type { AnswerFlags } from "./answer-printer.js";
import { AnswerPrinter } from "./answer-printer.js";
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
import { addOpposites, respell, SPELLINGS_HELP } from "./spellings.js";
import { describeCubes, describeSearch, progressPrinter } from "./statistics.js";
import { listenForStop } from "./stop.js";
import { isInputPiped, Printer, printDiagnostic } from "./terminal.js";
import { dropWasmStackChecks } from "./v8.js";

const EXIT_STATUS = { sat: 10, unsat: 20, unknown: 0, failed: 1, refused: 3 };
const UNDER_ASSUMPTIONS =
  'the next answer holds under the assumptions of its "a" line, not for the whole formula';
const SPLITTING = ["jobs", "redis", "cubes", "checkpoint"];
const PROOF_NAME = /\.[dl]rat(\.(gz|xz|lzma|bz2))?$/i;

/** Most flags are the options of `solveFile`, under the same names. */
type Flags = Omit<SolveFileOptions, "redis"> &
  AllFlags &
  AnswerFlags & {
    readonly redis?: string | true;
    readonly lrat?: boolean;
    readonly result?: string;
    readonly trails?: string;
    readonly quiet?: boolean;
  };

export function solveCommand(): Command {
  const command = formulaCommand("solve", EXIT_STATUS.failed)
    .summary("solve a formula and check the answer (the default command)")
    .description(
      'Solve a formula, or each "a" line of iCNF. The built-in checker validates an answer before it is given.',
    )
    .argument(
      "[proof]",
      'where to write the proof, as binary DRAT; with "-" it goes to standard output as text, and the answer to standard error',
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
  addOpposites(command);
  const parseOurs = command.parseOptions.bind(command);
  command.parseOptions = (words) => {
    try {
      return parseOurs(respell(withAllValued(words), command));
    } catch (error) {
      return process.exit(explainFailure(error));
    }
  };
  command.registeredArguments[0].argOptional();
  return command.action(async (first: string | undefined, second: string | undefined, flags: Flags) => {
    const lacksFormula =
      flags.cubes !== undefined && second === undefined && (first === undefined || PROOF_NAME.test(first));
    const [firstPath, secondPath] = lacksFormula ? [flags.cubes, first] : [first, second];
    const formulaPath =
      firstPath ?? (isInputPiped() ? "-" : command.error("missing required argument 'formula'"));
    const [proofPath, resultPath] = flags.minisat ? [undefined, secondPath] : [secondPath, flags.result];
    process.exitCode = await solve(formulaPath, proofPath, resultPath, flags).catch(explainFailure);
  });
}

async function solve(
  formulaPath: string,
  proofPath: string | undefined,
  resultPath: string | undefined,
  flags: Flags,
): Promise<number> {
  const { signal, release } = listenForStop(flags.timeLimit);
  const isOutputTaken = [proofPath, flags.trails, flags.simplified].some(
    (path) => path !== undefined && isStandardOutput(path),
  );
  const stream = isOutputTaken ? process.stderr : process.stdout;
  const printer = new Printer(stream, Boolean(flags.quiet || flags.json), EXIT_STATUS.failed);
  const answers = new AnswerPrinter(printer, flags, resultPath, signal);
  let isIcnf = false;
  function onFormula(formula: SealedFormula, hasQueries = false): void {
    isIcnf = hasQueries;
    answers.formula = formula;
    // Not earlier: once a flag has changed, Node loads its own modules more slowly.
    dropWasmStackChecks();
    printer.comment(`read ${formula.clauseCount} clauses over variables up to ${formula.maxVariable}`);
  }
  let hasStarted = false;
  function onStart(): Promise<void> {
    hasStarted = true;
    return answers.openResult();
  }
  const statuses = new Set<Answer["status"]>();
  try {
    const settings = fileSettings(optionsOf(flags, proofPath, printer), signal);
    const proof = settings.proofFile;
    if (flags.all === undefined && flags.over) throw new UserError("--over has no effect without --all");
    if (flags.all !== undefined) {
      if (proof)
        throw new UserError(
          "--all writes no proof: its refutation is of the formula with a clause against each model",
        );
      return EXIT_STATUS[await printAllModels(formulaPath, { ...settings, onFormula }, flags, printer)];
    }
    const { trails: trailsPath, simplified: simplifiedPath } = flags;
    if (trailsPath !== undefined && flags.engine === "wasm")
      throw new UserError('--trails needs the engine "js"');
    const others = [
      ...(resultPath === undefined ? [] : [{ path: resultPath, kind: "result" } as const]),
      ...(trailsPath === undefined ? [] : [{ path: trailsPath, kind: "trail log" } as const]),
      ...(simplifiedPath === undefined
        ? []
        : [{ path: simplifiedPath, kind: "simplified formula" } as const]),
    ];
    if (others.length > 0)
      await checkOutputs(proof ? [{ path: proof.path, kind: "proof" }, ...others] : others, [
        formulaPath,
        ...(flags.cubes === undefined ? [] : [flags.cubes]),
      ]);
    for await (const answer of answerFile(formulaPath, {
      ...settings,
      trailsPath,
      simplifiedPath,
      resultPath,
      readsIcnf: true,
      onStart,
      onFormula,
    })) {
      statuses.add(answer.status);
      if (proof && hasStarted) {
        const steps = answer.status === "unsat" ? "proof" : "steps, which refute nothing,";
        const place = proof.path === "-" ? "standard output" : proof.path;
        printer.comment(`wrote the ${steps} to ${place}, as ${describeFormat(proof)}`);
      }
      if (simplifiedPath !== undefined && !signal.aborted)
        printer.comment(`wrote the simplified formula to ${simplifiedPath}`);
      if (isIcnf) printer.comment(UNDER_ASSUMPTIONS);
      await answers.print(answer);
    }
  } finally {
    release();
    await answers.close();
  }
  // As with CaDiCaL, the lines of iCNF count as cubes: "sat" if any is, and "unsat" only if all are.
  return EXIT_STATUS[statuses.has("sat") ? "sat" : statuses.has("unknown") ? "unknown" : "unsat"];
}

function optionsOf(flags: Flags, proofPath: string | undefined, printer: Printer): SolveFileOptions {
  const redis = flags.redis === undefined ? undefined : redisUrl(flags.redis);
  const isFormatGiven = proofPath !== undefined && flags.lrat !== undefined;
  return {
    // Variable addition would put new variables into the simplified formula.
    ...(flags.simplified !== undefined && { factor: false }),
    ...flags,
    redis,
    proofPath,
    proof: isFormatGiven ? (flags.lrat ? "lrat" : "drat") : undefined,
    onWarning: (text) => printDiagnostic("warning", text),
    onNotice: (text) => printDiagnostic("note", text),
    ...(hasCubes({ ...flags, redis })
      ? { onCubes: progressPrinter(printer, describeCubes) }
      : { onProgress: progressPrinter(printer, describeSearch) }),
  };
}

function explainFailure(error: unknown): number {
  printFailure(error);
  return error instanceof Refusal || error instanceof AuditFailure || error instanceof BrokenInvariant
    ? EXIT_STATUS.refused
    : EXIT_STATUS.failed;
}
