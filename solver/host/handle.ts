import type { Build } from "../../wasm/load.js";
import type { Options } from "../options.js";
import type { Outcome } from "../search/search.js";
import type { Statistics } from "../statistics.js";
import type { Onlooker } from "./onlooker.js";

export type EngineName = Build;

export interface EngineSetup {
  /** These three are those of the first clauses. */
  variables: number;
  clauses: number;
  literals: number;
  /** Bits of `Output`. */
  output: number;
  options: Options;
  /** Only the plain build can be looked into. */
  onlooker?: Onlooker | undefined;
}

/** An engine of either build. Its arrays are views, valid until the next call that does work. */
export interface EngineHandle {
  readonly name: EngineName;
  grow(variables: number): void;
  /** Returns the id of the first of the clauses, or 0 if the ids would run out. */
  expect(clauses: number): number;
  load(count: number): void;
  assume(count: number): void;
  run(ticks: number, conflictLimit: number, wantsRest: boolean): Outcome;
  split(): number;
  finalId(): number;
  blame(): Int32Array;
  finish(): void;
  clearOutput(): void;
  names(): Int32Array;
  inbox(size: number): Int32Array;
  values(): Int8Array;
  stepLog(): Int32Array;
  proofBytes(): Uint8Array;
  statistics(): Statistics;
  stepsByOrigin(): Float64Array;
}
