// How many workers one coordinator can feed: the processor time that an engine takes to make a
// proof's steps, over the time that it takes to stitch, check and encode them.

import { deflateRawSync } from "node:zlib";
import { runToEnd } from "../base/task.js";
import { LratChecker } from "../checker/feed/lrat-checker.js";
import { Stitcher } from "../checker/live/stitch.js";
import { WorkerProof } from "../checker/live/worker-proof.js";
import { readFormula } from "../files/formula-file.js";
import { CubeSolver } from "../parallel/cubes/cube-solver.js";
import { DEFAULT_OPTIONS } from "../solver/options.js";
import type { CorpusOptions } from "./common/command-line.js";
import { listCorpus } from "./common/corpus.js";
import { processorMilliseconds } from "./common/figures.js";
import { formatTable } from "./common/table.js";

const processorSeconds = () => processorMilliseconds() / 1000;

async function measure(path: string, limit: number): Promise<string[]> {
  const formula = await readFormula(path, {});
  const fragments: Int32Array[] = [];
  const problem = { formula: formula.copy(), options: DEFAULT_OPTIONS, engine: "wasm" } as const;
  const worker = new CubeSolver("", problem, Infinity, ({ fragment }) => {
    fragments.push(fragment);
    worker.noteDelivery();
  });
  const beforeSearch = processorSeconds();
  await worker.work({ id: 1, cube: [] }, AbortSignal.timeout(1000 * limit));
  const search = processorSeconds() - beforeSearch;
  const sent = fragments.reduce((sum, each) => sum + deflateRawSync(each, { level: 1 }).length, 0);

  const proof = new Stitcher(formula, runToEnd(LratChecker.load(formula, "wasm")), {
    format: "lrat",
    encoding: "binary",
  });
  const workerProof = new WorkerProof(proof);
  const beforeCheck = processorSeconds();
  let written = 0;
  for (const fragment of fragments) {
    workerProof.take(fragment);
    written += proof.takeBytes().length;
  }
  const check = processorSeconds() - beforeCheck;
  const rates = [written / search, sent / search, written / check].map((rate) => rate / 1e6);
  return [...rates, search / check].map((figure) => figure.toFixed(1));
}

export async function feed(folder: string, { limit, filter }: CorpusOptions): Promise<void> {
  const rows = [["formula", "LRAT made, MB/s", "sent, MB/s", "LRAT checked, MB/s", "workers"]];
  for (const { name, path } of listCorpus(folder, filter)) rows.push([name, ...(await measure(path, limit))]);
  console.log(formatTable(rows));
}
