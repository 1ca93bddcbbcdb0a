import type { Listed } from "../app/models.js";
import { Session } from "../app/session.js";
import { ArgumentError, BusyError } from "../base/errors.js";
import { IntList } from "../base/int-list.js";
import type { Task } from "../base/task.js";
import { runInTurns, runToEnd } from "../base/task.js";
import { eventLoopTurn } from "../base/turn.js";
import { SealedFormula } from "../checker/kernel/index.js";
import { copyVariables, isLiteral, withClause, withClauses } from "../checker/kernel/readers/index.js";
import type { StartThread } from "../checker/live/live-check.js";
import { Extracts, wholeDimacs } from "../checker/trim/extracts.js";
import { DEFAULT_FORMAT } from "../proof/formats.js";
import { OptionError } from "../solver/host/schema.js";
import { joining } from "../app/bytes.js";
import { Call } from "../app/call.js";
import { CALL, CALLBACK, CERTIFICATE, LATER, QUERY, SEARCH, SWITCH, validate } from "../app/options.js";
import { copyObjectives, listModels, minimizing, variablesOf } from "../app/queries.js";
import { encodingOf, solveSettings } from "../app/settings.js";
import type {
  CallOptions,
  Certificate,
  CertificateOptions,
  Clauses,
  Cost,
  Literals,
  MinimizeOptions,
  ModelCount,
  ModelsOptions,
  Objective,
  Optimal,
  Optimum,
  Result,
  SolverOptions,
  Unsatisfiable,
} from "../app/types.js";

const NEEDS_PROOFS = "needs a solver that was made with { keepProofs: true }";

/**
 * Solves a growing formula under changing assumptions, and keeps what it learns. Every answer is
 * certified. It needs no closing: its memory goes when nothing refers to it.
 */
export class Solver {
  /** @internal */
  static readonly startKernelThread?: StartThread;
  readonly #session: Session;
  readonly #keepsProofs: boolean;
  readonly #scratch = new IntList();
  readonly #keptProofs = new WeakMap<object, Session["keptProof"]>();
  #formula = SealedFormula.empty();
  #declaredVariables = 0;
  #isSolving = false;

  constructor(options: SolverOptions = {}) {
    validate(options, SEARCH, { keepProofs: SWITCH });
    this.#session = new Session({
      ...solveSettings(options),
      startKernelThread: new.target.startKernelThread,
      isIncremental: true,
    });
    this.#keepsProofs = options.keepProofs === true;
  }

  /** Adds a clause for good. Returns its index, by which `clauseCore` knows it. */
  addClause(clause: Literals): number {
    this.#requireIdle("addClause");
    this.#formula = withClause(this.#formula, clause, this.#scratch);
    return this.#formula.clauseCount - 1;
  }

  /** Adds all of the clauses or, if one is refused, none. */
  addClauses(clauses: Clauses): void {
    this.#requireIdle("addClauses");
    this.#formula = runToEnd(withClauses(this.#formula, clauses));
    const { variables } = clauses as { variables?: unknown };
    if (isLiteral(variables)) this.#declaredVariables = Math.max(this.#declaredVariables, variables);
  }

  /** Solves the clauses added so far, and lets the event loop turn meanwhile. */
  async solve(options: CallOptions = {}): Promise<Result> {
    const call = this.#prepare("solve", options);
    return runInTurns(this.#solving(call), eventLoopTurn, call.deadline);
  }

  /** @internal Makes the core minimal given the assumptions of `background`, which it may keep though they are not needed. */
  async solveMinimal(options: CallOptions, background: readonly number[]): Promise<Result> {
    const call = this.#prepare("explain", { ...options, minimal: true });
    call.background = background;
    return runInTurns(this.#solving(call), eventLoopTurn, call.deadline);
  }

  /** Like `solve`, but it blocks. So only `onProgress` gets a chance to abort the signal. */
  solveSync(options: CallOptions = {}): Result {
    const call = this.#prepare("solveSync", options);
    return runToEnd(this.#solving(call), call.deadline);
  }

  /**
   * Lists each model of the clauses added so far, as the literals of the chosen variables. A list that ends is
   * complete: a limit or a signal throws a StoppedError. The solver stays as it is, and may be used meanwhile.
   */
  models(options: ModelsOptions = {}): AsyncGenerator<number[], ModelCount, void> {
    return this.#models(options, "chosen");
  }

  /** @internal The same, with the values of all variables. */
  wholeModels(options: ModelsOptions): AsyncGenerator<number[], ModelCount, void> {
    return this.#models(options, "whole");
  }

  /** Finds a model of the least cost. Of several objectives, each counts only between models that tie in those before it. */
  minimize(objective: Objective, options?: MinimizeOptions): Promise<Optimum>;
  minimize(objectives: readonly Objective[], options?: MinimizeOptions<number[]>): Promise<Optimum<number[]>>;
  async minimize(
    objectives: unknown,
    given: MinimizeOptions | MinimizeOptions<number[]> = {},
  ): Promise<Optimum<Cost>> {
    const options = given as MinimizeOptions<Cost>;
    validate(options, QUERY, { onModel: CALLBACK });
    const call = new Call(options);
    const formula = this.#formula.assuming(call.assumptions);
    const task = minimizing(
      formula,
      copyObjectives(objectives),
      this.#session.settings,
      call,
      options.onModel,
    );
    const { result, keptProof } = await runInTurns(task, eventLoopTurn, call.deadline);
    if (result.status !== "unknown") this.#keptProofs.set(result, keptProof);
    return result;
  }

  /** The formula and the proof behind a result of this solver, however old. It needs `keepProofs`, and blocks. */
  certificate(result: Unsatisfiable | Optimal<Cost>, options: CertificateOptions = {}): Certificate {
    this.#requireIdle("certificate");
    validate(options, CERTIFICATE);
    if (!this.#keepsProofs) throw new ArgumentError(`certificate ${NEEDS_PROOFS}`);
    const kept = this.#keptProofs.get(result);
    if (!kept)
      throw new ArgumentError(
        'certificate needs a result of this solver whose status is "unsat" or "optimal", and not a copy',
      );
    const { formula, proof } = runToEnd(kept.history.proofOf(kept.call));
    const extracts = new Extracts(formula, proof, proof.ratIds.length > 0);
    const steps = extracts.steps({ format: options.format ?? DEFAULT_FORMAT, encoding: encodingOf(options) });
    return { formula: runToEnd(joining(wholeDimacs(formula))), proof: runToEnd(joining(steps)) };
  }

  #models(options: ModelsOptions, part: keyof Listed): AsyncGenerator<number[], ModelCount, void> {
    validate(options, QUERY, { over: LATER });
    const call = new Call(options);
    const formula = this.#formula.assuming(call.assumptions);
    const over =
      options.over === undefined
        ? variablesOf(formula, this.#declaredVariables)
        : copyVariables(options.over, "over");
    return listModels(formula, over, this.#session.settings, call, part);
  }

  #prepare(method: string, options: CallOptions): Call {
    this.#requireIdle(method);
    validate(options, CALL);
    if (options.clauseCore && !this.#keepsProofs) throw new OptionError("clauseCore", NEEDS_PROOFS);
    return new Call(options);
  }

  *#solving(call: Call): Task<Result> {
    this.#isSolving = true;
    try {
      const result = yield* call.solve(this.#session, this.#formula);
      if (result.status === "unsat") this.#keptProofs.set(result, this.#session.keptProof);
      return result;
    } finally {
      this.#isSolving = false;
    }
  }

  #requireIdle(method: string): void {
    if (this.#isSolving)
      throw new BusyError(`${method} was called during a solve: await that first, or abort it`);
  }
}
