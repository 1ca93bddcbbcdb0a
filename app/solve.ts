// Solves one formula once. Its proof goes into the result, or into a stream.

import { OptionError } from "../base/options.js";
import type { Task } from "../base/task.js";
import { runInTurns, unlessAborted } from "../base/task.js";
import { eventLoopTurn } from "../base/turn.js";
import { SealedFormula } from "../checker/kernel/index.js";
import { withClauses } from "../checker/kernel/readers/index.js";
import { DEFAULT_FORMAT } from "../proof/formats.js";
import { aborted } from "../solver/run/answer.js";
import { ByteCollector } from "./bytes.js";
import type { Call } from "./call.js";
import { toResult } from "./call.js";
import type { SolveOptions } from "./options.js";
import { encodingOf, solveSettings } from "./settings.js";
import { SingleSession } from "./single-session.js";
import type { Clauses, Result } from "./types.js";

/** Refuses bad options at once, and bad clauses when it runs. */
function solving(
  clauses: Clauses,
  options: SolveOptions,
  call: Call,
  write: (bytes: Uint8Array) => void,
): Task<Result> {
  if (options.proof && call.assumptions.length > 0)
    throw new OptionError("proof", "cannot cover assumptions: a Solver exports a certificate that does");
  const settings = solveSettings(
    { ...options, keepProofs: options.clauseCore },
    options.proof ?? DEFAULT_FORMAT,
  );
  const proof = options.proof && { format: options.proof, encoding: encodingOf(options.binary), write };
  return call.unlessStopped(settings, function* () {
    const formula = yield* withClauses(SealedFormula.empty(), clauses);
    return yield* call.solve(
      new SingleSession({
        ...settings,
        proof,
        phases: call.settings.phases,
        isIncremental: call.wantsMinimal && call.assumptions.length > 0,
      }),
      formula,
    );
  });
}

export function* solvingInMemory(clauses: Clauses, options: SolveOptions, call: Call): Task<Result> {
  const collector = new ByteCollector();
  const wantsProof = options.proof !== undefined;
  const result = yield* solving(clauses, options, call, collector.write);
  if (result.status !== "unsat" || !wantsProof) return result;
  return yield* call.unlessStopped(result, function* () {
    return { ...result, proof: yield* collector.join() };
  });
}

export async function solveIntoStream(
  clauses: Clauses,
  options: SolveOptions,
  call: Call,
  stream: WritableStream<Uint8Array>,
): Promise<Result> {
  const { deadline } = call;
  const task = solving(clauses, { ...options, proof: options.proof ?? DEFAULT_FORMAT }, call, (bytes) => {
    // A write that fails also fails `ready` and `close`.
    if (bytes.length > 0) writer.write(bytes.slice()).catch(() => {});
  });
  const writer = stream.getWriter();
  const waitFor = (promise: Promise<void>): Promise<void> =>
    deadline.bound(promise).catch(unlessAborted(deadline));
  try {
    const result = await runInTurns(task, deadline, () => waitFor(writer.ready).then(eventLoopTurn));
    await waitFor(writer.ready);
    await waitFor(writer.close());
    // The stream may not have taken the last steps, so its proof may be incomplete.
    return deadline.reason === undefined ? result : toResult(aborted(result), deadline);
  } catch (error) {
    writer.abort(error).catch(() => {});
    throw error;
  }
}
