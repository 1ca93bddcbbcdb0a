// Holds a run's engine, and replaces one that outgrows WebAssembly's memory by a plain one in the same state.

import type { Task } from "../../base/task.js";
import type { EngineHandle, EngineName, EngineSetup } from "./handle.js";
import { MemoryOutgrown, OUTGROWN_NOTICE } from "./outgrown.js";
import type { Inputs } from "./recording.js";
import { Recording } from "./recording.js";
import { startEngine } from "./start.js";

export class EngineWithFallback {
  /** To be read anew after each pause. While a plain engine catches up, its statistics lag behind. */
  current: EngineHandle;
  /** Kept while the engine is WebAssembly, and until its successor has caught up. */
  private recording: Recording | undefined;

  constructor(
    wanted: EngineName,
    private readonly setup: EngineSetup,
    inputs: Inputs,
    maxRecordedBytes: () => number,
    private readonly onNotice: (text: string) => void,
  ) {
    const engine = startEngine(wanted, setup, onNotice);
    this.recording = engine.build === "wasm" ? new Recording(inputs, maxRecordedBytes) : undefined;
    this.current = this.recording?.attachTo(engine) ?? engine;
  }

  /**
   * All that may allocate in the engine goes through here. If memory runs out, the action is done again on the plain
   * engine. So it must fill the inbox itself, and only its last call may change the engine.
   */
  *perform<Result>(action: (engine: EngineHandle) => Result): Task<Result> {
    if (this.current.build === "wasm") {
      try {
        return action(this.current);
      } catch (error) {
        if (!(error instanceof MemoryOutgrown && this.recording?.isComplete)) throw error;
      }
      this.onNotice(OUTGROWN_NOTICE);
      this.current = startEngine("js", this.setup, this.onNotice);
    }
    if (this.recording) yield* this.recording.replayOn(this.current);
    this.recording = undefined;
    return action(this.current);
  }
}
