// What a run of the solver comes to.

import type { EngineName } from "../solver/host/handle.js";
import type { RunStatistics } from "./statistics.js";

/** `certified` says that the kernel has accepted the model or the proof. */
export type Finding =
  | { readonly status: "sat"; readonly certified: boolean; readonly model: Int32Array }
  | {
      readonly status: "unsat";
      readonly certified: boolean;
      /** The assumptions to blame, if any were given. */
      readonly core?: Int32Array;
    }
  | { readonly status: "unknown"; readonly certified: false; readonly reason: "aborted" | "conflict limit" };

export type Answer = Finding & { readonly engine: EngineName; readonly statistics: RunStatistics };

export const ABORTED: Finding = { status: "unknown", certified: false, reason: "aborted" };
