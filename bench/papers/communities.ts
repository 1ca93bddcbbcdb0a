// Table 4 of Luo et al.: what vivification takes off a clause of a community-attachment formula.

import { solving } from "../../app/single-session.js";
import { runToEnd } from "../../base/task.js";
import { toFormula } from "../../proof/dimacs/clause-lists.js";
import { parseOptions } from "../../solver/host/schema.js";
import type { Vivification } from "../../solver/host/trace.js";
import { communityFormula, communityOf } from "../../spec/formulas.js";

const COMMUNITIES = 40;
const FORMULAS_PER_POINT = 10;

/** The paper's three points. */
export const POINTS = [
  { modularity: 0.9, ratio: 4.06, variables: 5000 },
  { modularity: 0.8, ratio: 4.11, variables: 2000 },
  { modularity: 0.7, ratio: 4.13, variables: 1200 },
];

/** The shares by which a clause's size, glue and number of communities fell. */
export type Reductions = [size: number, glue: number, communities: number];

/** The LBD counts the levels on which the search last assigned the literals. */
function reductionsIn(attempts: readonly Vivification[]): Reductions {
  const share = (groupOf: (literal: number, attempt: Vivification) => number) => {
    const [before, after] = (["before", "after"] as const).map((side) =>
      attempts.reduce(
        (sum, attempt) => sum + new Set(attempt[side].map((literal) => groupOf(literal, attempt))).size,
        0,
      ),
    );
    return (before - after) / before;
  };
  return [
    share((literal) => literal),
    share((literal, { levelOf }) => levelOf(literal)),
    share((literal) => communityOf(Math.abs(literal), COMMUNITIES)),
  ];
}

/** One entry for each formula that lasted until a round of vivification. */
export function measureCommunities(
  { modularity, ratio, variables }: (typeof POINTS)[number],
  conflictLimit: number,
): Reductions[] {
  const shape = { modularity, variables, clauses: Math.round(ratio * variables), communities: COMMUNITIES };
  return Array.from({ length: FORMULAS_PER_POINT }, (_, seed) => {
    const attempts: Vivification[] = [];
    runToEnd(
      solving(toFormula(communityFormula(seed, shape)), {
        options: parseOptions({ preset: "maple-lcm" }),
        engine: "js",
        check: true,
        conflictLimit,
        traceListener: { onVivification: (attempt) => attempts.push(attempt) },
      }),
    );
    return attempts;
  })
    .filter((attempts) => attempts.length > 0)
    .map(reductionsIn);
}
