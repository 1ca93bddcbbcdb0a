// One engine with the check of its steps. The engine's claims become answers here, through the kernel's evidence.

import type { Task } from "../base/task.js";
import type { Conclusion, Evidence, SealedFormula } from "../checker/kernel/index.js";
import { certifiedModel, certifiedRefutation } from "../checker/kernel/index.js";
import { History } from "../checker/live/history.js";
import { LiveCheck } from "../checker/live/live-check.js";
import { unknown } from "../solver/run/answer.js";
import type { Claim, StepListener } from "../solver/run/run.js";
import { firstExtensionFor, Run } from "../solver/run/run.js";
import { ModelChecks } from "./model-checks.js";
import type { SolveSettings } from "./session.js";

export class CheckedRun {
  readonly modelChecks = new ModelChecks();
  /** What stands behind the last conclusion that was not "unknown". */
  evidence: Evidence = new Int32Array(0);

  private constructor(
    readonly run: Run,
    /** Absent if the user has switched the check off. */
    private readonly check: LiveCheck | undefined,
    /** Every step so far, if certificates are wanted. */
    readonly history: History | undefined,
  ) {}

  static *start(formula: SealedFormula, settings: SolveSettings): Task<CheckedRun> {
    const check = settings.check ? new LiveCheck(settings.startKernelThread) : undefined;
    const history = settings.keepsHistory ? new History(firstExtensionFor(formula, settings)) : undefined;
    const listener: StepListener | undefined = check && {
      extend(grown, firstId) {
        check.extend(grown, firstId);
        history?.extend(grown);
      },
      take(log) {
        check.take(log);
        history?.take(log);
      },
      keepUp: () => check.keepUp(),
    };
    return new CheckedRun(yield* Run.start(formula, settings, listener), check, history);
  }

  /** Throws a Refusal unless the kernel accepts the claim about this formula. */
  *certify(formula: SealedFormula, claim: Claim): Task<Conclusion> {
    if (claim.status === "conflict limit") return unknown(claim.status);
    if (!this.check) {
      this.evidence = claim.status === "sat" ? claim.model : claim.core;
      if (claim.status === "unsat")
        return { status: "unsat", certified: false, ...(formula.assumptions() && { core: claim.core }) };
      formula.refuseDoubtfulModel();
      return { ...claim, certified: false };
    }
    if (claim.status === "sat") {
      this.evidence = yield* this.modelChecks.check(formula, claim.model);
      return certifiedModel(formula, this.evidence);
    }
    this.evidence = yield* this.check.refute(claim.core, claim.id ?? 0);
    return certifiedRefutation(formula, this.evidence);
  }

  /** Ends once every step so far has been checked. */
  *finish(): Task<void> {
    if (this.check) yield* this.check.finish();
  }

  close(): void {
    this.check?.close();
  }
}
