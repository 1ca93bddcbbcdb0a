// Holds each conflict of a real run to the definitions in spec/.

import type { Learning, TraceListener } from "../solver/host/trace.js";
import { brokenPromise } from "../spec/claims.js";
import { firstUip } from "../spec/minimize.js";
import type { Method } from "../spec/shrink.js";
import { InvalidTrail, Trail } from "../spec/trail.js";
import { enableAssertions } from "../wasm/target.js";
import type { TrailCase } from "../tools/trail-case.js";

/** The engine did not do what the definitions say. */
export class AuditFailure extends Error {
  constructor(
    message: string,
    readonly evidence: TrailCase,
  ) {
    super(message);
  }
}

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
