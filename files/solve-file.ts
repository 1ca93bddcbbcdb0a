// Solves a formula file, and streams the proof to a file or a pipe. The command and `solveFile` both come here.

import { FileError, UserError } from "../base/errors.js";
import { runInTurns, unlessAborted } from "../base/task.js";
import { eventLoopTurn } from "../base/turn.js";
import type { Answer } from "../certify/answer.js";
import { aborted } from "../certify/answer.js";
import { BackgroundCertifier } from "../certify/node/background.js";
import { simplifying } from "../certify/queries/simplified.js";
import { Session, solving } from "../certify/session.js";
import { SealedFormula } from "../checker/kernel/index.js";
import { declaredDimacs } from "../checker/trim/extracts.js";
import { inputName } from "../io/node/input.js";
import { openOutputFile } from "../io/node/output-file.js";
import { checkOutputPath, examine, isSameFile } from "../io/node/output-path.js";
import { writeOutputs } from "../io/node/outputs.js";
import type { SplitSettings } from "../parallel/settings.js";
import { isSplit } from "../parallel/settings.js";
import type { ProofFormat } from "../proof/steps/detect.js";
import { readCubedFormula } from "./cube-file.js";
import type { ReadSettings } from "./formula-file.js";
import { readFormula } from "./formula-file.js";
import { trailLogger } from "./trail-log.js";

export interface FileSettings extends SplitSettings, Pick<ReadSettings, "strict" | "relaxed"> {
  readonly proofFile?: (ProofFormat & { readonly path: string }) | undefined;
  /** With this, the formula is only simplified, and what is left is written here. */
  readonly simplifiedPath?: string | undefined;
  /** Where to log the trail of each conflict. */
  readonly trailsPath?: string | undefined;
  /** Settles once the run's other outputs can take more. */
  readonly ready?: (() => Promise<void>) | undefined;
  /**
   * Awaited once, when nothing can refuse the run any more and before any output is opened. A run that is stopped
   * before then never calls it.
   */
  readonly onStart?: (() => Promise<void>) | undefined;
  readonly readsIcnf?: boolean;
  readonly onFormula?: (formula: SealedFormula, hasQueries?: boolean) => void;
}

export const newCertifier = (): BackgroundCertifier => new BackgroundCertifier();

/** A slow reader of an output holds the search back. */
function turnAfter(...waits: ((() => Promise<void>) | undefined)[]): () => Promise<void> {
  return () => Promise.all(waits.map((wait) => wait?.())).then(eventLoopTurn);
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
  const log =
    settings.trailsPath === undefined ? undefined : await openOutputFile(settings.trailsPath, signal);
  const logging = log && {
    traceListener: trailLogger(log, settings.traceListener),
    ready: () => log.ready(),
  };
  try {
    if (queries.length === 0) yield await answerFormula(formula, { ...settings, ...logging });
    else yield* answerQueries(formula, queries, { ...settings, ...logging });
  } finally {
    await log?.close();
  }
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
  await settings.onStart?.();
  const session = new Session({ ...settings, newCertifier, isIncremental: true });
  try {
    for (const query of queries) {
      const answer = await runInTurns(
        session.solve(query, settings),
        turnAfter(settings.ready),
        settings.signal,
      );
      yield answer;
      if (answer.status === "unknown" && answer.reason === "aborted") return;
    }
  } finally {
    session.close();
  }
}

/**
 * The proof's file is opened only now, and after the checkpoint. So a bad formula leaves an earlier one as it was, and
 * a second run leaves that of the first. By the time this settles, it is flushed and closed.
 */
export async function answerFormula(formula: SealedFormula, given: FileSettings): Promise<Answer> {
  if (given.checkpoint === undefined) return answerWithProof(formula, given);
  const parallel = await import("../parallel/index.js");
  const openCheckpoint = parallel.openCheckpoint(given.checkpoint, formula, given.options.rat);
  return answerWithProof(formula, { ...given, openCheckpoint }).finally(() => openCheckpoint.close());
}

async function answerWithProof(formula: SealedFormula, given: FileSettings): Promise<Answer> {
  const { proofFile, signal } = given;
  await given.onStart?.();
  const file = proofFile && (await openOutputFile(proofFile.path, signal).catch(unlessAborted(signal)));
  if (proofFile && !file) return aborted(given);
  const proof = proofFile && file && { ...proofFile, write: (bytes: Uint8Array) => file.write(bytes) };
  const settings = { ...given, proof, newCertifier };
  const turn = turnAfter(given.ready, file && (() => file.ready()));
  const answer = await answerBy(formula, settings, turn).finally(() => file?.close());
  // An abort may have cut the last steps off, and then there is no proof to stand behind.
  return file && signal.aborted ? aborted(answer) : answer;
}

async function answerBy(
  formula: SealedFormula,
  settings: FileSettings,
  turn: () => Promise<void>,
): Promise<Answer> {
  const { signal, simplifiedPath: path } = settings;
  if (isSplit(settings)) return (await import("../parallel/index.js")).solveInCubes(formula, settings, turn);
  if (path === undefined) return runInTurns(solving(formula, settings), turn, signal);
  const { answer, words } = await runInTurns(simplifying(formula, settings), turn, signal);
  const left =
    words && SealedFormula.empty(Math.max(formula.maxVariable, formula.declaredVariables)).with(words);
  if (left)
    await writeOutputs([{ path, chunks: declaredDimacs(left.copy()) }], signal).catch(unlessAborted(signal));
  return signal.aborted ? aborted(answer) : answer;
}
