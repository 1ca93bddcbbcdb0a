import type { Build } from "../../wasm/load.js";
import type { Options } from "../options.js";
import type { SearchResult } from "../search-loop.js";
import type { Statistics } from "../statistics.js";
import type { TraceListener } from "./trace.js";

export type EngineName = Build;

export interface EngineSetup {
  /** These three give the size of the first batch of clauses. */
  variables: number;
  clauses: number;
  literals: number;
  /** Bits of `EngineOutput`. */
  output: number;
  /** The proof's number for the first extension variable, or NO_EXTENSIONS. */
  firstExtension: number;
  options: Options;
  /** Only the plain build can be traced. */
  traceListener?: TraceListener | undefined;
}

/** An engine of either build. Its arrays are views, valid until the next call that does work. */
export interface EngineHandle {
  readonly name: EngineName;
  /** How many it has, extension variables included. */
  variables(): number;
  grow(variables: number): void;
  /** Reserves ids for the next clauses. Returns the first, or 0 if the ids would run out. */
  expect(clauses: number): number;
  load(count: number): void;
  assume(count: number): void;
  run(ticks: number, conflictLimit: number, stopsAtRoot: boolean): SearchResult;
  freeze(): void;
  prefer(): void;
  block(id: number): void;
  simplify(): void;
  listClauses(): number;
  importClauses(): void;
  hasImports(): boolean;
  inherit(lemmas: number, extensions: number): number;
  exported(): Int32Array;
  split(): number;
  finalId(): number;
  failed(): Int32Array;
  finish(): void;
  clearOutput(): void;
  externalVariables(): Int32Array;
  inbox(size: number): Int32Array;
  values(): Int8Array;
  stepLog(): Int32Array;
  proofBytes(): Uint8Array;
  statistics(): Statistics;
  stepsByOrigin(): Float64Array;
}
