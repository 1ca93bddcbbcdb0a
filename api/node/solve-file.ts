// Solves a formula file, and streams the proof to a file or a pipe.

import type { ProofFormat } from "../../proof/detect.js";
import type { Formula } from "../../proof/formula.js";
import type { Answer } from "../answer.js";
import { ABORTED, statisticsOf } from "../answer.js";
import type { SolveSettings } from "../solve.js";
import { solving } from "../solve.js";
import { isAbort, runInTurns } from "../task.js";
import { eventLoopTurn } from "../turn.js";
import { readFormula } from "./formula-file.js";
import { openProofFile } from "./proof-file.js";
import { checkOutputPath } from "./proof-path.js";

export interface SolveIntoSettings extends Omit<SolveSettings, "proof"> {
  readonly signal: AbortSignal;
  readonly proof: (ProofFormat & { readonly path: string }) | undefined;
}

export interface SolveFileSettings extends SolveIntoSettings {
  readonly strict: boolean;
  readonly onWarning: (text: string) => void;
  readonly onFormula: (formula: Formula) => void;
}

const unlessAborted =
  (signal: AbortSignal) =>
  (error: unknown): undefined => {
    if (!isAbort(error, signal)) throw error;
  };

export async function solveFile(path: string, settings: SolveFileSettings): Promise<Answer> {
  if (settings.proof) checkOutputPath(settings.proof.path, "proof", [path]);
  const formula = await readFormula(path, settings).catch(unlessAborted(settings.signal));
  if (formula) settings.onFormula(formula);
  // The proof is opened only now, so that a bad formula leaves an earlier one as it was.
  return solveInto(formula, settings);
}

/** There is no formula if reading was aborted. By the time this settles, the proof is flushed and closed. */
export async function solveInto(formula: Formula | undefined, settings: SolveIntoSettings): Promise<Answer> {
  const { proof, signal } = settings;
  const aborted = (): Answer => ({ ...ABORTED, engine: settings.engine, statistics: statisticsOf() });
  if (!proof) {
    return formula ? runInTurns(solving(formula, { ...settings, proof }), eventLoopTurn, signal) : aborted();
  }

  const file = await openProofFile(proof.path, signal).catch(unlessAborted(signal));
  if (!file) return aborted();
  let answer = aborted();
  try {
    const target = { ...proof, write: (bytes: Uint8Array) => file.write(bytes) };
    const turn = (): Promise<void> => file.ready().then(eventLoopTurn);
    if (formula) answer = await runInTurns(solving(formula, { ...settings, proof: target }), turn, signal);
  } finally {
    await file.close();
  }
  // An abort may have cut the last steps off, and then there is no proof to stand behind.
  return signal.aborted ? { ...ABORTED, engine: answer.engine, statistics: answer.statistics } : answer;
}
