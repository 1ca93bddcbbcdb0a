import type { IntStack } from "../../wasm/int-stack.js";
import { Engine } from "../engine.js";
import { Observer } from "../observer.js";
import type { EngineHandle, EngineSetup } from "./handle.js";
import { TraceAdapter } from "./trace.js";

const viewOf = ({ items, size }: IntStack): Int32Array => items.subarray(0, size);

/** The engine as plain JavaScript. */
export function createPlainEngine(setup: EngineSetup): EngineHandle {
  const { variables, clauses, literals, output, options, traceListener } = setup;
  const observer = traceListener ? new TraceAdapter(traceListener, () => engine) : new Observer();
  const engine: Engine = new Engine(clauses, literals, output, options, observer);
  engine.trail.grow(variables);
  const { encoder, proof, stepLog } = engine;
  proof.variables.firstExtension = setup.firstExtension;
  return {
    name: "js",
    variables: () => engine.trail.variables,
    grow: (variables) => engine.trail.grow(variables),
    expect: (count) => engine.loader.expect(count),
    load: (count) => engine.load(count),
    assume: (count) => engine.assume(count),
    run: (ticks, conflictLimit, stopsAtRoot) => engine.search.run(ticks, conflictLimit, stopsAtRoot),
    freeze: () => engine.freeze(),
    prefer: () => engine.prefer(),
    block: (id) => engine.block(id),
    simplify: () => engine.simplify(),
    listClauses: () => engine.listClauses(),
    importClauses: () => engine.importClauses(),
    hasImports: () => engine.search.exchange.hasImports(),
    inherit: (lemmas, extensions) => engine.inherit(lemmas, extensions),
    exported: () => viewOf(engine.search.exchange.exports),
    split: () => engine.split(),
    finalId: () => engine.finalId(),
    failed: () => viewOf(engine.search.assumptions.failed),
    finish: () => engine.finish(),
    clearOutput: () => engine.clearOutput(),
    externalVariables: () => proof.variables.externals,
    inbox(size) {
      engine.inbox.resize(size);
      return viewOf(engine.inbox);
    },
    values: () => engine.trail.values,
    stepLog: () => viewOf(stepLog.words),
    proofBytes: () => new Uint8Array(encoder.bytes.buffer, 0, encoder.size),
    statistics: () => ({ ...engine.statistics }),
    stepsByOrigin: () => proof.stepsByOrigin,
  };
}
