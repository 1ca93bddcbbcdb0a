// Colour refinement. It splits cells until literals of one colour lie in equally many clauses of each mix of colours, and
// have negations of one colour. A symmetry that keeps the colours before keeps them after.
//
// The largest part of a cell keeps its colour, and only clauses with a recoloured literal are visited (Hopcroft).
// Mixes are compared by their hashes. A collision can only hide a symmetry, since each one is tested on the clauses.

import { IntList } from "../../base/int-list.js";
import type { Task } from "../../base/task.js";
import { negated } from "../state/literal.js";
import type { Effort } from "./effort.js";
import { keyed, keyOf, literalOf, scrambled } from "./hash.js";
import type { Partition } from "./partition.js";
import type { Residual } from "./residual.js";

/** A round may visit the whole formula, so it pauses after so many of its literals. */
const LITERALS_BETWEEN_PAUSES = 64;

export class Refiner {
  /** By literal: the sum of what this round has seen of it, or 0 if nothing. */
  private readonly keys: Int32Array;
  private readonly touched = new IntList();
  /** By cell: how many of its literals are touched. They stand last. */
  private readonly touchedCounts: Int32Array;
  private readonly touchedCells = new IntList();
  /** By clause: the last round that has visited it. */
  private readonly visitedIn: Int32Array;
  private round = 0;
  private readonly entries: Float64Array;
  private readonly partSizes = new IntList();

  constructor(
    private readonly residual: Residual,
    private readonly effort: Effort,
  ) {
    this.keys = new Int32Array(residual.literalCount);
    this.touchedCounts = new Int32Array(residual.literalCount);
    this.entries = new Float64Array(residual.literalCount);
    this.visitedIn = new Int32Array(residual.clauses.count);
  }

  /** Returns a hash of the splits. It is the same for two partitions that a symmetry maps to each other. */
  *refine(partition: Partition): Task<number> {
    const { recoloured } = partition;
    let trace = 0;
    while (recoloured.size > 0 && !this.effort.isSpent) {
      this.round++;
      for (let first = 0; first < recoloured.size; first += LITERALS_BETWEEN_PAUSES) {
        this.visit(partition, first, Math.min(first + LITERALS_BETWEEN_PAUSES, recoloured.size));
        if (this.effort.isPauseDue()) yield;
      }
      recoloured.size = 0;
      trace = scrambled(trace + this.splitTouched(partition));
    }
    return trace;
  }

  private visit({ recoloured, hashes }: Partition, first: number, last: number): void {
    const { visitedIn, round } = this;
    const { holders, firstHolders, clauses } = this.residual;
    const literals = clauses.literals.items;
    const starts = clauses.starts.items;
    let visits = 0;
    for (let next = first; next < last; next++) {
      const literal = recoloured.items[next];
      this.touch(negated(literal), ~hashes[literal]);
      for (let index = firstHolders[literal]; index < firstHolders[literal + 1]; index++) {
        const clause = holders[index];
        visits++;
        if (visitedIn[clause] === round) continue;
        visitedIn[clause] = round;
        const end = starts[clause + 1];
        let mix = 0;
        for (let at = starts[clause]; at < end; at++) mix = (mix + hashes[literals[at]]) | 0;
        mix = scrambled(mix);
        for (let at = starts[clause]; at < end; at++) this.touch(literals[at], mix);
        visits += 2 * (end - starts[clause]);
      }
    }
    this.effort.spent += visits;
  }

  /** A key that has been touched is odd. */
  private touch(literal: number, hash: number): void {
    const key = this.keys[literal];
    if (key === 0) this.touched.push(literal);
    this.keys[literal] = (key + (hash << 1)) | 1;
  }

  private splitTouched(partition: Partition): number {
    const { touched, touchedCounts, touchedCells, keys } = this;
    const { colours, starts, sizes } = partition;
    for (let index = 0; index < touched.size; index++) {
      const literal = touched.items[index];
      const colour = colours[literal];
      if (sizes[colour] === 1) continue;
      if (touchedCounts[colour] === 0) touchedCells.push(colour);
      partition.moveTo(literal, starts[colour] + sizes[colour] - ++touchedCounts[colour]);
    }
    let trace = 0;
    for (const colour of touchedCells.view().sort()) {
      trace = scrambled(trace + colour + this.split(partition, colour, touchedCounts[colour]));
      touchedCounts[colour] = 0;
    }
    for (let index = 0; index < touched.size; index++) keys[touched.items[index]] = 0;
    this.effort.spent += 8 * touched.size;
    touched.size = touchedCells.size = 0;
    return trace;
  }

  /** Splits the cell by the keys of its last members. Returns a hash of the parts. */
  private split(partition: Partition, colour: number, touchedCount: number): number {
    const { partSizes } = this;
    const untouched = partition.sizes[colour] - touchedCount;
    const first = partition.starts[colour] + untouched;
    partSizes.size = 0;
    if (untouched > 0) partSizes.push(untouched);
    const trace = this.sortByKeys(partition, first, first + touchedCount);
    const sizes = partSizes.items;
    let largest = 0;
    for (let part = 1; part < partSizes.size; part++) if (sizes[part] > sizes[largest]) largest = part;
    for (let part = 0; part < largest; part++) partition.splitFront(colour, sizes[part]);
    for (let part = partSizes.size - 1; part > largest; part--) partition.splitBack(colour, sizes[part]);
    return trace;
  }

  /** Notes the size of each part, and returns a hash of them. One key is mostly far ahead, and its literals need no sorting. */
  private sortByKeys(partition: Partition, first: number, end: number): number {
    const { keys, entries, partSizes } = this;
    const { members } = partition;
    const common = keyOf(keyed(keys[members[(first + end) >> 1]], 0));
    let rare = 0;
    for (let at = first; at < end; at++) {
      const entry = keyed(keys[members[at]], members[at]);
      if (keyOf(entry) !== common) entries[rare++] = entry;
    }
    if (rare > 1) entries.subarray(0, rare).sort();
    const commonSize = end - first - rare;
    let trace = Math.imul(common, commonSize);
    let isPastCommon = false;
    for (let index = 0; index < rare; index++) {
      const key = keyOf(entries[index]);
      if (key > common && !isPastCommon) partSizes.push(commonSize);
      isPastCommon = key > common;
      if (index === 0 || key !== keyOf(entries[index - 1])) partSizes.push(0);
      partSizes.items[partSizes.size - 1]++;
      partition.moveTo(literalOf(entries[index]), first + index + (isPastCommon ? commonSize : 0));
      trace = (trace + key) | 0;
    }
    if (!isPastCommon) partSizes.push(commonSize);
    return trace;
  }
}
