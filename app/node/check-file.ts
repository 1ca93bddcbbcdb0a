// Checks a proof file or a solution file against a formula.

import { fstatSync, statSync } from "node:fs";
import { runInTurns } from "../../base/task.js";
import { eventLoopTurn } from "../../base/turn.js";
import type { AnyFormula, SealedFormula } from "../../checker/kernel/index.js";
import { Refusal, verifiedModel } from "../../checker/kernel/index.js";
import { SolutionReader } from "../../checker/kernel/readers/index.js";
import { checkThreads } from "../../checker/node/threads.js";
import type { Extracts } from "../../checker/trim/extracts.js";
import { inputName, readInput } from "../../io/node/input.js";
import { usableMemory } from "../../io/node/memory.js";
import type { CheckSettings } from "../check/check.js";
import { checkChunks } from "../check/check.js";
import type { ModelVerdict, ProofVerdict } from "../check/verdict.js";
import { rejectionOf } from "../check/verdict.js";
import { FilePageStore } from "./file-page-store.js";

export interface CheckFileSettings
  extends Omit<CheckSettings, "name" | "pages" | "wantsExtracts" | "threads"> {
  /** How many threads may share the work. */
  readonly jobs?: number | undefined;
  readonly name?: string;
  readonly signal?: AbortSignal | undefined;
  /** Called for a verified proof. The extracts are valid until its promise settles. */
  readonly onVerified?: ((extracts: Extracts) => Promise<void>) | undefined;
}

/** A third of the memory, since the system would silently kill a process that took much more. */
const lemmaBudget = (): number => usableMemory() / 3;

/** Infinity for a pipe. A file that cannot be read gets its error from the reader. */
function sizeOf(path: string): number {
  try {
    const status = path === "-" ? fstatSync(0) : statSync(path);
    return status.isFile() ? status.size : Number.POSITIVE_INFINITY;
  } catch {
    return 0;
  }
}

export async function checkProofAt(
  formula: AnyFormula,
  path: string,
  settings: CheckFileSettings,
): Promise<ProofVerdict> {
  const chunks = readInput(path, settings.signal);
  const pages = new FilePageStore();
  const wantsExtracts = settings.onVerified !== undefined;
  try {
    const { verdict, extracts } = await checkChunks(formula, chunks, {
      name: inputName(path),
      maxLemmaBytes: lemmaBudget(),
      ...settings,
      pages,
      wantsExtracts,
      threads: checkThreads({ ...settings, wantsExtracts }, sizeOf(path)),
    });
    if (extracts) await settings.onVerified?.(extracts);
    return verdict;
  } finally {
    pages.close();
    await chunks.return(undefined);
  }
}

export async function checkSolutionFile(
  formula: SealedFormula,
  path: string,
  signal: AbortSignal,
): Promise<ModelVerdict> {
  const name = inputName(path);
  const reader = new SolutionReader(name, Math.max(formula.declaredVariables, formula.maxVariable));
  try {
    for await (const chunk of readInput(path, signal)) reader.push(chunk);
    return await runInTurns(verifiedModel(formula, reader.finish()), eventLoopTurn, signal);
  } catch (error) {
    const refusal = rejectionOf(error, name);
    const doubt =
      error instanceof Refusal && reader.mayBeCut() ? "; it has no closing 0, so it may be truncated" : "";
    return { status: "not verified", refusal: { ...refusal, message: refusal.message + doubt } };
  }
}
