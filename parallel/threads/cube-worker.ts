// The entry of a worker's thread. It posts "ready", receives its start message, and then one job at a time.

import { parentPort } from "node:worker_threads";
import { LimitError } from "../../base/errors.js";
import { Refusal } from "../../checker/kernel/index.js";
import { CubeSolver } from "../cubes/cube-solver.js";
import type { Job, Problem, WorkerReport } from "../pool.js";

export interface StartMessage {
  readonly name: string;
  readonly problem: Problem;
  /** The most milliseconds between two reports. */
  readonly reportInterval: number;
  readonly exportsClauses?: boolean;
}

/** An array holds records to import. */
export type Order = Job | Int32Array | "withdraw" | "delivered";
/** An error loses its class between threads, so those that callers tell apart travel as text. */
export type Reply = WorkerReport | "idle" | { readonly limit: string } | { readonly refusal: string };

const reply = (message: Reply, ...transfers: ArrayBuffer[]): void =>
  parentPort?.postMessage(message, transfers);

function fail(error: unknown): void {
  if (error instanceof LimitError) reply({ limit: error.message });
  else if (error instanceof Refusal) reply({ refusal: error.message });
  else throw error;
}

parentPort?.once("message", ({ name, problem, reportInterval, exportsClauses }: StartMessage) => {
  const send = (report: WorkerReport): void => reply(report, report.fragment.buffer);
  const solver = new CubeSolver(name, problem, reportInterval, send, exportsClauses);
  let current = new AbortController();
  parentPort?.on("message", (order: Order) => {
    if (order === "withdraw") return current.abort();
    if (order === "delivered") return solver.noteDelivery();
    if (order instanceof Int32Array) return solver.importer.receive(order);
    current = new AbortController();
    solver.work(order, current.signal).then(() => reply("idle"), fail);
  });
});
parentPort?.postMessage("ready");
