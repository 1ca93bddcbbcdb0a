// Starts an engine of the wanted build, or the plain one where WebAssembly cannot serve.

import { startBuild } from "../../wasm/load.js";
import type { EngineHandle, EngineName, EngineSetup } from "./handle.js";
import { createPlainEngine } from "./plain.js";
import { createWasmEngine } from "./wasm.js";

export function startEngine(
  wanted: EngineName,
  setup: EngineSetup,
  onNotice: (text: string) => void,
): EngineHandle {
  const builds = { wasm: () => createWasmEngine(setup), js: () => createPlainEngine(setup) };
  return startBuild(setup.traceListener ? "js" : wanted, builds, onNotice);
}
