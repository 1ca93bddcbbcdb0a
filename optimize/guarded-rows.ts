// Reads an encoded problem as linear constraints: its sums, the clauses outside their circuits, and the cliques among
// the binary ones. Assumptions are propagated along those clauses, and what a row takes from that is its guard.

import { clausesOf } from "../base/clauses.js";
import type { Task } from "../base/task.js";
import type { Encoded } from "../encode/circuit.js";
import type { Guarded, Reason } from "../solver/stated/summands.js";

/** A sum has no reason until it is restated, but its index among the encoded ones. */
export interface Row extends Guarded {
  readonly reason: Reason | number;
}

interface Clause {
  readonly id: number;
  readonly literals: readonly number[];
}

const STEPS_BETWEEN_PAUSES = 1 << 12;
/** A clique's proof cites each of its pairs. */
const MAX_CLIQUE = 256;
const CLIQUE_TESTS_PER_CLAUSE = 200;

const hasDistinctVariables = (literals: readonly number[]): boolean =>
  new Set(literals.map(Math.abs)).size === literals.length;

const unweighted = (literals: readonly number[]): Guarded["terms"] => literals.map((literal) => [1, literal]);

export const unitRow = (literal: number): Row => ({
  terms: [[1, literal]],
  least: 1,
  guard: [literal],
  reason: { kind: "guard" },
});

export class GuardedRows {
  private readonly clauses: Clause[] = [];
  private readonly occurrences = new Map<number, Clause[]>();

  private constructor(private readonly encoded: Encoded) {}

  static *of(encoded: Encoded): Task<GuardedRows> {
    const rows = new GuardedRows(encoded);
    let id = 0;
    for (const words of clausesOf(encoded.words)) {
      if (++id % STEPS_BETWEEN_PAUSES === 0) yield;
      if (words.some((literal) => encoded.isInner(Math.abs(literal)))) continue;
      const clause = { id, literals: [...words] };
      if (!hasDistinctVariables(clause.literals)) continue;
      rows.clauses.push(clause);
      for (const literal of words)
        if (!rows.occurrences.get(literal)?.push(clause)) rows.occurrences.set(literal, [clause]);
    }
    return rows;
  }

  /** The literals that unit propagation makes true, or undefined for a conflict. */
  *propagate(assumptions: readonly number[]): Task<Set<number> | undefined> {
    const units = this.clauses.flatMap(({ literals }) => (literals.length === 1 ? literals : []));
    const implied = new Set([...assumptions, ...units]);
    let steps = 0;
    for (const literal of implied) {
      if (implied.has(-literal)) return undefined;
      for (const { literals } of this.occurrences.get(-literal) ?? []) {
        if (++steps % STEPS_BETWEEN_PAUSES === 0) yield;
        const first = literals.findIndex((other) => !implied.has(-other));
        if (first < 0) return undefined;
        if (first === literals.findLastIndex((other) => !implied.has(-other))) implied.add(literals[first]);
      }
    }
    return implied;
  }

  /** Those whose guards are among the literals that `propagate` has given. */
  *under(implied: ReadonlySet<number>): Task<Row[]> {
    const rows: Row[] = [];
    for (const [index, { terms, least, premise }] of this.encoded.sums().entries())
      if (
        (premise === 0 || implied.has(premise)) &&
        hasDistinctVariables(terms.map(([, literal]) => literal))
      )
        rows.push({ terms, least, guard: premise === 0 ? [] : [premise], reason: index });
    const partners = new Map<number, Map<number, Pair>>();
    for (const [index, { id, literals }] of this.clauses.entries()) {
      if ((index + 1) % STEPS_BETWEEN_PAUSES === 0) yield;
      if (literals.some((literal) => implied.has(literal))) continue;
      const open = literals.filter((literal) => !implied.has(-literal));
      const guard = literals.flatMap((literal) => (implied.has(-literal) ? -literal : []));
      rows.push({ terms: unweighted(open), least: 1, guard, reason: { kind: "clause", id } });
      const pair = { id, guard, isCovered: false };
      for (const [at, literal] of open.length === 2 ? open.entries() : [])
        partners.set(literal, (partners.get(literal) ?? new Map()).set(open[1 - at], pair));
    }
    return rows.concat(yield* cliquesOf(partners, CLIQUE_TESTS_PER_CLAUSE * this.clauses.length));
  }
}

/** A clause with two open literals. */
interface Pair {
  readonly id: number;
  readonly guard: readonly number[];
  isCovered: boolean;
}

/** Grows each pair that is in no clique yet, greedily. */
function* cliquesOf(partners: Map<number, Map<number, Pair>>, mostTests: number): Task<Row[]> {
  const rows: Row[] = [];
  const pairOf = (first: number, second: number): Pair => partners.get(first)?.get(second) as Pair;
  let tests = 0;
  for (const [first, others] of partners)
    for (const [second, { isCovered }] of others) {
      if (isCovered || tests > mostTests) continue;
      const clique = [first, second];
      for (const other of others.keys())
        if (clique.length < MAX_CLIQUE && clique.every((member) => pairOf(member, other))) clique.push(other);
      const pairs = clique.flatMap((member, at) => clique.slice(0, at).map((other) => pairOf(member, other)));
      for (const pair of pairs) pair.isCovered = true;
      if (clique.length > 2 && hasDistinctVariables(clique))
        rows.push({
          terms: unweighted(clique),
          least: clique.length - 1,
          guard: [...new Set(pairs.flatMap(({ guard }) => guard))],
          reason: { kind: "clique", idOf: (one, other) => pairOf(one, other).id },
        });
      const before = tests;
      tests += others.size + pairs.length;
      if (Math.floor(before / STEPS_BETWEEN_PAUSES) < Math.floor(tests / STEPS_BETWEEN_PAUSES)) yield;
    }
  return rows;
}
