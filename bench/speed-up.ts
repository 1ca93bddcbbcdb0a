// How a race's `--jobs` variants compare with one job.

import type { Judgement } from "./judge.js";
import { score } from "./score.js";
import { formatTable } from "./table.js";

export type Raced = Judgement & { readonly kind?: string | undefined };

const HARD_SECONDS = 3;

const resultOf = ({ results }: Raced, name: string) => results.filter(({ solver }) => solver === name);

/** What cube and conquer is for. A formula that one job leaves unsolved has taken the whole limit. */
const isHard = (formula: Raced) =>
  formula.status === "unsat" &&
  ["random", "crafted"].includes(formula.kind ?? "") &&
  resultOf(formula, "qedsat").some(({ seconds }) => seconds > HARD_SECONDS);

export function formatSpeedUps(formulas: readonly Raced[], names: readonly string[], limit: number) {
  const rows = names
    .filter((name) => name.includes("--jobs"))
    .flatMap((name) => {
      const isSolved = (formula: Raced) =>
        ["qedsat", name].some((each) => resultOf(formula, each)[0]?.outcome === "unsat");
      const groups = {
        [`random and crafted, unsat, over ${HARD_SECONDS} s`]: formulas.filter(isHard),
        "those of them that either solves": formulas.filter(isHard).filter(isSolved),
        all: formulas,
      };
      return Object.entries(groups).flatMap(([group, members]) => {
        const [one, many] = ["qedsat", name].map((each) =>
          score(
            members.flatMap((formula) => resultOf(formula, each)),
            limit,
          ),
        );
        if (!one || !many) return [];
        return [
          [
            `${name}: ${group}`,
            `${members.length}`,
            one.toFixed(3),
            many.toFixed(3),
            (one / many).toFixed(2),
          ],
        ];
      });
    });
  return rows.length > 0
    ? formatTable([["", "formulas", "one job", "score", "speed-up"], ...rows])
    : undefined;
}
