// Draws a cactus plot from the JSON of a race.

import { readFileSync, writeFileSync } from "node:fs";
import { Command } from "commander";
import { runCommand, userPath } from "./command-line.js";
import { cactusPlot } from "./experiments/plots.js";
import type { SavedRace } from "./race.js";

function plot(
  racePath: string,
  svgPath: string,
  { unsat, solvers }: { unsat?: true; solvers?: string[] },
): void {
  const race: SavedRace = JSON.parse(readFileSync(racePath, "utf8"));
  const heats = race.formulas.filter(({ status }) => !unsat || status === "unsat");
  if (heats.length === 0) throw new Error(`${racePath} has no such formula`);
  const results = heats.flatMap((heat) => heat.results);
  const resultsOf = (name: string) => results.filter(({ solver }) => solver === name);

  // The line of an entrant that sat formulas out would look as if it had failed on them.
  const complete = [...new Set(results.map(({ solver }) => solver))].filter(
    (name) => resultsOf(name).length === heats.length,
  );
  const absent = solvers?.find((name) => !complete.includes(name));
  if (absent)
    throw new Error(`${absent} did not run on all these formulas; choose among ${complete.join(", ")}`);
  const lines = (solvers ?? complete).map((name): [string, number[]] => [
    name,
    resultsOf(name).flatMap(({ outcome, seconds }) =>
      outcome === "sat" || outcome === "unsat" ? seconds : [],
    ),
  ]);

  const formulas = new Set(heats.map(({ name }) => name)).size;
  const seeds = new Set(heats.map(({ seed }) => seed)).size;
  const what = `${formulas} ${unsat ? "unsatisfiable " : ""}formulas${seeds > 1 ? `, ${seeds} seeds` : ""}`;
  writeFileSync(
    svgPath,
    cactusPlot(`${what}, at most ${race.limit} s each`, lines, seeds > 1 ? "runs" : "formulas"),
  );
}

await runCommand(
  new Command("npm run bench:plot --")
    .description("Draw a cactus plot of a race.")
    .argument("<race>", 'the file that "npm run bench -- --json" wrote', userPath)
    .argument("<svg>", "where to write the plot", userPath)
    .option("--unsat", "only the unsatisfiable formulas, and so the entrants with a checker too")
    .option("--solvers <a,b>", "only these entrants", (list) => list.split(","))
    .action(plot),
);
