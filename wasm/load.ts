// Starts instances of the compiled engine.

import { ENGINE_BASE64 } from "./engine.generated.js";
import { clockSeconds } from "./target.js";

/** WebAssembly is missing or can get no memory here. */
export class WasmUnavailable extends Error {}

let compiled: WebAssembly.Module | undefined;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** With assertions compiled out, the runtime aborts only on an array too long to allocate. */
function abort(): never {
  throw new RangeError("Array buffer allocation failed");
}

export function instantiateEngine(host: WebAssembly.ModuleImports): WebAssembly.Exports {
  if (typeof WebAssembly === "undefined") throw new WasmUnavailable("this runtime has no WebAssembly");
  try {
    compiled ??= new WebAssembly.Module(decode(ENGINE_BASE64));
    return new WebAssembly.Instance(compiled, { env: { abort }, target: { clockSeconds }, host }).exports;
  } catch (error) {
    if (error instanceof RangeError) throw new WasmUnavailable("WebAssembly memory is not available");
    throw error;
  }
}

/** The runtime aborts on an array that is too long, and traps when its memory cannot grow. */
export function isMemoryTrap(error: unknown): boolean {
  return (
    error instanceof RangeError ||
    (error instanceof WebAssembly.RuntimeError && /unreachable/.test(error.message))
  );
}
