// Makes a core minimal by trying it without each member. A refutation without it shrinks the core to what that
// refutation used: clause-set refinement. A model without it shows that it is necessary, and model rotation turns that
// model into ones for other members. The kernel's `MinimalCore` takes the evidence, and says when the core is minimal.

import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { MinimalCore } from "../checker/kernel/index.js";
import { Rotation } from "./rotation.js";
import type { Series } from "./series.js";

/** Rotation first lists the occurrences of the whole formula. For a few assumptions, a call for each is quicker. */
const MAX_ROTATED_WORDS_PER_ASSUMPTION = 1000;

/** `words` is the length of the formula. */
export function minimalAssumptions(series: Series, core: MinimalCore, words: number): Task<void> {
  const members = core.members.reverse();
  return tryWithout(members, series, core, words <= MAX_ROTATED_WORDS_PER_ASSUMPTION * members.length);
}

export function minimalClauses(series: Series, core: MinimalCore): Task<void> {
  return tryWithout(core.members, series, core, true);
}

/** A limit or a signal ends it early, and leaves members open. */
function* tryWithout(
  members: readonly number[],
  series: Series,
  core: MinimalCore,
  rotates: boolean,
): Task<void> {
  try {
    const rotation = rotates ? yield* Rotation.of(yield* core.startRotation(), core) : undefined;
    for (const member of members) {
      if (!core.isOpen(member)) continue;
      const answer = yield* series.solve(core.without(member));
      if (answer.status === "sat") {
        core.keep(member, series.evidence);
        if (rotation) yield* rotation.from(answer.model, member);
      } else if (answer.status === "unsat") {
        for (const dropped of core.shrink(member, series.evidence)) rotation?.drop(dropped);
      } else return;
    }
  } catch (error) {
    if (!isAbort(error, series.call.signal)) throw error;
  }
}
