import { Engine } from "../engine.js";
import type { EngineHandle, EngineSetup } from "./handle.js";

/** The engine as plain JavaScript. */
export function createPlainEngine(setup: EngineSetup): EngineHandle {
  const engine = new Engine(setup.variables, setup.clauses, setup.literals, setup.output, setup.options);
  const { encoder, proof, stepLog } = engine;
  return {
    name: "js",
    load: (count) => engine.load(count),
    run: (ticks, conflictLimit) => engine.search.run(ticks, conflictLimit),
    finish: () => engine.finish(),
    clearOutput: () => engine.clearOutput(),
    names: () => proof.names,
    inbox: () => engine.inbox,
    values: () => engine.trail.values,
    stepLog: () => stepLog.words.items.subarray(0, stepLog.words.size),
    proofBytes: () => new Uint8Array(encoder.bytes.buffer, 0, encoder.size),
    statistics: () => ({ ...engine.statistics }),
    stepsByOrigin: () => proof.stepsByOrigin,
  };
}
