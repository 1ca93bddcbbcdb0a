// How a race's `--jobs` variants compare with one job.

import { formatRatio, formatTable } from "../common/table.js";
import type { Judgement } from "./judge.js";
import { score } from "./score.js";

export type Raced = Judgement & { readonly kind?: string | undefined };

const HARD_SECONDS = 3;

const resultOf = ({ results }: Raced, name: string) => results.filter(({ solver }) => solver === name);

/** Cube and conquer is meant for these formulas. A formula that one job leaves unsolved has taken the whole limit. */
const isHard = (formula: Raced) =>
  formula.status === "unsat" &&
  ["random", "crafted"].includes(formula.kind ?? "") &&
  resultOf(formula, "qedsat").some(({ seconds }) => seconds > HARD_SECONDS);

export function formatSpeedUps(formulas: readonly Raced[], names: readonly string[], limit: number) {
  const scoreOn = (members: readonly Raced[], name: string) => {
    const results = members.flatMap((formula) => resultOf(formula, name));
    return score(results, limit);
  };
  const rows: string[][] = [];
  for (const name of names.filter((each) => each.includes("--jobs"))) {
    const isRefuted = (formula: Raced) =>
      ["qedsat", name].some((each) => resultOf(formula, each)[0]?.outcome === "unsat");
    const groups = {
      [`random and crafted, unsat, over ${HARD_SECONDS} s`]: formulas.filter(isHard),
      "those of them that either solves": formulas.filter(isHard).filter(isRefuted),
      all: formulas,
    };
    for (const [group, members] of Object.entries(groups)) {
      const [one, many] = [scoreOn(members, "qedsat"), scoreOn(members, name)];
      if (!one || !many) continue;
      const figures = [one.toFixed(3), many.toFixed(3), formatRatio(one, many)];
      rows.push([`${name}: ${group}`, `${members.length}`, ...figures]);
    }
  }
  if (rows.length === 0) return undefined;
  return formatTable([["", "formulas", "one job", "score", "speed-up"], ...rows]);
}
