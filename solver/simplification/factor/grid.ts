// Finds a grid of clauses: m factors and n quotients, with the clause (factor ∨ quotient) for every pair.
// A factor is a literal, and a quotient is the rest of a clause.
//
// The clauses of the first factor give the rows. One scan then finds all their cells: the clauses with the same
// quotient and another literal. From there on it only counts. The literal with cells in the most rows becomes the
// next factor, the rows that lack it drop out, and the grid is cut where it saved the most clauses.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Bytes, Ints } from "../../../wasm/target.js";
import {
  ASSERTING,
  fittedBytes,
  fittedInts,
  invariant,
  newBytes,
  newInts,
  toByte,
} from "../../../wasm/target.js";
import type { Clauses } from "../../state/clauses.js";
import { LITERALS } from "../../state/clauses.js";
import { NO_LITERAL } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { PerVariable } from "../../state/trail.js";
import { LINE_SHIFT } from "../../state/watches.js";
import type { Statistics } from "../../statistics.js";
import type { Occurrences } from "../occurrences.js";
import { signatureBit } from "../occurrences.js";

const MAX_CLAUSE_SIZE = 5;
/** One search is one step, so it takes no further row after this many ticks. */
const MAX_TICKS: f64 = 200000;
/** Ends a list of cells. No cell has this index. */
const NO_CELL = 0;

export class GridFinder implements PerVariable {
  /** The best grid that `find` met. */
  readonly factors: IntStack = new IntStack();
  /** Its clauses: row after row, each in the order of the factors. */
  readonly grid: IntStack = new IntStack();

  // By row: its clause with the first factor, its first cell, and how many factors it has stayed for.
  private readonly rows: IntStack = new IntStack();
  private readonly firstCells: IntStack = new IntStack();
  private readonly depths: IntStack = new IntStack();
  private readonly liveRows: IntStack = new IntStack();
  // By cell: its clause, the literal that is not in the quotient, its row, and that literal's previous cell.
  private readonly cellClauses: IntStack = new IntStack();
  private readonly cellLiterals: IntStack = new IntStack();
  private readonly cellRows: IntStack = new IntStack();
  private readonly previousCells: IntStack = new IntStack();
  /** The literals that have a cell. */
  private readonly columns: IntStack = new IntStack();
  // By literal: its latest cell, and how many of its cells are in live rows.
  private latestCells: Ints = newInts(0);
  private counts: Ints = newInts(0);
  private inQuotient: Bytes = newBytes(0);

  constructor(
    private readonly clauses: Clauses,
    private readonly proof: Proof,
    private readonly occurrences: Occurrences,
    private readonly statistics: Statistics,
  ) {}

  grow(variables: i32): void {
    this.latestCells = fittedInts(this.latestCells, 2 * variables);
    this.counts = fittedInts(this.counts, 2 * variables);
    this.inQuotient = fittedBytes(this.inQuotient, 2 * variables);
  }

  /** Returns whether a grid with this first factor saves more than `bound` clauses. */
  find(first: i32, bound: i32): boolean {
    this.collectRows(first);
    const width = this.chooseFactors(first, bound);
    this.factors.resize(width);
    if (width > 0) this.layOut();
    for (let index = 0; index < this.columns.size; index++) {
      this.latestCells[this.columns.get(index)] = NO_CELL;
      this.counts[this.columns.get(index)] = 0;
    }
    return width > 0;
  }

  delete(ref: i32): void {
    this.occurrences.remove(ref);
    this.proof.delete(ref);
  }

  private collectRows(first: i32): void {
    const occurrences = this.occurrences;
    const lastTick = this.statistics.ticks + MAX_TICKS;
    this.rows.clear();
    this.firstCells.clear();
    this.columns.clear();
    this.cellClauses.resize(NO_CELL + 1);
    this.cellLiterals.resize(NO_CELL + 1);
    this.cellRows.resize(NO_CELL + 1);
    this.previousCells.resize(NO_CELL + 1);
    occurrences.flush(first);
    for (let index = 0; index < occurrences.length(first) && this.statistics.ticks < lastTick; index++) {
      const ref = occurrences.clause(first, index);
      this.statistics.ticks++;
      if (!this.clauses.isGarbage(ref) && this.clauses.size(ref) <= MAX_CLAUSE_SIZE) this.addRow(ref, first);
    }
    this.firstCells.push(this.cellClauses.size);
  }

  /** Scans the shortest list that must hold all of the row's cells. */
  private addRow(ref: i32, first: i32): void {
    const clauses = this.clauses;
    const occurrences = this.occurrences;
    let rarest = NO_LITERAL;
    let signature = 0;
    for (let index = 0, size = clauses.size(ref); index < size; index++) {
      const literal = clauses.literal(ref, index);
      if (literal === first) continue;
      signature |= signatureBit(literal);
      if (rarest === NO_LITERAL || occurrences.count(literal) < occurrences.count(rarest)) rarest = literal;
    }
    if (occurrences.count(rarest) < 2) return;
    occurrences.flush(rarest);
    this.statistics.ticks += 1 + (occurrences.length(rarest) >> (LINE_SHIFT - 1));
    this.markQuotient(ref, first, 1);
    const firstCell = this.cellClauses.size;
    for (let index = 0, length = occurrences.length(rarest); index < length; index++) {
      const tag = occurrences.tag(rarest, index);
      const extraBits = tag & ~signature;
      if ((signature & ~tag) !== 0 || (extraBits & (extraBits - 1)) !== 0) continue;
      const other = occurrences.clause(rarest, index);
      const literal = other === ref ? NO_LITERAL : this.otherLiteral(other, clauses.size(ref));
      // A copy of this row would share its cells.
      if (literal === first) this.delete(other);
      else if (literal !== NO_LITERAL && this.latestCells[literal] < firstCell) this.addCell(other, literal);
    }
    this.markQuotient(ref, first, 0);
    if (this.cellClauses.size === firstCell) return;
    this.rows.push(ref);
    this.firstCells.push(firstCell);
  }

  private markQuotient(ref: i32, first: i32, mark: i32): void {
    for (let index = 0, size = this.clauses.size(ref); index < size; index++) {
      this.inQuotient[this.clauses.literal(ref, index)] = toByte(mark);
    }
    this.inQuotient[first] = 0;
  }

  /** The clause's one literal outside the marked quotient, or NO_LITERAL if it is no cell. */
  // @inline
  private otherLiteral(ref: i32, size: i32): i32 {
    const arena = this.clauses.words;
    let found = NO_LITERAL;
    this.statistics.ticks++;
    if (this.clauses.size(ref) !== size) return NO_LITERAL;
    for (let at = ref + LITERALS, end = at + size; at < end; at++) {
      if (this.inQuotient[arena[at]] !== 0) continue;
      if (found !== NO_LITERAL) return NO_LITERAL;
      found = arena[at];
    }
    return found;
  }

  private addCell(ref: i32, literal: i32): void {
    if (this.counts[literal]++ === 0) this.columns.push(literal);
    this.previousCells.push(this.latestCells[literal]);
    this.latestCells[literal] = this.cellClauses.size;
    this.cellClauses.push(ref);
    this.cellLiterals.push(literal);
    this.cellRows.push(this.rows.size);
  }

  /** Returns how many of the factors make the best grid, or 0 if none beats the bound. */
  private chooseFactors(first: i32, bound: i32): i32 {
    const factors = this.factors;
    factors.clear();
    factors.push(first);
    this.depths.resize(this.rows.size);
    this.liveRows.clear();
    for (let row = 0; row < this.rows.size; row++) {
      this.depths.set(row, 1);
      this.liveRows.push(row);
    }
    let bestSaving = bound;
    let bestWidth = 0;
    for (let next = this.bestColumn(); next !== NO_LITERAL; next = this.bestColumn()) {
      this.addFactor(next);
      const saving = factors.size * this.liveRows.size - factors.size - this.liveRows.size;
      if (saving <= bestSaving) continue;
      bestSaving = saving;
      bestWidth = factors.size;
    }
    return bestWidth;
  }

  /** The literal with cells in the most rows. A grid of one row saves nothing. */
  private bestColumn(): i32 {
    let best = NO_LITERAL;
    let bestCount = 2;
    this.statistics.ticks += 1 + (this.columns.size >> 2);
    for (let index = 0; index < this.columns.size; index++) {
      const literal = this.columns.get(index);
      const count = this.counts[literal];
      if (count < bestCount) continue;
      if (count === bestCount && best !== NO_LITERAL && !this.winsTie(literal, best)) continue;
      best = literal;
      bestCount = count;
    }
    return best;
  }

  /**
   * The more frequent literal wins, and then the one nearer to the first factor. Encodings number related variables
   * in a row, so alike constraints are then cut alike, and their new variables fit together in a proof.
   */
  private winsTie(literal: i32, other: i32): boolean {
    const lead = this.occurrences.count(literal) - this.occurrences.count(other);
    return lead !== 0 ? lead > 0 : this.distance(literal) < this.distance(other);
  }

  private distance(literal: i32): i32 {
    const first = this.factors.get(0);
    return literal > first ? literal - first : first - literal;
  }

  private addFactor(literal: i32): void {
    const width = this.factors.size;
    this.factors.push(literal);
    this.counts[literal] = 0;
    for (let cell = this.latestCells[literal]; cell !== NO_CELL; cell = this.previousCells.get(cell)) {
      const row = this.cellRows.get(cell);
      if (this.depths.get(row) === width) this.depths.set(row, width + 1);
    }
    let kept = 0;
    for (let index = 0; index < this.liveRows.size; index++) {
      const row = this.liveRows.get(index);
      if (this.depths.get(row) > width) this.liveRows.set(kept++, row);
      else this.dropRow(row);
    }
    this.liveRows.resize(kept);
  }

  private dropRow(row: i32): void {
    for (let cell = this.firstCells.get(row); cell < this.firstCells.get(row + 1); cell++) {
      this.counts[this.cellLiterals.get(cell)]--;
    }
  }

  /** Writes down the clauses of the rows that stayed for all factors. */
  private layOut(): void {
    const width = this.factors.size;
    const places = this.counts;
    for (let index = 0; index < this.columns.size; index++) places[this.columns.get(index)] = 0;
    for (let place = 1; place < width; place++) places[this.factors.get(place)] = place;
    this.grid.clear();
    for (let row = 0; row < this.rows.size; row++) {
      if (this.depths.get(row) < width) continue;
      const start = this.grid.size;
      let filled = 1;
      this.grid.resize(start + width);
      this.grid.set(start, this.rows.get(row));
      for (let cell = this.firstCells.get(row); cell < this.firstCells.get(row + 1); cell++) {
        const place = places[this.cellLiterals.get(cell)];
        if (place === 0) continue;
        this.grid.set(start + place, this.cellClauses.get(cell));
        filled++;
      }
      if (ASSERTING) invariant(filled === width, "a row of the grid has a clause for every factor");
    }
  }
}
