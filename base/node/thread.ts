// Starts one of the package's worker threads, whose entries the build puts beside the bundle.

import { once } from "node:events";
import { createRequire } from "node:module";
import type { Worker } from "node:worker_threads";

/** V8 ends the process if it cannot reserve this much address space, as under `ulimit -v`. */
const CODE_MEGABYTES = 16;

/** Settles once the thread has sent its first message. The caller must terminate it. */
export async function startThread(entry: string, signal: AbortSignal): Promise<Worker> {
  const require = createRequire(import.meta.url);
  const threads: typeof import("node:worker_threads") = require("node:worker_threads");
  // The process's own flags, such as --eval or --inspect, are not meant for it.
  const worker = new threads.Worker(require.resolve(entry), {
    execArgv: [],
    resourceLimits: { codeRangeSizeMb: CODE_MEGABYTES },
  });
  // A failure reaches whoever waits for the thread. Once nobody does, it must not end the process.
  worker.on("error", () => {});
  // Whoever waits for a message must also hear of an exit.
  worker.once("exit", (status) =>
    worker.emit("error", new Error(`a worker thread ended with status ${status}`)),
  );
  try {
    await once(worker, "message", { signal });
    return worker;
  } catch (error) {
    void worker.terminate();
    throw error;
  }
}
