import { Call, toArray } from "../app/call.js";
import type { Counted } from "../app/counting.js";
import { Incremental } from "../app/incremental.js";
import { listModels } from "../app/models.js";
import type { Background } from "../app/optimize.js";
import { optimize } from "../app/optimize.js";
import type {
  CallOptions,
  CertificateOptions,
  MinimizeOptions,
  ModelsOptions,
  SolverCallOptions,
  SolverOptions,
} from "../app/options.js";
import { CALL, CERTIFICATE, MODELS, minimizeRules, SEARCH, SOLVER, SOLVER_CALL } from "../app/options.js";
import { solveSettings } from "../app/settings.js";
import type {
  Certificate,
  Clauses,
  Cost,
  Literals,
  ModelCount,
  Objective,
  Optimum,
  Propagation,
  Result,
  ResultWithoutModel,
  Unsatisfiable,
} from "../app/types.js";
import { ArgumentError, BusyError } from "../base/errors.js";
import { OptionError, validate } from "../base/options.js";
import { runToEnd } from "../base/task.js";

type WithModel = SolverCallOptions & { readonly model?: true | undefined };

const NEEDS_PROOFS = "needs a solver that was made with { keepProofs: true }";

/**
 * Solves a growing formula under changing assumptions, and keeps what it learns. Every answer is
 * certified. It needs no closing: its memory goes when nothing refers to it.
 */
export class Solver {
  /** @internal */
  static readonly settingsOf = solveSettings;
  readonly #state: Incremental;
  readonly #keepsProofs: boolean;

  constructor(options: SolverOptions = {}) {
    validate(options, SEARCH, SOLVER);
    this.#state = new Incremental(new.target.settingsOf(options));
    this.#keepsProofs = options.keepProofs === true;
  }

  /** Adds a clause for good. Returns its index, by which `clauseCore` knows it. */
  addClause(clause: Literals): number {
    this.#requireIdle("addClause");
    return this.#state.addClause(clause);
  }

  /** Adds all of the clauses or, if one is refused, none. */
  addClauses(clauses: Clauses): void {
    this.#requireIdle("addClauses");
    this.#state.addClauses(clauses);
  }

  /** A variable above all that this solver has been given, or has given out. */
  newVariable(): number {
    return this.#state.newVariable();
  }

  /** Solves the clauses added so far, and lets the event loop turn meanwhile. */
  solve(options?: WithModel): Promise<Result>;
  solve(options: SolverCallOptions): Promise<ResultWithoutModel>;
  async solve(options: SolverCallOptions = {}): Promise<ResultWithoutModel> {
    const call = this.#prepare("solve", options);
    return call.run(this.#state.solve(call));
  }

  /** @internal Before the first call, and after the clauses that it was made for. */
  takeCounting({ words, sum }: Counted): void {
    const { session } = this.#state;
    this.addClauses(words);
    session.settings = { ...session.settings, statedSum: sum };
  }

  /** @internal Makes the core minimal given the assumptions of `background`, which it may keep though they are not needed. */
  async solveMinimal(options: CallOptions, background: readonly number[]): Promise<Result> {
    const call = this.#prepare("explain", { ...options, minimal: true });
    call.background = background;
    return call.run(this.#state.solve(call));
  }

  /** Like `solve`, but it blocks. So only `onProgress` gets a chance to abort the signal. */
  solveSync(options?: WithModel): Result;
  solveSync(options: SolverCallOptions): ResultWithoutModel;
  solveSync(options: SolverCallOptions = {}): ResultWithoutModel {
    const call = this.#prepare("solveSync", options);
    return runToEnd(this.#state.solve(call), call.deadline);
  }

  /** Whether the literal is true in the model of the last solve. A variable that the model lacks is false. */
  value(literal: number): boolean {
    this.#requireIdle("value");
    return this.#state.value(literal);
  }

  /**
   * Unit propagation from the assumptions, over the clauses as they were added. The checker confirms a conflict and
   * each implied literal, but not that none is missing. It blocks.
   */
  propagate(assumptions: Literals = []): Propagation {
    this.#requireIdle("propagate");
    return this.#state.propagate(assumptions);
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
  minimize(
    objectives: unknown,
    options: MinimizeOptions | MinimizeOptions<number[]> = {},
  ): Promise<Optimum<Cost>> {
    return this.minimizeStated(objectives, options as MinimizeOptions<Cost>);
  }

  /** @internal The same, with the constraints as they were stated before they became clauses. */
  async minimizeStated(
    objectives: unknown,
    options: MinimizeOptions<Cost>,
    background: Pick<Background, "stated" | "count"> = {},
  ): Promise<Optimum<Cost>> {
    this.#state.hasModel = false;
    validate(options, minimizeRules());
    const { formula, session, keptProofs } = this.#state;
    const { result, keptProof } = await optimize(formula, objectives, session.settings, options, {
      ...background,
      onNamed: (literals) => this.#state.noteVariables(literals),
    });
    if (this.#keepsProofs) keptProofs.set(result, keptProof);
    return result;
  }

  /** The formula and the proof behind a result of this solver, however old. It needs `keepProofs`, and blocks. */
  certificate(result: Unsatisfiable | Optimum<Cost>, options: CertificateOptions = {}): Certificate {
    this.#requireIdle("certificate");
    validate(options, CERTIFICATE);
    if (!this.#keepsProofs) throw new ArgumentError(`certificate ${NEEDS_PROOFS}`);
    return this.#state.certificate(result, options);
  }

  #models(options: ModelsOptions, part: "chosen" | "whole"): AsyncGenerator<number[], ModelCount, void> {
    validate(options, MODELS);
    const { formula, declaredVariables, session } = this.#state;
    return listModels(
      formula,
      declaredVariables,
      session.settings,
      options,
      (model) => toArray(model[part]),
      (literals) => this.#state.noteVariables(literals),
    );
  }

  #prepare(method: string, options: SolverCallOptions): Call {
    this.#requireIdle(method);
    this.#state.hasModel = false;
    validate(options, CALL, SOLVER_CALL);
    if (options.clauseCore && !this.#keepsProofs) throw new OptionError("clauseCore", NEEDS_PROOFS);
    return new Call(options);
  }

  #requireIdle(method: string): void {
    if (this.#state.isSolving)
      throw new BusyError(`${method} was called during a solve: await that first, or abort it`);
  }
}
