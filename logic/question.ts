// One call of a problem: its options in literals, and its models as solutions that have been evaluated.

import { Refusal } from "../api/index.js";
import type { Shape } from "../api/options.js";
import { LATER, SEARCH_LIMITS, validate } from "../api/options.js";
import type { SearchLimits } from "../api/types.js";
import { ArgumentError } from "../base/errors.js";
import type { Variable } from "./encoder.js";
import type { Values } from "./evaluate.js";
import { Evaluation } from "./evaluate.js";
import { asFormula, Formula, flat, ownerOf } from "./expressions.js";
import type { AskOptions, Solution } from "./results.js";
import type { Encoding, Rule, Statement } from "./rules.js";

export class Question {
  /** For the solver's call. */
  readonly options: SearchLimits & { assumptions: number[]; phases: number[] };
  readonly variables: readonly Variable[];
  private readonly rules: readonly Rule[];
  private readonly read: (model: readonly number[]) => Values;

  /** It takes the statement as it is now. Bad options are refused before anything is encoded. */
  constructor(
    statement: Statement,
    readonly encoding: Encoding,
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
    this.rules = [...statement.rules, ...assumed.map((formula) => ({ formula, name: undefined }))];
    this.read = encoder.reader(this.variables);
  }

  /** Throws a Refusal unless its values are in range and satisfy every rule. It lists only the `shown` variables. */
  solutionOf(model: readonly number[], shown = this.variables): Solution {
    const all = this.read(model);
    const evaluation = new Evaluation(all);
    const stray = this.variables.find(
      (variable) => !(variable instanceof Formula) && Number(all[variable.name]) > variable.max,
    );
    if (stray) throw new Refusal(`the solution puts ${stray.name} out of its range`);
    const broken = this.rules.findIndex(({ formula }) => !evaluation.holds(formula));
    if (broken >= 0) throw new Refusal(`the solution breaks rule ${this.rules[broken].name ?? broken + 1}`);
    const names = shown.map(({ name }) => name);
    const values =
      shown === this.variables ? all : Object.fromEntries(names.map((name) => [name, all[name]]));
    return { values, chosen: names.filter((name) => all[name] === true) };
  }
}
