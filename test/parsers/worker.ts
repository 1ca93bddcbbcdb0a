// Tries one seed after another until it is told to stop. It shares its counts with the thread that watches it.

import { parentPort, workerData } from "node:worker_threads";
import { tryInput } from "./targets.js";

const { target, firstSeed, begun, accepted, mustStop } = workerData;

do {
  const seed = firstSeed + Atomics.add(begun, 0, 1);
  if (await tryInput(target, seed)) Atomics.add(accepted, 0, 1);
} while (Atomics.load(mustStop, 0) === 0);
parentPort.postMessage("done");
