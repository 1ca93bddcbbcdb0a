// Starts a class of either build behind one interface: its public methods. The plain handle is the instance
// itself. The WebAssembly handle calls the exports that `exports.ts` derived from those methods.

import type { Build, CompiledClass } from "./load.js";
import { instantiate, isMemoryTrap, WasmUnavailable } from "./load.js";

type Method = (...values: never[]) => unknown;

export type Handle<Instance> = { readonly build: Build } & {
  [Name in keyof Instance as Instance[Name] extends Method ? Name : never]: Instance[Name];
};

export interface Host {
  /** Told when the plain build takes over. */
  readonly onNotice?: ((text: string) => void) | undefined;
  /** What the module imports from "host". */
  readonly imports?: WebAssembly.ModuleImports;
  /** For each result type that is a `FloatView` in WebAssembly alone: makes the plain build's value of it. */
  readonly records?: Record<string, (floats: Float64Array) => unknown>;
  /** What a call throws when the module's memory cannot grow. By default it throws the trap. */
  readonly outOfMemory?: () => Error;
}

type Export = (...values: unknown[]) => number;
type View = Int32Array | Int8Array | Uint8Array | Float64Array;
type ViewType<Items> = new (buffer: ArrayBuffer, address: number, length: number) => Items;

const VIEW_TYPES: Record<string, ViewType<View>> = {
  IntView: Int32Array,
  ByteView: Int8Array,
  UnsignedByteView: Uint8Array,
  FloatView: Float64Array,
};

export const takeoverNotice = (cause: string): string =>
  `${cause}, so the slower JavaScript engine takes over`;

/** Starts the wanted build, or the plain one where WebAssembly cannot serve. */
export function start<Setup extends unknown[], Instance extends object>(
  wanted: Build,
  builds: { js: new (...setup: Setup) => Instance; wasm: CompiledClass },
  setup: Setup,
  host: Host = {},
): Handle<Instance> {
  try {
    if (wanted === "wasm") return wasmHandle(builds.wasm, setup, host) as Handle<Instance>;
  } catch (error) {
    if (!(error instanceof WasmUnavailable || isMemoryTrap(error))) throw error;
    const cause =
      error instanceof WasmUnavailable ? error.message : "the formula does not fit WebAssembly's memory";
    host.onNotice?.(takeoverNotice(cause));
  }
  return Object.assign(new builds.js(...setup), { build: "js" as const }) as Handle<Instance>;
}

function wasmHandle(compiled: CompiledClass, setup: unknown[], host: Host): Record<string, unknown> {
  const exports = instantiate(compiled, host.imports);
  const functions = exports as Record<string, Export>;
  functions.create(...setup.filter((value) => typeof value !== "object"));
  function method(name: string, result: string): (...values: unknown[]) => unknown {
    const exported = functions[`call_${name}`];
    const call = host.outOfMemory ? guarded(exported, host.outOfMemory) : exported;
    const toRecord = host.records?.[result];
    if (toRecord) {
      const view = viewing(call, Float64Array, exports);
      return (...values) => toRecord(view(...values));
    }
    if (result in VIEW_TYPES) return viewing(call, VIEW_TYPES[result], exports);
    return result === "boolean" ? (...values) => call(...values) !== 0 : call;
  }
  // Made at once: V8 would turn an object that gains its keys one by one into a slower dictionary.
  const methods = Object.entries(compiled.results).map(([name, result]) => [name, method(name, result)]);
  return Object.fromEntries([["build", "wasm"], ...methods]);
}

function guarded(call: Export, outOfMemory: () => Error): Export {
  return (...values) => {
    try {
      return call(...values);
    } catch (error) {
      throw isMemoryTrap(error) ? outOfMemory() : error;
    }
  };
}

/** Making a view costs more than a call, so the last one is used again if it still fits. */
function viewing<Items extends View>(
  call: Export,
  ViewType: ViewType<Items>,
  exports: WebAssembly.Exports,
): (...values: unknown[]) => Items {
  const memory = exports.memory as WebAssembly.Memory;
  const viewLength = exports.viewLength as Export;
  let view: Items | undefined;
  return (...values) => {
    // Addresses above 2 GiB come back negative.
    const address = call(...values) >>> 0;
    const length = viewLength();
    // Growing the memory detaches a view. Its offset is then 0, where no array lies.
    if (view?.byteOffset !== address || view.length !== length)
      view = new ViewType(memory.buffer, address, length);
    return view;
  };
}
