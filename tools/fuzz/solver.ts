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
  /** Called before the formula is reduced. */
  onFault(fault: Fault): void;
}

/** The search for a smaller failing formula. It skips those so much smaller that they would hardly fail. */
const SEEKING_RUNS = 300;
const SEEKING_MILLISECONDS = 8000;
const SMALL_ENOUGH = 40;
const MAX_GAIN = 8;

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
  { timeoutSeconds, onlySmall, jobs, varied, onFault }: SolverSettings,
  { seed, runs, signal, pause }: Campaign,
): Promise<CampaignResult> {
  const family = command.writesProof ? arbitraryDeepFormulas : arbitraryFormulas;
  const choices = fc.tuple(...varied.map((list) => fc.constantFrom<Choice>([], ...list)));
  const inputs = valuesOf(fc.tuple(family({ onlySmall }), choices), seed, runs);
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

  /** A small formula that fails by itself mostly reduces further than a large one does, and far sooner. */
  async function seekSmaller(failure: Failure): Promise<Failure> {
    const { trial, fault } = failure;
    const endsAt = performance.now() + SEEKING_MILLISECONDS;
    let [best, runsLeft] = [failure, SEEKING_RUNS];
    trial.hurry(fault);
    const smallInputs = valuesOf(fc.tuple(family({ onlySmall: true }), choices), seed + 1, 10 * SEEKING_RUNS);
    for (const [clauses, options] of smallInputs) {
      if (
        runsLeft === 0 ||
        best.clauses.length < SMALL_ENOUGH ||
        signal.aborted ||
        performance.now() > endsAt
      )
        break;
      if (clauses.length >= best.clauses.length || clauses.length < best.clauses.length / MAX_GAIN) continue;
      runsLeft--;
      const found = await trial.run(clauses, options);
      if (found?.kind === fault.kind) best = { ...best, clauses, options, fault: found };
    }
    return best;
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
    if (!first) return { tally, findings: [] };
    onFault(first.fault);
    return { tally, findings: [await reduceFailure(await seekSmaller(first), varied, signal)] };
  });
}

async function reduceFailure(
  { clauses, options: all, fault, trial }: Failure,
  varied: SolverSettings["varied"],
  signal: AbortSignal,
): Promise<Finding> {
  let options = all.filter((choice) => choice.length > 0);
  const reducer = new Reducer(clauses, fault, (fewer) => trial.run(fewer, options), signal);
  // An option that switches a technique off often lets a far smaller formula reach the fault.
  async function addOptions(): Promise<boolean> {
    const known = options.length;
    for (const list of varied) {
      for (const choice of list) {
        if (list.some((other) => options.includes(other))) break;
        if ((await trial.run(reducer.input, [...options, choice]))?.kind === fault.kind)
          options = [...options, choice];
      }
    }
    return options.length > known;
  }
  await addOptions();
  let finding = await reduceFormula(reducer);
  while (!reducer.isOver() && (await addOptions())) finding = await reduceFormula(reducer);
  let { detail } = finding;
  for (const choice of options) {
    const fewer = options.filter((other) => other !== choice);
    const without = await trial.run(reducer.input, fewer);
    if (without?.kind === fault.kind) [options, detail] = [fewer, without.detail];
  }
  return { ...finding, detail, options };
}
