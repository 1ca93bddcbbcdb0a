// Draws a cactus plot from the JSON of a race.

import { readFileSync, writeFileSync } from "node:fs";
import { cactusPlot } from "../common/plots.js";
import { isSolved } from "./judge.js";
import type { SavedRace } from "./race.js";

export function plot(racePath: string, svgPath: string, options: { unsat?: true; solvers?: string[] }): void {
  const { unsat, solvers } = options;
  const race: SavedRace = JSON.parse(readFileSync(racePath, "utf8"));
  if (!Array.isArray(race?.formulas)) throw new Error(`${racePath} is not the JSON of a race`);
  const heats = race.formulas.filter(({ status }) => !unsat || status === "unsat");
  if (heats.length === 0) throw new Error(`${racePath} has no such formula`);
  const results = heats.flatMap((heat) => heat.results);
  const resultsOf = (name: string) => results.filter(({ solver }) => solver === name);

  // The line of an entrant that skipped formulas would look as if it had failed on them.
  const complete = [...new Set(results.map(({ solver }) => solver))].filter(
    (name) => resultsOf(name).length === heats.length,
  );
  const absent = solvers?.find((name) => !complete.includes(name));
  if (absent)
    throw new Error(`${absent} did not run on all these formulas; choose among ${complete.join(", ")}`);
  const lines = (solvers ?? complete).map((name): [string, number[]] => [
    name,
    resultsOf(name).flatMap((result) => (isSolved(result) ? result.seconds : [])),
  ]);

  const formulas = new Set(heats.map(({ name }) => name)).size;
  const seeds = new Set(heats.map(({ seed }) => seed)).size;
  const what = `${formulas} ${unsat ? "unsatisfiable " : ""}formulas${seeds > 1 ? `, ${seeds} seeds` : ""}`;
  writeFileSync(
    svgPath,
    cactusPlot(`${what}, at most ${race.limit} s each`, lines, seeds > 1 ? "runs" : "formulas"),
  );
}
