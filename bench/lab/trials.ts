// Runs the contenders on one trial of a formula. A run is saved under everything that decides its
// counters, and is never repeated. A run with a fault is never saved.

import type { CorpusFormula, Status } from "../common/corpus.js";
import { readClauses } from "../common/read-clauses.js";
import type { SavedRuns } from "../common/saved-runs.js";
import { withShuffled } from "../common/shuffle.js";
import { gnuTime, HUNG_SECONDS, runTimed } from "../common/timed-run.js";
import { judge, toAttempt } from "../race/judge.js";
import { type Contender, hashFiles } from "./contenders.js";

export interface Trial {
  readonly formula: CorpusFormula;
  readonly seed: number;
  readonly isShuffled: boolean;
}

export interface CountedRun {
  /** It is "sat" only if the model satisfies the trial's formula, and "unknown" if a limit stopped the run. */
  readonly status: Status | "unknown";
  readonly conflicts: number;
  readonly ticks: number;
  readonly seconds: number;
}

export const CLOCK = gnuTime ? "processor" : "wall";

export class TrialRunner {
  private readonly programHashes: Map<Contender, string>;

  constructor(
    private readonly contenders: readonly Contender[],
    private readonly cache: SavedRuns<CountedRun>,
    private readonly limitSeconds: number,
  ) {
    this.programHashes = new Map(contenders.map((contender) => [contender, contender.hashProgram()]));
  }

  /** In the order of the contenders. They run one after another, so a change in load falls on all alike. */
  async run(trial: Trial): Promise<CountedRun[]> {
    const input = [hashFiles([trial.formula.path]), trial.seed, trial.isShuffled ? "shuffled" : "given"];
    const keys = this.contenders.map((contender) =>
      [this.programHashes.get(contender), ...input, CLOCK, ...contender.flags].join(" "),
    );
    if (keys.some((key) => !this.cache.get(key)))
      await withShuffled(trial.formula, trial.isShuffled ? trial.seed : undefined, async (path) => {
        for (const [index, key] of keys.entries())
          if (!this.cache.get(key))
            this.cache.add(key, await this.count(this.contenders[index], trial, path));
      });
    return keys.flatMap((key) => this.cache.get(key) ?? []);
  }

  private async count(contender: Contender, { formula, seed }: Trial, path: string): Promise<CountedRun> {
    const failure = (reason: string) =>
      new Error(`${contender.name} on ${formula.name}, trial ${seed}: ${reason}`);
    const run = await runTimed(contender.command(path, "", seed), this.limitSeconds + HUNG_SECONDS);
    // The run would be saved under the hash of a build that did not make it.
    if (contender.hashProgram() !== this.programHashes.get(contender))
      throw failure("it was rebuilt during the comparison");
    if (run.timedOut) throw failure("it did not stop at its time limit");

    const attempt = toAttempt(contender, run, "");
    const { claim } = attempt;
    const clauses = claim?.status === "sat" ? await readClauses(path) : [];
    // The manifest is consulted later, so that saved runs are held to it too.
    const [{ fault }] = judge(clauses, undefined, [attempt]).results;
    const counters = contender.readCounters(claim?.statistics);
    if (fault || !claim || !counters) throw failure(fault ?? "it printed no counters");
    return {
      ...counters,
      status: claim.status,
      seconds: counters.seconds ?? run.processorSeconds ?? run.seconds,
    };
  }
}
