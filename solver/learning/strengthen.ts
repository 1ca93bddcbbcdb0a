// On-the-fly strengthening. When a resolvent of conflict analysis is
// its reason less the pivot, it takes the place of that reason.
//
// The resolvents are proved while the trail still shows their derivation, and watched after the backjump, which
// unassigns their literals of the conflict level. So the analysis itself goes on undisturbed.

import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { variableOf } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";
import type { Statistics } from "../statistics.js";

/** Each replacement may search a long watch list, and all of a conflict's fall into one turn of the search. */
const MAX_PER_CONFLICT = 16;

export class OnTheFlyStrengthener {
  private readonly literals: IntStack = new IntStack();
  /** Each reason, followed by the clause that replaces it. */
  private readonly replacements: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly statistics: Statistics,
  ) {}

  /** `pivots` are the variables whose reasons the analysis of this conflict has subsumed. */
  derive(pivots: IntStack, conflict: i32, conflictLevel: i32): void {
    // Each resolvent follows from the one before, so no part of the analysis is cited twice.
    let premise = conflict;
    for (let index = 0; index < pivots.size && index < MAX_PER_CONFLICT; index++) {
      const reason = this.trail.reason(pivots.get(index));
      this.copyWithout(reason, pivots.get(index), conflictLevel);
      const id = this.proof.derive(this.literals, premise, Origin.selfSubsumed);
      premise = this.clauses.allocateShortened(this.literals, id, reason);
      this.replacements.push(reason);
      this.replacements.push(premise);
    }
  }

  /** To be called once the conflict level is undone. */
  replace(): void {
    while (this.replacements.size > 0) {
      this.watches.attach(this.replacements.pop());
      const reason = this.replacements.pop();
      this.statistics.strengthenedReasons++;
      this.statistics.ticks += this.watches.detach(reason);
      this.proof.delete(reason);
    }
  }

  /** Leaves out the root level too, and puts the conflict level first. */
  private copyWithout(reason: i32, pivot: i32, conflictLevel: i32): void {
    const literals = this.literals;
    let open = 0;
    literals.clear();
    for (let index = 0, size = this.clauses.size(reason); index < size; index++) {
      const literal = this.clauses.literal(reason, index);
      const level = this.trail.level(variableOf(literal));
      if (variableOf(literal) === pivot || level === 0) continue;
      literals.push(literal);
      if (level < conflictLevel) continue;
      literals.set(literals.size - 1, literals.get(open));
      literals.set(open++, literal);
    }
    if (ASSERTING) invariant(open >= 2, "both watches of a strengthened clause become unassigned");
  }
}
