// Tries to refute an optimization problem by counting, once the search for a first model has failed for a while.

import type { Task } from "../base/task.js";
import type { Optimum } from "../checker/kernel/index.js";
import { SealedFormula } from "../checker/kernel/index.js";
import type { ModelSource } from "../optimize/improve.js";
import type { Answer } from "../solver/run/answer.js";
import type { CallSettings } from "../solver/run/settings.js";
import type { Counted } from "./counting.js";
import type { KeptProof, SolveSettings } from "./session.js";
import { Session } from "./session.js";

/** The other source has had its turns by then. */
const TURNS_BEFORE_COUNTING = 2;
/** After the proof of the sum, propagation is enough. */
const CONFLICTS = 10;

/** Ends the search with this answer. */
export class Shortage {
  constructor(
    readonly answer: Answer,
    readonly keptProof: KeptProof | undefined,
  ) {}
}

export class ShortageCheck implements ModelSource {
  private turns = 0;

  /** `count` must be about the clauses and assumptions of `question`. */
  constructor(
    private readonly other: ModelSource,
    private readonly optimum: Optimum,
    private readonly count: () => Task<Counted | undefined>,
    private readonly question: SealedFormula,
    private readonly settings: SolveSettings & CallSettings,
  ) {}

  /** May throw a `Shortage`. */
  *takeTurn(isStuck: boolean): Task<void> {
    if (this.turns++ === TURNS_BEFORE_COUNTING && !this.optimum.best) yield* this.check();
    yield* this.other.takeTurn(isStuck);
  }

  private *check(): Task<void> {
    const { question, settings } = this;
    const counted = yield* this.count();
    if (!counted) return;
    const formula = SealedFormula.empty().with(question.words()).with(counted.words);
    const session = new Session({ ...settings, isIncremental: true, statedSum: counted.sum });
    try {
      const call = { signal: settings.signal, conflictLimit: CONFLICTS };
      const answer = yield* session.solve(
        formula.assuming(question.assumptions() ?? new Int32Array(0)),
        call,
      );
      if (answer.status === "unsat") throw new Shortage(answer, session.keptProof);
    } finally {
      session.close();
    }
  }
}
