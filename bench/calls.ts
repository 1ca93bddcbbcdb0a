// Replays logs of incremental calls with the certified command and its rivals, and checks every answer.
// The times are of the processor where GNU time is installed, and else of the wall clock.

import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { listCorpus, withUnpacked } from "./common/corpus.js";
import type { BenchOptions } from "./common/options.js";
import { QEDSAT } from "./common/paths.js";
import { formatRatio, startTable } from "./common/table.js";
import type { TimedRun } from "./common/timed-run.js";
import { describeCrash, gnuTime, runTimed } from "./common/timed-run.js";
import { geometricMean } from "./lab/interval.js";

/** GNU time counts hundredths, and a time of 0 would have no ratio. */
const LEAST_SECONDS = 0.01;

const certified = (build: string) => [process.execPath, build, "-q", "-n"];

export async function calls(folder: string, { limit, filter, build = [], driver = [] }: BenchOptions) {
  const logs = listCorpus(folder, filter, ["icnf"]);
  const entrants = [
    { name: "qedsat", command: certified(QEDSAT) },
    ...build.map((path) => ({ name: path, command: certified(path) })),
    ...driver.map((program) => ({ name: basename(program), command: [program] })),
  ];
  const rivals = entrants.slice(1);
  console.log(
    `Seconds of ${gnuTime ? "processor" : "wall"} time. A ratio is qedsat's time over the other's.\n`,
  );
  const header = ["log", "calls", "qedsat", ...rivals.flatMap(({ name }) => [name, "ratio"])];
  const widest = header.map((_, column) => (column === 0 ? "geometric mean" : "1000.00"));
  const printRow = startTable(header, [widest, ...logs.map(({ name }) => [name])]);

  const rows: number[][] = [];
  for (const log of logs) {
    const answersPath = join(folder, `${log.name}.answers`);
    let expected = existsSync(answersPath) ? readFileSync(answersPath, "utf8").replace(/\s/g, "") : undefined;
    await withUnpacked(log, async (path) => {
      const count = readFileSync(path, "latin1").match(/^[ \t]*a\s/gim)?.length ?? 1;
      const times: number[] = [];
      for (const { name, command } of entrants) {
        const run = await runTimed([...command, path], limit);
        const answers = (run.stdout.match(/(?<=^s )(S(?=ATISFIABLE)|U(?=NSATISFIABLE))/gm) ?? []).join("");
        const fault = faultOf(run, answers, count, expected);
        if (fault) {
          console.error(`${log.name}: ${name}: ${fault}`);
          process.exitCode = 1;
        } else expected ??= answers;
        // A failed run has no time, and then no mean that it belongs to has a value.
        times.push(fault ? Number.NaN : Math.max(run.processorSeconds ?? run.seconds, LEAST_SECONDS));
      }
      printRow([log.name, `${count}`, ...cellsOf(times)]);
      rows.push(times);
    });
  }
  const means = entrants.map((_, column) => geometricMean(rows.map((times) => times[column])));
  printRow(["geometric mean", "", ...cellsOf(means)]);
}

function faultOf(run: TimedRun, answers: string, count: number, expected = answers): string | undefined {
  const wrong = [...answers].findIndex((answer, call) => answer !== expected[call]);
  if (wrong >= 0)
    return `call ${wrong + 1} got ${answers[wrong]}, but ${expected[wrong] ?? "none"} is expected`;
  if (run.timedOut) return `timed out after ${answers.length} calls`;
  if (answers.length === count && [0, 10, 20].includes(run.exitCode ?? -1)) return undefined;
  return `${answers.length} answers to ${count} calls; ${describeCrash(run)}`;
}

function cellsOf([own, ...others]: readonly number[]): string[] {
  const seconds = (time: number) => (time ? time.toFixed(2) : "-");
  return [seconds(own), ...others.flatMap((other) => [seconds(other), formatRatio(own, other)])];
}
