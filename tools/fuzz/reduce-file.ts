// Reduces a user's own formula that a solver fails on. The output file always holds the smallest one so far.

import { readFormula } from "../../app/node/formula-file.js";
import type { DimacsOptions } from "../../app/options.js";
import { UserError } from "../../base/errors.js";
import { toClauses } from "../../checker/kernel/readers/index.js";
import { isStandardOutput } from "../../io/node/output-path.js";
import { checkOutputs, writeOutputs } from "../../io/node/outputs.js";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import { toDimacs } from "../../proof/dimacs/clause-lists.js";
import type { Symptom } from "./campaign.js";
import { reduceFormula } from "./reduce-formula.js";
import { Reducer } from "./reducer.js";
import type { SolverCommand } from "./solver-command.js";
import { newTally, SolverTrial } from "./trial.js";

export interface ReduceOptions extends DimacsOptions {
  readonly solver: string;
  readonly out: string;
  /** Seconds for each run of the solver. */
  readonly timeout: number;
}

export interface Failing {
  readonly clauses: Clauses;
  readonly fault: Symptom;
}

/** Undefined if the solver does not fail. An abort ends the reduction, or throws if that has not begun. */
export async function reduceFile(
  path: string,
  command: SolverCommand,
  options: ReduceOptions & { readonly signal: AbortSignal },
  /** Called for the formula as given, and then for each that replaces it. */
  onFailing: (failing: Failing) => void,
): Promise<Failing | undefined> {
  const { out, signal } = options;
  if (isStandardOutput(out))
    throw new UserError("--out must name a file, since it is rewritten after each gain");
  await checkOutputs([{ path: out, kind: "reproducer" }], [path]);
  const clauses = toClauses((await readFormula(path, options)).words());
  return withTemporaryFolder(async (folder) => {
    const trial = new SolverTrial(command, options.timeout, folder, "", signal);
    const tally = newTally();
    const fault = await trial.run(clauses, [], tally);
    signal.throwIfAborted();
    if (!fault && tally.unjudged)
      throw new UserError(
        "the solver's answer cannot be judged: it has no model or {proof}, and qedsat found no answer in time",
      );
    if (!fault) return undefined;
    trial.hurry(fault);
    const reducer = new Reducer<Clauses>(clauses, fault, (fewer) => trial.run(fewer, []), signal, Infinity);
    const failing = (): Failing => ({ clauses: reducer.input, fault: reducer.fault });
    reducer.onChange = async () => {
      await writeOutputs([{ path: out, chunks: [Buffer.from(toDimacs(reducer.input))] }], undefined);
      onFailing(failing());
    };
    await reducer.onChange();
    await reduceFormula(reducer);
    return failing();
  });
}
