// The verdict on a clause that some solver learned, and the evidence if it is unsound.

import type { Assessment } from "../../spec/claims.js";
import { assess, showClause } from "../../spec/claims.js";
import type { Escape } from "../../spec/escape.js";
import { cutDown, escapeOf } from "../../spec/escape.js";
import { firstUip } from "../../spec/minimize.js";
import type { Clause, Trail } from "../../spec/trail.js";
import type { TrailCase } from "../trail-case.js";
import { premiseOf } from "../trail-case.js";

interface Unsound extends Assessment, Escape {
  readonly sound: false;
  /** The trail cut down to the entries that show the fault. */
  readonly reduced: TrailCase;
}

export type Judgement = (Assessment & { readonly sound: true }) | Unsound;

export const NOT_CONFLICTING = "not conflicting: the trail does not make it false";

/** A longer path is shown by its ends. */
const MAX_SHOWN_STEPS = 24;

export function judgeLearned(trail: Trail, trailCase: TrailCase, learned: Clause): Judgement {
  const premise = premiseOf(trailCase);
  const assessment = assess(trail, premise, learned);
  if (assessment.sound) return { ...assessment, sound: true };
  const found = escapeOf(trail, premise, trailCase.conflict ? firstUip(trail, premise) : premise, learned);
  return { ...assessment, sound: false, ...found, reduced: cutDown(trail, found, learned) };
}

export function describeJudgement(trail: Trail, judgement: Judgement): string[] {
  const { conflicting, redundant } = judgement;
  return [
    ...(judgement.sound
      ? ["sound: it follows from the reasons and the given clause"]
      : describeUnsound(trail, judgement)),
    ...(conflicting ? [] : [NOT_CONFLICTING]),
    redundant.length > 0
      ? `incomplete: still redundant: ${redundant.join(" ")}`
      : "no redundant literal is left",
  ];
}

export function describeUnsound(trail: Trail, { dropped, path, counterexample, reduced }: Unsound): string[] {
  const steps = path.map((literal, index) => {
    if (index === path.length - 1) return `  ${literal} is a decision, and not in the learned clause`;
    return `  ${literal} has the reason ${showClause(trail.entries[trail.position(literal)].reason ?? [])}, with ${path[index + 1]}`;
  });
  const hidden = steps.length - MAX_SHOWN_STEPS;
  if (hidden > 1) steps.splice(MAX_SHOWN_STEPS / 2, hidden, `  ... ${hidden} more reasons`);
  const changes = counterexample.filter((literal) => !trail.isTrue(literal));
  return [
    "unsound: it does not follow from the reasons and the given clause",
    `wrongly dropped: ${dropped}, from which a path of reasons escapes the clause`,
    ...steps,
    `counterexample: the trail, but with ${changes.join(" ")} true, satisfies all of them and falsifies the learned clause`,
    `cut down to ${reduced.trail.length === 1 ? "1 entry" : `${reduced.trail.length} entries`}: ${JSON.stringify(reduced)}`,
  ];
}
