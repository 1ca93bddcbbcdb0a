// Chooses which orbit to break next. Breaking one spends the symmetries that move its leader, so the choice matters.
//
// An orbit that fixes its leader comes first, and then the one whose leader implies the most. In a colouring, that picks
// the vertices of a large clique. The cells of colour refinement stand in for the orbits.

import type { Task } from "../../base/task.js";
import { negated } from "../state/literal.js";
import type { Effort } from "./effort.js";
import type { LiveClauses } from "./live-clauses.js";
import type { Partition } from "./partition.js";
import type { Residual } from "./residual.js";
import type { SymmetrySearch } from "./search.js";

const MAX_ROW_CANDIDATES = 1 << 10;

export interface Orbit {
  readonly leader: number;
  /** The literals that are to imply the leader. */
  readonly others: Int32Array;
  readonly isOwnNegation: boolean;
}

interface Candidate extends Orbit {
  readonly fixesLeader: boolean;
  readonly implied: number;
}

/** The best first. If a leader fails on the way, that fixes literals, and there are none. */
export function* rankedOrbits(
  cells: Partition,
  residual: Residual,
  live: LiveClauses,
  effort: Effort,
): Task<Orbit[]> {
  const clauseWithin = shortestClausesWithin(cells, residual);
  const candidates: Candidate[] = [];
  for (let colour = 0; colour < cells.count && !effort.isSpent; colour++) {
    const cell = cells.cell(colour);
    if (cell.length === 1 || !residual.hasVariableOf(cell[0])) continue;
    const isOwnNegation = cells.colours[negated(cell[0])] === colour;
    const members = isOwnNegation ? cell : (clauseWithin.get(colour) ?? cell);
    const implied = live.probe(members[0])?.length;
    if (implied === undefined) {
      yield* probeAll(cell, live, effort);
      return [];
    }
    candidates.push({
      leader: members[0],
      others: members.subarray(1),
      isOwnNegation,
      fixesLeader: isOwnNegation || members !== cell,
      implied,
    });
    if (effort.isPauseDue()) yield;
  }
  return candidates.sort(
    (one, other) =>
      Number(other.fixesLeader) - Number(one.fixesLeader) ||
      other.implied - one.implied ||
      other.others.length - one.others.length,
  );
}

/**
 * For a leader that a symmetry of so many moved literals flips. That would fix the leader alone. But once sparser
 * symmetries have sorted a row of interchangeable literals, the flip fixes its median, and so half of the row.
 */
export function* rowOrFlip(
  leader: number,
  others: Int32Array,
  flipSize: number,
  search: SymmetrySearch,
): Task<Int32Array> {
  const movedFor = new Map<number, Set<number>>();
  let sparsest = flipSize - 1;
  const denseCells = new Set<number>();
  for (const other of others) {
    if (movedFor.size === MAX_ROW_CANDIDATES) break;
    if (denseCells.has(search.cellBesideLeader(other))) continue;
    const moved = (yield* search.findTo(other))?.moved;
    if (!moved || moved.length > sparsest) denseCells.add(search.cellBesideLeader(other));
    else {
      if (moved.length < sparsest) movedFor.clear();
      sparsest = moved.length;
      movedFor.set(other, new Set(moved));
    }
  }
  // The swap of two literals of a row leaves the others of that row alone.
  const [first, ...rest] = movedFor.keys();
  const spares = (swapped: number, other: number): boolean => !movedFor.get(swapped)?.has(other);
  const beside = rest.filter((other) => spares(other, first));
  const row = beside.filter(
    (other) => 2 * beside.filter((each) => spares(other, each)).length >= beside.length - 1,
  );
  return first === undefined ? Int32Array.of(negated(leader)) : Int32Array.from([first, ...row]);
}

/** By colour: a clause whose literals all have it. */
function shortestClausesWithin({ colours }: Partition, { clauses }: Residual): Map<number, Int32Array> {
  const literals = clauses.literals.items;
  const found = new Map<number, Int32Array>();
  for (let clause = 0; clause < clauses.count; clause++) {
    const start = clauses.start(clause);
    const end = clauses.end(clause);
    const colour = colours[literals[start]];
    let at = start + 1;
    while (at < end && colours[literals[at]] === colour) at++;
    if (at === end && end - start < (found.get(colour)?.length ?? Number.POSITIVE_INFINITY))
      found.set(colour, literals.subarray(start, end));
  }
  return found;
}

/** Where one literal of a cell has failed, the others are likely to. */
function* probeAll(cell: Int32Array, live: LiveClauses, effort: Effort): Task<void> {
  for (const literal of cell) {
    if (live.isRefuted || effort.isSpent) return;
    if (live.values[literal] === 0) live.probe(literal);
    if (effort.isPauseDue()) yield;
  }
}
