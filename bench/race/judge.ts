// Turns runs into results. No solver is believed: a model must satisfy the formula as read here, and
// "unsatisfiable" stands only if neither the manifest nor another solver's model says otherwise.

import { satisfies } from "../../spec/semantics.js";
import type { Status } from "../common/corpus.js";
import { describeCrash, type TimedRun } from "../common/timed-run.js";
import type { Claim, Solver } from "./solvers.js";

export type Outcome = Status | "timeout" | "unknown" | "wrong" | "uncertified" | "wrong engine" | "crash";

export interface Result {
  readonly solver: string;
  readonly outcome: Outcome;
  /** What went wrong. A run that merely found no answer has no fault. */
  readonly fault?: string;
  readonly seconds: number;
  readonly peakMegabytes: number | undefined;
  readonly statistics?: unknown;
}

export interface Attempt {
  readonly solver: string;
  readonly run: TimedRun;
  /** Missing when the output could not be read. */
  readonly claim: Claim | undefined;
}

export interface Judgement {
  /** The formula's status, if anyone knows it. */
  readonly status: Status | undefined;
  readonly results: readonly Result[];
}

export const isSolved = ({ outcome }: Pick<Result, "outcome">) => outcome === "sat" || outcome === "unsat";

const EXIT_CODES = { sat: 10, unsat: 20, unknown: 0 };

export function toAttempt(solver: Solver, run: TimedRun, resultPath: string): Attempt {
  try {
    return { solver: solver.name, run, claim: solver.readClaim(run.stdout, resultPath) };
  } catch {
    return { solver: solver.name, run, claim: undefined };
  }
}

export function judge(
  clauses: readonly number[][],
  expected: Status | undefined,
  attempts: readonly Attempt[],
): Judgement {
  const witnesses = attempts.filter(
    ({ claim }) => claim?.status === "sat" && claim.model && satisfies(clauses, claim.model),
  );

  function verdictOn(attempt: Attempt): Pick<Result, "outcome" | "fault"> {
    const { run, claim } = attempt;
    if (run.timedOut) return { outcome: "timeout" };
    if (!claim || run.exitCode !== EXIT_CODES[claim.status])
      return { outcome: "crash", fault: describeCrash(run) };
    if (claim.status === "unknown") return { outcome: "unknown" };
    if (claim.status === "sat" && !witnesses.includes(attempt))
      return { outcome: "wrong", fault: "its model does not satisfy the formula" };
    if (claim.status === "unsat" && witnesses.length > 0)
      return { outcome: "wrong", fault: `it says unsat, but ${witnesses[0].solver} found a model` };
    if (expected && claim.status !== expected)
      return { outcome: "wrong", fault: `it says ${claim.status}, but the manifest says ${expected}` };
    if (claim.flaw) return { outcome: claim.flaw.outcome, fault: claim.flaw.reason };
    return { outcome: claim.status };
  }

  const results = attempts.map((attempt) => ({
    solver: attempt.solver,
    ...verdictOn(attempt),
    seconds: attempt.run.seconds,
    peakMegabytes: attempt.run.peakMegabytes,
    statistics: attempt.claim?.statistics,
  }));
  const refuted = results.some(({ outcome }) => outcome === "unsat");
  return { status: witnesses.length > 0 ? "sat" : refuted ? "unsat" : expected, results };
}
