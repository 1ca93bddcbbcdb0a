import { LimitError } from "../../base/errors.js";
import { ORIGIN_COUNT } from "../../proof/steps/origin.js";
import { ENGINE_BASE64 } from "../../wasm/engine.generated.js";
import { EmbeddedModule, isMemoryTrap } from "../../wasm/load.js";
import type { Statistics } from "../statistics.js";
import { STATISTIC_NAMES } from "../statistics.js";
import { encodeOption } from "./declarations.js";
import type { EngineHandle, EngineSetup } from "./handle.js";

type Call =
  | "variables"
  | "grow"
  | "expect"
  | "load"
  | "assume"
  | "run"
  | "freeze"
  | "prefer"
  | "block"
  | "simplify"
  | "listClauses"
  | "importClauses"
  | "hasImports"
  | "inherit"
  | "split"
  | "finalId"
  | "finish"
  | "clearOutput";
/** These return the address of an array. */
type Getter = Exclude<keyof EngineHandle, Call | "name" | "inbox">;
type Size = "failedCount" | "exportedSize" | "stepLogSize" | "proofSize";

/** What `exports.asc.ts` and the runtime export. */
interface Exports extends Pick<EngineHandle, Call>, Record<Getter | Size, () => number> {
  memory: WebAssembly.Memory;
  outgrownArrays: WebAssembly.Global;
  inbox(size: number): number;
  create(clauses: number, literals: number, output: number, firstExtension: number): void;
  __collect(): void;
}

const MODULE = new EmbeddedModule(ENGINE_BASE64);
/** A collection takes longer than a short call, so small garbage is left for this many calls. */
const CALLS_PER_COLLECTION = 256;

/** The engine as WebAssembly. */
export function createWasmEngine(setup: EngineSetup): EngineHandle {
  const option = (index: number): number => encodeOption(setup.options, index);
  const wasm = MODULE.instantiate({ option }) as unknown as Exports;
  const { memory } = wasm;
  // Addresses above 2 GiB come back negative.
  const address = (getter: Getter): number => wasm[getter]() >>> 0;
  wasm.create(setup.clauses, setup.literals, setup.output, setup.firstExtension);
  wasm.grow(setup.variables);
  let calls = 0;
  let freedArrays = 0;

  function collectIfDue(): void {
    if (++calls < CALLS_PER_COLLECTION && wasm.outgrownArrays.value === freedArrays) return;
    calls = 0;
    freedArrays = wasm.outgrownArrays.value;
    wasm.__collect();
  }

  /** The module frees memory only between calls. */
  function allocating<Result>(call: () => Result): Result {
    try {
      collectIfDue();
      return call();
    } catch (error) {
      if (!isMemoryTrap(error)) throw error;
      throw new LimitError(
        "out of memory: WebAssembly can get no more; the js engine is slower but can grow further",
      );
    }
  }

  return {
    name: "wasm",
    variables: wasm.variables,
    grow: (count) => allocating(() => wasm.grow(count)),
    expect: wasm.expect,
    assume: (count) => allocating(() => wasm.assume(count)),
    finalId: wasm.finalId,
    failed: () => new Int32Array(memory.buffer, address("failed"), wasm.failedCount()),
    load: (count) => allocating(() => wasm.load(count)),
    run: (ticks, conflictLimit, stopsAtRoot) => allocating(() => wasm.run(ticks, conflictLimit, stopsAtRoot)),
    freeze: () => allocating(wasm.freeze),
    prefer: () => allocating(wasm.prefer),
    block: (id) => allocating(() => wasm.block(id)),
    simplify: () => allocating(wasm.simplify),
    listClauses: () => allocating(wasm.listClauses),
    importClauses: () => allocating(wasm.importClauses),
    hasImports: () => Boolean(wasm.hasImports()),
    inherit: (lemmas, extensions) => allocating(() => wasm.inherit(lemmas, extensions)),
    exported: () => new Int32Array(memory.buffer, address("exported"), wasm.exportedSize()),
    split: () => allocating(wasm.split),
    finish: () => allocating(wasm.finish),
    clearOutput: wasm.clearOutput,
    externalVariables: () => new Int32Array(memory.buffer, address("externalVariables"), wasm.variables()),
    inbox(size) {
      const start = allocating(() => wasm.inbox(size)) >>> 0;
      return new Int32Array(memory.buffer, start, size);
    },
    values: () => new Int8Array(memory.buffer, address("values"), 2 * wasm.variables()),
    stepLog: () => new Int32Array(memory.buffer, address("stepLog"), wasm.stepLogSize()),
    proofBytes: () => new Uint8Array(memory.buffer, address("proofBytes"), wasm.proofSize()),
    statistics() {
      const counts = new Float64Array(memory.buffer, address("statistics"), STATISTIC_NAMES.length);
      // A loop is several times as fast as `Object.fromEntries`, which shows in a short call.
      const statistics = {} as Statistics;
      for (let index = 0; index < counts.length; index++) statistics[STATISTIC_NAMES[index]] = counts[index];
      return statistics;
    },
    stepsByOrigin: () => new Float64Array(memory.buffer, address("stepsByOrigin"), ORIGIN_COUNT),
  };
}
