// `qedsat check`

import type { Command } from "commander";
import { Option } from "commander";
import type { CheckFileSettings, CheckProgress, ModelVerdict, ProofVerdict } from "../api/node/index.js";
import {
  checkOutputs,
  checkProofAt,
  checkSolutionFile,
  formatName,
  formatOfPath,
  isAbort,
  isStandardOutput,
  readFormula,
  UserError,
  writeOutputs,
} from "../api/node/index.js";
import { printFailure } from "./failure.js";
import type { FormulaFlags } from "./flags.js";
import { engineFlag, formatFlag, formulaCommand } from "./flags.js";
import { whenProgressIsDue } from "./statistics.js";
import { listenForStop, TIME_LIMIT } from "./stop.js";
import { counted, printDiagnostic, Report } from "./terminal.js";

const EXIT_STATUS = { verified: 0, "not verified": 1, derivation: 1, timeout: 2, failed: 2 };

interface Flags
  extends FormulaFlags,
    Pick<CheckFileSettings, "format">,
    Partial<Pick<CheckFileSettings, "engine" | "deletions">> {
  readonly model?: string;
  readonly core?: string;
  readonly trimmed?: string;
  readonly lratOutput?: string;
  readonly binaryOutput?: true;
  readonly everyStep?: true;
  readonly rupOnly?: true;
}

type Outcome = ProofVerdict | ModelVerdict | { readonly status: "timeout" };

export function checkCommand(): Command {
  const proofFlags = [
    new Option("-c, --core <file>", "write the clauses that the refutation uses"),
    new Option("-l, --trimmed <file>", "write the lemmas that it uses: as DRAT, or as LRAT to a *.lrat file"),
    new Option("-L, --lrat-output <file>", "write them with their hints, as LRAT"),
    new Option("-C, --binary-output", "write proofs in binary, not as text"),
    new Option("-f, --every-step", "check unused lemmas too, even without a refutation"),
    new Option("-U, --rup-only", "refuse RAT steps"),
    new Option(
      "--deletions <kind>",
      "whether DRAT's deletions of units and reasons are ignored (the default) or obeyed",
    ).choices(["operational", "specified"]),
    formatFlag(),
    engineFlag("the DRAT elaborator"),
  ];
  const command = formulaCommand("check", EXIT_STATUS.failed)
    .summary("check a proof or a model")
    .description("Check that a proof refutes a formula, or that a model satisfies it.")
    .argument("[proof]", 'DRAT or LRAT, text or binary, plain or compressed; "-" is standard input')
    .option("--model <solution>", "check a solver's output instead of a proof")
    .addHelpText("after", "\nExit status: 0 verified, 1 not verified or no refutation, 2 no verdict.");
  for (const flag of proofFlags) command.addOption(flag.conflicts("model"));
  return command.action(async (formulaPath: string, proofPath: string | undefined, flags: Flags) => {
    try {
      const isStdoutTaken = outputsOf(flags).some(({ path }) => isStandardOutput(path));
      const stream = isStdoutTaken ? process.stderr : process.stdout;
      const report = new Report(stream, Boolean(flags.quiet || flags.json), EXIT_STATUS.failed);
      const outcome = await check(formulaPath, proofPath, flags, report);
      if (flags.json) report.line(JSON.stringify(outcome));
      else printOutcome(report, outcome);
      process.exitCode = EXIT_STATUS[outcome.status];
    } catch (error) {
      printFailure(error);
      process.exitCode = EXIT_STATUS.failed;
    }
  });
}

function outputsOf({ core, trimmed, lratOutput }: Flags) {
  const outputs = [
    { path: core, kind: "core", form: "core" },
    { path: trimmed, kind: "proof", form: formatOfPath(trimmed ?? "") },
    { path: lratOutput, kind: "proof", form: "lrat" },
  ] as const;
  return outputs.flatMap(({ path, ...output }) => (path === undefined ? [] : { path, ...output }));
}

async function check(
  formulaPath: string,
  proofPath: string | undefined,
  flags: Flags,
  report: Report,
): Promise<Outcome> {
  const evidencePath = proofPath ?? flags.model;
  if (evidencePath === undefined || (proofPath !== undefined && flags.model !== undefined)) {
    throw new UserError('give either a proof ("-" for standard input) or --model SOLUTION after the formula');
  }
  if (formulaPath === "-" && evidencePath === "-") throw new UserError("only one file can be standard input");
  await checkOutputs(outputsOf(flags), [formulaPath, evidencePath]);

  const { signal, release } = listenForStop(flags.timeLimit);
  try {
    const onWarning = (text: string): void => printDiagnostic("warning", text);
    const formula = await readFormula(formulaPath, { ...flags, onWarning, signal });
    if (proofPath === undefined) return await checkSolutionFile(formula, evidencePath, signal);
    return await checkProofAt(formula, proofPath, proofSettings(flags, report, signal));
  } catch (error) {
    if (!isAbort(error, signal)) throw error;
    if (error === TIME_LIMIT) return { status: "timeout" };
    throw new UserError(`stopped by ${error} before a verdict`);
  } finally {
    release();
  }
}

function proofSettings(flags: Flags, report: Report, signal: AbortSignal): CheckFileSettings {
  const outputs = outputsOf(flags);
  const encoding = flags.binaryOutput ? "binary" : "text";
  const printProgress = whenProgressIsDue(report);
  const write: CheckFileSettings["onVerified"] = (extracts) =>
    writeOutputs(
      outputs.map(({ path, form }) => ({ path, chunks: extracts[form](encoding) })),
      signal,
    );
  return {
    engine: flags.engine ?? "wasm",
    everyStep: flags.everyStep === true,
    rupOnly: flags.rupOnly === true,
    deletions: flags.deletions ?? "operational",
    format: flags.format,
    signal,
    onNotice: (text) => printDiagnostic("note", text),
    onProgress: (progress) => printProgress(() => describeProgress(progress)),
    onVerified: outputs.length > 0 ? write : undefined,
  };
}

function describeProgress(progress: CheckProgress): string {
  if (progress.stage === "reading") return `read ${(progress.bytes / 1e6).toFixed(0)} MB of the proof`;
  const done =
    progress.stage === "elaborating" ? "the elaborator has been through" : "the kernel has checked";
  return `${done} ${Math.floor(100 * progress.share)}% of the steps`;
}

function printOutcome(report: Report, outcome: Outcome): void {
  if (outcome.status === "not verified") printDiagnostic("error", outcome.refusal.message);
  if ("checkedLemmas" in outcome) {
    const { checkedLemmas, ratLemmas } = outcome;
    const rat = ratLemmas > 0 ? `, ${ratLemmas} by RAT` : "";
    report.comment(`checked ${counted(checkedLemmas, "lemma")} of ${formatName(outcome)}${rat}`);
  }
  if ("absentDeletions" in outcome) {
    const { absentDeletions, ignoredDeletions } = outcome;
    if (absentDeletions) report.comment(`ignored ${counted(absentDeletions, "deletion")} of absent clauses`);
    if (ignoredDeletions)
      report.comment(`ignored ${counted(ignoredDeletions, "deletion")} of units and reasons`);
  }
  if (outcome.status === "derivation") report.comment("every step is valid, but the proof is no refutation");
  report.line(`s ${outcome.status.toUpperCase()}`);
}
