// Fleury and Biere's Algorithms 3 and 4, and how they combine with minimization.

import { marks, minimizeLocally } from "./minimize.js";
import { falsifiedBy, follows, redundantLiterals } from "./redundancy.js";
import type { Clause, Trail } from "./trail.js";
import { without } from "./trail.js";

/** How a clause is shortened, in the words of `--minimize` and `--shrink`. */
export interface Method {
  readonly minimize: "none" | "local" | "recursive";
  readonly shrink: "none" | "all-uip" | "min-alluip";
}

/** The clause that a method makes of a conflicting one, in the order of assignment. Root literals always go. */
export function shorten(trail: Trail, conflicting: Clause, { minimize, shrink }: Method): Clause {
  const clause = trail.sorted(conflicting).filter((literal) => trail.level(literal) > 0);
  if (shrink === "all-uip") return shrinkAllUip(trail, clause, minimize);
  const minimized = minimizeOnly(trail, clause, minimize);
  return shrink === "min-alluip" ? shrinkMinAllUip(trail, minimized) : minimized;
}

function minimizeOnly(trail: Trail, clause: Clause, minimize: Method["minimize"]): Clause {
  if (minimize !== "recursive") return minimize === "local" ? minimizeLocally(trail, clause) : clause;
  const redundant = new Set(redundantLiterals(trail, clause));
  return clause.filter((literal) => !redundant.has(literal));
}

/** Algorithm 4. */
function shrinkAllUip(trail: Trail, deduced: Clause, minimize: Method["minimize"]): Clause {
  const finished: number[] = [];
  for (const level of trail.levelsOf(deduced)) {
    // Whatever has been in the clause counts as in it: the rest still implies it (Theorem 14).
    const known = (minimize === "recursive" ? falsifiedBy : marks)(trail, [...deduced, ...finished]);
    const isRemovable = (literal: number): boolean => minimize !== "none" && follows(trail, literal, known);
    const slice = trail.slice(deduced, level);
    const uip = findUip(trail, slice, (lower) => known.has(lower) || isRemovable(lower));
    for (const literal of uip ?? slice.filter((other) => !isRemovable(other))) finished.push(literal);
  }
  return trail.sorted(finished);
}

/** ShrinkingSlice: the slice's UIP, unless a lower literal that is not redundant stands in the way. */
function findUip(trail: Trail, start: Clause, isRedundant: (lower: number) => boolean): Clause | undefined {
  const level = trail.level(start[0]);
  let slice = start;
  while (slice.length > 1) {
    const last = slice[slice.length - 1];
    const antecedents = trail.antecedents(last);
    if (antecedents.some((other) => trail.level(other) < level && !isRedundant(other))) return undefined;
    slice = trail.sorted([...without(slice, last), ...trail.slice(antecedents, level)]);
  }
  return slice;
}

/** Algorithm 3, where a literal stays if its reason has a level that is new to the clause. */
function shrinkMinAllUip(trail: Trail, start: Clause): Clause {
  const levels = trail.levelsOf(start);
  let clause = start;
  for (const level of levels.toReversed()) {
    const stuck: number[] = [];
    const open = (): Clause => trail.slice(clause, level).filter((literal) => !stuck.includes(literal));
    for (let slice = open(); slice.length > 1; slice = open()) {
      const last = slice[slice.length - 1];
      const antecedents = trail.antecedents(last).filter((other) => trail.level(other) > 0);
      if (antecedents.some((other) => !levels.includes(trail.level(other)))) stuck.push(last);
      else clause = trail.sorted([...without(clause, last), ...antecedents]);
    }
  }
  return clause.length < start.length ? clause : start;
}
