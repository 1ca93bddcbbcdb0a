// Makes a core minimal by trying it without each member. A refutation without it shrinks the core to what that
// refutation used: clause-set refinement. A checked model without it certifies that it is needed.

import type { Task } from "../../base/task.js";
import { isAbort } from "../../base/task.js";
import { checkModel } from "../../checker/kernel/index.js";
import type { Answer } from "../answer.js";
import type { CallSettings, SolveSettings } from "../settings.js";
import { Rotation } from "./rotation.js";
import { Series } from "./series.js";

export interface Shrunk {
  /** In the order given. */
  readonly members: number[];
  /** False if a limit or a signal came first. */
  readonly isMinimal: boolean;
  /** That of the last call, if there was one. */
  readonly answer?: Answer | undefined;
}

/**
 * The series must have refuted the core. The assumptions of `background` hold in every attempt, and none is tried
 * without. An attempt that outlasts `mostConflicts` keeps its member.
 */
export function* minimalAssumptions(
  series: Series,
  core: readonly number[],
  background: readonly number[],
  mostConflicts?: number,
): Task<Shrunk> {
  let [members, isMinimal] = [[...core], true];
  let answer: Answer | undefined;
  const isBackground = new Set(background);
  for (const member of core.toReversed()) {
    if (isBackground.has(member) || !members.includes(member)) continue;
    const others = members.filter((other) => other !== member && !isBackground.has(other));
    answer = yield* series.solve([...background, ...others], mostConflicts);
    if (answer.status === "unsat") members = Array.from(answer.core ?? []);
    if (answer.status !== "unknown") continue;
    isMinimal = false;
    if (answer.reason === "aborted" || series.conflictsLeft <= 0) break;
  }
  return { members, isMinimal, answer };
}

/** The clauses must contradict the units. The members are indices of clauses. */
export function* minimalClauses(
  clauses: readonly Int32Array[],
  units: readonly number[],
  settings: SolveSettings,
  call: CallSettings,
): Task<Shrunk> {
  let lastVariable = 0;
  for (const literals of [units, ...clauses])
    for (const literal of literals) lastVariable = Math.max(lastVariable, Math.abs(literal));
  const series = Series.apart(new Int32Array(0), lastVariable, { ...settings, keepsHistory: false }, call);
  const selectors = clauses.map(() => series.newVariable());
  const indexOf = (selector: number): number => selector - lastVariable - 1;
  for (const unit of units) series.add(unit);
  for (const [index, clause] of clauses.entries()) series.add(clause, -selectors[index]);

  const rotation = new Rotation(clauses, units, selectors);
  const [open, needed] = [new Set(selectors), new Set<number>()];
  function settle(selector: number, isNeeded: boolean): void {
    open.delete(selector);
    series.add(isNeeded ? selector : -selector);
    if (isNeeded) needed.add(selector);
    else rotation.drop(indexOf(selector));
  }

  let answer: Answer | undefined;
  try {
    for (const selector of open) {
      answer = yield* series.solve([-selector, ...[...open].filter((other) => other !== selector)]);
      if (answer.status === "unknown") break;
      settle(selector, answer.status === "sat");
      if (answer.status === "unsat") {
        const used = new Set(answer.core);
        for (const other of open) if (!used.has(other)) settle(other, false);
        continue;
      }
      for (const [index, model] of rotation.from(answer.model, indexOf(selector), (other) =>
        open.has(selectors[other]),
      )) {
        const others = Int32Array.from(open).filter((other) => other !== selectors[index]);
        if (settings.check) yield* checkModel(series.formula.assuming(others), model);
        settle(selectors[index], true);
        yield;
      }
    }
  } catch (error) {
    if (!isAbort(error, call.signal)) throw error;
  } finally {
    series.session.close();
  }
  const members = selectors.filter((selector) => open.has(selector) || needed.has(selector)).map(indexOf);
  return { members, isMinimal: open.size === 0, answer };
}
