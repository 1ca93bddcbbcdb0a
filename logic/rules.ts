// A problem's variables and rules, and their encoding as they grow.

import type { Task } from "../base/task.js";
import type { Variable } from "./encoder.js";
import { Encoder } from "./encoder.js";
import type { Evaluator } from "./evaluate.js";
import type { Formula } from "./expressions.js";
import { WorkQueue } from "./work-queue.js";

export interface Rule {
  readonly formula: Formula;
  readonly name: string | undefined;
  /** Of its result in the statement's evaluator. */
  readonly place: number;
}

export interface Statement {
  readonly variables: Variable[];
  readonly rules: Rule[];
  readonly evaluator: Evaluator;
}

export class Encoding {
  readonly encoder = new Encoder();
  /** All work on the encoder goes through it, since calls may overlap, and may be stopped at any pause. */
  readonly queue = new WorkQueue();
  /** With selectors: for each name, the literal that switches its rules on. */
  readonly selectors = new Map<string, number>();
  private variables = 0;
  private rules = 0;

  constructor(
    private readonly statement: Statement,
    private readonly hasSelectors: boolean,
  ) {}

  /** Queues the encoding of the statement as it is now, and returns the wait for that. */
  update(): Task<void> {
    const { variables, rules } = this.statement;
    return this.queue.add(this.encodeUpTo(variables.length, rules.length));
  }

  private *encodeUpTo(variableCount: number, ruleCount: number): Task<void> {
    const { encoder, statement } = this;
    for (; this.variables < variableCount; this.variables++) {
      yield* encoder.declare(statement.variables[this.variables]);
      if (encoder.circuit.isPauseDue()) yield;
    }
    for (; this.rules < ruleCount; this.rules++) {
      const { formula, name } = statement.rules[this.rules];
      const wire = yield* encoder.wireOf(formula);
      const selector = this.hasSelectors && name !== undefined ? this.selectorOf(name) : undefined;
      yield* encoder.circuit.require(wire, selector);
    }
  }

  private selectorOf(name: string): number {
    const { circuit } = this.encoder;
    const selector = this.selectors.get(name) ?? circuit.variableOfInput(circuit.input());
    this.selectors.set(name, selector);
    return selector;
  }
}
