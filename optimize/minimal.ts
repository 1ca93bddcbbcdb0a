// Makes a core minimal by trying it without each member. A refutation without it shrinks the core to what that
// refutation used: clause-set refinement. A checked model without it certifies that it is necessary, and model rotation
// turns that model into ones for other members.

import { IntList } from "../base/int-list.js";
import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import { NecessityChecker, SealedFormula } from "../checker/kernel/index.js";
import type { Answer } from "../solver/run/answer.js";
import type { CallSettings, SolveSettings } from "../solver/run/settings.js";
import { Rotation } from "./rotation.js";
import { Series } from "./series.js";

/** Rotation first lists the occurrences of the whole formula. For a few assumptions, a call for each is quicker. */
const MAX_ROTATED_WORDS_PER_ASSUMPTION = 1000;

export interface Shrunk {
  /** In the order given. */
  readonly members: number[];
  /** False if a limit or a signal came first. */
  readonly isMinimal: boolean;
  /** That of the last call, if there was one. */
  readonly answer?: Answer | undefined;
}

/** Model rotation under the kernel's check. Each member is a clause, and is known by a literal that assumes it. */
interface CheckedRotation {
  drop(member: number): void;
  /** The model must satisfy all but this member. */
  from(model: Int32Array, member: number, onNecessary: (other: number) => void): Task<void>;
}

/** `clauses` has the clause of each of the `members`. The clauses of `hard` always hold. */
function* checkedRotation(
  members: readonly number[],
  clauses: readonly Iterable<number>[],
  hard: readonly Int32Array[],
  { check }: SolveSettings,
): Task<CheckedRotation> {
  const words = new IntList();
  for (const clause of clauses) {
    for (const literal of clause) words.push(literal);
    words.push(0);
  }
  const formula = hard.reduce((all, more) => all.with(more), SealedFormula.empty().with(words.view()));
  const checker = check ? yield* NecessityChecker.of(formula) : undefined;
  const rotation = yield* Rotation.of(formula, checker);
  const indices = new Map(members.map((member, index) => [member, index]));
  return {
    drop(member) {
      const index = indices.get(member) as number;
      checker?.drop(index);
      rotation.drop(index);
    },
    from: (model, member, onNecessary) =>
      rotation.from(model, indices.get(member) as number, (index) => {
        if (index >= members.length) return;
        checker?.confirm(index);
        onNecessary(members[index]);
      }),
  };
}

const unitClauses = (literals: readonly number[]): Int32Array =>
  Int32Array.from(literals.flatMap((literal) => [literal, 0]));

/**
 * The series must have refuted the core. The assumptions of `background` hold in every attempt, and none is tried
 * without. With `mostConflicts` the effort is kept small: an attempt that outlasts them keeps its member, and no model
 * is rotated.
 */
export function* minimalAssumptions(
  series: Series,
  core: readonly number[],
  background: readonly number[],
  mostConflicts?: number,
): Task<Shrunk> {
  const { formula, session } = series;
  const isBackground = new Set(background);
  const candidates = [...new Set(core)].filter((member) => !isBackground.has(member));
  const open = new Set(candidates.toReversed());
  const rotates =
    mostConflicts === undefined && formula.length <= MAX_ROTATED_WORDS_PER_ASSUMPTION * candidates.length;
  let members = [...core];
  let answer: Answer | undefined;
  try {
    const rotation = rotates
      ? yield* checkedRotation(
          candidates,
          candidates.map((member) => [member]),
          [formula.words(), unitClauses(background)],
          session.settings,
        )
      : undefined;
    for (const member of open) {
      const others = members.filter((other) => other !== member && !isBackground.has(other));
      answer = yield* series.solve([...background, ...others], mostConflicts);
      if (answer.status === "sat") {
        open.delete(member);
        if (rotation) yield* rotation.from(answer.model, member, (other) => open.delete(other));
      } else if (answer.status === "unsat") {
        members = Array.from(answer.core ?? []);
        const used = new Set(members);
        for (const other of open) {
          if (used.has(other)) continue;
          open.delete(other);
          rotation?.drop(other);
        }
      } else if (answer.reason === "aborted" || series.conflictsLeft <= 0) break;
    }
  } catch (error) {
    if (!isAbort(error, series.call.signal)) throw error;
  }
  return { members, isMinimal: open.size === 0, answer };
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
  const series = Series.apart(unitClauses(units), lastVariable, { ...settings, keepsHistory: false }, call);
  const selectors = clauses.map(() => series.newVariable());
  for (const [index, clause] of clauses.entries()) series.add(clause, -selectors[index]);

  const [open, necessary] = [new Set(selectors), new Set<number>()];
  function keep(selector: number): void {
    open.delete(selector);
    necessary.add(selector);
    series.add(selector);
  }

  let answer: Answer | undefined;
  try {
    const rotation = yield* checkedRotation(selectors, clauses, [unitClauses(units)], settings);
    for (const selector of open) {
      answer = yield* series.solve([-selector, ...[...open].filter((other) => other !== selector)]);
      if (answer.status === "unknown") break;
      if (answer.status === "sat") {
        keep(selector);
        yield* rotation.from(answer.model, selector, keep);
        continue;
      }
      const used = new Set(answer.core);
      for (const other of open) {
        if (used.has(other)) continue;
        open.delete(other);
        series.add(-other);
        rotation.drop(other);
      }
    }
  } catch (error) {
    if (!isAbort(error, call.signal)) throw error;
  } finally {
    series.session.close();
  }
  const members = selectors.flatMap((selector, index) =>
    open.has(selector) || necessary.has(selector) ? index : [],
  );
  return { members, isMinimal: open.size === 0, answer };
}
