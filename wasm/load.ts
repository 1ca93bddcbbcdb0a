// Starts instances of the compiled modules, and tells when one cannot run or has no more memory.

import { clockSeconds } from "./target.js";

export type Build = "wasm" | "js";

/** A class as the build has compiled it. */
export interface CompiledClass {
  readonly base64: string;
  /** The name of each call's result type. */
  readonly results: Record<string, string>;
}

/** WebAssembly is missing or can get no memory here. */
export class WasmUnavailable extends Error {}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  // Where Node's decoder is at hand, it saves several milliseconds of start-up.
  if (globalThis.Buffer) return globalThis.Buffer.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** With assertions compiled out, a module aborts only when it cannot allocate. It then fails as the plain build does. */
function abort(): never {
  throw new RangeError("Array buffer allocation failed");
}

/** Each is compiled when it is first needed. */
const modules = new Map<CompiledClass, WebAssembly.Module>();

export function instantiate(
  compiled: CompiledClass,
  host: WebAssembly.ModuleImports = {},
): WebAssembly.Exports {
  if (typeof WebAssembly === "undefined") throw new WasmUnavailable("this runtime has no WebAssembly");
  try {
    const module = modules.get(compiled) ?? new WebAssembly.Module(decode(compiled.base64));
    modules.set(compiled, module);
    return new WebAssembly.Instance(module, { env: { abort }, "target.js": { clockSeconds }, host }).exports;
  } catch (error) {
    if (error instanceof RangeError) throw new WasmUnavailable("WebAssembly memory is not available");
    throw error;
  }
}

/** Whether a call of either build has failed for lack of memory. */
export function isMemoryTrap(error: unknown): boolean {
  return error instanceof RangeError;
}
