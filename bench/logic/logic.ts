// Races the examples of `qedsat/logic` against their twins for other JavaScript solvers. Each run is a whole process,
// and all must print the same first line: the optimum, or the count.

import { median } from "../common/figures.js";
import type { BenchOptions } from "../common/options.js";
import { projectPath } from "../common/paths.js";
import { formatRatio, startTable } from "../common/table.js";
import { describeCrash, runTimed } from "../common/timed-run.js";

const RIVALS = ["logic-solver", "z3-solver"];

/** An example and its arguments, at sizes that take logic-solver seconds. The last of several is a seed. */
const CASES = [
  ...["1", "2", "3"].map((seed) => ["packages", "60", seed]),
  ...["1", "2", "3"].map((seed) => ["roster", "5", "5", seed]),
  ["queens", "11"],
];

/** Undefined if the run meets the limit. */
async function secondsOf(
  script: string,
  args: string[],
  limit: number,
  answers: Set<string>,
): Promise<number | undefined> {
  const run = await runTimed([process.execPath, projectPath(script), ...args], limit);
  if (run.timedOut) return undefined;
  if (run.exitCode !== 0) throw new Error(`${script}: ${describeCrash(run)}`);
  answers.add(run.stdout.split("\n", 1)[0]);
  return run.seconds;
}

export async function logic({ limit, runs }: BenchOptions): Promise<void> {
  const header = ["example", "qedsat", ...RIVALS, ...RIVALS.map((rival) => `over ${rival}`), "answer"];
  const printRow = startTable(
    header,
    CASES.map((words) => [words.join(" ")]),
  );
  for (const [name, ...args] of CASES) {
    const scripts = [
      `examples/logic/${name}.js`,
      ...RIVALS.map((rival) => `bench/logic/twins/${name}.${rival}.js`),
    ];
    const answers = new Set<string>();
    const times = scripts.map((): number[] => []);
    for (let run = 0; run < runs; run++)
      for (const [index, script] of scripts.entries())
        times[index].push((await secondsOf(script, args, limit, answers)) ?? Infinity);
    const [own, ...others] = times.map(median);
    const seconds = [own, ...others].map((time) => (time < limit ? time.toFixed(2) : `over ${limit}`));
    const ratios = others.map((other) => formatRatio(own, other < limit ? other : undefined));
    printRow([[name, ...args].join(" "), ...seconds, ...ratios, [...answers].join(" BUT ")]);
    if (answers.size > 1) process.exitCode = 1;
  }
}
