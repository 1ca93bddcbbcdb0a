// `npm run bench`: the subcommands and their flags. Each benchmark is imported only when it runs,
// because some of them load the built engine or a large package.

import { Command, Option } from "commander";
import {
  parseBuild,
  parseCount,
  parseLimit,
  parseProgram,
  requireBuild,
  runCommand,
  userPath,
} from "./common/command-line.js";
import { projectPath } from "./common/paths.js";
import { ENTRANT_NAMES, parseEntrants } from "./race/entrants.js";

const program = new Command("npm run bench --").hook("preAction", (_, command) => {
  if (command.name() !== "plot") requireBuild();
});

const limitOption = (seconds: number) =>
  new Option("--limit <seconds>", "wall time for each run").argParser(parseLimit).default(seconds);

const corpusCommand = (name: string, limit: number, description: string) =>
  program
    .command(name, { isDefault: name === "race" })
    .description(description)
    .argument("<folder>", ".cnf or .dimacs files, plain or as .gz, .xz or .bz2", userPath)
    .addOption(limitOption(limit))
    .option("--filter <text>", "only formulas whose name contains this");

function repeatable(parse: (text: string) => string) {
  return (text: string, earlier: string[] = []) => [...new Set([...earlier, parse(text)])];
}

corpusCommand("race", 30, "Race qedsat against the solvers on PATH. This is the default.")
  .option("--solvers <a,b>", `some of ${ENTRANT_NAMES}`, parseEntrants)
  .option("--variant <flags>", "also race qedsat with these flags; may be repeated", repeatable(String))
  .option("--build <file>", "also race this other dist/qedsat.js; may be repeated", repeatable(parseBuild))
  .option("--seeds <n>", "run everything with each of the seeds 0 to n - 1", parseCount, 1)
  .option("--shuffle", "give all entrants a shuffled copy of each formula, another for each seed")
  .option("--json <file>", "write the raw results here", userPath)
  .action(async (folder, options) => (await import("./race/race.js")).race(folder, options));

corpusCommand("lab", 300, "Compare builds or flags by their counters, over seeds and shuffled copies.")
  .option("--variant <flags>", "compare this build with these flags; may be repeated", repeatable(String))
  .option("--build <file>", "compare this other dist/qedsat.js; may be repeated", repeatable(parseBuild))
  .option("--baseline-build <file>", "the baseline's dist/qedsat.js, if not this build", parseBuild)
  .option("--baseline-flags <flags>", "the baseline's flags")
  .option("--kissat", "also split each loss to Kissat into conflicts and the cost of a conflict")
  .option("--seeds <n>", "how many trials each formula gets", parseCount, 2)
  .option("--no-shuffle", "let the trials differ in their seeds only")
  .addOption(
    new Option("--status <status>", "only formulas of this manifest status").choices(["sat", "unsat"]),
  )
  .option("--conflicts <n>", "the conflict limit of each run", parseCount, 200_000)
  .option("--jobs <n>", "how many runs go on at once", parseCount, 2)
  .option("--cache <file>", "where finished runs are saved", userPath, projectPath("experiments/lab.jsonl"))
  .action(async (folder, options) => (await import("./lab/lab.js")).lab(folder, options));

program
  .command("calls")
  .description("Replay logs of incremental calls, beside other builds and solvers.")
  .argument(
    "<folder>",
    "NAME.icnf, plain or compressed; NAME.answers may give S or U for each call",
    userPath,
  )
  .addOption(limitOption(120))
  .option("--filter <text>", "only logs whose name contains this")
  .option(
    "--driver <program>",
    'also run this on the plain file, for an "s" line a call; may be repeated',
    repeatable(parseProgram),
  )
  .option("--build <file>", "also run this other dist/qedsat.js; may be repeated", repeatable(parseBuild))
  .action(async (folder, options) => (await import("./calls.js")).calls(folder, options));

program
  .command("optimize")
  .description("Optimize WCNF and OPB files, beside other optimizers.")
  .argument("<folder>", ".wcnf or .opb files, plain or compressed", userPath)
  .addOption(limitOption(10))
  .option("--filter <text>", "only files whose name contains this")
  .option("--jobs <n>", "the --jobs that qedsat gets", parseCount, 1)
  .option(
    "--peer <command>",
    'also run this on each file, for "o" and "s" lines; may be repeated',
    repeatable(String),
  )
  .action(async (folder, options) => (await import("./optimize.js")).optimize(folder, options));

program
  .command("plot")
  .description("Draw a cactus plot of a race.")
  .argument("<race>", "the file that the race's --json wrote", userPath)
  .argument("<svg>", "where to write the plot", userPath)
  .option("--unsat", "only the unsatisfiable formulas, which lets the pipelines in")
  .option("--solvers <a,b>", "only these entrants", (list) => list.split(","))
  .action(async (race, svg, options) => (await import("./race/plot.js")).plot(race, svg, options));

program
  .command("scale")
  .description("Solve large generated formulas with qedsat and Kissat.")
  .option("--clauses <a,b>", "the sizes", (list) => list.split(",").map(parseCount), [1e6, 1e7])
  .addOption(limitOption(300))
  .option("--long-search <seconds>", "instead, sample memory during a search this long", parseLimit)
  .action(async (options) => (await import("./scale/scale.js")).scale(options));

program
  .command("growth")
  .description("Measure how time and proof size grow on parity and counting problems.")
  .addOption(limitOption(120))
  .action(async (options) => (await import("./growth.js")).growth(options));

program
  .command("linearity")
  .description(
    "Check that time grows with a job's size and no faster, and that oversized inputs are refused.",
  )
  .addOption(limitOption(120))
  .option("--filter <text>", "only jobs and inputs whose name contains this")
  .action(async (options) => (await import("./linearity/linearity.js")).linearity(options));

corpusCommand("check", 1000, "Race qedsat's checker against drat-trim, lrat-trim and cake_lpr.")
  .argument("<proofs>", "a folder of files called FORMULA.SOLVER.drat or FORMULA.SOLVER.lrat", userPath)
  .option("--outputs", "do not race: have the cores, trimmed proofs and LRAT outputs confirmed")
  .option("--jobs <n>", "with --outputs: how many proofs to work on at once", parseCount, 1)
  .option("--threads <n>", "in a race: the --jobs that qedsat gets for a DRAT proof", parseCount)
  .action(async (folder, proofs, flags) => (await import("./check/check.js")).check(folder, proofs, flags));

program
  .command("stream")
  .description("Pipe a long generated LRAT proof into qedsat check.")
  .option("--megabytes <n>", "the proof's least size", parseCount, 4400)
  .option("--live <n>", "how many lemmas stay live", parseCount, 100_000)
  .action(async (options) => (await import("./stream/stream.js")).stream(options));

corpusCommand("feed", 5, "Measure how many workers one coordinator can keep up with.").action(
  async (folder, options) => (await import("./feed.js")).feed(folder, options),
);

program
  .command("library")
  .description("Measure the library's calls, its memory and its pauses of the event loop.")
  .option("--only <case>", "run one case")
  .addOption(
    new Option("--clock <name>", "cpu suits a busy machine").choices(["wall", "cpu"]).default("wall"),
  )
  .action(async (options) => (await import("./library/library.js")).library(options));

program
  .command("logic")
  .description("Race the examples of qedsat/logic against logic-solver and z3-solver.")
  .addOption(limitOption(120))
  .option("--runs <n>", "the median of so many runs counts", parseCount, 3)
  .action(async (options) => (await import("./logic/logic.js")).logic(options));

corpusCommand("proofs", 30, "Check qedsat's proofs with drat-trim, lrat-trim, cake_lpr and qedsat itself.")
  .option("--jobs <n>", "how many formulas to work on at once", parseCount, 1)
  .action(async (folder, options) => (await import("./proofs/proofs.js")).proofs(folder, options));

corpusCommand("papers", 3, "Rerun the papers' comparisons, and write their tables and plots.")
  // Soon after Maple's fourth round of vivification: clauses that wait for the next would dilute its figures.
  .option("--conflicts <n>", "the conflict limit of runs that only count", parseCount, 18_000)
  .option("--jobs <n>", "how many formulas to work on at once, where nothing is timed", parseCount, 1)
  .option("--out <folder>", "where the tables, plots and runs go", userPath, userPath("experiments"))
  .action(async (folder, options) => (await import("./papers/papers.js")).papers(folder, options));

await runCommand(program);
