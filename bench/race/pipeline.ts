// A solver that writes a binary proof to a file, then a checker that reads it. One limit covers both.

import { join } from "node:path";
import { type CheckerInput, TOOLS, type ToolName, verdictOf } from "../../tools/crosscheck/tools.js";
import { checkerInput, onPath } from "../common/outside-checkers.js";
import { describeCrash, runTimed, type TimedRun } from "../common/timed-run.js";
import type { Entrant } from "./heat.js";
import { type Attempt, toAttempt } from "./judge.js";
import type { Claim, Solver } from "./solvers.js";

export function pipeline(solver: Solver, checker: ToolName): Entrant {
  const name = `${solver.name}+${checker}`;
  const tool = TOOLS[checker];
  return {
    name,
    onlyRefutes: true,
    isInstalled: () => solver.isInstalled() && onPath(checker),
    async attempt(heat) {
      const formulaPath = await heat.normalizedPath();
      const proofPath = join(heat.scratch, `${solver.name}.${tool.reads.at(-1)}`);
      const format = tool.reads.includes("lrat") ? ["--lrat"] : [];
      const command = solver.command(formulaPath, "", heat.seed);
      const solving = await heat.runOnce([...command, proofPath, ...format]);
      const attempt = toAttempt({ ...solver, name }, solving, "");
      if (solving.timedOut || attempt.claim?.status !== "unsat") return attempt;

      const input = { ...(await checkerInput(checker, formulaPath, proofPath)), isBinary: true };
      return afterChecking(
        attempt,
        checker,
        input,
        await check(checker, input, heat.limit - solving.seconds),
      );
    },
  };
}

/** A heap that is just large enough spares cake_lpr page faults, which can take half of its time. */
const SMALL_HEAP = { CML_HEAP_SIZE: "128", CML_STACK_SIZE: "128" };

/** No one heap suits every proof, so cake_lpr tries an ample one and a small one, and its quicker run counts. */
async function check(checker: ToolName, input: CheckerInput, limit: number): Promise<TimedRun> {
  const tool = TOOLS[checker];
  const runWith = (env: Record<string, string>, seconds: number) => {
    const settings = Object.entries(env).map(([key, value]) => `${key}=${value}`);
    return runTimed(["env", ...settings, checker, ...tool.args(input, checker)], seconds);
  };
  const ample = await runWith(tool.env?.(input) ?? {}, limit);
  if (checker !== "cake_lpr") return ample;
  const small = await runWith(SMALL_HEAP, Math.min(limit, ample.seconds));
  return small.timedOut || flawIn(small, checker, input).flaw ? ample : small;
}

/** The times add up, the larger memory counts, and the refutation counts only if the checker verified it. */
export function afterChecking(
  { solver, run }: Attempt,
  checker: ToolName,
  input: CheckerInput,
  checking: TimedRun,
): Attempt {
  const peaks = [run, checking].flatMap(({ peakMegabytes }) => peakMegabytes ?? []);
  return {
    solver,
    run: {
      ...run,
      seconds: run.seconds + checking.seconds,
      timedOut: checking.timedOut,
      peakMegabytes: peaks.length > 0 ? Math.max(...peaks) : undefined,
    },
    claim: {
      status: "unsat",
      ...flawIn(checking, checker, input),
      statistics: { solverSeconds: run.seconds, checkerSeconds: checking.seconds },
    },
  };
}

function flawIn(checking: TimedRun, checker: ToolName, input: CheckerInput): Pick<Claim, "flaw"> {
  const verdict = verdictOf(checker, input, checking);
  if (verdict === "verified") return {};
  const outcome = verdict === "crashed" ? "crash" : "uncertified";
  return { flaw: { outcome, reason: `${checker}: ${verdict}, ${describeCrash(checking)}` } };
}
