// Solves a formula file, and streams the proof to a file or a pipe.

import { UserError } from "../base/errors.js";
import { runInTurns, unlessAborted } from "../base/task.js";
import { eventLoopTurn } from "../base/turn.js";
import type { Answer } from "../certify/answer.js";
import { ABORTED } from "../certify/answer.js";
import { DeferredCheck } from "../certify/node/deferred-check.js";
import type { SolveSettings } from "../certify/session.js";
import { Session, solving } from "../certify/session.js";
import { statisticsOf } from "../certify/statistics.js";
import { inputName } from "../io/node/input.js";
import { openOutputFile } from "../io/node/output-file.js";
import { checkOutputPath } from "../io/node/output-path.js";
import type { Splitting } from "../parallel/settings.js";
import { checkSplitting, isSplit } from "../parallel/settings.js";
import type { IcnfQuery } from "../proof/dimacs/reader.js";
import type { Formula } from "../proof/formula.js";
import type { ProofFormat } from "../proof/steps/detect.js";
import { readFormula } from "./formula-file.js";

export interface SolveIntoSettings extends Omit<SolveSettings, "proof">, Splitting {
  readonly signal: AbortSignal;
  readonly proof: (ProofFormat & { readonly path: string }) | undefined;
}

export interface SolveFileSettings extends SolveIntoSettings {
  readonly strict: boolean;
  readonly relaxed: boolean;
  readonly onWarning: (text: string) => void;
  readonly onFormula: (formula: Formula) => void;
}

/** One answer, or one for each `a` line of iCNF until an abort. */
export async function* answerFile(path: string, settings: SolveFileSettings): AsyncGenerator<Answer> {
  const { proof, signal } = settings;
  checkSplitting(settings);
  if (proof) await checkOutputPath(proof.path, "proof", [path]);
  const queries: IcnfQuery[] = [];
  const onQuery = (query: IcnfQuery): void => void queries.push(query);
  const formula = await readFormula(path, { ...settings, onQuery }).catch(unlessAborted(signal));
  if (proof && queries.length > 0)
    throw new UserError(
      `${inputName(path)} has "a" lines, which no single proof can cover: the library exports a certificate for each call`,
    );
  if (isSplit(settings) && queries.length > 0)
    throw new UserError(
      `${inputName(path)} has "a" lines, which are solved in turn by one engine, not by workers`,
    );
  if (formula) settings.onFormula(formula);
  // The proof is opened only now, so that a bad formula leaves an earlier one as it was.
  if (!formula || queries.length === 0) return yield await solveInto(formula, settings);

  const unasked = formula.clauseCount - queries[queries.length - 1].clauseCount;
  if (unasked > 0) settings.onNotice?.(`no answer covers the clauses after the last "a" line (${unasked})`);
  const session = new Session({ ...settings, proof: undefined, isIncremental: true });
  for (const { clauseCount, words, assumptions } of queries) {
    const asked = { ...formula, clauseCount, literals: formula.literals.subarray(0, words) };
    const answer = await runInTurns(
      session.solve(asked, { ...settings, assumptions }),
      eventLoopTurn,
      signal,
    );
    yield answer;
    if (answer.status === "unknown" && answer.reason === "aborted") return;
  }
}

/** There is no formula if reading was aborted. By the time this settles, the proof is flushed and closed. */
export async function solveInto(formula: Formula | undefined, settings: SolveIntoSettings): Promise<Answer> {
  const { proof, signal } = settings;
  const aborted = (): Answer => ({ ...ABORTED, engine: settings.engine, statistics: statisticsOf() });
  if (!proof) return formula ? solveInTurns(formula, { ...settings, proof }, eventLoopTurn) : aborted();

  const file = await openOutputFile(proof.path, signal).catch(unlessAborted(signal));
  if (!file) return aborted();
  let answer = aborted();
  try {
    const target = { ...proof, write: (bytes: Uint8Array) => file.write(bytes) };
    const turn = (): Promise<void> => file.ready().then(eventLoopTurn);
    if (formula) answer = await solveInTurns(formula, { ...settings, proof: target }, turn);
  } finally {
    await file.close();
  }
  // An abort may have cut the last steps off, and then there is no proof to stand behind.
  return signal.aborted ? { ...ABORTED, engine: answer.engine, statistics: answer.statistics } : answer;
}

async function solveInTurns(
  formula: Formula,
  settings: SolveSettings & Splitting & { readonly signal: AbortSignal },
  turn: () => Promise<void>,
): Promise<Answer> {
  const { signal } = settings;
  if (isSplit(settings)) return (await import("../parallel/index.js")).solveInCubes(formula, settings, turn);
  if (!settings.check) return runInTurns(solving(formula, settings), turn, signal);
  const check = new DeferredCheck(formula, signal);
  try {
    const task = solving(formula, { ...settings, onSteps: (log) => check.take(log) });
    const answer = await runInTurns(
      task,
      () => check.keepUp().catch(unlessAborted(signal)).then(turn),
      signal,
    );
    if (answer.status === "unknown" && answer.reason === "aborted") return answer;
    const isRefuted = await check.finish(answer.status === "unsat").catch(unlessAborted(signal));
    // A model does not rest on the steps, so it outlasts an abort.
    if (answer.status !== "unsat") return answer;
    if (isRefuted === undefined) return { ...ABORTED, engine: answer.engine, statistics: answer.statistics };
    return { ...answer, certified: isRefuted };
  } finally {
    check.close();
  }
}
