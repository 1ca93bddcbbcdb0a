// Checks LRAT steps as they come, with a kernel on this thread.

import type { Build } from "../../wasm/load.js";
import type { AnyFormula, Fault, Refutation } from "../kernel/index.js";
import { Kernel, Outcome, Refusal, SealedFormula } from "../kernel/index.js";
import { Feed } from "./feed.js";
import { LogBuilder } from "./log-builder.js";
import { ID_TAKEN, lemmaAt, refusalOfLemma, refusalOfLiteral } from "./refusals.js";

export class LratChecker {
  /** How many of the accepted lemmas are RAT and not RUP. */
  ratLemmas = 0;
  private readonly kernel: Kernel;
  private readonly feed: Feed;
  private readonly step = new LogBuilder();

  private constructor(
    private formula: SealedFormula,
    build: Build,
  ) {
    this.kernel = new Kernel(formula);
    this.feed = new Feed(this.kernel, formula.clauseCount, build);
  }

  /** `build` is that of the encoder. WebAssembly is faster, but takes longer to start. Pauses now and then. */
  static *load(formula: AnyFormula, build: Build = "js"): Generator<void, LratChecker, void> {
    const checker = new LratChecker(SealedFormula.of(formula), build);
    yield* checker.feed.load(checker.formula, 0, 1);
    return checker;
  }

  /** Takes in the clauses by which the formula has grown, under the ids from `firstId` on. */
  *extend(formula: SealedFormula, firstId: number): Generator<void, void, void> {
    const from = this.formula.length;
    this.kernel.grow(formula);
    this.formula = formula;
    yield* this.feed.load(formula, from, firstId);
  }

  /** After a fault the encoder is ahead of the kernel, so later steps may be refused wrongly. `add` mends that. */
  takeLog(log: Int32Array): { fault: Fault | undefined; absentDeletions: readonly number[] } {
    const { steps, absentDeletions, fault } = this.feed.encode(log);
    const report = this.kernel.take(steps);
    this.ratLemmas += report.ratSteps.length;
    return { fault: report.fault ?? fault, absentDeletions };
  }

  /** Makes the lemma live under `id`, or throws a Refusal and leaves the live clauses as they were. */
  add(id: number, literals: Int32Array, hints: Int32Array): void {
    this.step.size = 0;
    this.step.add(id, literals, hints);
    const { fault } = this.takeLog(this.step.view());
    if (!fault) return;
    if (fault.outcome !== ID_TAKEN) this.feed.encoder.remove(id);
    throw refusalOfLemma(fault, lemmaAt(this.step.items, 0));
  }

  /** Returns whether the clause was live. */
  delete(id: number): boolean {
    this.step.size = 0;
    this.step.delete(id);
    return this.takeLog(this.step.view()).absentDeletions.length === 0;
  }

  conclude(): Refutation {
    const evidence = this.kernel.refute(new Int32Array(0), Int32Array.of(this.feed.encoder.findEmpty()));
    if ("outcome" in evidence) throw new Refusal("the proof ends without the empty clause");
    return evidence;
  }

  /** The assumptions must falsify the live clause `id`. No model of the formula does that. */
  concludeUnder(assumptions: Int32Array, id: number): Refutation {
    const { feed } = this;
    const evidence = this.kernel.refute(assumptions, feed.encodeClaim(assumptions, feed.encoder.find(id)));
    if (!("outcome" in evidence)) return evidence;
    if (evidence.outcome === Outcome.NAMES_PIVOT)
      throw refusalOfLiteral(evidence, assumptions, "an assumption");
    throw new Refusal("the assumptions do not falsify the clause", id);
  }
}
