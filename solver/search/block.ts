// Takes in a clause that the present model falsifies, as listing models does, without leaving the trail. The clause
// loses the literals that follow from its others, and the search goes on from the last level that it leaves intact.

import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import type { Bytes } from "../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { IRREDUNDANT, NO_CLAUSE } from "../state/clauses.js";
import { negated, variableOf } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";
import type { Decider } from "./decide.js";

export class Blocker {
  /** By variable: 1 if the clause's falsity gives it its value. */
  private isDetermined: Bytes = newBytes(0);
  private readonly clause: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly decider: Decider,
  ) {}

  /** The literals must be of distinct, active variables. */
  block(literals: IntStack, inputId: i32): void {
    if (ASSERTING) invariant(this.trail.falsifies(literals), "the model falsifies the clause that blocks it");
    const clause = this.clause;
    this.keepNeeded(literals);
    const input = this.clauses.allocate(literals, inputId, IRREDUNDANT);
    const id = this.proof.derive(clause, input, clause.size === 0 ? Origin.refutation : Origin.minimized);
    this.clauses.truncate(input);
    if (clause.size === 0) return;
    this.proof.forget(inputId, literals);
    if (clause.size > 1) this.keep(id);
    else {
      this.decider.backtrack(0);
      this.trail.assignUnit(clause.get(0), id);
    }
  }

  private keepNeeded(literals: IntStack): void {
    const trail = this.trail;
    this.isDetermined = fittedBytes(this.isDetermined, trail.variables);
    this.isDetermined.fill(0);
    this.clause.clear();
    for (let index = 0; index < literals.size; index++)
      this.isDetermined[variableOf(literals.get(index))] = 1;
    for (let position = 0; position < trail.size; position++) {
      const variable = variableOf(trail.literals[position]);
      if (trail.level(variable) === 0 || this.follows(variable)) this.isDetermined[variable] = 1;
      else if (this.isDetermined[variable] === 1) this.clause.push(negated(trail.literals[position]));
    }
  }

  private follows(variable: i32): boolean {
    const reason = this.trail.reason(variable);
    if (reason === NO_CLAUSE) return false;
    for (let index = 0; index < this.clauses.size(reason); index++) {
      const other = variableOf(this.clauses.literal(reason, index));
      if (other !== variable && this.isDetermined[other] === 0) return false;
    }
    return true;
  }

  private keep(id: i32): void {
    const trail = this.trail;
    const clause = this.clause;
    trail.raiseWatches(clause);
    const secondLevel = trail.level(variableOf(clause.get(1)));
    this.decider.backtrack(trail.level(variableOf(clause.get(0))) - 1);
    const ref = this.clauses.allocate(clause, id, IRREDUNDANT);
    this.watches.attach(ref);
    if (!trail.isFalse(clause.get(1))) return;
    trail.assign(clause.get(0), trail.decisionLevel, ref);
    trail.setLevel(variableOf(clause.get(0)), secondLevel);
  }
}
