// Table 4 of Luo et al.: what vivification takes off a clause of a community-attachment formula.

import { solving } from "../../../api/solve.js";
import { runToEnd } from "../../../api/task.js";
import type { Vivification } from "../../../solver/host/onlooker.js";
import { parseOptions } from "../../../solver/host/schema.js";
import { communityFormula, communityOf, toFormula } from "../../support/formulas.js";

const COMMUNITIES = 40;
export const FORMULAS_PER_POINT = 10;

/** The paper's three points. */
export const POINTS = [
  { modularity: 0.9, ratio: 4.06, variables: 5000 },
  { modularity: 0.8, ratio: 4.11, variables: 2000 },
  { modularity: 0.7, ratio: 4.13, variables: 1200 },
];

/** The shares by which a clause's size, glue and number of communities fell. */
export type Reductions = [size: number, glue: number, communities: number];

const communitiesIn = (clause: number[]) =>
  new Set(clause.map((literal) => communityOf(Math.abs(literal), COMMUNITIES))).size;

/** Each kept literal was a decision of its own, so the glue falls only where the size falls below it. */
export function reductionsIn(attempts: readonly Vivification[]): Reductions {
  const share = (beforeAndAfter: (attempt: Vivification) => [number, number]) => {
    const pairs = attempts.map(beforeAndAfter);
    const [before, after] = [0, 1].map((side) => pairs.reduce((sum, pair) => sum + pair[side], 0));
    return (before - after) / before;
  };
  return [
    share(({ before, after }) => [before.length, after.length]),
    share(({ glue, after }) => [glue, Math.min(glue, after.length)]),
    share(({ before, after }) => [communitiesIn(before), communitiesIn(after)]),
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
        onlooker: { onVivification: (attempt) => attempts.push(attempt) },
      }),
    );
    return attempts;
  })
    .filter((attempts) => attempts.length > 0)
    .map(reductionsIn);
}
