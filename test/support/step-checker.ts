// Gives the kernel one step at a time, and goes on after a refusal.

import { runToEnd } from "../../base/task.js";
import { Checker } from "../../checker/feed/checker.js";
import { ID_TAKEN, refusalAt } from "../../checker/feed/refusals.js";
import { SealedFormula } from "../../checker/kernel/index.js";

export class StepChecker {
  constructor(formula, build = "js") {
    this.checker = new Checker(SealedFormula.of(formula), build);
    runToEnd(this.checker.load());
  }

  get ratLemmas() {
    return this.checker.ratLemmas;
  }

  *extend(formula, firstId) {
    try {
      yield* this.checker.load(formula, firstId);
    } finally {
      // A checker hands on no report after a refused clause, but these tests go on.
      this.checker.pending.length = 0;
    }
  }

  /** Makes the lemma live under `id`, or throws a Refusal and leaves the live clauses as they were. */
  add(id, literals, hints, witness) {
    this.checker.batch.add(id, literals, hints, witness);
    const { log, fault } = this.submit();
    if (!fault) return;
    const refusal = refusalAt(log, fault);
    // The encoder has given the lemma a slot all the same.
    if (fault.outcome !== ID_TAKEN) this.delete(id);
    throw refusal;
  }

  /** Returns whether the clause was live. */
  delete(id) {
    this.checker.batch.delete(id);
    return this.submit().absentDeletions.length === 0;
  }

  submit() {
    const reports = [];
    this.checker.submit((report) => reports.push(report));
    return reports[0];
  }

  refute(core, id) {
    return runToEnd(this.checker.refute(core, id));
  }
}
