// One call of a problem: its options in literals, and its models as solutions that have been evaluated.

import { Refusal } from "../api/index.js";
import type { Shape } from "../api/options.js";
import { LATER, SEARCH_LIMITS, validate } from "../api/options.js";
import type { SearchLimits } from "../api/types.js";
import { ArgumentError } from "../base/errors.js";
import type { Variable } from "./encoder.js";
import { Evaluator } from "./evaluate.js";
import type { Sum } from "./expressions.js";
import { asFormula, Formula, flat, ownerOf } from "./expressions.js";
import type { AskOptions, Solution } from "./results.js";
import type { Encoding, Statement } from "./rules.js";

export class Question {
  /** For the solver's call. */
  readonly options: SearchLimits & { assumptions: number[]; phases: number[] };
  readonly variables: readonly Variable[];
  private readonly ruleCount: number;
  /** For what holds in this call only. */
  private readonly evaluator = new Evaluator();
  private readonly assumed: readonly number[];
  private readonly read: (model: readonly number[]) => number[];

  /** It takes the statement as it is now. Bad options are refused before anything is encoded. */
  constructor(
    private readonly statement: Statement,
    encoding: Encoding,
    given: AskOptions,
    more: Shape = {},
  ) {
    validate(given, SEARCH_LIMITS, { assume: LATER, prefer: LATER }, more);
    const { signal, timeLimit, conflictLimit, onProgress } = given;
    const [assumed, preferred] = (["assume", "prefer"] as const).map((key) => {
      const conditions = given[key] ?? [];
      if (!Array.isArray(conditions)) throw new ArgumentError(`${key} must be an array of conditions`);
      return flat<unknown>(conditions).map(asFormula);
    });
    ownerOf([{ owner: statement }, ...assumed, ...preferred]);

    const startedAt = performance.now();
    const { encoder } = encoding.update();
    const [assumptions, phases] = [assumed, preferred].map((formulas) =>
      formulas.map((formula) => encoder.circuit.literal(encoder.wireOf(formula))),
    );
    const secondsLeft = timeLimit && Math.max(0, timeLimit - (performance.now() - startedAt) / 1000);
    this.options = { signal, timeLimit: secondsLeft, conflictLimit, onProgress, assumptions, phases };
    this.variables = [...statement.variables];
    this.ruleCount = statement.rules.length;
    this.assumed = assumed.map((formula) => this.evaluator.addFormula(formula));
    this.read = encoder.reader();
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

  /** Returns the function that gives the values of these sums in a model. */
  totals(sums: readonly Sum[]): (model: readonly number[]) => number[] {
    const evaluator = new Evaluator();
    const places = sums.map((sum) => evaluator.addSum(sum));
    return (model) => {
      const results = evaluator.evaluate(this.read(model));
      return places.map((place) => results[place]);
    };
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
    if (this.assumed.some((place) => ownResults[place] !== 1))
      throw new Refusal("the solution breaks an assumption");
    return values;
  }
}
