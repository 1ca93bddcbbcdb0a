// Starts instances of the compiled modules, and falls back to plain JavaScript where they cannot run.

import { clockSeconds } from "./target.js";

export type Build = "wasm" | "js";

/** WebAssembly is missing or can get no memory here. */
class WasmUnavailable extends Error {}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  // Where Node's decoder is at hand, it saves several milliseconds of start-up.
  if (globalThis.Buffer) return globalThis.Buffer.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** With assertions compiled out, the runtime aborts only on an array too long to allocate. */
function abort(): never {
  throw new RangeError("Array buffer allocation failed");
}

/** Compiled when it is first needed. */
export class EmbeddedModule {
  private compiled: WebAssembly.Module | undefined;

  constructor(private readonly base64: string) {}

  instantiate(host: WebAssembly.ModuleImports = {}): WebAssembly.Exports {
    if (typeof WebAssembly === "undefined") throw new WasmUnavailable("this runtime has no WebAssembly");
    try {
      this.compiled ??= new WebAssembly.Module(decode(this.base64));
      return new WebAssembly.Instance(this.compiled, { env: { abort }, target: { clockSeconds }, host })
        .exports;
    } catch (error) {
      if (error instanceof RangeError) throw new WasmUnavailable("WebAssembly memory is not available");
      throw error;
    }
  }
}

export function startBuild<Handle>(
  wanted: Build,
  builds: Record<Build, () => Handle>,
  onNotice: (text: string) => void,
): Handle {
  try {
    if (wanted === "wasm") return builds.wasm();
  } catch (error) {
    if (!(error instanceof WasmUnavailable || isMemoryTrap(error))) throw error;
    const cause =
      error instanceof WasmUnavailable ? error.message : "the formula does not fit WebAssembly's memory";
    onNotice(`${cause}, so the slower JavaScript engine takes over`);
  }
  return builds.js();
}

/** The runtime aborts on an array that is too long, and traps when its memory cannot grow. */
export function isMemoryTrap(error: unknown): boolean {
  return (
    error instanceof RangeError ||
    (typeof WebAssembly !== "undefined" &&
      error instanceof WebAssembly.RuntimeError &&
      /unreachable/.test(error.message))
  );
}
