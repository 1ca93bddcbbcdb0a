// Turns the run that an outside solver failed into a reproducer: a small formula, and the varied options that it needs.

import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import type { Finding, Symptom } from "./campaign.js";
import { reduceFormula } from "./reduce-formula.js";
import { Reducer } from "./reducer.js";
import type { Choice } from "./solver-command.js";
import type { SolverTrial } from "./trial.js";

const SEEKING_RUNS = 300;
const SEEKING_MILLISECONDS = 8000;
const FEW_CLAUSES = 40;
/** A formula that is smaller by more than this factor would hardly fail, and is not tried. */
const MAX_GAIN = 8;

export interface Failure {
  readonly clauses: Clauses;
  readonly options: readonly Choice[];
  readonly fault: Symptom;
  readonly trial: SolverTrial;
}

type Inputs = Iterable<readonly [Clauses, readonly Choice[]]>;

export async function reduceFailure(
  failure: Failure,
  smallInputs: Inputs,
  varied: readonly (readonly Choice[])[],
  signal: AbortSignal,
): Promise<Finding> {
  failure.trial.hurry(failure.fault);
  const { clauses, options: drawn, fault, trial } = await seekSmaller(failure, smallInputs, signal);
  let options = drawn.filter((choice) => choice.length > 0);
  const reducer = new Reducer(clauses, fault, (fewer) => trial.run(fewer, options), signal);

  /** Returns whether the fault remains with these options, which have then become the reproducer's. */
  async function attemptOptions(others: Choice[]): Promise<boolean> {
    const found = await trial.run(reducer.input, others);
    if (found?.kind !== fault.kind) return false;
    [options, reducer.fault] = [others, found];
    return true;
  }

  /** An option that switches a technique off often lets a far smaller formula reach the fault. */
  async function addOptions(): Promise<boolean> {
    const known = options.length;
    for (const list of varied.filter((choices) => !choices.some((choice) => options.includes(choice))))
      for (const choice of list) if (await attemptOptions([...options, choice])) break;
    return options.length > known;
  }

  await addOptions();
  let finding = await reduceFormula(reducer);
  while (!reducer.isOver() && (await addOptions())) finding = await reduceFormula(reducer);
  for (const choice of options) await attemptOptions(options.filter((other) => other !== choice));
  return { ...finding, ...reducer.fault, options };
}

/** A small formula that fails by itself mostly reduces further than a large one does, and far sooner. */
async function seekSmaller(failure: Failure, inputs: Inputs, signal: AbortSignal): Promise<Failure> {
  const endsAt = performance.now() + SEEKING_MILLISECONDS;
  let [best, runs] = [failure, 0];
  for (const [clauses, options] of inputs) {
    const { length } = best.clauses;
    if (runs === SEEKING_RUNS || length < FEW_CLAUSES || signal.aborted || performance.now() > endsAt) break;
    if (clauses.length >= length || clauses.length < length / MAX_GAIN) continue;
    runs++;
    const fault = await best.trial.run(clauses, options);
    if (fault?.kind === best.fault.kind) best = { ...best, clauses, options, fault };
  }
  return best;
}
