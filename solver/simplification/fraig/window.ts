// The gates behind one or two variables, breadth first and up to a size, in a local solver. What is unsatisfiable in a
// window is so in the formula. A model counts only if the window reaches the circuit's inputs everywhere.

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import type { Clauses } from "../../state/clauses.js";
import { negated, positive, variableOf } from "../../state/literal.js";
import type { Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { LemmaLog } from "../sweep/lemma-log.js";
import { LocalSolver } from "../sweep/local-solver.js";
import type { Circuit } from "./circuit.js";
import { NO_GATE } from "./circuit.js";
import type { Simulation } from "./simulation.js";

export const OUTSIDE = -1;

export class Window {
  /** Whether it holds the whole cones. */
  isWhole: boolean = false;
  /** What all its uses have cost, and how many of them ended in a proof. */
  ticks: f64 = 0;
  proofs: f64 = 0;
  private openedAtTick: f64 = 0;
  private readonly solver: LocalSolver;
  /** By local number: the engine's variable. */
  private readonly variables: IntStack = new IntStack();
  /** The local literals that are true at the engine's root. Each query assumes them. */
  private readonly fixed: IntStack = new IntStack();
  private readonly literals: IntStack = new IntStack();

  /** `numbers` has the local number of each variable, or OUTSIDE. Windows share it, so only one is open at a time. */
  constructor(
    private readonly capacity: i32,
    private readonly maxConflicts: i32,
    private readonly numbers: IntStack,
    private readonly circuit: Circuit,
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly lemmas: LemmaLog,
    private readonly statistics: Statistics,
  ) {
    this.solver = new LocalSolver(capacity, lemmas, statistics);
  }

  open(first: i32, second: i32): void {
    if (ASSERTING) invariant(this.variables.size === 0, "the last window has been closed");
    this.openedAtTick = this.statistics.ticks;
    this.solver.clear();
    this.lemmas.clear();
    this.statistics.ticks += 8 + (this.capacity >> 3);
    this.isWhole = true;
    this.localLiteral(first);
    this.localLiteral(second);
    for (let next = 0; next < this.variables.size; next++) this.expand(this.variables.get(next));
  }

  /** Whether both literals can be true, as `LocalSolver.solve` answers. */
  test(first: i32, second: i32): i32 {
    const assumptions = this.literals;
    assumptions.clear();
    assumptions.pushAll(this.fixed);
    assumptions.push(this.localLiteral(first));
    assumptions.push(this.localLiteral(second));
    return this.solver.solve(assumptions, this.maxConflicts);
  }

  /** Hands the simulation the inputs of the model that the last test found. */
  exportModel(simulation: Simulation): void {
    for (let number = 0; number < this.variables.size; number++) {
      const variable = this.variables.get(number);
      if (this.circuit.gateOf(variable) === NO_GATE)
        simulation.setInput(variable, this.solver.isTrue(positive(number)));
    }
  }

  close(): void {
    while (this.variables.size > 0) this.numbers.set(this.variables.pop(), OUTSIDE);
    this.fixed.clear();
    this.lemmas.clear();
    this.ticks += this.statistics.ticks - this.openedAtTick;
  }

  private expand(variable: i32): void {
    const gates = this.circuit.gates;
    const gate = this.circuit.gateOf(variable);
    if (gate === NO_GATE || this.trail.isAssigned(variable)) return;
    let added = 0;
    for (let index = 0; index < gates.inputCount(gate); index++)
      if (this.numbers.get(variableOf(gates.input(gate, index))) === OUTSIDE) added++;
    if (this.variables.size + added > this.capacity) this.isWhole = false;
    else for (let index = 0; index < gates.clauseCount(gate); index++) this.take(gates.clause(gate, index));
  }

  private take(ref: i32): void {
    this.literals.clear();
    for (let index = 0, size = this.clauses.size(ref); index < size; index++)
      this.literals.push(this.localLiteral(this.clauses.literal(ref, index)));
    this.statistics.ticks += 3;
    this.solver.addClause(this.literals);
    this.lemmas.noteInput(ref);
  }

  private localLiteral(literal: i32): i32 {
    const variable = variableOf(literal);
    if (this.numbers.get(variable) === OUTSIDE) {
      const local = positive(this.solver.addVariable(variable + 1));
      this.numbers.set(variable, variableOf(local));
      this.variables.push(variable);
      if (this.trail.isAssigned(variable))
        this.fixed.push(this.trail.isTrue(positive(variable)) ? local : negated(local));
    }
    return positive(this.numbers.get(variable)) | (literal & 1);
  }
}
