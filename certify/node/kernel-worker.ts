// The entry of the kernel's thread. It says that it is there, and then replies to each batch.

import { parentPort } from "node:worker_threads";
import { runToEnd } from "../../base/task.js";
import { Refusal } from "../../checker/kernel/refusal.js";
import type { Batch } from "./step-checker.js";
import { StepChecker } from "./step-checker.js";

export type Reply = boolean | Pick<Refusal, "reason" | "step" | "hint">;

const checker = new StepChecker();

function replyTo(batch: Batch): Reply {
  try {
    return runToEnd(checker.check(batch));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { reason: error.reason, step: error.step, hint: error.hint };
  }
}

parentPort?.on("message", (batch: Batch) => parentPort?.postMessage(replyTo(batch)));
parentPort?.postMessage("ready");
