// What the models of a neighbourhood have not yet ruled out: literals that were true in all of them, and classes of
// literals that agreed in all of them.

import { IntStack } from "../../../wasm/int-stack.js";
import { NO_LITERAL, negated, positive, variableOf } from "../../state/literal.js";
import type { LocalSolver } from "./local-solver.js";

/** Whose candidates are kept. Those of the centre, the local solver's first variable, take far fewer models. */
export enum Scope {
  Centre,
  Neighbourhood,
}

export class Partition {
  readonly constants: IntStack = new IntStack();
  /** Classes of two or more, each after a NO_LITERAL. Refining keeps the order, so the centre leads its class. */
  private classes: IntStack = new IntStack();
  private refined: IntStack = new IntStack();
  private scope: Scope = Scope.Centre;

  constructor(private readonly solver: LocalSolver) {}

  /** Starts from the solver's model. */
  begin(scope: Scope): void {
    this.scope = scope;
    this.constants.clear();
    this.classes.clear();
    this.classes.push(NO_LITERAL);
    for (let variable = 0; variable < this.solver.variables; variable++) {
      const literal = this.solver.isTrue(positive(variable))
        ? positive(variable)
        : negated(positive(variable));
      if (variable === 0 || scope === Scope.Neighbourhood) this.constants.push(literal);
      this.classes.push(literal);
    }
  }

  hasPair(): boolean {
    return this.classes.size > 2;
  }

  /** With `second`, the pair to test next: two literals of the last class. */
  first(): i32 {
    return this.classes.get(this.scope === Scope.Centre ? 1 : this.classes.size - 2);
  }

  second(): i32 {
    return this.classes.get(this.classes.size - 1);
  }

  dropSecond(): void {
    const classes = this.classes;
    classes.pop();
    if (classes.get(classes.size - 2) === NO_LITERAL) classes.resize(classes.size - 2);
  }

  /** Takes in the solver's model. Returns how many literals it has read. */
  refine(): i32 {
    const constants = this.constants;
    const classes = this.classes;
    const read = constants.size + classes.size;
    let kept = 0;
    for (let index = 0; index < constants.size; index++)
      if (this.solver.isTrue(constants.get(index))) constants.set(kept++, constants.get(index));
    constants.resize(kept);
    this.refined.clear();
    for (let start = 1; start < classes.size; ) {
      this.keepClass(start, true);
      start = this.keepClass(start, false) + 1;
    }
    this.classes = this.refined;
    this.refined = classes;
    return read;
  }

  /** Keeps the literals of the class at `start` that have this value. Returns where the class ends. */
  private keepClass(start: i32, value: boolean): i32 {
    const classes = this.classes;
    const refined = this.refined;
    const size = refined.size;
    refined.push(NO_LITERAL);
    let at = start;
    for (; at < classes.size && classes.get(at) !== NO_LITERAL; at++)
      if (this.solver.isTrue(classes.get(at)) === value) refined.push(classes.get(at));
    const members = refined.size - size - 1;
    if (members < 2 || (this.scope === Scope.Centre && variableOf(refined.get(size + 1)) !== 0))
      refined.resize(size);
    return at;
  }
}
