import type { Handle } from "../../wasm/handle.js";
import type { Build } from "../../wasm/load.js";
import type { Engine } from "../engine.js";
import type { Options } from "../options.js";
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
export type EngineHandle = Handle<Engine>;
