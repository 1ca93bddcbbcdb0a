// From a formula to an answer, once or call after call: a run makes a claim, and the kernel's evidence certifies it.

import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { AnyFormula, Evidence } from "../checker/kernel/index.js";
import { SealedFormula } from "../checker/kernel/index.js";
import type { FailedCall, History } from "../checker/live/history.js";
import type { StartThread } from "../checker/live/live-check.js";
import { MemoryOutgrown, OUTGROWN_NOTICE } from "../solver/host/outgrown.js";
import type { Answer } from "../solver/run/answer.js";
import { unknown } from "../solver/run/answer.js";
import { repairedModel } from "../solver/run/repair.js";
import type { Claim } from "../solver/run/run.js";
import type { CallSettings, RunSettings } from "../solver/run/settings.js";
import { statisticsOf } from "../solver/run/statistics.js";
import { CheckedRun } from "./checked-run.js";

export interface SolveSettings extends RunSettings, CallSettings {
  readonly check: boolean;
  /** Unless this is given, the kernel takes turns with the search. */
  readonly startKernelThread?: StartThread | undefined;
  /** Whether to keep every step, for certificates. It needs `check`. */
  readonly keepsHistory?: boolean | undefined;
}

export function* solving(formula: AnyFormula, settings: SolveSettings): Task<Answer> {
  const session = new Session(settings);
  try {
    return yield* session.solve(SealedFormula.of(formula), settings);
  } finally {
    session.close();
  }
}

/** Whatever ends a call, the next one is sound: a run that is left in doubt is dropped, and made anew. */
export class Session {
  /** After an unsatisfiable answer: what its certificate can be cut from, if a history is kept. */
  keptProof: { readonly call: FailedCall; readonly history: History } | undefined;
  private checked: CheckedRun | undefined;
  private lastModel: Int32Array | undefined;

  constructor(public settings: SolveSettings) {}

  /** Sets the engine up, which fails if the formula is too large for it. `solve` does so too. */
  *start(formula: SealedFormula): Task<CheckedRun> {
    this.checked ??= yield* CheckedRun.start(formula, this.settings);
    return this.checked;
  }

  /**
   * `formula` must have grown out of that of the call before. Throws a Refusal if the kernel does
   * not accept the engine's answer, or any step toward it.
   */
  *solve(formula: SealedFormula, call: CallSettings): Task<Answer> {
    let conclusion = unknown("aborted");
    try {
      // Lets a stop that is already due take effect.
      yield;
      const checked = yield* this.start(formula);
      const { run, history } = checked;
      const model = this.repaired(checked, formula, call);
      const claim: Claim = model ? { status: "sat", model } : yield* run.solve(formula, call);
      conclusion = yield* checked.certify(formula, claim);
      // After a refutation the next call is seldom easy, so no repair is tried.
      this.lastModel = claim.status === "sat" ? claim.model : undefined;
      // A model does not rest on the steps, so it outlasts a stop while the last of them are checked.
      yield* checked.finish();
      if (history && claim.status === "unsat") this.keptProof = { call: { ...claim, formula }, history };
    } catch (error) {
      if (!isAbort(error, call.signal)) {
        this.close();
        if (error instanceof MemoryOutgrown) return yield* this.solveAnewInJs(formula, call);
        throw error;
      }
    }
    const engine = this.checked?.run.engine;
    if (this.checked?.run.isLoading) this.close();
    const effort = { engine: engine?.build ?? this.settings.engine, statistics: statisticsOf(engine) };
    // V8 is slow to add keys to a copy made by spreading, which shows in a short call.
    return Object.assign({}, conclusion, effort);
  }

  /** What stands behind the last answer that was not "unknown". */
  get evidence(): Evidence {
    if (!this.checked) throw new Error("the session has no answer");
    return this.checked.evidence;
  }

  conflicts(): number {
    return this.checked?.run.engine.statistics().conflicts ?? 0;
  }

  close(): void {
    this.checked?.close();
    this.checked = undefined;
  }

  /** For a run that has made too many calls to replay them. It costs only what that run had learned. */
  private solveAnewInJs(formula: SealedFormula, call: CallSettings): Task<Answer> {
    this.settings = { ...this.settings, engine: "js" };
    this.settings.onNotice?.(OUTGROWN_NOTICE);
    return this.solve(formula, call);
  }

  /** A model must cover every variable that the run has met. */
  private repaired(
    { run, modelChecks }: CheckedRun,
    formula: SealedFormula,
    { phases }: CallSettings,
  ): Int32Array | undefined {
    const { lastModel } = this;
    if (!lastModel || phases?.length || lastModel.length !== run.numbering.externals.size) return undefined;
    return repairedModel(lastModel, formula, modelChecks.incremental);
  }
}
