// From a formula to an answer, once or call after call: a run makes a claim, and the kernel's evidence certifies it.

import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { BareConclusion, Conclusion, Evidence, SealedFormula } from "../checker/kernel/index.js";
import type { FailedCall, History } from "../checker/live/history.js";
import type { StartThread } from "../checker/live/live-check.js";
import { MemoryOutgrown, OUTGROWN_NOTICE } from "../solver/host/outgrown.js";
import type { Answer, AnyAnswer } from "../solver/run/answer.js";
import { unknown } from "../solver/run/answer.js";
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

export interface KeptProof {
  readonly call: FailedCall;
  readonly history: History;
}

/** Whatever ends a call, the next one is sound: a run that is left in doubt is dropped, and made anew. */
export class Session {
  /** After an unsatisfiable answer: what its certificate can be cut from, if a history is kept. */
  keptProof: KeptProof | undefined;
  private checked: CheckedRun | undefined;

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
  solve(formula: SealedFormula, call: CallSettings): Task<Answer>;
  solve(formula: SealedFormula, call: CallSettings, wantsArray: boolean): Task<AnyAnswer>;
  *solve(formula: SealedFormula, call: CallSettings, wantsArray = true): Task<AnyAnswer> {
    let conclusion: Conclusion | BareConclusion = unknown("aborted");
    try {
      // Lets a stop that is already due take effect.
      yield;
      const checked = this.checked ?? (yield* this.start(formula));
      const { history } = checked;
      const claim = yield* checked.claim(formula, call);
      conclusion = yield* checked.certify(formula, claim, wantsArray);
      // A model does not rest on the steps, so it outlasts a stop while the last of them are checked.
      yield* checked.finish();
      if (history && claim.status === "unsat") this.keptProof = { call: { ...claim, formula }, history };
    } catch (error) {
      if (!isAbort(error, call.signal)) {
        this.recoverFrom(error);
        return yield* this.solve(formula, call, wantsArray);
      }
    }
    const engine = this.checked?.run.engine;
    if (this.checked?.run.isLoading) this.close();
    const effort = { engine: engine?.build ?? this.settings.engine, statistics: statisticsOf(engine) };
    // V8 is slow to add keys to a copy made by spreading, which shows in a short call.
    return Object.assign({}, conclusion, effort);
  }

  /** What unit propagation gives under the assumptions, or undefined for a conflict. The session must never solve. */
  *propagate(formula: SealedFormula): Task<Int32Array | undefined> {
    try {
      return yield* (yield* this.start(formula)).propagate(formula);
    } catch (error) {
      this.recoverFrom(error);
      return yield* this.propagate(formula);
    }
  }

  /** In the model of the last answer, which must have been "sat". */
  value(literal: number): boolean {
    if (!this.checked) throw new Error("the session has no model");
    return this.checked.value(literal);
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

  /**
   * Drops the run, and throws the error again unless it only outgrew WebAssembly after too many calls to replay them.
   * Then the next run is plain, which costs only what this one had learned.
   */
  private recoverFrom(error: unknown): void {
    this.close();
    if (!(error instanceof MemoryOutgrown)) throw error;
    this.settings = { ...this.settings, engine: "js" };
    this.settings.onNotice?.(OUTGROWN_NOTICE);
  }
}
