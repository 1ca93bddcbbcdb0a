// Checks a proof file or a solution file against a formula.

import { runInTurns } from "../../base/task.js";
import type { AnyFormula, SealedFormula } from "../../checker/kernel/index.js";
import { Refusal, verifiedModel } from "../../checker/kernel/index.js";
import { SolutionReader } from "../../checker/kernel/readers/index.js";
import { checkThreads } from "../../checker/node/threads.js";
import type { Extracts } from "../../checker/trim/extracts.js";
import { refuseSwapped } from "../../io/node/formula-sniffer.js";
import { inputName, readInput } from "../../io/node/input.js";
import { usableMemory } from "../../io/node/memory.js";
import { examine } from "../../io/node/output-path.js";
import type { OutputPath } from "../../io/node/outputs.js";
import { checkOutputs, writeOutputs } from "../../io/node/outputs.js";
import type { FormatName, ProofFormat } from "../../proof/formats.js";
import { DEFAULT_FORMAT, formatOfPath, hasHints, widened } from "../../proof/formats.js";
import type { CheckSettings } from "../check/check.js";
import { checkChunks } from "../check/check.js";
import type { ModelVerdict, ProofVerdict } from "../check/verdict.js";
import { rejectionOf } from "../check/verdict.js";
import { FilePageStore } from "./file-page-store.js";
import type { ReadSettings } from "./formula-file.js";
import { readFormula } from "./formula-file.js";

export interface CheckFileSettings extends Partial<CheckSettings> {
  /** How many threads may share the work. */
  readonly jobs?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** A third of the memory, since the system would silently kill a process that took much more. */
const lemmaBudget = (): number => usableMemory() / 3;

/** Infinity for a pipe. A file that cannot be read gets its error from the reader. */
function sizeOf(path: string): number {
  const status = examine(path, 0);
  if (!status) return 0;
  return status.isFile() ? Number(status.size) : Number.POSITIVE_INFINITY;
}

/** A file for the core of a verified proof, or for the steps that it uses. */
export interface ExtractFile extends OutputPath, Partial<ProofFormat> {
  /** Whether the steps are to refute the core, not the whole formula. */
  readonly ofCore?: boolean;
}

function chunksOf(extracts: Extracts, file: ExtractFile): Iterable<Uint8Array> {
  const { kind, encoding = "text", ofCore } = file;
  return kind === "core"
    ? extracts.core()
    : extracts.steps({ format: formatFor(extracts, file), encoding }, ofCore);
}

/** A given format says only whether the steps have hints. Unless the file's name says more, it is as strong as they need. */
function formatFor({ proof }: Extracts, { path, format }: ExtractFile): FormatName {
  const named = formatOfPath(path);
  const fits = named && (!format || hasHints({ format }) === hasHints({ format: named }));
  return fits ? named : widened(format ?? DEFAULT_FORMAT, proof.witnesses);
}

/** Looks at the proof or model first, since a proof in the place of the formula would only get a syntax error. */
async function readFormulaFor(
  evidencePath: string,
  path: string,
  reading: ReadSettings,
): Promise<SealedFormula> {
  await refuseSwapped(path, evidencePath, reading.signal);
  return readFormula(path, reading);
}

export async function checkProofFiles(
  formulaPath: string,
  proofPath: string,
  reading: ReadSettings,
  settings: CheckFileSettings,
  outputs: readonly ExtractFile[] = [],
): Promise<ProofVerdict> {
  await checkOutputs(outputs, [formulaPath, proofPath]);
  const formula = await readFormulaFor(proofPath, formulaPath, reading);
  function onVerified(extracts: Extracts): Promise<void> {
    const files = outputs.map((file) => ({ path: file.path, chunks: chunksOf(extracts, file) }));
    return writeOutputs(files, settings.signal);
  }
  return checkProofAt(formula, proofPath, outputs.length > 0 ? { ...settings, onVerified } : settings);
}

export async function checkProofAt(
  formula: AnyFormula,
  path: string,
  settings: CheckFileSettings,
): Promise<ProofVerdict> {
  const chunks = readInput(path, settings.signal);
  const pages = new FilePageStore();
  try {
    return await checkChunks(formula, chunks, {
      name: inputName(path),
      maxLemmaBytes: lemmaBudget(),
      ...settings,
      pages,
      threads: checkThreads({ ...settings, wantsExtracts: settings.onVerified !== undefined }, sizeOf(path)),
    });
  } finally {
    pages.close();
    await chunks.return(undefined);
  }
}

export async function checkModelFiles(
  formulaPath: string,
  path: string,
  reading: ReadSettings,
): Promise<ModelVerdict> {
  const { signal } = reading;
  const formula = await readFormulaFor(path, formulaPath, reading);
  const name = inputName(path);
  const reader = new SolutionReader(name, Math.max(formula.declaredVariables, formula.maxVariable));
  try {
    for await (const chunk of readInput(path, signal)) reader.push(chunk);
    return await runInTurns(verifiedModel(formula, reader.finish()), signal);
  } catch (error) {
    const refusal = rejectionOf(error, name);
    const doubt =
      error instanceof Refusal && reader.mayBeCut() ? "; it has no closing 0, so it may be truncated" : "";
    return { status: "not verified", refusal: { ...refusal, message: refusal.message + doubt } };
  }
}
