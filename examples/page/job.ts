// Runs one job in a worker of its own, so that Stop works at any moment and frees all memory.

import { find } from "./dom.js";
import type { FromWorker, PageRequest, Result, ToWorker } from "./messages.js";
import type { Panel } from "./panel.js";
import { timed } from "./words.js";

const CLOCK_MS = 100;

/** Shows the job's progress in the panel until it ends or is stopped. */
export function runJob(job: PageRequest, panel: Panel): Promise<Result> {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const send = (message: ToWorker): void => worker.postMessage(message);
  const warnings: string[] = [];
  const start = performance.now();
  const elapsed = (): string => timed(performance.now() - start);
  // The clock is here, since the worker is silent while it parses.
  const clock = setInterval(() => panel.showTime(elapsed()), CLOCK_MS);

  panel.showStart(job.kind === "solve" ? "Solving" : "Checking");
  send(job);
  find("#discard").onclick = () => {
    send({ kind: "discard the proof" });
    find("#stop").focus();
  };

  return new Promise((resolve) => {
    const finish = (result: Result): void => {
      clearInterval(clock);
      worker.onmessage = null;
      worker.terminate();
      resolve({ ...result, warnings, time: elapsed() });
    };
    worker.onmessage = ({ data: message }: MessageEvent<FromWorker>) => {
      if (message.kind === "result") finish(message);
      else if (message.kind === "progress") panel.showProgress(message);
      else {
        warnings.push(message.text);
        panel.showWarnings(warnings);
      }
    };
    worker.onerror = ({ message = "The worker could not be loaded." }) =>
      finish({ kind: "result", tone: "bad", title: "No answer", detail: message });
    find("#stop").onclick = () =>
      finish({ kind: "result", tone: "idle", title: "Stopped", detail: "There is no answer." });
  });
}
