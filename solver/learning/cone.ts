// A clause's cone in the implication graph: the variables above the root level on which its values
// depend. Vivification and the analysis of failed assumptions both look for the decisions among them.

import { IntStack } from "../../wasm/int-stack.js";
import type { Bytes } from "../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { NO_CLAUSE } from "../state/clauses.js";
import { negated, variableOf } from "../state/literal.js";
import type { PerVariable, Trail } from "../state/trail.js";

export class Cone implements PerVariable {
  readonly members: IntStack = new IntStack();
  private isMember: Bytes = newBytes(0);

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
  ) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.isMember = fittedBytes(this.isMember, variables);
  }

  has(variable: i32): boolean {
    return this.isMember[variable] !== 0;
  }

  /** All of the clause's variables must be assigned. */
  trace(ref: i32): void {
    const members = this.members;
    while (members.size > 0) this.isMember[members.pop()] = 0;
    this.include(ref);
    for (let index = 0; index < members.size; index++) {
      const reason = this.trail.reason(members.get(index));
      if (reason !== NO_CLAUSE) this.include(reason);
    }
  }

  /** The conflAnalysis of Luo et al.: keeps the decisions behind `conflict`, and the literal that it implies. */
  keepDecisions(literals: IntStack, conflict: i32): void {
    const trail = this.trail;
    this.trace(conflict);
    let kept = 0;
    for (let index = 0; index < literals.size; index++) {
      const literal = literals.get(index);
      const variable = variableOf(literal);
      if (!this.has(variable)) continue;
      if (trail.reason(variable) === NO_CLAUSE || trail.implies(conflict, literal))
        literals.set(kept++, literal);
    }
    literals.resize(kept);
  }

  /** Appends the negations of the decisions behind the clause's values, lowest level first. */
  addNegatedDecisions(ref: i32, into: IntStack): void {
    const trail = this.trail;
    this.trace(ref);
    for (let level = 1; level <= trail.decisionLevel; level++) {
      const decision = trail.literals[trail.start(level)];
      if (this.has(variableOf(decision))) into.push(negated(decision));
    }
  }

  /** Whether a member's reason is a learned clause. */
  restsOnLearned(): boolean {
    for (let index = 0; index < this.members.size; index++) {
      const reason = this.trail.reason(this.members.get(index));
      if (reason !== NO_CLAUSE && this.clauses.isLearned(reason)) return true;
    }
    return false;
  }

  private include(ref: i32): void {
    for (let index = 0, size = this.clauses.size(ref); index < size; index++) {
      const variable = variableOf(this.clauses.literal(ref, index));
      if (ASSERTING) invariant(this.trail.isAssigned(variable), "a cone holds assigned variables");
      if (this.has(variable) || this.trail.level(variable) === 0) continue;
      this.isMember[variable] = 1;
      this.members.push(variable);
    }
  }
}
