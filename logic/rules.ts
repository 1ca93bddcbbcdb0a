// A problem's variables and rules, and their encoding as they grow.

import { Solver } from "../api/solver.js";
import type { SolverOptions } from "../api/types.js";
import type { Variable } from "./encoder.js";
import { Encoder } from "./encoder.js";
import type { Evaluator } from "./evaluate.js";
import type { Formula } from "./expressions.js";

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
  /** With selectors: for each name, the literal that switches its rules on. */
  readonly selectors = new Map<string, number>();
  private variables = 0;
  private rules = 0;
  private solver: Solver | undefined;

  constructor(
    private readonly statement: Statement,
    private readonly hasSelectors: boolean,
    private readonly options: SolverOptions = {},
  ) {}

  /** Encodes what is new. */
  update(): this {
    const { encoder, statement } = this;
    for (; this.variables < statement.variables.length; this.variables++)
      encoder.declare(statement.variables[this.variables]);
    for (; this.rules < statement.rules.length; this.rules++) {
      const { formula, name } = statement.rules[this.rules];
      encoder.circuit.require(
        encoder.wireOf(formula),
        this.hasSelectors && name !== undefined ? [-this.selectorOf(name)] : [],
      );
    }
    return this;
  }

  /** The solver, with every clause so far. */
  loaded(): Solver {
    const { circuit } = this.encoder;
    this.solver ??= new Solver(this.options);
    this.solver.addClauses(Int32Array.from(circuit.words));
    circuit.words = [];
    return this.solver;
  }

  private selectorOf(name: string): number {
    const { circuit } = this.encoder;
    const selector = this.selectors.get(name) ?? circuit.literal(circuit.input());
    this.selectors.set(name, selector);
    return selector;
  }
}
