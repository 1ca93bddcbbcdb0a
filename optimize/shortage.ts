// Looks for constraints of an encoded problem that add up to a contradiction, as demands do that exceed the supply. By
// Farkas' lemma there are some if the linear relaxation has no solution. What it finds is only a hint for a proof.

import type { Task } from "../base/task.js";
import { normalized } from "../checker/kernel/index.js";
import type { Encoded } from "../encode/circuit.js";
import type { Linear } from "../encode/stated.js";
import type { Row } from "./guarded-rows.js";
import { GuardedRows, unitRow } from "./guarded-rows.js";
import { LinearProgram } from "./linear-program.js";

export type Multiple = Row & { readonly multiplier: number };

export interface Shortage {
  readonly rows: readonly Multiple[];
  /** Those of the optional assumptions that it needs. */
  readonly needed: readonly number[];
}

/** About a second. */
const MAX_WORK = 1e9;
/** Larger multipliers would make the proof's diagrams too wide. */
const MAX_MULTIPLIER = 1000;

/** It makes do with as few of the `optional` assumptions as it can. */
export function* findShortage(
  encoded: Encoded,
  assumptions: readonly number[],
  optional: readonly number[],
): Task<Shortage | undefined> {
  const source = yield* GuardedRows.of(encoded);
  const everything = yield* source.propagate([...assumptions, ...optional]);
  if (!everything) return undefined;
  const rows = yield* source.under(everything);
  // A variable of its own switches each row off, so that one program serves for all sets of assumptions.
  const switchOf = (index: number): number => encoded.variables + 1 + index;
  const switchable = rows.map((row, index): Linear => {
    const canBeOff = optional.length > 0 && row.guard.length > 0;
    return canBeOff ? { terms: [...row.terms, [row.least, switchOf(index)]], least: row.least } : row;
  });
  const program = yield* LinearProgram.of(switchable, []);

  function* refute(chosen: readonly number[]): Task<Multiple[] | undefined> {
    const implied = (yield* source.propagate([...assumptions, ...chosen])) as Set<number>;
    const isOn = (index: number): boolean => rows[index].guard.every((literal) => implied.has(literal));
    program.assume([...implied, ...rows.map((_, index) => (isOn(index) ? -1 : 1) * switchOf(index))]);
    if ((yield* program.solve(program.work + MAX_WORK)) !== "infeasible") return undefined;
    const used = [...program.multipliers()].filter(([index]) => isOn(index));
    return yield* rounded(new Map(used.map(([index, multiplier]) => [rows[index], multiplier])), implied);
  }

  let found = yield* refute(optional);
  if (!found) return undefined;
  let needed = optional;
  /** Tries without all of them, and else without each half. */
  function* drop(some: readonly number[]): Task<void> {
    if (some.length === 0) return;
    const dropped = new Set(some);
    const rest = needed.filter((literal) => !dropped.has(literal));
    const without = yield* refute(rest);
    if (without) [found, needed] = [without, rest];
    else if (some.length > 1)
      for (const half of [some.slice(0, some.length >> 1), some.slice(some.length >> 1)]) yield* drop(half);
  }
  const guards = new Set(found.flatMap(({ guard }) => guard));
  yield* drop(optional.filter((literal) => !guards.has(literal)));
  for (const literal of needed) yield* drop([literal]);
  return { rows: found, needed };
}

/** The least whole multipliers in about these proportions whose sum is contradictory where the literals are true. */
function* rounded(
  multipliers: ReadonlyMap<Row, number>,
  implied: ReadonlySet<number>,
): Task<Multiple[] | undefined> {
  const largest = [...multipliers.values()].reduce((most, each) => Math.max(most, each), 0);
  for (let scale = 1; scale <= MAX_MULTIPLIER; scale += 1 + (scale >> 7)) {
    const rows = [...multipliers]
      .map(([row, multiplier]) => ({ ...row, multiplier: Math.round((scale * multiplier) / largest) }))
      .filter(({ multiplier }) => multiplier > 0);
    const { constant, weights } = normalized(
      rows.flatMap(({ terms, multiplier }) =>
        terms.map(([weight, literal]) => [multiplier * weight, literal] as const),
      ),
    );
    let slack = rows.reduce((left, { least, multiplier }) => left - multiplier * least, constant);
    for (const [literal, weight] of weights)
      if (implied.has(-literal)) rows.push({ ...unitRow(-literal), multiplier: weight });
      else slack += weight;
    if (slack < 0) return rows;
    yield;
  }
  return undefined;
}
