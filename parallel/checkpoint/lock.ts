// Keeps two runs out of one checkpoint. The lock is a lease: it runs out a few seconds after its run has been killed,
// and also if that run is suspended for as long. So each holder signs the folder, and looks for its signature before
// it writes. The signature stays after the run, for one that wakes only then.

import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { FileError } from "../../base/errors.js";
import { spawnThread } from "../../base/node/thread.js";

const LEASE = "lock";
const SIGNATURE = "lock-holder";
/** It may also be empty: its writer has only begun, or was killed. */
const SIGNATURE_FORM = /^(process \d+ on .*\n[\da-f-]{36}\n)?$/;
export const LOCK_FILES = [LEASE, SIGNATURE];

export interface Lock {
  /** False once the folder has been removed. Throws if another run has taken it over. */
  isHeld(): boolean;
  release(): Promise<void>;
}

function signatureIn(folder: string): string | undefined {
  try {
    return readFileSync(join(folder, SIGNATURE), "utf8");
  } catch {
    return undefined;
  }
}

/** A signature's first line is for people. */
const holderOf = (signature: string | undefined): string => signature?.split("\n")[0] || "another run";

/** Waits for a killed run's lease to run out. */
export async function lockFolder(folder: string, signal: AbortSignal): Promise<Lock> {
  if (!SIGNATURE_FORM.test(signatureIn(folder) ?? ""))
    throw new FileError(`will not use the checkpoint ${folder}: its file ${SIGNATURE} is not qedsat's`);
  const own = `process ${process.pid} on ${hostname()}\n${randomUUID()}\n`;
  const thread = spawnThread("lock-worker.js");
  try {
    thread.postMessage(join(folder, LEASE));
    await once(thread, "message", { signal });
    writeFileSync(join(folder, SIGNATURE), own);
  } catch (error) {
    await thread.terminate();
    signal.throwIfAborted();
    if ((error as NodeJS.ErrnoException).code !== "ELOCKED") throw error;
    throw new FileError(`the checkpoint ${folder} is in use by ${holderOf(signatureIn(folder))}`);
  }
  // A failure from here on is passed over: a lease that cannot be released runs out.
  const ended = new Promise((resolve) => thread.once("exit", resolve));
  return {
    isHeld() {
      const signature = signatureIn(folder);
      if (signature === undefined || signature === own) return signature === own;
      throw new FileError(`the checkpoint ${folder} has been taken over by ${holderOf(signature)}`);
    },
    async release() {
      if (signatureIn(folder) === own) thread.postMessage("release");
      else void thread.terminate();
      await ended;
    },
  };
}
