// Starts an engine of the wanted build, or the plain one where WebAssembly cannot serve.

import { WasmUnavailable } from "../../wasm/load.js";
import type { EngineHandle, EngineName, EngineSetup } from "./handle.js";
import { createPlainEngine } from "./plain.js";
import { createWasmEngine } from "./wasm.js";

export function startEngine(
  wanted: EngineName,
  setup: EngineSetup,
  onNotice: (text: string) => void,
): EngineHandle {
  try {
    if (wanted === "wasm" && !setup.onlooker) return createWasmEngine(setup);
  } catch (error) {
    if (!(error instanceof WasmUnavailable)) throw error;
    onNotice(`${error.message}, so the slower JavaScript engine takes over`);
  }
  return createPlainEngine(setup);
}
