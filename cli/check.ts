// `qedsat check`

import type { Command } from "commander";
import { Option } from "commander";
import type { CheckProgress, CoreSize, ModelVerdict, ProofVerdict } from "../app/check/verdict.js";
import type { CheckFileSettings, ExtractFile } from "../app/node/check-file.js";
import { checkModelFiles, checkProofFiles } from "../app/node/check-file.js";
import { TIME_LIMIT } from "../base/deadline.js";
import { UserError } from "../base/errors.js";
import { counted } from "../base/shown.js";
import { isAbort } from "../base/task.js";
import { describeFormat, hasWitnesses } from "../proof/formats.js";
import { exitWith, printFailure } from "./failure.js";
import type { FormulaFlags } from "./flags.js";
import { engineFlag, formatFlag, formulaCommand, parseJobs } from "./flags.js";
import { progressPrinter } from "./statistics.js";
import { untilStopped } from "./stop.js";
import type { Printer } from "./terminal.js";
import { isInputPiped, printDiagnostic, printerFor, printNote, printWarning } from "./terminal.js";

const EXIT_STATUS = { verified: 0, "not verified": 1, derivation: 1, timeout: 2, failed: 2, warned: 80 };

type CheckFlags = FormulaFlags &
  Pick<CheckFileSettings, "format" | "jobs" | "engine" | "deletions" | "everyStep" | "rupOnly"> &
  Partial<Record<"model" | "core" | "trimmed" | "lratOutput" | "coreProof", string>> &
  Partial<Record<"binaryOutput" | "i" | "I" | "p" | "w" | "W" | "v" | "b" | "S", true>>;

/** Ends a run under `-W`. */
class FatalWarning extends UserError {}

type CheckResult = ProofVerdict | ModelVerdict | { readonly status: "timeout" };

export function checkCommand(): Command {
  const proofFlags = [
    new Option("-c, --core <file>", "write the clauses that the refutation uses"),
    new Option(
      "-l, --trimmed <file>",
      "write the lemmas that it uses: in the format that the ending names, or else without hints",
    ),
    new Option("-L, --lrat-output <file>", "write them with their hints: as LRAT, LPR or LSR"),
    new Option("--core-proof <file>", "write them as a proof of the core itself, in a format as for -l"),
    new Option("-C, --binary-output", "write proofs in binary, not as text"),
    new Option("-f, --every-step", "check unused lemmas too, even without a refutation"),
    new Option("-U, --rup-only", "refuse RAT and SR steps"),
    new Option(
      "--deletions <kind>",
      "whether DRAT's deletions of units and reasons are ignored (the default) or obeyed",
    ).choices(["operational", "specified"]),
    formatFlag(),
    new Option(
      "--jobs <n>",
      "share all the work among this many threads (default: up to 4, but one finds the hints for DRAT)",
    ).argParser(parseJobs),
    engineFlag("the DRAT elaborator and the LRAT decoder"),
    ...dratTrimFlags(),
  ];
  const command = formulaCommand("check", EXIT_STATUS.failed)
    .summary("check a proof or a model")
    .description("Check that a proof refutes a formula, or that a model satisfies it.")
    .argument(
      "[proof]",
      'DRAT, LRAT, DPR, LPR, DSR or LSR; text or binary, plain or compressed; "-" or none is standard input',
    )
    .option("--model <solution>", "check a solver's output instead of a proof")
    .addHelpText("after", "\nExit status: 0 verified, 1 not verified or no refutation, 2 no verdict.");
  for (const flag of proofFlags) command.addOption(flag.conflicts("model"));
  return command.action((formulaPath: string, proofPath: string | undefined, flags: CheckFlags) =>
    exitWith(checkAndPrint(formulaPath, proofPath, flags), EXIT_STATUS),
  );
}

async function checkAndPrint(
  formulaPath: string,
  proofPath: string | undefined,
  flags: CheckFlags,
): Promise<number> {
  const printer = printerFor(flags, EXIT_STATUS.failed, [
    flags.core,
    flags.trimmed,
    flags.lratOutput,
    flags.coreProof,
  ]);
  try {
    const result = await check(formulaPath, proofPath, flags, printer);
    if (flags.json) printer.line(JSON.stringify(result));
    else printResult(printer, result, flags);
    return EXIT_STATUS[result.status];
  } catch (error) {
    if (!(error instanceof FatalWarning)) throw error;
    printFailure(error);
    return EXIT_STATUS.warned;
  }
}

function dratTrimFlags(): Option[] {
  return [
    new Option("-i", "read the proof as binary").conflicts("I"),
    new Option("-I", "read the proof as text"),
    new Option("-p", "ignore all deletions").conflicts("deletions"),
    new Option("-w", "print no warnings").conflicts("W"),
    new Option("-W", `stop at the first warning, with exit status ${EXIT_STATUS.warned}`),
    new Option("-v", "say when each stage begins; -b does the same"),
    new Option("-b").hideHelp(),
    new Option("-u", "no effect: propagation is always core-first"),
    new Option("-S").hideHelp(),
  ].map((flag) => flag.helpGroup("Further flags of drat-trim:"));
}

function outputsOf({ core, trimmed, lratOutput, coreProof, binaryOutput }: CheckFlags): ExtractFile[] {
  const encoding = binaryOutput ? "binary" : "text";
  const outputs = [
    { path: core, kind: "core" },
    { path: trimmed, kind: "proof", encoding },
    { path: lratOutput, kind: "proof", encoding, format: "lrat" },
    { path: coreProof, kind: "proof", encoding, ofCore: true },
  ] as const;
  return outputs.flatMap(({ path, ...output }) => (path === undefined ? [] : { path, ...output }));
}

async function check(
  formulaPath: string,
  namedProof: string | undefined,
  flags: CheckFlags,
  printer: Printer,
): Promise<CheckResult> {
  if (flags.S)
    throw new UserError(
      "-S checks a proof of satisfiability, which qedsat does not do; check a model with --model SOLUTION",
    );
  const proofPath =
    namedProof ?? (flags.model === undefined && formulaPath !== "-" && isInputPiped() ? "-" : undefined);
  const evidencePath = proofPath ?? flags.model;
  if (evidencePath === undefined || (proofPath !== undefined && flags.model !== undefined)) {
    throw new UserError('give either a proof ("-" for standard input) or --model SOLUTION after the formula');
  }
  if (formulaPath === "-" && evidencePath === "-") throw new UserError("only one file can be standard input");
  if (flags.coreProof !== undefined && flags.core === undefined)
    throw new UserError("--core-proof needs -c, for the core that it refutes");
  const onWarning = flags.W ? stopAtWarning : flags.w ? () => {} : printWarning;
  return untilStopped(flags.timeLimit, async (signal) => {
    const reading = { ...flags, onWarning, signal };
    try {
      if (proofPath === undefined) return await checkModelFiles(formulaPath, evidencePath, reading);
      const settings = { ...proofSettings(flags, printer), signal };
      return await checkProofFiles(formulaPath, proofPath, reading, settings, outputsOf(flags));
    } catch (error) {
      if (!isAbort(error, signal)) throw error;
      if (error === TIME_LIMIT) return { status: "timeout" };
      throw new UserError(`stopped by ${error} before a verdict`);
    }
  });
}

function stopAtWarning(text: string): never {
  throw new FatalWarning(`${text}; -W stops at the first warning`);
}

function formatOf({ format, i, I }: CheckFlags): CheckFileSettings["format"] {
  if (!i && !I) return format;
  const encoding = i ? "binary" : "text";
  if (format?.encoding && format.encoding !== encoding)
    throw new UserError(
      `${i ? "-i" : "-I"} reads the proof as ${encoding}, but --format says ${format.encoding}`,
    );
  return { ...format, encoding };
}

function proofSettings(flags: CheckFlags, printer: Printer): CheckFileSettings {
  const printProgress = progressPrinter(printer, describeProgress);
  let latestStage: CheckProgress["stage"] | undefined;
  return {
    ...flags,
    keepsDeleted: flags.p,
    format: formatOf(flags),
    onNotice: printNote,
    onWarning: flags.W && stopAtWarning,
    onProgress: (progress) => {
      if ((flags.v || flags.b) && progress.stage !== latestStage)
        printer.comment(`${progress.stage} the proof`);
      latestStage = progress.stage;
      printProgress(progress);
    },
    onCore: flags.quiet || flags.json ? undefined : (size) => printCore(printer, size),
  };
}

function describeProgress(progress: CheckProgress): string {
  if (progress.stage === "reading") return `read ${(progress.bytes / 1e6).toFixed(0)} MB of the proof`;
  const done =
    progress.stage === "elaborating" ? "the elaborator has been through" : "the kernel has checked";
  return `${done} ${Math.floor(100 * progress.share)}% of the steps`;
}

/** Scripts parse these lines, so they keep drat-trim's words even for a count of 1. */
function printCore(printer: Printer, size: CoreSize): void {
  printer.comment(`${size.coreClauses} of ${size.clauses} clauses in core`);
  printer.comment(
    `${size.coreLemmas} of ${size.lemmas} lemmas in core using ${size.resolutionSteps} resolution steps`,
  );
  printer.comment(`${size.coreRatLemmas} RAT lemmas in core`);
}

function printResult(printer: Printer, result: CheckResult, flags: CheckFlags): void {
  if (result.status === "not verified") printDiagnostic("error", result.refusal.message);
  if ("checkedLemmas" in result) {
    const { checkedLemmas, ratLemmas } = result;
    const rat = ratLemmas > 0 ? `, ${ratLemmas} by ${hasWitnesses(result) ? "RAT, PR or SR" : "RAT"}` : "";
    printer.comment(`checked ${counted(checkedLemmas, "lemma")} of ${describeFormat(result)}${rat}`);
  }
  if ("absentDeletions" in result && !flags.w) {
    const { absentDeletions, ignoredDeletions } = result;
    if (absentDeletions) printer.comment(`ignored ${counted(absentDeletions, "deletion")} of absent clauses`);
    if (ignoredDeletions)
      printer.comment(`ignored ${counted(ignoredDeletions, "deletion")} of units and reasons`);
  }
  if (result.status === "derivation") printer.comment("every step is valid, but the proof is no refutation");
  printer.line(`s ${result.status.toUpperCase()}`);
}
