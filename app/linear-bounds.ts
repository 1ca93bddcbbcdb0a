// Sets up the search for bounds by linear programming, with a session of its own.

import type { Task } from "../base/task.js";
import type { Optimum, Terms } from "../checker/kernel/index.js";
import type { Linear } from "../encode/stated.js";
import { clauseOf } from "../encode/stated.js";
import type { ModelSource } from "../optimize/improve.js";
import { LinearSearch } from "../optimize/linear-search.js";
import { Series } from "../optimize/series.js";
import type { KeptProof, SolveSettings } from "./session.js";
import { Session } from "./session.js";

/** The solver only refutes, and mostly one circuit against its mirror image. Looking for models would double its time. */
const FOR_REFUTING = {
  modeInterval: 1e9,
  rephaseInterval: 1e9,
  randomDecisions: false,
  vivify: "none",
} as const;

export class LinearBounds implements ModelSource {
  private readonly search: LinearSearch;
  private last: { readonly bound: number; readonly kept: KeptProof | undefined } | undefined;

  /** It takes its turns after those of the other source. */
  constructor(
    private readonly other: ModelSource,
    stated: readonly Linear[],
    objective: Terms,
    private readonly optimum: Optimum,
    series: Series,
    settings: SolveSettings,
    { onBetter, onBound }: { onBetter(): void; onBound(): void },
  ) {
    // With no thread for its kernel, the session needs no closing.
    const session = new Session({
      ...settings,
      options: { ...settings.options, ...FOR_REFUTING },
      isIncremental: true,
      startKernelThread: undefined,
    });
    const lastVariable = objective.reduce(
      (last, [, literal]) => Math.max(last, Math.abs(literal)),
      optimum.formula.maxVariable,
    );
    const rows = [...stated, ...optimum.assumptions.map((literal) => clauseOf([literal]))];
    const join = optimum.boundLinearly();
    this.search = new LinearSearch(
      { rows, objective, lastVariable },
      optimum,
      join,
      series,
      new Series(session, {}),
      {
        onBetter,
        onBound: () => {
          this.last = { bound: join.lowerBound, kept: session.keptProof };
          onBound();
        },
      },
    );
  }

  /** The proof of the optimum's lower bound, if that bound came from here. */
  get keptProof(): KeptProof | undefined {
    return this.last?.bound === this.optimum.lowerBounds[0] ? this.last.kept : undefined;
  }

  *takeTurn(isStuck: boolean): Task<void> {
    yield* this.other.takeTurn(isStuck);
    yield* this.search.takeTurn();
  }
}
