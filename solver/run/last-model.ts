// The model that a run last reported, kept so that the next one can be reported as its changes. A variable that the
// engine has fixed is looked at once more, and then never again: a model checker retires one in each call.

import { IntList } from "../../base/int-list.js";
import type { EngineHandle } from "../host/handle.js";
import type { Numbering } from "../host/numbering.js";
import { positive, variableOf } from "../state/literal.js";

export class LastModel {
  /** How many of the formula's variables it has. */
  variables = 0;
  /** By the engine's variable: 1 or -1, or 0 if no model has had it. */
  private values = new Int8Array(0);
  private isFixed = new Uint8Array(0);
  /** The engine's variables that may still change. Its extension variables are not among them. */
  private readonly open = new IntList();
  private readonly changes = new IntList();
  /** How many of the engine's fixed literals have been met. */
  private fixed = 0;

  constructor(private readonly numbering: Numbering) {}

  /** Whether it has a value for each variable that the run has met. */
  get isWhole(): boolean {
    return this.variables > 0 && this.variables === this.numbering.externals.size;
  }

  has(literal: number): boolean {
    return this.numbering.variableFor(Math.abs(literal)) >= 0;
  }

  /** A variable that the model lacks is false. */
  isTrue(literal: number): boolean {
    return this.values[this.numbering.variableFor(Math.abs(literal))] > 0 === literal > 0;
  }

  set(literal: number): void {
    this.values[this.numbering.variableFor(Math.abs(literal))] = Math.sign(literal);
  }

  /** The true literals, by ascending variable. The model must be whole. */
  literals(): Int32Array {
    const literals = this.numbering.ascending().slice();
    for (let at = 0; at < literals.length; at++) if (!this.isTrue(literals[at])) literals[at] *= -1;
    return literals;
  }

  /** Takes the engine's model. Returns the literals that have become true, lent until the next call. */
  update(engine: EngineHandle): Int32Array {
    this.takeNews(engine);
    const { values, isFixed, open, changes } = this;
    const [current, externals] = [engine.values(), engine.externalVariables()];
    changes.reserve(open.items.length);
    const [variables, literals] = [open.items, changes.items];
    let [kept, changed] = [0, 0];
    // Whether a value has changed cannot be predicted, so each is written, and only the counts tell whether it stays.
    for (let index = 0, count = open.size; index < count; index++) {
      const variable = variables[index];
      const value = current[positive(variable)];
      literals[changed] = Math.imul(value, externals[variable]);
      changed += -((value ^ values[variable]) & 0xff) >>> 31;
      values[variable] = value;
      variables[kept] = variable;
      kept += 1 - isFixed[variable];
    }
    open.size = kept;
    changes.size = changed;
    return changes.view();
  }

  /** Notes the variables that are new, and those that have been fixed. */
  private takeNews(engine: EngineHandle): void {
    const { externals } = this.numbering;
    const needed = engine.variables();
    if (needed > this.values.length) {
      const [values, isFixed] = [this.values, this.isFixed];
      this.values = new Int8Array(needed + values.length);
      this.values.set(values);
      this.isFixed = new Uint8Array(this.values.length);
      this.isFixed.set(isFixed);
    }
    if (this.variables === 0) this.open.reserve(externals.size);
    for (; this.variables < externals.size; this.variables++)
      this.open.push(this.numbering.variableFor(externals.items[this.variables]));
    const [assigned, fixed] = [engine.assigned(), engine.fixed()];
    for (; this.fixed < fixed; this.fixed++) this.isFixed[variableOf(assigned[this.fixed])] = 1;
  }
}
