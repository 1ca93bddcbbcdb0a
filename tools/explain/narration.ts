// Puts the explanation of a trail in words.

import { showClause } from "../../spec/claims.js";
import { Trail } from "../../spec/trail.js";
import type { TrailCase } from "../trail-case.js";
import { fatesIn } from "./fates.js";
import { describeJudgement } from "./judgement.js";
import type { Explanation, Stage } from "./stages.js";
import { STAGES } from "./stages.js";

const TITLES: Record<Stage, string> = {
  local: "local minimization",
  recursive: "recursive minimization",
  shrink: "all-UIP shrinking",
  minAllUip: "min-alluip",
};

export function narrate(trailCase: TrailCase, explanation: Explanation): string {
  const trail = new Trail(trailCase.trail);
  const paragraphs = STAGES.map((stage) => {
    const fates = fatesIn(stage, trail, explanation);
    const width = fates.reduce((widest, { literal }) => Math.max(widest, String(literal).length), 0);
    const rows = fates.map(
      ({ literal, outcome, why }) => `  ${String(literal).padStart(width)} ${outcome.padEnd(7)}  ${why}`,
    );
    return [`${TITLES[stage]}: ${showClause(explanation[stage])}`, ...rows].join("\n");
  });
  if (trailCase.learned && explanation.learned) {
    const verdict = describeJudgement(trail, explanation.learned);
    paragraphs.push([`learned: ${showClause(trailCase.learned)}`, ...verdict].join("\n  "));
  }
  return [`deduced: ${showClause(explanation.deduced)}`, ...paragraphs].join("\n\n");
}
