import { LimitError } from "../../proof/errors.js";
import { ORIGIN_COUNT } from "../../proof/origin.js";
import { ENGINE_BASE64 } from "../../wasm/engine.generated.js";
import { EmbeddedModule, isMemoryTrap } from "../../wasm/load.js";
import type { Statistics } from "../statistics.js";
import { STATISTIC_NAMES } from "../statistics.js";
import { encodeOption } from "./declarations.js";
import type { EngineHandle, EngineSetup } from "./handle.js";

type Getter =
  | "names"
  | "inbox"
  | "inboxSize"
  | "values"
  | "stepLog"
  | "stepLogSize"
  | "proofBytes"
  | "proofSize"
  | "statistics"
  | "stepsByOrigin";

/** What `exports.asc.ts` and the runtime export. */
interface Exports
  extends Pick<EngineHandle, "load" | "run" | "finish" | "clearOutput">,
    Record<Getter, () => number> {
  memory: WebAssembly.Memory;
  create(variables: number, clauses: number, literals: number, output: number): void;
  __collect(): void;
}

const MODULE = new EmbeddedModule(ENGINE_BASE64);

/** The engine as WebAssembly. */
export function createWasmEngine(setup: EngineSetup): EngineHandle {
  const option = (index: number): number => encodeOption(setup.options, index);
  const wasm = MODULE.instantiate({ option }) as unknown as Exports;
  const { memory } = wasm;
  // Addresses above 2 GiB come back negative.
  const address = (getter: Getter): number => wasm[getter]() >>> 0;
  wasm.create(setup.variables, setup.clauses, setup.literals, setup.output);

  /** The module frees memory only between calls. */
  function allocating<Result>(call: () => Result): Result {
    try {
      wasm.__collect();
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
    load: (count) => allocating(() => wasm.load(count)),
    run: (ticks, conflictLimit) => allocating(() => wasm.run(ticks, conflictLimit)),
    finish: () => allocating(wasm.finish),
    clearOutput: wasm.clearOutput,
    names: () => new Int32Array(memory.buffer, address("names"), setup.variables),
    inbox: () => new Int32Array(memory.buffer, address("inbox"), wasm.inboxSize()),
    values: () => new Int8Array(memory.buffer, address("values"), 2 * setup.variables),
    stepLog: () => new Int32Array(memory.buffer, address("stepLog"), wasm.stepLogSize()),
    proofBytes: () => new Uint8Array(memory.buffer, address("proofBytes"), wasm.proofSize()),
    statistics() {
      const counts = new Float64Array(memory.buffer, address("statistics"), STATISTIC_NAMES.length);
      return Object.fromEntries(STATISTIC_NAMES.map((name, index) => [name, counts[index]])) as Statistics;
    },
    stepsByOrigin: () => new Float64Array(memory.buffer, address("stepsByOrigin"), ORIGIN_COUNT),
  };
}
