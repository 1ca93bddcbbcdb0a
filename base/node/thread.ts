// Starts one of the package's worker threads, whose entries the build puts beside the bundle.

import { createRequire } from "node:module";
import type { Worker, WorkerOptions } from "node:worker_threads";

/** V8 ends the process if it cannot reserve this much address space, as under `ulimit -v`. */
const CODE_MEGABYTES = 16;

/** Code that runs from source, as tests and benchmarks do, sets this to the folder of a build. */
export const threadEntries = { folder: "." };

/** The thread's end is always an "error" event, so that whoever waits for the thread hears of it. */
export function spawnThread(entry: string, options: WorkerOptions = {}): Worker {
  const require = createRequire(import.meta.url);
  const threads: typeof import("node:worker_threads") = require("node:worker_threads");
  // The process's own flags, such as --eval or --inspect, are not meant for the thread.
  const worker = new threads.Worker(require.resolve(`${threadEntries.folder}/${entry}`), {
    ...options,
    execArgv: [],
    resourceLimits: { codeRangeSizeMb: CODE_MEGABYTES },
  });
  // Once nobody waits for the thread, its failure must not end the process.
  worker.on("error", () => {});
  worker.once("exit", (status) =>
    worker.emit("error", new Error(`a worker thread ended with status ${status}`)),
  );
  return worker;
}
