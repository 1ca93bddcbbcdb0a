// The thread that holds a checkpoint's lock. A lock stays valid only while it is renewed on time, which the main thread
// cannot promise. This one posts "locked", and releases the lock at the first message.

import { parentPort } from "node:worker_threads";
import { lock } from "proper-lockfile";

const RENEW_MILLISECONDS = 1000;
const STALE_MILLISECONDS = 3000;
const RETRY_MILLISECONDS = 100;
/** The library dates a new lock up to a second ahead. The rest is a margin. */
const PATIENCE_MILLISECONDS = STALE_MILLISECONDS + 1500;

parentPort?.once("message", async (path: string) => {
  const release = await lock(path, {
    lockfilePath: path,
    realpath: false,
    update: RENEW_MILLISECONDS,
    stale: STALE_MILLISECONDS,
    retries: {
      retries: PATIENCE_MILLISECONDS / RETRY_MILLISECONDS,
      minTimeout: RETRY_MILLISECONDS,
      factor: 1,
    },
    // This would come too late to stop a write, so the main thread looks for itself before each.
    onCompromised() {},
  });
  parentPort?.once("message", release).postMessage("locked");
});
