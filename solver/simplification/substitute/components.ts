// The strongly connected components of the graph of binary implications, by Tarjan's algorithm,
// one edge at a time. The literals of a component are equivalent.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, invariant, newInts, smaller } from "../../../wasm/target.js";
import { negated, variableOf } from "../../state/literal.js";
import type { Trail } from "../../state/trail.js";
import type { Watches } from "../../state/watches.js";

const UNSEEN = 0;
const FINISHED = 0x7fffffff;

export class Components {
  /** The component that the last `step` completed, if it has more than one literal. */
  readonly found: IntStack = new IntStack();
  /** By literal: UNSEEN, FINISHED, or the lowest position on `unfinished` that it reaches, counted from 1. */
  private lowest: Ints = newInts(0);
  private readonly unfinished: IntStack = new IntStack();
  /** The stack of the depth-first search. For each literal: its position on `unfinished`, and its next edge. */
  private readonly path: IntStack = new IntStack();
  private nextRoot: i32 = 0;

  constructor(
    private readonly watches: Watches,
    private readonly trail: Trail,
  ) {}

  begin(): void {
    if (ASSERTING)
      invariant(
        this.path.size === 0 && this.unfinished.size === 0,
        "the last search finished every component",
      );
    this.lowest = newInts(2 * this.trail.variables);
    this.nextRoot = 0;
  }

  end(): void {
    this.lowest = newInts(0);
  }

  isDone(): boolean {
    return this.path.size === 0 && this.nextRoot === 2 * this.trail.variables;
  }

  step(): void {
    const path = this.path;
    this.found.clear();
    if (path.size === 0) {
      this.visit(this.nextRoot++);
      return;
    }
    const position = path.get(path.size - 2);
    const edge = path.get(path.size - 1);
    const literal = this.unfinished.get(position - 1);
    if (ASSERTING) invariant(this.lowest[literal] <= position, "a literal on the path is unfinished");
    if (edge === this.watches.binaryCount(negated(literal))) {
      path.resize(path.size - 2);
      if (this.lowest[literal] === position) this.finish(position);
      return;
    }
    const implied = this.watches.blocker(negated(literal), edge);
    // An edge to an unseen literal is taken twice: to descend, and to learn what that one reaches.
    if (this.lowest[implied] === UNSEEN) this.visit(implied);
    else {
      this.lowest[literal] = smaller(this.lowest[literal], this.lowest[implied]);
      path.set(path.size - 1, edge + 1);
    }
  }

  private visit(literal: i32): void {
    if (this.lowest[literal] !== UNSEEN) return;
    this.lowest[literal] = FINISHED;
    if (this.trail.isAssigned(variableOf(literal)) || this.watches.binaryCount(negated(literal)) === 0)
      return;
    this.unfinished.push(literal);
    this.lowest[literal] = this.unfinished.size;
    this.path.push(this.unfinished.size);
    this.path.push(0);
  }

  private finish(position: i32): void {
    const isAlone = this.unfinished.size === position;
    while (this.unfinished.size >= position) {
      const literal = this.unfinished.pop();
      this.lowest[literal] = FINISHED;
      if (!isAlone) this.found.push(literal);
    }
  }
}
