// The entry of a thread that looks for better models until it is ended. It receives the best model of the whole run, and
// posts each that beats it. Nothing is checked here, since the main thread checks what it takes.

import { parentPort, workerData } from "node:worker_threads";
import { runToEnd } from "../../base/task.js";
import { eventLoopTurn } from "../../base/turn.js";
import type { Best, Terms } from "../../checker/kernel/index.js";
import { Optimum, SealedFormula } from "../../checker/kernel/index.js";
import { Improver } from "../../optimize/improve.js";
import { Series } from "../../optimize/series.js";
import type { EncodedProblem } from "../problem.js";
import type { SolveSettings } from "../session.js";
import { Session } from "../session.js";

/** The objective comes as two typed arrays, which cross to a thread far sooner than its terms. */
export interface ModelWork extends Pick<SolveSettings, "options" | "engine"> {
  readonly words: Int32Array;
  readonly weights: Float64Array;
  readonly literals: Int32Array;
  readonly stated: EncodedProblem["stated"];
}

export interface Found {
  readonly cost: number;
  readonly model: Int32Array;
}

const TURN_TICKS = 1e6;
/** Until there is a model, the solver has these in each turn. */
const TURN_CONFLICTS = 1000;

async function search({ words, weights, literals, stated, options, engine }: ModelWork): Promise<void> {
  const objective: Terms = Array.from(literals, (literal, index) => [weights[index], literal]);
  const optimum = runToEnd(Optimum.of(SealedFormula.empty().with(words), [objective]));
  const series = new Series(new Session({ options, engine, check: false, isIncremental: true }), {});
  function report(): void {
    const { costs, model } = optimum.best as Best;
    parentPort?.postMessage({ cost: costs[0], model } satisfies Found);
  }
  const improver = new Improver(series, optimum, objective, stated, report, options.seed);
  parentPort?.on("message", (model: Int32Array) => optimum.offer(model));
  // From this call on, every model has a value for each variable of the objective.
  let phases: Int32Array | undefined = literals.map((literal, index) =>
    weights[index] < 0 ? literal : -literal,
  );
  for (; optimum.gap > 0; phases = undefined) {
    if (!optimum.best) {
      const { status } = runToEnd(series.solve(optimum.formula, TURN_CONFLICTS, phases));
      if (status === "unsat") return;
      if (status === "sat" && optimum.offer(series.evidence)) report();
    }
    runToEnd(improver.work(Math.max(TURN_TICKS, words.length)));
    await eventLoopTurn();
  }
}

void search(workerData);
