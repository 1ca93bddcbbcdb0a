// Why a learned clause does not follow from the reasons and its premise.
//
// With the learned clause false, the reasons make some literals false and leave the others free. A path of free
// literals then leads from the premise to a decision. Flipping just those satisfies the premise and every reason.

import { falsifiedBy } from "./redundancy.js";
import type { Clause, Entry, Trail } from "./trail.js";

export interface Escape {
  /** The earliest literal of the deduced clause that had to stay. A later one may only have relied on it. */
  readonly dropped: number;
  /** From that literal to a decision. Each is in the reason of the one before, and none is in the learned clause. */
  readonly path: Clause;
  /** A value for each variable. It satisfies the premise and all reasons, and falsifies the learned clause. */
  readonly counterexample: Clause;
}

/** `deduced` is the premise, or the first-UIP clause of it. The learned clause must be unsound. */
export function escapeOf(trail: Trail, premise: Clause, deduced: Clause, learned: Clause): Escape {
  const falsified = falsifiedBy(trail, learned);
  const isFree = (literal: number): boolean => !falsified.has(literal);

  /** Breadth first. Maps each literal to the one whose reason led to it. */
  function search(start: Clause): Map<number, number | undefined> {
    const parents = new Map<number, number | undefined>(
      start.filter(isFree).map((literal) => [literal, undefined]),
    );
    for (const literal of parents.keys())
      for (const other of trail.antecedents(literal))
        if (isFree(other) && !parents.has(other)) parents.set(other, literal);
    return parents;
  }

  function pathTo(end: number, parents: ReadonlyMap<number, number | undefined>): number[] {
    const path: number[] = [];
    for (let literal: number | undefined = end; literal !== undefined; literal = parents.get(literal))
      path.push(literal);
    return path.reverse();
  }

  function pathToDecision(start: number): number[] {
    const parents = search([start]);
    return pathTo([...parents.keys()].find((literal) => trail.isDecision(literal)) as number, parents);
  }

  const fromPremise = search(premise);
  const [dropped] = trail.sorted(deduced.filter((literal) => fromPremise.has(literal)));
  const path = pathToDecision(dropped);
  // A literal that the trail makes true must be flipped as well.
  const satisfying = learned
    .filter((literal) => trail.isTrue(literal))
    .flatMap((literal) => pathToDecision(-literal));
  const flipped = new Set([...pathTo(dropped, fromPremise), ...path, ...satisfying]);
  const unassigned = new Set(learned.filter((literal) => !trail.isTrue(literal) && !trail.isFalse(literal)));
  const counterexample = [
    ...trail.entries.map(({ literal }) => (flipped.has(-literal) ? -literal : literal)),
    ...Array.from(unassigned, (literal) => -literal),
  ];
  return { dropped, path, counterexample };
}

/**
 * The few entries that show the escape: its path, and the learned literals that the path's reasons rest on, as
 * decisions. The reasons lose their other literals, and the result is a valid case that is unsound too.
 */
export function cutDown(
  trail: Trail,
  { dropped, path }: Escape,
  learned: Clause,
): { trail: Entry[]; clause: Clause; learned: Clause } {
  const onPath = new Set(path);
  const isLearned = new Set(learned);
  const kept = trail.sorted(
    path.flatMap((literal) => trail.antecedents(literal)).filter((other) => isLearned.has(other)),
  );
  const isKept = (literal: number): boolean => onPath.has(literal) || isLearned.has(literal);
  const entries = trail.sorted([...path, ...kept]).map((literal): Entry => {
    if (!onPath.has(literal) || trail.isDecision(literal)) return { literal: -literal };
    return { literal: -literal, reason: [-literal, ...trail.antecedents(literal).filter(isKept)] };
  });
  return { trail: entries, clause: trail.sorted([...kept, dropped]), learned: kept };
}
