// Has qedsat refute one formula in each proof encoding, and shows each proof to the checkers that read it.

import { createReadStream, statSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { execa } from "execa";
import type { ToolName } from "../../tools/crosscheck/tools.js";
import { type CorpusFormula, withUnpacked } from "../common/corpus.js";
import {
  type CheckerVerdict,
  onPath,
  runOutsideChecker,
  writeNormalizedCopy,
} from "../common/outside-checkers.js";
import { QEDSAT } from "../common/paths.js";
import { describeCrash } from "../common/timed-run.js";

type Checker = ToolName | "qedsat";

const CHECKERS = { drat: ["drat-trim"], lrat: ["lrat-trim", "cake_lpr", "qedsat"] } as const;

const ENCODINGS = [
  { name: "binary DRAT", format: "drat", binary: true },
  { name: "text DRAT", format: "drat", binary: false },
  { name: "binary LRAT", format: "lrat", binary: true },
  { name: "text LRAT", format: "lrat", binary: false },
] as const;

type Encoding = (typeof ENCODINGS)[number];

/** Every pairing of an encoding with a checker, in the order that `checkProofs` answers in. */
export const CHECKS = ENCODINGS.flatMap(({ name, format }) =>
  CHECKERS[format].map((checker) => ({ encoding: name, checker })),
);

export const OUTCOMES = ["verified", "refused", "failed", "missing", "timeout", "sat"] as const;

export interface CheckResult {
  /** "refused": a checker rejected the proof. "failed": qedsat went wrong before any check. */
  readonly outcome: (typeof OUTCOMES)[number];
  readonly fault?: string;
}

export const isInstalled = (checker: Checker) => checker === "qedsat" || onPath(checker);

export function checkProofs(formula: CorpusFormula, limitSeconds: number): Promise<CheckResult[]> {
  return withUnpacked(formula, async (plainPath, scratch) => {
    // qedsat reads the formula as it is; outside checkers misread some layouts.
    const normalizedPath = await writeNormalizedCopy(plainPath, join(scratch, "normalized.cnf"));

    const results: CheckResult[] = [];
    for (const encoding of ENCODINGS) {
      const proofPath = join(scratch, `proof.${encoding.format}`);
      const noProof = await writeProof(plainPath, proofPath, encoding, limitSeconds, formula);
      // The search is the same in every encoding, and the first is the cheapest to write.
      if (noProof && !noProof.fault && results.length === 0) return CHECKS.map(() => noProof);
      for (const checker of CHECKERS[encoding.format])
        results.push(
          noProof ?? (await check(checker, checker === "qedsat" ? plainPath : normalizedPath, proofPath)),
        );
      await rm(proofPath, { force: true });
    }
    return results;
  });
}

/** Returns the reason if there is no proof to check. */
async function writeProof(
  formulaPath: string,
  proofPath: string,
  { format, binary }: Encoding,
  limitSeconds: number,
  { expected }: CorpusFormula,
): Promise<CheckResult | undefined> {
  const flags = [...(format === "lrat" ? ["--lrat"] : []), ...(binary ? [] : ["--no-binary"])];
  const args = [formulaPath, proofPath, ...flags, "--no-check", "-t", String(limitSeconds)];
  // The second limit only keeps a solver that ignores its own from stalling the whole run.
  const run = await runQedsat(args, 2 * limitSeconds + 10);
  if (run.timedOut) return { outcome: "failed", fault: "qedsat ran far past its time limit" };
  if (run.exitCode === 0 && run.durationMs >= 1000 * limitSeconds) return { outcome: "timeout" };
  if (run.exitCode === 10)
    return expected
      ? { outcome: "failed", fault: `qedsat says sat, but the manifest says ${expected}` }
      : { outcome: "sat" };
  if (run.exitCode !== 20) return { outcome: "failed", fault: describeCrash(run) };
  // Checkers detect the encoding themselves, so they would not notice an ignored flag.
  if ((await lastByte(proofPath)) !== (binary ? "\0" : "\n"))
    return { outcome: "failed", fault: `qedsat wrote no ${binary ? "binary" : "text"} proof of whole steps` };
  return undefined;
}

async function lastByte(path: string): Promise<string | undefined> {
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  return size ? text(createReadStream(path, { start: size - 1 })) : undefined;
}

async function check(checker: Checker, formulaPath: string, proofPath: string): Promise<CheckResult> {
  if (!isInstalled(checker)) return { outcome: "missing" };
  // The LRAT checkers see every step, so drat-trim is spared its far slower forward mode.
  const { verified, output } =
    checker === "qedsat"
      ? await runOwnChecker(formulaPath, proofPath)
      : await runOutsideChecker(checker, formulaPath, proofPath, { checkEveryStep: checker !== "drat-trim" });
  if (verified) return { outcome: "verified" };
  const lastLines = output.match(/[^\r\n]+/g)?.slice(-4) ?? ["no output"];
  return { outcome: "refused", fault: lastLines.join(" | ").slice(-400) };
}

async function runOwnChecker(formulaPath: string, proofPath: string): Promise<CheckerVerdict> {
  const { exitCode, stdout, all } = await runQedsat(["check", formulaPath, proofPath]);
  return { verified: exitCode === 0 && stdout.split("\n").includes("s VERIFIED"), output: all };
}

/** A limit of 0 is none. */
const runQedsat = (args: string[], limitSeconds = 0) =>
  execa(process.execPath, [QEDSAT, ...args], {
    timeout: 1000 * limitSeconds,
    all: true,
    stdin: "ignore",
    reject: false,
  });
