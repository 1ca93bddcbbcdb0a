// The files that a run writes as it goes: the proof and the trail log. Opening one empties it, so that waits until
// nothing can refuse the run any more.

import type { Task } from "../../base/task.js";
import { runInTurns } from "../../base/task.js";
import { eventLoopTurn } from "../../base/turn.js";
import type { OutputFile } from "../../io/node/output-file.js";
import { openOutputFile } from "../../io/node/output-file.js";
import type { FileSettings } from "./settings.js";
import { trailLogger } from "./trail-log.js";

export class RunOutputs {
  /** What the run writes through, once `open` has settled. */
  readonly writers: Pick<FileSettings, "proof" | "traceListener">;
  private proof: OutputFile | undefined;
  private trails: OutputFile | undefined;

  constructor(private readonly settings: FileSettings) {
    const { proofFile, trailsPath, traceListener } = settings;
    const log = { write: (bytes: Uint8Array) => opened(this.trails).write(bytes) };
    this.writers = {
      proof: proofFile && { ...proofFile, write: (bytes) => opened(this.proof).write(bytes) },
      traceListener: trailsPath === undefined ? traceListener : trailLogger(log, traceListener),
    };
  }

  readonly open = async (): Promise<void> => {
    const { proofFile, trailsPath, onStart, signal } = this.settings;
    await onStart?.();
    if (trailsPath !== undefined) this.trails = await openOutputFile(trailsPath, signal);
    if (proofFile) this.proof = await openOutputFile(proofFile.path, signal);
  };

  /** Waits for the event loop. A slow reader of an output holds the search back. */
  readonly turn = async (): Promise<void> => {
    await Promise.all([this.trails?.ready(), this.proof?.ready()]);
    await eventLoopTurn();
  };

  run<Result>(task: Task<Result>): Promise<Result> {
    return runInTurns(task, this.settings.signal, this.turn);
  }

  async close(): Promise<void> {
    try {
      await this.proof?.close();
    } finally {
      await this.trails?.close();
    }
  }
}

function opened(file: OutputFile | undefined): OutputFile {
  if (!file) throw new Error("an output was written before the run had started");
  return file;
}
