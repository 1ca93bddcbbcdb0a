// What the engine's own code makes of a trail, by each method.

import { AuditFailure } from "../../app/audit.js";
import { LoadedTrail } from "../../solver/host/loaded-trail.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { showClause } from "../../spec/claims.js";
import { isSound } from "../../spec/redundancy.js";
import type { Method } from "../../spec/shrink.js";
import type { Clause } from "../../spec/trail.js";
import { Trail } from "../../spec/trail.js";
import type { TrailCase } from "../trail-case.js";
import { premiseOf } from "../trail-case.js";
import type { Judgement } from "./judgement.js";
import { judgeLearned } from "./judgement.js";

const METHODS = {
  local: { minimize: "local", shrink: "none" },
  recursive: { minimize: "recursive", shrink: "none" },
  shrink: { minimize: "recursive", shrink: "all-uip" },
  minAllUip: { minimize: "recursive", shrink: "min-alluip" },
} as const satisfies Record<string, Method>;

export type Stage = keyof typeof METHODS;
export const STAGES = Object.keys(METHODS) as Stage[];

/** Clauses are in the order of assignment. */
export type Explanation = Readonly<Record<"deduced" | Stage, Clause>> & { readonly learned?: Judgement };

/** Takes a valid case. Throws an AuditFailure rather than give a clause that does not follow. */
export function explain(trailCase: TrailCase): Explanation {
  const trail = new Trail(trailCase.trail);
  const engine = new LoadedTrail(trailCase.trail);
  const premise = premiseOf(trailCase);
  const deduced = trailCase.conflict ? engine.deduce(premise) : trail.sorted(premise);

  function clauseOf(stage: Stage): Clause {
    // Unlike the walk along the trail, the heap stays fast however the levels interleave.
    const shorten = engine.shortener({ ...DEFAULT_OPTIONS, ...METHODS[stage], shrinkQueue: "radix-heap" });
    const learned = shorten(deduced);
    if (isSound(trail, premise, learned)) return learned;
    throw new AuditFailure(`the ${stage} clause ${showClause(learned)} does not follow`, {
      ...trailCase,
      learned,
    });
  }

  return {
    deduced,
    ...(Object.fromEntries(STAGES.map((stage) => [stage, clauseOf(stage)])) as Record<Stage, Clause>),
    ...(trailCase.learned && { learned: judgeLearned(trail, trailCase, trailCase.learned) }),
  };
}
