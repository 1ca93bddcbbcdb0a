// Starts an engine of the wanted build, or the plain one where WebAssembly cannot serve.

import { ENGINE } from "../../wasm/engine.generated.js";
import { start } from "../../wasm/handle.js";
import { Engine } from "../engine.js";
import { Observer } from "../observer.js";
import { decodeStatistics, encodeOption } from "./declarations.js";
import type { EngineHandle, EngineName, EngineSetup } from "./handle.js";
import { MemoryOutgrown } from "./outgrown.js";
import { TraceAdapter } from "./trace.js";

export function startEngine(
  wanted: EngineName,
  setup: EngineSetup,
  onNotice: (text: string) => void,
): EngineHandle {
  const { variables, clauses, literals, output, firstExtension, options, traceListener } = setup;
  // A traced engine is plain, and a plain handle is the engine itself.
  const observer = traceListener
    ? new TraceAdapter(traceListener, () => engine as unknown as Engine)
    : new Observer();
  const engine: EngineHandle = start(
    traceListener ? "js" : wanted,
    { js: Engine, wasm: ENGINE },
    [variables, clauses, literals, output, firstExtension, options, observer],
    {
      onNotice,
      outOfMemory: () => new MemoryOutgrown(),
      imports: { option: (index: number) => encodeOption(options, index) },
      records: { StatisticsCopy: decodeStatistics },
    },
  );
  return engine;
}
