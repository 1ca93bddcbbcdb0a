import { Engine } from "../engine.js";
import { Observer } from "../observer.js";
import type { EngineHandle, EngineSetup } from "./handle.js";
import { Reporter } from "./onlooker.js";

/** The engine as plain JavaScript. */
export function createPlainEngine(setup: EngineSetup): EngineHandle {
  const { variables, clauses, literals, output, options, onlooker } = setup;
  const observer = onlooker ? new Reporter(onlooker, () => engine) : new Observer();
  const engine: Engine = new Engine(variables, clauses, literals, output, options, observer);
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
