// Fuzzes any solver that follows the conventions of the SAT Competition.

import fc from "fast-check";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import { arbitraryDeepFormulas, arbitraryFormulas } from "../../spec/arbitrary-formulas.js";
import type { Campaign, CampaignResult } from "./campaign.js";
import { valuesOf } from "./campaign.js";
import type { Failure } from "./reduce-failure.js";
import { reduceFailure } from "./reduce-failure.js";
import type { Choice, SolverCommand } from "./solver-command.js";
import { parseChoices } from "./solver-command.js";
import { newTally, SolverTrial } from "./trial.js";

/** How many are drawn in the search for a smaller failing formula. */
const SMALL_INPUTS = 3000;

/** Formulas are numbered in the order of the seed. */
type NumberedFailure = Failure & { readonly index: number };

/** Stops at the first fault in the order of the formulas, so a seed finds the same one on any number of jobs. */
export function fuzzSolver(
  command: SolverCommand,
  { seed, runs, timeout, small, jobs = 1, vary = [], signal, pause, onFault }: Campaign,
): Promise<CampaignResult> {
  const family = command.writesProof ? arbitraryDeepFormulas : arbitraryFormulas;
  // Each run takes one choice of each list, or none.
  const varied = vary.map(parseChoices);
  const choices = fc.tuple(...varied.map((list) => fc.constantFrom<Choice>([], ...list)));
  const inputs = valuesOf(fc.tuple(family({ onlySmall: small === true }), choices), seed, runs);
  const tally = newTally();
  let started = 0;
  let first: NumberedFailure | undefined;

  const isOver = (): boolean => first !== undefined || signal.aborted;

  async function work(trial: SolverTrial): Promise<void> {
    while (!isOver()) {
      const input = inputs.next();
      if (input.done) return;
      const [[clauses, options], index] = [input.value, started++];
      const fault = await trial.run(clauses, options, tally);
      if (signal.aborted) return;
      tally.formulas++;
      if (!fault) await pause(tally);
      else if (!first || index < first.index) first = { index, clauses, options, fault, trial };
    }
  }

  return withTemporaryFolder(async (folder) => {
    const trials = Array.from(
      { length: jobs },
      (_, job) => new SolverTrial(command, timeout, folder, `${job}`, signal),
    );
    // All must have ended before the folder goes, so an error ends the inputs and is thrown afterwards.
    const ends = await Promise.allSettled(
      trials.map((trial) => work(trial).finally(() => inputs.return(undefined))),
    );
    for (const end of ends) if (end.status === "rejected") throw end.reason;
    if (!first) return { tally, findings: [] };
    onFault(first.fault);
    const smallInputs = valuesOf(fc.tuple(family({ onlySmall: true }), choices), seed + 1, SMALL_INPUTS);
    return { tally, findings: [await reduceFailure(first, smallInputs, varied, signal)] };
  });
}
