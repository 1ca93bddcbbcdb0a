// A fast-check generator of trails with a conflict. It draws a plan of plain numbers, and every
// plan makes a valid trail, so a counterexample stays valid however the plan shrinks.

import fc from "fast-check";
import { renaming, rotated } from "./random.js";
import type { Clause, Entry } from "./trail.js";

/** A trail, and a clause that it makes false. As JSON it is a trail file for `qedsat explain`. */
export interface Conflict {
  readonly trail: readonly Entry[];
  readonly conflict: Clause;
}

export interface TrailShape {
  readonly rootUnits: number;
  readonly levels: number;
  /** Propagated literals for each decision. */
  readonly propagations: number;
  /** Some levels begin with a chain, of up to this many more literals. */
  readonly chain: number;
  /** Whether a literal may belong to a level below the latest decision's. The default is true. */
  readonly interleaved?: boolean;
}

/** At most 13 variables, so that truth tables are quick. */
export const SMALL_TRAILS: TrailShape = { rootUnits: 1, levels: 3, propagations: 3, chain: 0 };
export const MEDIUM_TRAILS: TrailShape = { rootUnits: 2, levels: 6, propagations: 7, chain: 10 };
export const LARGE_TRAILS: TrailShape = { rootUnits: 4, levels: 12, propagations: 30, chain: 60 };
/** Chains longer than the recursion limit of minimization in well-known solvers. */
export const DEEP_TRAILS: TrailShape = { rootUnits: 0, levels: 3, propagations: 2, chain: 1500 };

/**
 * A pick chooses a literal. An even one stays on the level, which makes diamonds; an odd one may
 * reach any level below. Its next bit says whether it counts from the latest literal or the first.
 */
type Picks = readonly number[];

interface Level {
  readonly chain: number;
  readonly propagations: readonly { readonly picks: Picks; readonly lateness: number }[];
}

interface Plan {
  readonly rootUnits: number;
  readonly levels: readonly Level[];
  readonly conflict: Picks;
  /** Seeds the variables' names and signs, and the order within reasons. */
  readonly naming: number;
}

export function arbitraryConflicts(shape: TrailShape = MEDIUM_TRAILS): fc.Arbitrary<Conflict> {
  const list = <Item>(item: fc.Arbitrary<Item>, minLength: number, maxLength: number): fc.Arbitrary<Item[]> =>
    fc.array(item, { minLength, maxLength, size: "max" });
  const pick = fc.nat(4 * shape.levels * shape.propagations);
  const { interleaved = true } = shape;
  const lateness = interleaved ? fc.constantFrom(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2) : fc.constant(0);
  const propagation = fc
    .tuple(list(pick, 1, 3), lateness)
    .map(([picks, late]) => ({ picks, lateness: late }));
  const chain = fc.oneof(
    { arbitrary: fc.constant(0), weight: 3 },
    { arbitrary: fc.nat(shape.chain), weight: 1 },
  );
  const level = fc
    .tuple(chain, list(propagation, 0, shape.propagations))
    .map(([length, propagations]) => ({ chain: length, propagations }));
  return fc
    .record({
      rootUnits: fc.nat(shape.rootUnits),
      levels: list(level, 1, shape.levels),
      conflict: list(pick, 1, 3 * shape.levels),
      naming: fc.nat(),
    })
    .map(follow);
}

function follow(plan: Plan): Conflict {
  // Variable n is the nth entry, and true, until the renaming at the end.
  const reasons: (Clause | undefined)[] = [];
  const levels: number[] = [];

  function assign(level: number, antecedents?: Clause): void {
    reasons.push(antecedents && [reasons.length + 1, ...antecedents]);
    levels.push(level);
  }

  /** The first pick always stays on the level, which makes it the highest in the clause. */
  function falseLiterals(level: number, picks: Picks, isConflict = false): Clause {
    const upTo = [...levels.keys()].filter((position) => levels[position] <= level);
    const on = upTo.filter((position) => levels[position] === level);
    const positions = picks.map((pick, index) => {
      // A conflict mostly reaches down, since its lower literals are what there is to minimize.
      const choices = index === 0 || pick % (isConflict ? 8 : 2) === 0 ? on : upTo;
      const distance = (pick >> 2) % choices.length;
      return choices[pick & 2 ? distance : choices.length - 1 - distance];
    });
    return [...new Set(positions)].map((position) => -(position + 1));
  }

  for (let unit = 0; unit < plan.rootUnits; unit++) assign(0, unit % 2 === 0 ? [] : [-unit]);
  for (const [index, { chain, propagations }] of plan.levels.entries()) {
    assign(index + 1);
    for (let link = 0; link < chain; link++) assign(index + 1, [-reasons.length]);
    for (const { picks, lateness } of propagations) {
      const level = Math.max(index + 1 - lateness, plan.rootUnits > 0 ? 0 : 1);
      assign(level, falseLiterals(level, picks));
    }
  }

  const rename = renaming(plan.naming, reasons.length);
  return {
    trail: reasons.map((reason, position) => ({
      literal: rename(position + 1),
      ...(reason && { reason: rotated(reason, plan.naming).map(rename) }),
    })),
    conflict: falseLiterals(plan.levels.length, plan.conflict, true).map(rename),
  };
}
