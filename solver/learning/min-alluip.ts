// Feng and Bacchus's min-alluip, as Algorithm 3 of Fleury and Biere.
//
// Slices are resolved toward their UIPs from the highest level down. A reason's lower literals
// join the clause if it has their levels already, so the glue stays but the size may grow; the
// result counts only if it is shorter.

import { IntStack } from "../../wasm/int-stack.js";
import type { Ints } from "../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { negated, variableOf } from "../state/literal.js";
import type { Trail } from "../state/trail.js";
import type { Frontier } from "./frontier.js";
import type { Slices } from "./slices.js";

const END_OF_LIST = 0;

export class MinAllUip {
  private readonly result: IntStack = new IntStack();
  /** Linked lists of the variables that have joined each level. A node is a variable, then a link. */
  private readonly nodes: IntStack = new IntStack();
  /** By level: the offset of the first node's link. */
  private heads: Ints = newInts(0);

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly slices: Slices,
    private readonly frontier: Frontier,
  ) {}

  /** `slices` must hold the clause. Only the clause is changed, and it stays highest level first. */
  shrink(clause: IntStack): void {
    // Allocated on first use, since most runs never get here.
    this.heads = fittedInts(this.heads, this.trail.variables + 1);
    this.result.clear();
    this.nodes.clear();
    for (let rank = this.slices.glue - 1; rank >= 0; rank--) this.shrinkSlice(this.slices.level(rank));
    if (this.result.size >= clause.size) return;
    clause.clear();
    clause.pushAll(this.result);
  }

  private shrinkSlice(level: i32): void {
    const frontier = this.frontier;
    frontier.open(level);
    for (let link = this.heads[level]; link !== END_OF_LIST; link = this.nodes.get(link)) {
      frontier.addInitial(this.nodes.get(link - 1));
    }
    this.heads[level] = END_OF_LIST;

    while (!frontier.isEmpty()) {
      const last = frontier.takeLast();
      const reason = this.trail.reason(variableOf(last));
      if (frontier.isEmpty() || this.bringsNewLevel(reason)) this.result.push(negated(last));
      else this.resolve(reason, level);
    }
  }

  private bringsNewLevel(reason: i32): boolean {
    for (let index = 0; index < this.clauses.size(reason); index++) {
      const level = this.trail.level(variableOf(this.clauses.literal(reason, index)));
      if (level > 0 && this.slices.size(level) === 0) return true;
    }
    return false;
  }

  private resolve(reason: i32, sliceLevel: i32): void {
    for (let index = 0; index < this.clauses.size(reason); index++) {
      const variable = variableOf(this.clauses.literal(reason, index));
      const level = this.trail.level(variable);
      if (ASSERTING) invariant(level <= sliceLevel, "a reason adds nothing to a finished slice");
      if (level === sliceLevel) this.frontier.reach(variable);
      else if (level > 0) {
        this.nodes.push(variable);
        this.nodes.push(this.heads[level]);
        this.heads[level] = this.nodes.size - 1;
      }
    }
  }
}
