// One engine with the check of its steps. The engine's claims become answers here, through the kernel's evidence.

import type { Task } from "../base/task.js";
import type {
  BareConclusion,
  CheckedModel,
  Conclusion,
  Evidence,
  SealedFormula,
} from "../checker/kernel/index.js";
import { certifiedModel, certifiedRefutation, provenValue } from "../checker/kernel/index.js";
import { History } from "../checker/live/history.js";
import { LiveCheck } from "../checker/live/live-check.js";
import { unknown } from "../solver/run/answer.js";
import type { Claim, Refuted } from "../solver/run/claim.js";
import { Repairer } from "../solver/run/repair.js";
import type { StepListener } from "../solver/run/run.js";
import { firstExtensionFor, Run } from "../solver/run/run.js";
import type { CallSettings } from "../solver/run/settings.js";
import { ModelChecks } from "./model-checks.js";
import type { SolveSettings } from "./session.js";

const NO_LITERALS = new Int32Array(0);

export class CheckedRun {
  /** What stands behind the last conclusion that was not "unknown". */
  evidence: Evidence = NO_LITERALS;
  private readonly modelChecks = new ModelChecks();
  private readonly repairer: Repairer;
  /** The last one that the kernel has accepted. */
  private model: CheckedModel | undefined;

  private constructor(
    readonly run: Run,
    /** Absent if the user has switched the check off. */
    private readonly check: LiveCheck | undefined,
    /** Every step so far, if certificates are wanted. */
    readonly history: History | undefined,
  ) {
    this.repairer = new Repairer(run.model, this.modelChecks.incremental);
  }

  static *start(formula: SealedFormula, settings: SolveSettings): Task<CheckedRun> {
    const check = settings.check ? new LiveCheck(settings.startKernelThread) : undefined;
    const history = settings.keepsHistory ? new History(firstExtensionFor(formula, settings)) : undefined;
    const listener: StepListener | undefined = check && {
      extend(grown, firstId) {
        check.extend(grown, firstId);
        history?.extend(grown);
      },
      expectWitnesses: () => check.expectWitnesses(),
      take(log) {
        check.take(log);
        history?.take(log);
      },
      keepUp: () => check.keepUp(),
    };
    return new CheckedRun(yield* Run.start(formula, settings, listener), check, history);
  }

  /** After a refutation the next call is seldom easy, so a repair is tried only straight after a model. */
  *claim(formula: SealedFormula, call: CallSettings): Task<Claim> {
    const changes = this.evidence === this.model && !call.phases?.length && this.repairer.repair(formula);
    return changes ? { status: "sat", changes } : yield* this.run.solve(formula, call);
  }

  /** Throws a Refusal unless the kernel accepts the claim about this formula. */
  certify(formula: SealedFormula, claim: Claim): Task<Conclusion>;
  certify(formula: SealedFormula, claim: Claim, wantsArray: boolean): Task<Conclusion | BareConclusion>;
  *certify(formula: SealedFormula, claim: Claim, wantsArray = true): Task<Conclusion | BareConclusion> {
    if (claim.status === "conflict limit") return unknown(claim.status);
    if (claim.status === "unsat") return yield* this.certifyRefutation(formula, claim);
    if (!this.check) {
      formula.refuseDoubtfulModel();
      if (!wantsArray) return { status: "sat", certified: false };
      this.evidence = this.run.model.literals();
      return { status: "sat", certified: false, model: this.evidence };
    }
    this.evidence = this.model = yield* this.modelChecks.check(formula, claim.changes);
    return certifiedModel(formula, this.model, wantsArray);
  }

  /** What unit propagation gives under the assumptions, or undefined for a conflict. */
  *propagate(formula: SealedFormula): Task<Int32Array | undefined> {
    const { implied, refuted } = yield* this.run.propagate(formula);
    // The assumptions imply these literals if no model of them satisfies the clause that negates them all.
    const negation = implied?.map((literal) => -literal);
    const question = formula.assuming(formula.assumptions() ?? NO_LITERALS, negation);
    yield* this.run.load(question);
    yield* this.certifyRefutation(question, refuted);
    return implied;
  }

  /** In the last model, as the kernel has it if it is checked. */
  value(literal: number): boolean {
    return this.model ? provenValue(this.model, literal) : this.run.model.isTrue(literal);
  }

  /** Ends once every step so far has been checked. */
  *finish(): Task<void> {
    if (this.check) yield* this.check.finish();
  }

  close(): void {
    this.check?.close();
  }

  private *certifyRefutation(formula: SealedFormula, { core, id = 0, hints }: Refuted): Task<Conclusion> {
    if (!this.check) {
      this.evidence = core;
      return { status: "unsat", certified: false, ...(formula.assumptions() && { core }) };
    }
    this.evidence = yield* hints ? this.check.refuteConstraint(core, hints) : this.check.refute(core, id);
    return certifiedRefutation(formula, this.evidence);
  }
}
