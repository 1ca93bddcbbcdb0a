// Solves a formula file, and streams the proof to a file or a pipe. The command and `solveFile` both come here.

import { FileError, UserError } from "../../base/errors.js";
import { isAbort, runInTurns, unlessAborted } from "../../base/task.js";
import { SealedFormula } from "../../checker/kernel/index.js";
import { startKernelThread } from "../../checker/node/threads.js";
import { declaredDimacs } from "../../checker/trim/extracts.js";
import { inputName } from "../../io/node/input.js";
import { checkOutputPath, examine, isSameFile } from "../../io/node/output-path.js";
import { writeOutputs } from "../../io/node/outputs.js";
import type { Checkpoint } from "../../parallel/checkpoint/folder.js";
import type { SplitSettings } from "../../parallel/settings.js";
import { isSplit } from "../../parallel/settings.js";
import type { Answer } from "../../solver/run/answer.js";
import { aborted } from "../../solver/run/answer.js";
import { Session } from "../session.js";
import { simplifying } from "../simplify.js";
import { readCubedFormula } from "./cube-file.js";
import type { ReadSettings } from "./formula-file.js";
import { readFormula } from "./formula-file.js";
import type { OutputSettings } from "./run-outputs.js";
import { RunOutputs } from "./run-outputs.js";

export interface FileSettings
  extends SplitSettings,
    OutputSettings,
    Pick<ReadSettings, "strict" | "relaxed"> {
  /** With this, the formula is only simplified, and what is left is written here. */
  readonly simplifiedPath?: string | undefined;
  /** The file that `onStart` opens, which like the proof must be none of the checkpoint's. */
  readonly resultPath?: string | undefined;
  readonly readsIcnf?: boolean;
  readonly onFormula?: (formula: SealedFormula, hasQueries?: boolean) => void;
}

/** One answer, or one for each `a` line of iCNF until an abort. */
export async function* answerFile(path: string, settings: FileSettings): AsyncGenerator<Answer> {
  const { proofFile, signal } = settings;
  if (proofFile) await checkOutputPath(proofFile.path, "proof", [path]);
  if (settings.cubes !== undefined) return yield await answerByCubes(path, settings.cubes, settings);
  const queries: SealedFormula[] = [];
  const onQuery = settings.readsIcnf ? (query: SealedFormula) => void queries.push(query) : undefined;
  const formula = await readFormula(path, { ...settings, onQuery }).catch(unlessAborted(signal));
  if (!formula) return yield aborted(settings);
  if (queries.length > 0 && settings.simplifiedPath !== undefined)
    throw new UserError(`${inputName(path)} has "a" lines, which simplification would not respect`);
  if (queries.length > 0 && (proofFile || isSplit(settings))) {
    const obstacle = proofFile
      ? "which no single proof can cover: the library exports a certificate for each call"
      : "which are solved in turn by one engine, not by workers";
    throw new UserError(
      `${inputName(path)} has "a" lines, ${obstacle}; if they are cubes, give it as --cubes`,
    );
  }
  settings.onFormula?.(formula, queries.length > 0);
  if (queries.length === 0) yield await answerFormula(formula, settings);
  else yield* answerQueries(formula, queries, settings);
}

async function answerByCubes(path: string, cubesPath: string, settings: FileSettings): Promise<Answer> {
  const { proofFile, signal } = settings;
  if (proofFile && isSameFile(examine(proofFile.path, 1), examine(cubesPath, 0)))
    throw new FileError(`will not write the proof to ${proofFile.path}: it is the file of cubes`);
  const cubed = await readCubedFormula(path, cubesPath, settings).catch(unlessAborted(signal));
  if (!cubed) return aborted(settings);
  settings.onFormula?.(cubed.formula);
  return answerFormula(cubed.formula, { ...settings, givenCubes: cubed.givenCubes });
}

async function* answerQueries(
  formula: SealedFormula,
  queries: readonly SealedFormula[],
  settings: FileSettings,
): AsyncGenerator<Answer> {
  const unasked = formula.clauseCount - queries[queries.length - 1].clauseCount;
  if (unasked > 0) settings.onNotice?.(`no answer covers the clauses after the last "a" line (${unasked})`);
  const outputs = new RunOutputs(settings);
  const session = new Session({ ...settings, ...outputs.writers, startKernelThread, isIncremental: true });
  try {
    await start(session, queries[0], outputs, settings.signal);
    for (const query of queries) {
      const answer = await runInTurns(session.solve(query, settings), outputs.turn, settings.signal);
      yield answer;
      if (answer.status === "unknown" && answer.reason === "aborted") return;
    }
  } catch (error) {
    if (!isAbort(error, settings.signal)) throw error;
    yield aborted(settings);
  } finally {
    session.close();
    await outputs.close();
  }
}

async function start(
  session: Session,
  formula: SealedFormula,
  outputs: RunOutputs,
  signal: AbortSignal,
): Promise<void> {
  await runInTurns(session.start(formula), outputs.turn, signal);
  await outputs.open();
}

/** A run that is refused leaves its outputs as they were. By the time this settles, they are flushed and closed. */
export async function answerFormula(formula: SealedFormula, given: FileSettings): Promise<Answer> {
  const { proofFile, signal } = given;
  const outputs = new RunOutputs(given);
  let checkpoint: Checkpoint | undefined;
  let answer: Answer | undefined;
  try {
    checkpoint = await checkpointOf(formula, given);
    const settings = { ...given, ...outputs.writers, startKernelThread, openCheckpoint: checkpoint };
    answer = await answerBy(formula, settings, outputs);
  } catch (error) {
    if (!isAbort(error, signal)) throw error;
  } finally {
    // The lock guards the proof too, so it goes last.
    await outputs.close().finally(() => checkpoint?.close());
  }
  if (!answer) return aborted(given);
  // An abort may have cut the last steps off, and then there is no proof to stand behind.
  return proofFile && signal.aborted ? aborted(answer) : answer;
}

async function checkpointOf(formula: SealedFormula, settings: FileSettings): Promise<Checkpoint | undefined> {
  const { checkpoint: folder, options, proofFile, resultPath, signal } = settings;
  if (folder === undefined) return undefined;
  const { openCheckpoint } = await import("../../parallel/index.js");
  const outputs = [proofFile?.path, resultPath].filter((path) => path !== undefined);
  return openCheckpoint(folder, formula, { allowsRat: options.rat, outputs, signal });
}

async function answerBy(
  formula: SealedFormula,
  settings: FileSettings,
  outputs: RunOutputs,
): Promise<Answer> {
  const { signal, simplifiedPath } = settings;
  if (isSplit(settings)) {
    const { solveInCubes } = await import("../../parallel/index.js");
    return solveInCubes(formula, { ...settings, onStart: outputs.open }, outputs.turn);
  }
  if (simplifiedPath !== undefined) return simplifyTo(simplifiedPath, formula, settings, outputs);
  const session = new Session(settings);
  try {
    await start(session, formula, outputs, signal);
    return await runInTurns(session.solve(formula, settings), outputs.turn, signal);
  } finally {
    session.close();
  }
}

async function simplifyTo(
  path: string,
  formula: SealedFormula,
  settings: FileSettings,
  outputs: RunOutputs,
): Promise<Answer> {
  const { signal } = settings;
  await outputs.open();
  const { answer, words } = await runInTurns(simplifying(formula, settings), outputs.turn, signal);
  const left =
    words && SealedFormula.empty(Math.max(formula.maxVariable, formula.declaredVariables)).with(words);
  if (left)
    await writeOutputs([{ path, chunks: declaredDimacs(left.copy()) }], signal).catch(unlessAborted(signal));
  return signal.aborted ? aborted(answer) : answer;
}
