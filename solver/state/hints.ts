// The one routine that makes LRAT hints. It keeps proof code out of every technique that
// reasons along the trail: learning, minimization, shrinking, vivification, root units.

import { IntStack } from "../../wasm/int-stack.js";
import type { Ints } from "../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts } from "../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { LITERALS, NO_CLAUSE } from "./clauses.js";
import { variableOf } from "./literal.js";
import type { PerVariable, Trail } from "./trail.js";

const MAX_WALKS = 0x7fffffff;

/** What conflict analysis has resolved. With it, the hints need not walk that part of the graph again. */
export class ResolutionChain {
  /** The conflict's id, and then those of the reasons, last assigned first. */
  readonly ids: IntStack = new IntStack();
  /** The literals that were not resolved away: the deduced clause's, and those of the root level. */
  readonly leaves: IntStack = new IntStack();
}

export class Hints implements PerVariable {
  readonly ids: IntStack = new IntStack();
  /** By variable: the last walk that visited it. */
  private visitedIn: Ints = newInts(0);
  private walks: i32 = 0;
  /** The stack of the depth-first walk: clauses, each with the offset of its next literal. */
  private readonly path: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
  ) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.visitedIn = fittedInts(this.visitedIn, variables);
  }

  clear(): void {
    this.visitedIn.fill(0);
    this.walks = 0;
  }

  /**
   * Lists the clauses that propagate from the negated `lemma` to `conflict`: reasons in
   * post-order, down to the lemma's own variables. So each is unit when its turn comes.
   */
  collect(lemma: IntStack, conflict: i32): void {
    this.begin(lemma);
    this.cite(conflict);
  }

  /** The same for a lemma that analysis began. Only the leaves that have since left the clause need a walk. */
  collectAlong(lemma: IntStack, chain: ResolutionChain): void {
    const trail = this.trail;
    const visitedIn = this.visitedIn;
    const ids = this.ids;
    const walk = this.begin(lemma);
    for (let index = 0; index < chain.leaves.size; index++) {
      const variable = variableOf(chain.leaves.get(index));
      if (visitedIn[variable] === walk) continue;
      visitedIn[variable] = walk;
      if (trail.level(variable) === 0) ids.push(trail.unitId(variable));
      else this.cite(trail.reason(variable));
    }
    for (let index = chain.ids.size - 1; index >= 0; index--) ids.push(chain.ids.get(index));
  }

  private begin(lemma: IntStack): i32 {
    const visitedIn = this.visitedIn;
    if (this.walks === MAX_WALKS) this.clear();
    const walk = ++this.walks;
    this.ids.clear();
    for (let index = 0; index < lemma.size; index++) visitedIn[variableOf(lemma.get(index))] = walk;
    return walk;
  }

  /** Appends the clause, after all that it depends on and that the walk has not yet visited. */
  private cite(start: i32): void {
    const clauses = this.clauses;
    const trail = this.trail;
    const arena = clauses.words;
    const visitedIn = this.visitedIn;
    const path = this.path;
    const ids = this.ids;
    const walk = this.walks;
    if (ASSERTING) invariant(path.size === 0, "the previous walk has ended");
    let ref = start;
    let at = ref + LITERALS;
    while (true) {
      if (ASSERTING) invariant(ref !== NO_CLAUSE, "the lemma cuts every decision off from the conflict");
      const end = clauses.next(ref);
      for (; at < end; at++) if (visitedIn[variableOf(arena[at])] !== walk) break;
      if (at === end) {
        ids.push(clauses.id(ref));
        if (ASSERTING) invariant(!clauses.isGarbage(ref), "hints cite live clauses");
        if (path.size === 0) return;
        at = path.pop();
        ref = path.pop();
        continue;
      }
      const variable = variableOf(arena[at++]);
      visitedIn[variable] = walk;
      if (ASSERTING) invariant(trail.isAssigned(variable), "hints follow assigned variables");
      if (trail.level(variable) === 0) {
        ids.push(trail.unitId(variable));
        continue;
      }
      path.push(ref);
      path.push(at);
      ref = trail.reason(variable);
      at = ref + LITERALS;
    }
  }
}
