// Eager subsumption. Conflicts in a row often give nearly the same clause, so each learned clause is
// compared with the few before it, and those that it subsumes are deleted at once.

import type { IntStack } from "../../wasm/int-stack.js";
import type { Bytes, Ints } from "../../wasm/target.js";
import { fittedBytes, newBytes, newInts, toByte } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { LITERALS, NO_CLAUSE } from "../state/clauses.js";
import type { Collector } from "../state/collector.js";
import type { Proof } from "../state/proof.js";
import type { PerVariable, Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";
import type { Statistics } from "../statistics.js";

const RECENT_CLAUSES = 4;

export class EagerSubsumer implements PerVariable {
  /** The latest learned clauses that are still live, newest first. NO_CLAUSE fills the rest. */
  private readonly recent: Ints = newInts(RECENT_CLAUSES);
  /** A collection moves clauses, so `recent` holds only while the collector's count is this. */
  private collections: i32 = 0;
  private isInLearned: Bytes = newBytes(0);

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly collector: Collector,
    private readonly statistics: Statistics,
  ) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.isInLearned = fittedBytes(this.isInLearned, 2 * variables);
  }

  /** Takes the clause just learned, which is watched and has these literals. */
  subsumeWith(learned: i32, literals: IntStack): void {
    const recent = this.recent;
    if (this.collections !== this.collector.collections) recent.fill(NO_CLAUSE);
    this.collections = this.collector.collections;
    this.mark(literals, 1);
    let carried = learned;
    let kept = 0;
    for (let index = 0; index < RECENT_CLAUSES; index++) {
      const ref = recent[index];
      recent[index] = NO_CLAUSE;
      if (ref === NO_CLAUSE || this.clauses.isGarbage(ref)) continue;
      if (this.isSubsumed(ref, literals.size)) this.remove(ref);
      else {
        recent[kept++] = carried;
        carried = ref;
      }
    }
    if (kept < RECENT_CLAUSES) recent[kept] = carried;
    this.mark(literals, 0);
  }

  private mark(literals: IntStack, mark: i32): void {
    for (let index = 0; index < literals.size; index++) this.isInLearned[literals.get(index)] = toByte(mark);
  }

  /** A reason stays, and so does a clause that vivification has made irredundant. */
  private isSubsumed(ref: i32, size: i32): boolean {
    const clauses = this.clauses;
    const arena = clauses.words;
    let spare = clauses.size(ref) - size;
    if (spare <= 0) return false;
    for (let at = ref + LITERALS, end = clauses.next(ref); at < end; at++) {
      spare -= 1 - this.isInLearned[arena[at]];
      if (spare < 0) return false;
    }
    return (
      clauses.isLearned(ref) &&
      !this.trail.implies(ref, clauses.literal(ref, 0)) &&
      !this.trail.implies(ref, clauses.literal(ref, 1))
    );
  }

  private remove(ref: i32): void {
    this.statistics.eagerlySubsumedClauses++;
    this.statistics.ticks += this.watches.detach(ref);
    this.proof.delete(ref);
  }
}
