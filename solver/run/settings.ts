// What a run takes, with every default filled in. `app/settings.ts` makes it from a user's options.

import type { Stop, Task } from "../../base/task.js";
import type { ProofFormat } from "../../proof/formats.js";
import { isSr } from "../../proof/formats.js";
import type { EngineName } from "../host/handle.js";
import type { TraceListener } from "../host/trace.js";
import type { Options } from "../options.js";
import type { StatedSum } from "../stated/summands.js";
import type { BrokenSymmetry } from "../symmetry/breaker.js";
import type { RunStatistics } from "./statistics.js";

export interface ProofTarget extends ProofFormat {
  /** Gets whole steps only. The bytes are lent for the duration of the call. */
  write(bytes: Uint8Array): void;
}

/** What may differ from one call to the next. */
export interface CallSettings {
  /** The conflicts that this call may add. */
  readonly conflictLimit?: number | undefined;
  /** The literals that this call would like to be true. */
  readonly phases?: Int32Array | undefined;
  readonly signal?: Stop | undefined;
  /** Called after each slice of the search, as an action of `Run.perform`. */
  readonly onProgress?: ((statistics: () => RunStatistics) => void) | undefined;
  /** Only for the first call, and if no other follows. Its steps come before the engine's. */
  readonly brokenSymmetry?: BrokenSymmetry | undefined;
  /** Runs once, in the first pause after the engine has had so many ticks. It may end the call by throwing. */
  readonly interlude?: { readonly atTick: number; run(statistics: RunStatistics): Task<void> } | undefined;
}

export interface RunSettings extends Pick<CallSettings, "phases"> {
  readonly options: Options;
  readonly engine: EngineName;
  /** Only for a single call without assumptions. */
  readonly proof?: ProofTarget | undefined;
  /** Whether more than one call may follow. */
  readonly isIncremental?: boolean | undefined;
  /** Whether the engine lists its best learned clauses, for other engines. */
  readonly exportsClauses?: boolean | undefined;
  /** A contradictory sum of constraints of the first formula. Its proof comes before the engine's steps. */
  readonly statedSum?: StatedSum | undefined;
  /** With one, the plain build runs. */
  readonly traceListener?: TraceListener | undefined;
  readonly onNotice?: ((text: string) => void) | undefined;
}

/** Whether a run with this proof, or with none, may hold SR steps. One that is kept from RAT has only RUP. */
export const allowsSr = (options: Options, proof: ProofFormat | undefined): boolean =>
  options.rat && (!proof || isSr(proof));

/** Whether it would make them, if its question allowed. */
export const breaksSymmetry = (options: Options, proof: ProofFormat | undefined): boolean =>
  options.simplify && options.symmetry && allowsSr(options, proof);
