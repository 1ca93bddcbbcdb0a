// Solves a formula file, and streams the proof to a file or a pipe. The command and `solveFile` both come here.

import { FileError, UserError } from "../../base/errors.js";
import { isAbort, runInTurns, unlessAborted } from "../../base/task.js";
import { SealedFormula } from "../../checker/kernel/index.js";
import { declaredDimacs } from "../../checker/trim/extracts.js";
import { checkOutputPath, examine, isSameFile } from "../../io/node/output-path.js";
import { checkOutputs, writeOutputs } from "../../io/node/outputs.js";
import type { Checkpoint } from "../../parallel/checkpoint/folder.js";
import { isSplit } from "../../parallel/settings.js";
import type { Answer } from "../../solver/run/answer.js";
import { aborted } from "../../solver/run/answer.js";
import { simplifying } from "../simplify.js";
import { SingleSession } from "../single-session.js";
import { XorLines } from "../xor-lines.js";
import { readCubedFormula } from "./cube-file.js";
import { readFormula } from "./formula-file.js";
import type { AnswerListener } from "./query-file.js";
import { QueryFile } from "./query-file.js";
import { RunOutputs } from "./run-outputs.js";
import type { FileSettings } from "./settings.js";

/** A run that is refused leaves its outputs as they were. */
export async function answerFile(path: string, settings: FileSettings): Promise<Answer> {
  await checkPaths(path, settings);
  try {
    const xors = new XorLines();
    const { formula, givenCubes } =
      settings.cubes === undefined
        ? { formula: await readFormula(path, settings, { onXors: xors.onXors }), givenCubes: undefined }
        : await readCubedFormula(path, settings.cubes, settings);
    return await answerRead(formula, xors, { ...settings, givenCubes });
  } catch (error) {
    if (!isAbort(error, settings.signal)) throw error;
    return aborted(settings);
  }
}

/** Like `answerFile`, but iCNF gets an answer for each `a` line, until an abort. The caller does the last flush. */
export async function answerEach(
  path: string,
  settings: FileSettings,
  listener: AnswerListener,
): Promise<void> {
  if (settings.cubes !== undefined) return listener.take(await answerFile(path, settings));
  await checkPaths(path, settings);
  const xors = new XorLines();
  const formula = await new QueryFile(path, settings, listener).answerAll(xors.onXors);
  if (formula) listener.take(await answerRead(formula, xors, settings));
}

async function answerRead(clauses: SealedFormula, xors: XorLines, settings: FileSettings): Promise<Answer> {
  const { encodedPath, proofFile, signal } = settings;
  if (!xors.isEmpty && proofFile && encodedPath === undefined)
    throw new UserError(
      "a proof about XOR lines needs --encoded FILE (encodedPath), for the CNF that it refutes",
    );
  const formula = xors.isEmpty
    ? clauses
    : await runInTurns(xors.encoded(clauses), signal).catch(unlessAborted(signal));
  if (!formula) return aborted(settings);
  settings.onFormula?.(formula);
  const writeEncoded = async (): Promise<void> => {
    await settings.onStart?.();
    if (encodedPath !== undefined)
      await writeOutputs([{ path: encodedPath, chunks: declaredDimacs(formula.copy()) }], signal);
  };
  return xors.decoded(await answerFormula(formula, { ...settings, onStart: writeEncoded }));
}

/** A lone proof is refused as it is opened. With further outputs that would be too late for those opened before it. */
async function checkPaths(path: string, settings: FileSettings): Promise<void> {
  const { proofFile, resultPath, trailsPath, simplifiedPath, encodedPath, cubes } = settings;
  const outputs = (
    [
      ["proof", proofFile?.path],
      ["result", resultPath],
      ["trail log", trailsPath],
      ["simplified formula", simplifiedPath],
      ["encoded formula", encodedPath],
    ] as const
  ).flatMap(([kind, path]) => (path === undefined ? [] : { kind, path }));
  if (outputs.some(({ kind }) => kind !== "proof"))
    return checkOutputs(outputs, cubes === undefined ? [path] : [path, cubes]);
  if (!proofFile) return;
  await checkOutputPath(proofFile.path, "proof", [path]);
  if (cubes !== undefined && isSameFile(examine(proofFile.path, 1), examine(cubes, 0)))
    throw new FileError(`will not write the proof to ${proofFile.path}: it is the file of cubes`);
}

/** By the time this settles, the outputs are flushed and closed. */
export async function answerFormula(formula: SealedFormula, given: FileSettings): Promise<Answer> {
  const { proofFile, signal } = given;
  const outputs = new RunOutputs(given);
  let checkpoint: Checkpoint | undefined;
  let answer: Answer | undefined;
  try {
    checkpoint = await checkpointOf(formula, given);
    answer = await answerBy(formula, { ...given, ...outputs.writers, openCheckpoint: checkpoint }, outputs);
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
  const { checkpoint: folder, proofFile, resultPath } = settings;
  if (folder === undefined) return undefined;
  const { openCheckpoint } = await import("../../parallel/index.js");
  const outputs = [proofFile?.path, resultPath].filter((path) => path !== undefined);
  return openCheckpoint(folder, formula, outputs, settings);
}

async function answerBy(
  formula: SealedFormula,
  settings: FileSettings,
  outputs: RunOutputs,
): Promise<Answer> {
  const { signal, simplifiedPath: path } = settings;
  if (isSplit(settings)) {
    const { solveInCubes } = await import("../../parallel/index.js");
    return solveInCubes(formula, { ...settings, onStart: outputs.open }, outputs.turn);
  }
  const session = new SingleSession(settings);
  try {
    const checked = await outputs.run(session.start(formula));
    await outputs.open();
    if (path === undefined) return await outputs.run(session.solve(formula, settings));
    const { answer, words } = await outputs.run(simplifying(checked, formula, settings));
    const left = SealedFormula.empty(Math.max(formula.maxVariable, formula.declaredVariables)).with(words);
    await writeOutputs([{ path, chunks: declaredDimacs(left.copy()) }], signal).catch(unlessAborted(signal));
    return signal.aborted ? aborted(answer) : answer;
  } finally {
    session.close();
  }
}
