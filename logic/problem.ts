import { Refusal } from "../api/index.js";
import type { Solver } from "../api/solver.js";
import { stoppedEarly, stopReason } from "../app/call.js";
import type { CertificateOptions, MinimizeOptions, SolverOptions } from "../app/options.js";
import type {
  Bounded,
  Certificate,
  Cost,
  Improvement,
  ModelCount,
  Optimum,
  Result,
  Unknown,
  Unsatisfiable,
} from "../app/types.js";
import { ArgumentError, BusyError, StoppedError } from "../base/errors.js";
import { shown } from "../base/shown.js";
import { runInTurns, runToEnd, unlessAborted } from "../base/task.js";
import { dimacsOf } from "./dimacs.js";
import type { Variable } from "./encoder.js";
import { Evaluator } from "./evaluate.js";
import type { Amount, Condition, Many } from "./expressions.js";
import { asFormula, asSum, Formula, ownerOf, Sum, wholeNumber } from "./expressions.js";
import { flat } from "./flat.js";
import { Loader } from "./loader.js";
import { and } from "./operators.js";
import type { SolverCall } from "./question.js";
import { Question } from "./question.js";
import type {
  Answer,
  AskOptions,
  Best,
  Explanation,
  ListOptions,
  OptimizeOptions,
  Solution,
} from "./results.js";
import { LIST, optimizeRules } from "./results.js";
import type { Statement } from "./rules.js";
import { Encoding } from "./rules.js";

/** Most calls are over by then, and need not pay for a linear program. */
const CONFLICTS_BEFORE_COUNTING = 500;

function requireName(name: unknown, of: string): void {
  if (typeof name !== "string")
    throw new ArgumentError(`the name of ${of} must be a string, not ${shown(name)}`);
}

/** Named variables and rules about them. It may grow between calls, and keeps what it has learned. */
export class Problem {
  readonly #statement: Statement = { variables: [], rules: [], evaluator: new Evaluator() };
  readonly #byName = new Map<string, Formula | Sum>();
  readonly #variableOf = new Map<unknown, Variable>();
  /** Only an explanation needs rules that can be switched off, which would slow all other calls. */
  readonly #plain = new Encoding(this.#statement, false);
  readonly #switchable = new Encoding(this.#statement, true);
  /** These keep what they learn. An optimum and a list add clauses of their own, so each gets a new solver. */
  readonly #solving: Loader;
  readonly #explaining: Loader;
  readonly #options: SolverOptions;
  readonly #refutations = new WeakMap<object, [Solver, Unsatisfiable | Optimum<Cost>]>();
  #isSolving = false;

  /** It takes the options of a `Solver`. */
  constructor(options: SolverOptions = {}) {
    this.#solving = new Loader(options);
    this.#explaining = new Loader(options);
    this.#options = { ...options };
  }

  /** The Boolean variable of this name, which is declared if it is new. */
  bool(name: string): Formula {
    requireName(name, "a variable");
    const known = this.#byName.get(name);
    if (known instanceof Formula) return known;
    if (known) throw new ArgumentError(`${shown(name)} is an integer already`);
    const variable = new Formula(this.#statement, "variable", [], undefined, name, this.#byName.size);
    return this.#declare(variable, variable);
  }

  /** The integer variable of this name, from `min` to `max` inclusive, which is declared if it is new. */
  int(name: string, min: number, max: number): Sum {
    requireName(name, "a variable");
    if (wholeNumber(min, "min") > wholeNumber(max, "max"))
      throw new ArgumentError(`${shown(name)} has no value from ${min} to ${max}`);
    const known = this.#byName.get(name);
    if (known instanceof Sum && known.min === min && known.max === max) return known;
    if (known)
      throw new ArgumentError(
        `${shown(name)} is ${known instanceof Sum ? `from ${known.min} to ${known.max}` : "Boolean"} already`,
      );
    const variable = { name, position: this.#byName.size, min, max };
    return this.#declare(variable, Sum.of(this.#statement, 0, variable));
  }

  /** Adds a rule for good. An explanation may blame it if it has a name, and rules of one name count as one. */
  require(conditions: Many<Condition>, name?: string): void {
    const formula = Array.isArray(conditions) ? and(conditions) : asFormula(conditions);
    if (name !== undefined) requireName(name, "a rule");
    ownerOf([{ owner: this.#statement }, formula]);
    const place = runToEnd(this.#statement.evaluator.addFormula(formula));
    this.#statement.rules.push({ formula, name, place });
  }

  /** Finds a solution, or proves that there is none. */
  async solve(options: AskOptions = {}): Promise<Answer> {
    this.#requireIdle("solve");
    const question = new Question(this.#statement, this.#plain, options);
    return this.#alone(async () => {
      const call = await question.prepare(this.#solving);
      if (!call) return this.#stopped(question);
      const { solver } = this.#solving;
      const { conflictLimit = Infinity } = call;
      if (!question.hasSums() || conflictLimit <= CONFLICTS_BEFORE_COUNTING)
        return this.#answer(question, solver, await solver.solve(call));
      const early = await solver.solve({ ...call, conflictLimit: CONFLICTS_BEFORE_COUNTING });
      if (early.status !== "unknown" || early.reason !== "conflict limit")
        return this.#answer(question, solver, early);
      const rest = await this.#withCounting(question, this.#solving);
      if (!rest) return { ...early, reason: stopReason(question.deadline) };
      const left = call.conflictLimit && call.conflictLimit - CONFLICTS_BEFORE_COUNTING;
      return this.#answer(
        question,
        rest.solver,
        await rest.solver.solve({ ...rest.call, conflictLimit: left }),
      );
    });
  }

  /** Like `solve`, but if there is no solution, it says why: with a minimal set of named rules. */
  async explain(options: AskOptions = {}): Promise<Explanation> {
    this.#requireIdle("explain");
    const question = new Question(this.#statement, this.#switchable, options);
    return this.#alone(async () => {
      if (!(await question.prepare(this.#explaining))) return this.#stopped(question);
      const selectors = [...this.#switchable.selectors];
      const all = selectors.map(([, selector]) => selector);
      const prepared = await this.#withCounting(question, this.#explaining, all);
      if (!prepared) return this.#stopped(question);
      const { solver, call, needed } = prepared;
      const assumptions = [...call.assumptions, ...needed];
      const result = await solver.solveMinimal({ ...call, assumptions }, call.assumptions);
      const answer = this.#answer(question, solver, result);
      if (answer.status !== "unsat" || result.status !== "unsat") return answer as Explanation;
      const core = new Set(result.core);
      const rules = selectors.filter(([, selector]) => core.has(selector)).map(([name]) => name);
      return Object.assign(answer, { rules, minimal: result.minimal === true });
    });
  }

  /** Finds a solution of the least cost. Of several amounts, each counts only between solutions that tie in those before it. */
  minimize(amount: Amount, options?: OptimizeOptions): Promise<Best>;
  minimize(amounts: readonly Amount[], options?: OptimizeOptions<number[]>): Promise<Best<number[]>>;
  async minimize(
    amounts: Many<Amount>,
    given: OptimizeOptions | OptimizeOptions<number[]> = {},
  ): Promise<Best<Cost>> {
    this.#requireIdle("minimize");
    const sums = (Array.isArray(amounts) ? amounts : [amounts]).map(asSum);
    if (sums.length === 0) throw new ArgumentError("minimize needs at least one amount");
    const question = new Question(this.#statement, this.#plain, given, optimizeRules(), sums);
    const { onSolution, onBound } = given as OptimizeOptions<Cost>;
    const loader = new Loader(this.#options);
    const call = await question.prepare(loader);
    if (!call) return this.#stopped(question);
    const { objectives } = question;
    const solutionOf = question.solutions();

    function bounded({ lowerBound }: Bounded<number[]>): Bounded<Cost> {
      const bounds = lowerBound.map((bound, index) => objectives[index].constant + bound);
      return { lowerBound: Array.isArray(amounts) ? bounds : bounds[0] };
    }

    function priced({
      model,
      cost: claimed,
      ...bound
    }: Improvement<number[]>): Solution & Bounded<Cost> & { cost: Cost } {
      const [solution, costs] = [solutionOf(model), question.totals(model)];
      if (costs.some((cost, index) => cost !== objectives[index].constant + claimed[index]))
        throw new Refusal("the solution does not cost what its encoding says");
      return { ...solution, cost: Array.isArray(amounts) ? costs : costs[0], ...bounded(bound) };
    }

    const { solver } = loader;
    const terms = objectives.map((objective) => objective.terms);
    const listening: MinimizeOptions<number[]> = {
      ...call,
      onModel: onSolution && ((better) => onSolution(priced(better))),
      onBound: onBound && ((bound) => onBound(bounded(bound))),
    };
    const result = (await solver.minimizeStated(terms, listening as MinimizeOptions<Cost>, {
      stated: question.stated(),
      count: () => question.count(),
    })) as Optimum<number[]>;
    if (result.status === "unsat") return this.#answer(question, solver, result) as Best<Cost>;
    const { model, cost, lowerBound = [], ...rest } = result;
    const best = {
      ...rest,
      ...(result.lowerBound && bounded({ lowerBound })),
      ...(model && cost && priced({ model, cost, lowerBound })),
    } as Best<Cost>;
    this.#refutations.set(best, [solver, result]);
    return best;
  }

  /** Lists each solution once. A list that ends is complete: a limit or a signal throws a StoppedError. */
  models(options: ListOptions = {}): AsyncGenerator<Solution, ModelCount, void> {
    this.#requireIdle("models");
    const chosen =
      options?.over === undefined
        ? undefined
        : [...new Set(flat<unknown>([options.over]))].map((each) => this.#declared(each));
    const question = new Question(this.#statement, this.#plain, options, LIST);
    return this.#listing(question, chosen ?? question.variables);
  }

  /** The clauses and the proof behind an "unsat", an optimum or a lower bound. It needs the option `keepProofs`. */
  certificate(result: Answer | Best<Cost>, options?: CertificateOptions): Certificate {
    const [solver, refutation] = this.#refutations.get(result) ?? [];
    if (solver && refutation) return solver.certificate(refutation, options);
    throw new ArgumentError(
      'certificate needs a result of this problem whose status is "unsat", or of its minimize, and not a copy',
    );
  }

  /** The rules as DIMACS, with a comment that gives each variable's name and literals. */
  toDimacs(): string {
    return dimacsOf(this.#statement);
  }

  async *#listing(
    question: Question,
    listed: readonly Variable[],
  ): AsyncGenerator<Solution, ModelCount, void> {
    const loader = new Loader(this.#options);
    const call = await question.prepare(loader);
    if (!call) throw new StoppedError(stopReason(question.deadline));
    const { encoder } = this.#plain;
    const over = listed.flatMap((variable) =>
      encoder.weightedLiterals(variable).map(([, literal]) => literal),
    );
    const models = loader.solver.wholeModels({ ...call, over });
    const solutionOf = question.solutions(listed);
    try {
      for (let next = await models.next(); ; next = await models.next()) {
        if (next.done) return next.value;
        yield solutionOf(next.value);
      }
    } finally {
      await models.return(undefined as never);
    }
  }

  /**
   * The solver to ask, unless the question is stopped. If counting refutes it, that is a new one, since a proof of a sum
   * needs the clauses as they were encoded.
   */
  async #withCounting(
    question: Question,
    usual: Loader,
    selectors: readonly number[] = [],
  ): Promise<{ solver: Solver; call: SolverCall; needed: readonly number[] } | undefined> {
    const { deadline } = question;
    const counted =
      this.#options.count === false
        ? undefined
        : await runInTurns(question.count(selectors), deadline).catch(unlessAborted(deadline));
    const loader = counted ? new Loader(this.#options) : usual;
    const call = await question.prepare(loader);
    if (call && counted) loader.solver.takeCounting(counted);
    return call && { solver: loader.solver, call, needed: counted?.needed ?? selectors };
  }

  #requireIdle(method: string): void {
    if (this.#isSolving)
      throw new BusyError(`${method} was called during a solve or an explain: await that first, or abort it`);
  }

  /** The problem is busy until the caller has awaited the result, however soon the solver has it. */
  async #alone<Outcome>(solve: () => Promise<Outcome>): Promise<Outcome> {
    this.#isSolving = true;
    try {
      return await solve();
    } finally {
      this.#isSolving = false;
    }
  }

  #declare<Handle extends Formula | Sum>(variable: Variable, handle: Handle): Handle {
    this.#statement.variables.push(variable);
    this.#byName.set(variable.name, handle);
    this.#variableOf.set(handle, variable);
    return handle;
  }

  #declared(handle: unknown): Variable {
    const variable = this.#variableOf.get(handle);
    if (variable) return variable;
    throw new ArgumentError("over must be an array of this problem's variables");
  }

  #stopped({ deadline }: Question): Unknown {
    return stoppedEarly(this.#options, deadline);
  }

  #answer(question: Question, solver: Solver, result: Result): Answer {
    if (result.status === "unknown") return result;
    const { certified, engine, statistics } = result;
    if (result.status === "sat")
      return { status: "sat", certified, ...question.solutions()(result.model), engine, statistics };
    const answer = { status: "unsat", certified, engine, statistics } as const;
    this.#refutations.set(answer, [solver, result]);
    return answer;
  }
}
