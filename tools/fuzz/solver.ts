// Fuzzes any solver that follows the conventions of the SAT Competition.

import fc from "fast-check";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import { arbitraryDeepFormulas, arbitraryFormulas } from "../../spec/arbitrary-formulas.js";
import type { Campaign, CampaignResult, Fault, Finding } from "./campaign.js";
import { valuesOf } from "./campaign.js";
import { reduceFormula } from "./reduce-formula.js";
import { Reducer } from "./reducer.js";
import type { Choice, SolverCommand } from "./solver-command.js";
import { newTally, SolverTrial } from "./trial.js";

export interface SolverSettings {
  readonly timeoutSeconds: number;
  readonly onlySmall: boolean;
  readonly jobs: number;
  /** Each run takes one choice of each list, or none. */
  readonly varied: readonly (readonly Choice[])[];
}

interface Failure {
  readonly index: number;
  readonly clauses: Clauses;
  readonly options: readonly Choice[];
  readonly fault: Fault;
  readonly trial: SolverTrial;
}

/** Stops at the first fault in the order of the formulas, so a seed finds the same one on any number of jobs. */
export function fuzzSolver(
  command: SolverCommand,
  { timeoutSeconds, onlySmall, jobs, varied }: SolverSettings,
  { seed, runs, signal, pause }: Campaign,
): Promise<CampaignResult> {
  const formulas = (command.writesProof ? arbitraryDeepFormulas : arbitraryFormulas)({ onlySmall });
  const choices = fc.tuple(...varied.map((list) => fc.constantFrom<Choice>([], ...list)));
  const inputs = valuesOf(fc.tuple(formulas, choices), seed, runs);
  const tally = newTally();
  let started = 0;
  let first: Failure | undefined;

  async function work(trial: SolverTrial): Promise<void> {
    while (!first && !signal.aborted) {
      const input = inputs.next();
      if (input.done) return;
      const [[clauses, options], index] = [input.value, started++];
      const fault = await trial.run(clauses, options, tally);
      if (signal.aborted) return;
      tally.formulas++;
      if (fault) return noteFailure({ index, clauses, options, fault, trial });
      await pause(tally);
    }
  }

  function noteFailure(failure: Failure): void {
    if (!first || failure.index < first.index) first = failure;
  }

  return withTemporaryFolder(async (folder) => {
    const trials = Array.from(
      { length: jobs },
      (_, job) => new SolverTrial(command, timeoutSeconds, folder, `${job}`, signal),
    );
    // All must have ended before the folder goes, so an error ends the inputs and is thrown afterwards.
    const ends = await Promise.allSettled(
      trials.map((trial) => work(trial).finally(() => inputs.return(undefined))),
    );
    for (const end of ends) if (end.status === "rejected") throw end.reason;
    return { tally, findings: first ? [await reduceFailure(first, signal)] : [] };
  });
}

async function reduceFailure(
  { clauses, options: all, fault, trial }: Failure,
  signal: AbortSignal,
): Promise<Finding> {
  let options = all.filter((choice) => choice.length > 0);
  trial.hurry(fault);
  const reducer = new Reducer(clauses, fault, (fewer) => trial.run(fewer, options), signal);
  const finding = await reduceFormula(reducer);
  let { detail } = finding;
  for (const choice of options) {
    const fewer = options.filter((other) => other !== choice);
    const without = await trial.run(reducer.input, fewer);
    if (without?.kind === fault.kind) [options, detail] = [fewer, without.detail];
  }
  return { ...finding, detail, options };
}
