// Runs a configuration on a corpus and judges each answer. Runs are saved as they finish, and are
// not repeated for the same build, so an interrupted experiment goes on where it stopped.

import type { RunStatistics } from "../../solver/run/statistics.js";
import { type CorpusFormula, withUnpacked } from "../common/corpus.js";
import { QEDSAT } from "../common/paths.js";
import { SavedRuns } from "../common/saved-runs.js";
import { HUNG_SECONDS } from "../common/timed-run.js";
import { hashFiles } from "../lab/contenders.js";
import { alone } from "../race/entrants.js";
import { Heat } from "../race/heat.js";
import type { Result } from "../race/judge.js";
import { qedsat } from "../race/solvers.js";

export interface Run extends Result {
  readonly statistics: RunStatistics;
}

export class Runs {
  private readonly saved: SavedRuns<Run>;
  private readonly build = hashFiles([QEDSAT]).slice(0, 12);

  constructor(
    private readonly corpus: readonly CorpusFormula[],
    path: string,
  ) {
    this.saved = new SavedRuns(path);
  }

  /** Every list of flags takes a formula before any takes the next, so a change in load falls on all alike. */
  async complete(flagLists: readonly string[][], formula: CorpusFormula, limit: number): Promise<void> {
    const missing = new Map(flagLists.map((flags) => [this.key(formula, flags), flags]));
    for (const key of missing.keys()) if (this.saved.get(key)) missing.delete(key);
    if (missing.size === 0) return;
    const entrants = Array.from(missing, ([key, flags]) => alone(qedsat(key, flags)));
    const { results } = await withUnpacked(formula, (path, scratch) =>
      new Heat(path, scratch, limit + HUNG_SECONDS).run(entrants, formula.expected),
    );
    for (const result of results) {
      if (result.fault || !result.statistics) throw new Error(`${result.solver}: ${result.fault ?? "hung"}`);
      this.saved.add(result.solver, result as Run);
    }
  }

  /** In the order of the corpus. */
  of(flags: readonly string[]): Run[] {
    return this.corpus.map((formula) => this.saved.get(this.key(formula, flags)) as Run);
  }

  private key(formula: CorpusFormula, flags: readonly string[]): string {
    return [this.build, formula.path, ...flags].join(" ");
  }
}
