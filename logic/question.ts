// One call of a problem: its options in literals, and its models as solutions that have been evaluated.

import { Refusal } from "../api/index.js";
import type { Counted } from "../app/counting.js";
import { countingArgument } from "../app/counting.js";
import type { SearchLimits } from "../app/options.js";
import { SEARCH_LIMITS } from "../app/options.js";
import { Deadline } from "../base/deadline.js";
import { ArgumentError } from "../base/errors.js";
import type { Rules } from "../base/options.js";
import { validate } from "../base/options.js";
import type { Task } from "../base/task.js";
import { runInTurns, unlessAborted } from "../base/task.js";
import type { Encoded } from "../encode/circuit.js";
import type { Linear } from "../encode/stated.js";
import type { Objective, Variable } from "./encoder.js";
import { Evaluator } from "./evaluate.js";
import type { Sum } from "./expressions.js";
import { asFormula, Formula, ownerOf } from "./expressions.js";
import { flat } from "./flat.js";
import type { Loader } from "./loader.js";
import type { AskOptions, Solution } from "./results.js";
import { ASK } from "./results.js";
import type { Encoding, Statement } from "./rules.js";

export type SolverCall = SearchLimits & { assumptions: number[]; phases: number[] };

export class Question {
  readonly deadline: Deadline;
  readonly variables: readonly Variable[];
  /** One for each of the sums, once the question is encoded. */
  readonly objectives: Objective[] = [];
  private readonly limits: SearchLimits;
  private readonly endsAt: number;
  private readonly ruleCount: number;
  private readonly assumptions: number[] = [];
  private readonly phases: number[] = [];
  /** For what holds or counts in this call only. */
  private readonly evaluator = new Evaluator();
  private readonly assumedPlaces: number[] = [];
  private readonly sumPlaces: number[] = [];
  /** Gives all clauses up to the question's own, and so none of a later rule. */
  private readonly allEncoded: Task<Encoded>;
  private encoded: Encoded | undefined;

  /** It takes the statement as it is now. Bad options are refused before anything is encoded. */
  constructor(
    private readonly statement: Statement,
    private readonly encoding: Encoding,
    given: AskOptions,
    more: Rules = {},
    sums: readonly Sum[] = [],
  ) {
    validate(given, SEARCH_LIMITS, ASK, more);
    const { signal, timeLimit, conflictLimit, onProgress } = given;
    const [assumed, preferred] = (["assume", "prefer"] as const).map((key) => {
      const conditions = given[key] ?? [];
      if (!Array.isArray(conditions)) throw new ArgumentError(`${key} must be an array of conditions`);
      return flat<unknown>(conditions).map(asFormula);
    });
    ownerOf([{ owner: statement }, ...assumed, ...preferred, ...sums]);

    this.deadline = new Deadline(timeLimit, signal);
    this.endsAt = performance.now() + 1000 * (timeLimit ?? Infinity);
    this.limits = { signal, conflictLimit, onProgress };
    this.variables = [...statement.variables];
    this.ruleCount = statement.rules.length;
    // Two tasks, so that a stop among the rules leaves nothing of this question for the next to encode.
    encoding.update();
    this.allEncoded = encoding.queue.add(this.encodeOwn(assumed, preferred, sums));
  }

  /** Encodes the question and loads its clauses. Returns the options for the solver, unless it is stopped first. */
  async prepare(loader: Loader): Promise<SolverCall | undefined> {
    const { deadline, limits, assumptions, phases } = this;
    return runInTurns(this.loading(loader), deadline).then(
      () => ({
        ...limits,
        timeLimit: Math.max(0, this.endsAt - performance.now()) / 1000,
        assumptions,
        phases,
      }),
      unlessAborted(deadline),
    );
  }

  /** Once the question is encoded: whether any of its rules compares a sum. */
  hasSums(): boolean {
    return this.encoded?.hasSums === true;
  }

  /** Once the question is encoded: a contradictory sum of its rules, if it finds one. */
  count(selectors: readonly number[] = []): Task<Counted | undefined> {
    return countingArgument(this.encoded as Encoded, this.assumptions, selectors);
  }

  /** Returns the function that reads a model as a solution over these variables. */
  solutions(shown = this.variables): (model: readonly number[]) => Solution {
    // Copying an object is many times as fast as building one key by key.
    const blank: Record<string, boolean | number> = Object.fromEntries(
      shown.map(({ name }) => [name, false]),
    );
    return (model) => {
      const all = this.checkedValues(model);
      const [values, chosen] = [{ ...blank }, [] as string[]];
      for (const variable of shown) {
        const { name, position } = variable;
        if (!(variable instanceof Formula)) values[name] = all[position];
        else if (all[position] === 1) {
          values[name] = true;
          chosen.push(name);
        }
      }
      return { values, chosen };
    };
  }

  /** Once the question is encoded: its rules as linear constraints, if they all are. */
  stated(): Linear[] | undefined {
    const rules = this.statement.rules.slice(0, this.ruleCount).map(({ formula }) => formula);
    return this.encoding.encoder.statedOf(rules, this.variables, this.objectives[0]);
  }

  /** The values of the sums in a model. */
  totals(model: readonly number[]): number[] {
    const results = this.evaluator.evaluate(this.read(model));
    return this.sumPlaces.map((place) => results[place]);
  }

  private *loading(loader: Loader): Task<void> {
    this.encoded ??= yield* this.allEncoded;
    yield* loader.load(this.encoded.words);
  }

  private *encodeOwn(assumed: Formula[], preferred: Formula[], sums: readonly Sum[]): Task<Encoded> {
    const { encoder } = this.encoding;
    for (const formula of assumed) {
      this.assumptions.push(yield* encoder.literalOf(formula));
      this.assumedPlaces.push(yield* this.evaluator.addFormula(formula));
    }
    for (const formula of preferred) this.phases.push(yield* encoder.literalOf(formula));
    for (const sum of sums) {
      this.objectives.push(yield* encoder.objectiveOf(sum));
      this.sumPlaces.push(yield* this.evaluator.addSum(sum));
    }
    return encoder.circuit.snapshot();
  }

  private read(model: readonly number[]): number[] {
    return this.encoding.encoder.read(model, this.variables.length);
  }

  /** Throws a Refusal unless they are in range, and satisfy every rule and assumption. */
  private checkedValues(model: readonly number[]): number[] {
    const values = this.read(model);
    for (const variable of this.variables)
      if (!(variable instanceof Formula) && values[variable.position] > variable.max)
        throw new Refusal(`the solution puts ${variable.name} out of its range`);
    const { rules, evaluator } = this.statement;
    const results = evaluator.evaluate(values);
    for (let index = 0; index < this.ruleCount; index++)
      if (results[rules[index].place] !== 1)
        throw new Refusal(`the solution breaks rule ${rules[index].name ?? index + 1}`);
    const ownResults = this.evaluator.evaluate(values);
    if (this.assumedPlaces.some((place) => ownResults[place] !== 1))
      throw new Refusal("the solution breaks an assumption");
    return values;
  }
}
