// `solve` and `solveSync`: one formula, solved once.

import { Session } from "../app/session.js";
import type { Task } from "../base/task.js";
import { runInTurns, runToEnd, unlessAborted } from "../base/task.js";
import { eventLoopTurn } from "../base/turn.js";
import { SealedFormula } from "../checker/kernel/index.js";
import { withClauses } from "../checker/kernel/readers/index.js";
import { DEFAULT_FORMAT } from "../proof/formats.js";
import { OptionError } from "../solver/host/schema.js";
import { aborted } from "../solver/run/answer.js";
import { ByteCollector } from "../app/bytes.js";
import { Call, toResult } from "../app/call.js";
import { CALL, PROOF, PROOF_STREAM, SEARCH, validate } from "../app/options.js";
import { encodingOf, solveSettings } from "../app/settings.js";
import type { Clauses, Result, SolveOptions, StreamingSolveOptions } from "../app/types.js";

/** Solves the formula and certifies the answer, and lets the event loop turn meanwhile. */
export async function solve(clauses: Clauses, options: StreamingSolveOptions = {}): Promise<Result> {
  validate(options, SEARCH, CALL, PROOF, PROOF_STREAM);
  const call = new Call(options);
  if (options.proofStream) return solveIntoStream(clauses, options, call, options.proofStream);
  return runInTurns(solvingInMemory(clauses, options, call), eventLoopTurn, call.deadline);
}

/** Like `solve`, but it blocks. So only `onProgress` gets a chance to abort the signal. */
export function solveSync(clauses: Clauses, options: SolveOptions = {}): Result {
  validate(options, SEARCH, CALL, PROOF);
  const call = new Call(options);
  return runToEnd(solvingInMemory(clauses, options, call), call.deadline);
}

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
  const proof = options.proof && { format: options.proof, encoding: encodingOf(options), write };
  return call.unlessStopped(settings, function* () {
    const formula = yield* withClauses(SealedFormula.empty(), clauses);
    return yield* call.solve(
      new Session({
        ...settings,
        proof,
        phases: call.settings.phases,
        isIncremental: call.wantsMinimal && call.assumptions.length > 0,
      }),
      formula,
    );
  });
}

function* solvingInMemory(clauses: Clauses, options: SolveOptions, call: Call): Task<Result> {
  const collector = new ByteCollector();
  const wantsProof = options.proof !== undefined;
  const result = yield* solving(clauses, options, call, collector.write);
  if (result.status !== "unsat" || !wantsProof) return result;
  return yield* call.unlessStopped(result, function* () {
    return { ...result, proof: yield* collector.join() };
  });
}

async function solveIntoStream(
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
    const result = await runInTurns(task, () => waitFor(writer.ready).then(eventLoopTurn), deadline);
    await waitFor(writer.ready);
    await waitFor(writer.close());
    // The stream may not have taken the last steps, so its proof may be incomplete.
    return deadline.reason === undefined ? result : toResult(aborted(result), deadline);
  } catch (error) {
    writer.abort(error).catch(() => {});
    throw error;
  }
}
