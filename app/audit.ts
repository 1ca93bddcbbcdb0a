// Holds each conflict of a real run to the definitions in spec/.

import { Refusal } from "../checker/kernel/index.js";
import type { Learning, TraceListener } from "../solver/host/trace.js";
import { brokenPromise } from "../spec/claims.js";
import { firstUip } from "../spec/minimize.js";
import type { Method } from "../spec/shrink.js";
import { InvalidTrail, Trail } from "../spec/trail.js";
import { BrokenInvariant, enableAssertions } from "../wasm/target.js";

/** The engine did not do what the definitions say. */
export class AuditFailure extends Error {
  constructor(
    message: string,
    /** A trail, in the form that `qedsat explain` reads. */
    readonly evidence: object,
  ) {
    super(message);
  }
}

/** Whether our own work has failed a check: the kernel's, an audit or an assertion. */
export const isOwnFault = (error: unknown): boolean =>
  error instanceof Refusal || error instanceof AuditFailure || error instanceof BrokenInvariant;

/** Returns a listener that throws an AuditFailure. Also turns the js build's assertions on for the process. */
export function auditor(method: Method): TraceListener {
  enableAssertions();
  let conflicts = 0;
  return {
    onLearning(learning) {
      conflicts++;
      const fault = faultIn(learning, method);
      const { trail, conflict, learned } = learning;
      if (fault) throw new AuditFailure(`conflict ${conflicts}: ${fault}`, { trail, conflict, learned });
    },
  };
}

function faultIn(
  { trail: entries, levels, conflict, learned }: Learning,
  method: Method,
): string | undefined {
  try {
    const trail = new Trail(entries);
    const misplaced = entries.find(({ literal }, position) => trail.level(literal) !== levels[position]);
    if (misplaced) return `the level of ${misplaced.literal} is not the highest in its reason`;
    if (!conflict.every((literal) => trail.isFalse(literal))) return "the conflict is not false";
    return brokenPromise(trail, firstUip(trail, conflict), learned, method);
  } catch (error) {
    if (error instanceof InvalidTrail) return error.message;
    throw error;
  }
}
