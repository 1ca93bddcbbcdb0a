// Feeds the kernel the steps of a running engine.

import { Origin } from "../../proof/steps/origin.js";
import type { LratChecker } from "../feed/lrat-checker.js";
import { CUT_SHORT, lemmaAt, refusalOfLemma } from "../feed/refusals.js";
import { Refusal } from "../kernel/index.js";

export function checkStepLog(checker: LratChecker, log: Int32Array): void {
  const { fault, absentDeletions } = checker.takeLog(log);
  // Deleting a dead clause is harmless to the answer, but outside checkers would refuse the proof file.
  if (absentDeletions[0] < (fault?.stepAt ?? log.length))
    throw new Refusal(`clause ${log[absentDeletions[0] + 1]} is deleted, but it is not live`);
  if (!fault) return;
  if (fault.outcome === CUT_SHORT) throw new Refusal("the engine's log ends inside a step");
  const refusal = refusalOfLemma(fault, lemmaAt(log, fault.stepAt));
  throw new Refusal(withTechnique(refusal, log[fault.stepAt]), refusal.step, refusal.hint);
}

/** The reason for refusing a step, with the technique that derived it. */
export const withTechnique = ({ reason }: Refusal, origin: number): string =>
  `${reason} (technique: ${Origin[origin] ?? "unknown"})`;
