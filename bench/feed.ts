// How many workers one coordinator can feed: the time that an engine takes to make a proof's steps, over the time
// that it takes to stitch, check and encode them, on one thread and on two.

import { setTimeout as sleep } from "node:timers/promises";
import { deflateRawSync } from "node:zlib";
import { readFormula } from "../app/node/formula-file.js";
import { threadEntries } from "../base/node/thread.js";
import { runToEnd } from "../base/task.js";
import { Checker } from "../checker/feed/checker.js";
import { logWriter } from "../checker/feed/log-writer.js";
import type { Kernels, SealedFormula } from "../checker/kernel/index.js";
import { Stitcher } from "../checker/live/stitch.js";
import { WorkerProof } from "../checker/live/worker-proof.js";
import { checkThreads } from "../checker/node/threads.js";
import { CubeSolver } from "../parallel/cubes/cube-solver.js";
import { DEFAULT_OPTIONS } from "../solver/options.js";
import { listCorpus } from "./common/corpus.js";
import { median, processorMilliseconds, sum } from "./common/figures.js";
import type { BenchOptions } from "./common/options.js";
import { projectPath } from "./common/paths.js";
import { formatTable } from "./common/table.js";

const REPEATS = 5;
/** A long run pays for a thread's start only once. */
const START_MILLISECONDS = 300;
/** As on a thread of `--jobs`. */
const REPORT_MILLISECONDS = 20;

/** Takes the steps and checks none, which leaves the work that only the coordinator's own thread can do. */
const ACCEPTED = { lemmas: 0, ratSteps: [], fault: undefined };
const NO_KERNELS: Kernels = {
  grow() {},
  reserve() {},
  load: (_start, _codes, onReport) => onReport(ACCEPTED),
  take: (_steps, onReport) => onReport(ACCEPTED),
  refute() {
    throw new Error("nothing was checked");
  },
};

async function stitch(formula: SealedFormula, given: readonly Int32Array[], kernels: Kernels | undefined) {
  const fragments = given.map((fragment) => fragment.slice());
  const checker = new Checker(formula, "wasm", kernels);
  const encode = logWriter({ format: "lrat", encoding: "binary" }, formula.clauseCount, "wasm");
  let bytes = 0;
  const onAccepted = (log: Int32Array): void => {
    bytes += encode(log).length;
  };
  runToEnd(checker.load());
  const stitcher = new Stitcher(formula, checker, {
    allowsRat: false,
    isShared: kernels !== undefined,
    onAccepted,
  });
  const proof = new WorkerProof(stitcher, "the worker");
  await sleep(START_MILLISECONDS);
  const start = performance.now();
  for (const fragment of fragments) {
    proof.take(fragment);
    runToEnd(stitcher.keepUp());
  }
  runToEnd(stitcher.finish());
  const seconds = (performance.now() - start) / 1000;
  kernels?.close?.();
  return { seconds, bytes };
}

async function measure(path: string, limit: number): Promise<string[]> {
  const formula = await readFormula(path, {});
  const fragments: Int32Array[] = [];
  const problem = { formula: formula.copy(), options: DEFAULT_OPTIONS, engine: "wasm" } as const;
  const worker = new CubeSolver("", problem, REPORT_MILLISECONDS, ({ fragment }) => {
    fragments.push(fragment);
    worker.noteDelivery();
  });
  const beforeSearch = processorMilliseconds();
  await worker.work({ id: 1, cube: [] }, AbortSignal.timeout(1000 * limit));
  const search = (processorMilliseconds() - beforeSearch) / 1000;
  const sent = sum(fragments.map((each) => deflateRawSync(each, { level: 1 }).length));

  threadEntries.folder = projectPath("dist");
  const team = () => checkThreads({ jobs: 2 }, 0).kernels(formula);
  const times: number[][] = [[], [], []];
  let written = 0;
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    for (const [index, kernels] of [() => undefined, team, () => NO_KERNELS].entries()) {
      const { seconds, bytes } = await stitch(formula, fragments, kernels());
      times[index].push(seconds);
      written = bytes;
    }
  }
  const [one, two, serial] = times.map(median);
  const rates = [written / search, sent / search, written / one, written / two, written / serial].map(
    (rate) => rate / 1e6,
  );
  return [...rates.map((rate) => rate.toFixed(1)), (one / two).toFixed(2), (search / one).toFixed(1)];
}

export async function feed(folder: string, { limit, filter }: BenchOptions): Promise<void> {
  const rows = [
    [
      "formula",
      "LRAT made, MB/s",
      "sent",
      "one thread",
      "two",
      "without kernels",
      "two over one",
      "workers a thread",
    ],
  ];
  for (const { name, path } of listCorpus(folder, filter)) rows.push([name, ...(await measure(path, limit))]);
  console.log(formatTable(rows));
}
