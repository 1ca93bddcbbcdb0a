// The entry of the kernel's thread. It carries out the orders of `kernel-thread.ts` and counts them, up to the
// first that fails.

import { parentPort, workerData } from "node:worker_threads";
import { runToEnd } from "../../base/task.js";
import { provenCore, Refusal, SealedFormula } from "../../checker/kernel/index.js";
import { InTurnCertifier } from "../certifier.js";
import type { Channels, Failure, Order } from "./kernel-thread.js";

const { done, failures }: Channels = workerData;
const certifier = new InTurnCertifier();
let formula: SealedFormula | undefined;

function carryOut(order: Order): void {
  if (order.kind === "check") certifier.take(order.words);
  else if (order.kind === "extend") {
    formula = formula?.with(order.words) ?? SealedFormula.movedFrom(order.words.buffer, order.words.length);
    runToEnd(certifier.extend(formula, order.id));
  } else {
    if (!formula) throw new Refusal("there is no formula to refute");
    const asked = formula.assuming(order.words);
    provenCore(runToEnd(certifier.refute(order.words, order.id)), asked);
  }
}

parentPort?.on("message", (order: Order) => {
  try {
    carryOut(order);
    Atomics.add(done, 0, 1);
  } catch (error) {
    parentPort?.removeAllListeners("message");
    const failure: Failure =
      error instanceof Refusal
        ? { reason: error.reason, step: error.step, hint: error.hint }
        : (error as Error);
    failures.postMessage(failure);
  }
  Atomics.notify(done, 0);
});
Atomics.store(done, 0, 0);
