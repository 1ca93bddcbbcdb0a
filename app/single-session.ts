// A session that is asked one question. If that is only whether the formula is satisfiable, it may break symmetry.
//
// Lemmas spoil a symmetry, so breaking it starts from the bare formula. The search has a short turn first all the same,
// since most formulas need no more. If symmetry is found after that turn, the run begins again.

import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { AnyFormula } from "../checker/kernel/index.js";
import { SealedFormula } from "../checker/kernel/index.js";
import type { Answer, AnyAnswer } from "../solver/run/answer.js";
import { aborted } from "../solver/run/answer.js";
import type { CallSettings } from "../solver/run/settings.js";
import { breaksSymmetry } from "../solver/run/settings.js";
import type { RunStatistics } from "../solver/run/statistics.js";
import { sumOfStatistics } from "../solver/run/statistics.js";
import type { BrokenSymmetry } from "../solver/symmetry/breaker.js";
import { breakSymmetry } from "../solver/symmetry/breaker.js";
import type { SolveSettings } from "./session.js";
import { Session } from "./session.js";

/** A look at a large formula is dear, so its first turn is far longer: 16 times for a million words, and 81 for two. */
function firstTurnTicks(delay: number, { length }: SealedFormula): number {
  const scale = 1 + length / 1e6;
  return Math.ceil(delay * scale * scale * scale * scale);
}

/** Ends the search's first turn. */
class SymmetryFound {
  constructor(
    readonly broken: BrokenSymmetry,
    readonly firstTurn: RunStatistics,
  ) {}
}

export function* solving(formula: AnyFormula, settings: SolveSettings): Task<Answer> {
  const session = new SingleSession(settings);
  try {
    return yield* session.solve(SealedFormula.of(formula), settings);
  } finally {
    session.close();
  }
}

export class SingleSession extends Session {
  private hasBegun = false;

  override solve(formula: SealedFormula, call: CallSettings): Task<Answer>;
  override solve(formula: SealedFormula, call: CallSettings, wantsArray: boolean): Task<AnyAnswer>;
  override *solve(formula: SealedFormula, call: CallSettings, wantsArray = true): Task<AnyAnswer> {
    const { settings } = this;
    const mayBreak = !this.hasBegun && this.mayBreakSymmetry(formula, call);
    this.hasBegun = true;
    if (!mayBreak) return yield* super.solve(formula, call, wantsArray);
    try {
      // What has been written cannot be taken back, so such a run has no first turn.
      if (settings.proof)
        return yield* this.solveBroken(formula, call, wantsArray, yield* breakSymmetry(formula), []);
      const interlude = {
        atTick: firstTurnTicks(settings.options.symmetryDelay, formula),
        *run(firstTurn: RunStatistics): Task<void> {
          const broken = yield* breakSymmetry(formula);
          if (broken) throw new SymmetryFound(broken, firstTurn);
        },
      };
      return yield* super.solve(formula, { ...call, interlude }, wantsArray);
    } catch (error) {
      if (isAbort(error, call.signal)) return aborted(settings);
      if (!(error instanceof SymmetryFound)) throw error;
      return yield* this.solveBroken(formula, call, wantsArray, error.broken, [error.firstTurn]);
    }
  }

  /** Breaking symmetry loses models, and its steps rest on all clauses. So it suits no core, and no preference. */
  private mayBreakSymmetry(formula: SealedFormula, call: CallSettings): boolean {
    const { options, proof, isIncremental, keepsHistory } = this.settings;
    const isPlain = !formula.assumptions()?.length && !formula.constraint() && !call.phases?.length;
    return isPlain && !isIncremental && !keepsHistory && breaksSymmetry(options, proof);
  }

  /** The limit and the statistics count the earlier work too. */
  private *solveBroken(
    formula: SealedFormula,
    call: CallSettings,
    wantsArray: boolean,
    brokenSymmetry: BrokenSymmetry | undefined,
    earlier: readonly RunStatistics[],
  ): Task<AnyAnswer> {
    if (!brokenSymmetry) return yield* super.solve(formula, call, wantsArray);
    const before = sumOfStatistics([...earlier, brokenSymmetry.statistics]);
    const total = (statistics: RunStatistics): RunStatistics => sumOfStatistics([before, statistics]);
    const { conflictLimit, onProgress } = call;
    const rest: CallSettings = {
      ...call,
      brokenSymmetry,
      conflictLimit: conflictLimit === undefined ? undefined : conflictLimit - before.conflicts,
      onProgress: onProgress && ((statistics) => onProgress(() => total(statistics()))),
    };
    const answer = yield* super.solve(formula, rest, wantsArray);
    return { ...answer, statistics: total(answer.statistics) };
  }
}
