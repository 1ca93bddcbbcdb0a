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

export interface SolveFileSettings extends Omit<SolveSettings, "proof"> {
  readonly signal: AbortSignal;
  readonly strict: boolean;
  readonly proof: (ProofFormat & { readonly path: string }) | undefined;
  readonly onWarning: (text: string) => void;
  readonly onFormula: (formula: Formula) => void;
}

/** By the time this settles, the proof is flushed and closed. */
export async function solveFile(path: string, settings: SolveFileSettings): Promise<Answer> {
  const { proof, signal } = settings;
  const aborted = (): Answer => ({ ...ABORTED, engine: settings.engine, statistics: statisticsOf() });
  const unlessAborted = (error: unknown): undefined => {
    if (!isAbort(error, signal)) throw error;
  };

  if (proof) checkOutputPath(proof.path, "proof", [path]);
  const formula = await readFormula(path, settings).catch(unlessAborted);
  if (formula) settings.onFormula(formula);
  if (!proof) {
    return formula ? runInTurns(solving(formula, { ...settings, proof }), eventLoopTurn, signal) : aborted();
  }

  // Opened only now, so that a bad formula leaves an earlier proof as it was.
  const file = await openProofFile(proof.path, signal).catch(unlessAborted);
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
