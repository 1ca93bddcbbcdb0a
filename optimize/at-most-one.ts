// Finds sets of costly literals of which at most one can be false, as cliques in the graph of their binary cores.
// Two literals are such a core if the binary clauses lead from the negation of one to the other.

import { clausesOf } from "../base/clauses.js";
import type { Task } from "../base/task.js";
import type { SealedFormula } from "../checker/kernel/index.js";

const WORDS_PER_BATCH = 1 << 16;
/** The search from one literal follows at most so many implications beyond its own. */
const MAX_STEPS_PER_LITERAL = 2000;
/** Past so many in all, the remaining literals are left to the search for cores. */
const MAX_STEPS = 1 << 22;
const STEPS_BETWEEN_PAUSES = 1 << 15;

type Graph = Map<number, number[]>;

/** The sets are disjoint. `costly` has the heaviest first, and so has each set. */
export function* atMostOneSets(formula: SealedFormula, costly: readonly number[]): Task<number[][]> {
  const partners = yield* binaryCores(yield* implicationsOf(formula), costly);
  const ranks = new Map([...partners.keys()].map((literal, rank) => [literal, rank]));
  const byRank = (first: number, second: number): number =>
    (ranks.get(first) ?? 0) - (ranks.get(second) ?? 0);
  const sets: number[][] = [];
  for (const [first, own] of partners) {
    if (!ranks.has(first)) continue;
    const set = [first];
    let candidates = own.filter((literal) => ranks.has(literal)).sort(byRank);
    while (candidates.length > 0) {
      const shared = new Set(partners.get(candidates[0]));
      set.push(candidates[0]);
      candidates = candidates.filter((literal) => shared.has(literal));
      yield;
    }
    if (set.length < 2) continue;
    for (const literal of set) ranks.delete(literal);
    sets.push(set);
  }
  return sets;
}

/** By literal: those that a binary clause makes true if it is false. */
function* implicationsOf(formula: SealedFormula): Task<Graph> {
  const graph: Graph = new Map();
  const link = (from: number, to: number): unknown => graph.get(from)?.push(to) ?? graph.set(from, [to]);
  for (const words of formula.clauses(WORDS_PER_BATCH)) {
    for (const clause of clausesOf(words)) {
      if (clause.length !== 2) continue;
      link(clause[0], clause[1]);
      link(clause[1], clause[0]);
    }
    yield;
  }
  return graph;
}

/** By costly literal, in their order: the others that must be true if it is false. */
function* binaryCores(implications: Graph, costly: readonly number[]): Task<Graph> {
  const partners: Graph = new Map();
  // Only a literal of a binary clause can have a partner.
  const linked = costly.filter((literal) => implications.has(literal));
  yield;
  const isCostly = new Set(linked);
  let [steps, pauseAt] = [0, 0];
  for (const literal of linked) {
    if (steps > MAX_STEPS) break;
    const implied = new Set(implications.get(literal));
    steps += 1 + implied.size;
    const end = steps + MAX_STEPS_PER_LITERAL;
    for (const each of implied) {
      const next = implications.get(-each) ?? [];
      if (steps + next.length > end) break;
      steps += next.length;
      for (const other of next) implied.add(other);
    }
    const found = [...implied].filter((other) => other !== literal && isCostly.has(other));
    if (found.length > 0) partners.set(literal, found);
    if (steps < pauseAt) continue;
    pauseAt = steps + STEPS_BETWEEN_PAUSES;
    yield;
  }
  return partners;
}
