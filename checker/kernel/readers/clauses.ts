// The clauses of a DIMACS text, as they are read. Each is kept as written, and none passes a limit.

import { LimitError } from "../../../base/errors.js";
import { IntList } from "../../../base/int-list.js";
import type { Complaints } from "./complaints.js";
import {
  MAX_CLAUSES,
  MAX_LIST_LENGTH,
  MAX_LITERALS,
  MAX_UNDECLARED_NUMBERS,
  MAX_VARIABLE,
} from "./limits.js";
import type { Cursor } from "./word-reader.js";
import { LINE_FEED, MINUS, RETURN, SPACE, TAB, ZERO } from "./word-reader.js";

/** Nine digits stay below MAX_VARIABLE, and within 32 bits. */
export const SKIMMED_DIGITS = 9;
/** Later clauses may be longer than those so far. Unused room costs no memory. */
const SPARE_ROOM = 1.5;
/** For a header that lies. */
const MAX_GROWTH = 64;

export class Clauses {
  /** Each clause is closed by 0. */
  readonly literals = new IntList();
  clauseCount = 0;
  maxVariable = 0;
  declaredVariables = 0;
  declaredClauses = 0;

  // Where each oddity was first met. They are judged at the end, when the true counts are known.
  extraVariableAt: string | undefined;
  extraClauseAt: string | undefined;
  emptyClauseAt: string | undefined;
  openLineAt: string | undefined;
  /** How many lines end inside a clause. */
  openLines = 0;

  /** How long `literals` may get, once there are clauses that no header counts. */
  undeclaredBound = Number.POSITIVE_INFINITY;
  /** Where in `literals` the open clause begins. */
  private clauseStart = 0;

  /** `memoryBound` is how many numbers the memory can hold. */
  constructor(
    private readonly complaints: Complaints,
    private readonly memoryBound: number,
  ) {}

  isOpen(): boolean {
    return this.literals.size > this.clauseStart;
  }

  /** A 0 closes the clause. */
  add(literal: number): void {
    const { complaints } = this;
    const variable = Math.abs(literal);
    this.requireRoomFor(literal);
    if (variable > this.declaredVariables) this.extraVariableAt ??= complaints.place();
    if (this.clauseCount >= this.declaredClauses && this.extraClauseAt === undefined) {
      this.extraClauseAt = complaints.place();
      this.undeclaredBound = this.literals.size + MAX_UNDECLARED_NUMBERS;
    }
    if (literal === 0 && !this.isOpen()) this.emptyClauseAt ??= complaints.place();

    if (this.literals.size === this.literals.items.length) this.makeRoom();
    if (literal === 0) this.close();
    else this.literals.push(literal);
    if (variable > this.maxVariable) this.maxVariable = variable;
  }

  close(): void {
    this.literals.push(0);
    this.clauseCount++;
    this.clauseStart = this.literals.size;
  }

  noteOpenLine(line: number, column: number): void {
    this.openLineAt ??= this.complaints.place(line, column);
    this.openLines++;
  }

  /** Takes the numbers for which `add` would have nothing to note, refuse or allocate. Returns where it stopped. */
  skim(bytes: Uint8Array, start: number, cursor: Cursor): number {
    const variableBound = this.extraVariableAt === undefined ? this.declaredVariables : MAX_VARIABLE;
    const clauseBound = this.extraClauseAt === undefined ? this.declaredClauses : MAX_CLAUSES;
    const { items } = this.literals;
    const room = Math.min(
      items.length,
      MAX_LITERALS + this.clauseCount,
      MAX_LIST_LENGTH + this.clauseStart,
      this.memoryBound,
      this.undeclaredBound,
    );
    const last = bytes.length - 1;
    let { size } = this.literals;
    let { clauseCount, clauseStart, maxVariable } = this;
    let { line, lineStart, wordLine, wordColumn } = cursor;
    let at = start;

    while (at < last && size < room && clauseCount < clauseBound) {
      let byte = bytes[at];
      if (byte <= SPACE) {
        if (byte === LINE_FEED) {
          if (size > clauseStart && wordLine === line) this.noteOpenLine(line, wordColumn);
          line++;
          lineStart = at + 1;
        } else if (byte !== SPACE && byte !== TAB && (byte !== RETURN || bytes[at + 1] !== LINE_FEED)) break;
        at++;
        continue;
      }
      const negative = byte === MINUS ? 1 : 0;
      const firstDigit = at + negative;
      let next = firstDigit;
      let variable = 0;
      for (byte = bytes[next]; (byte - ZERO) >>> 0 < 10 && next < last; byte = bytes[++next])
        variable = (variable * 10 + byte - ZERO) | 0;
      if (byte !== SPACE && byte !== LINE_FEED && byte !== RETURN && byte !== TAB) break;
      // The last test catches "-0" and a lone "-".
      if (next - firstDigit > SKIMMED_DIGITS || variable > variableBound || variable < negative) break;

      if (variable === 0) {
        if (size === clauseStart && this.emptyClauseAt === undefined) break;
        clauseCount++;
        clauseStart = size + 1;
      }
      // This negates without a branch, which the processor could not predict.
      items[size++] = (variable ^ -negative) + negative;
      if (variable > maxVariable) maxVariable = variable;
      wordLine = line;
      wordColumn = at - lineStart + 1;
      at = byte === SPACE ? next + 1 : next;
    }

    this.literals.size = size;
    this.clauseCount = clauseCount;
    this.clauseStart = clauseStart;
    this.maxVariable = maxVariable;
    cursor.line = line;
    cursor.lineStart = lineStart;
    cursor.wordLine = wordLine;
    cursor.wordColumn = wordColumn;
    return at;
  }

  /** Grows toward the size that the header lets one expect, since each outgrown array lingers as garbage. */
  private makeRoom(): void {
    const { size } = this.literals;
    const expected = Math.ceil((size / (this.clauseCount + 1)) * this.declaredClauses * SPARE_ROOM);
    let room = Math.min(expected, this.memoryBound, this.undeclaredBound);
    // The steps are counted back from the goal, so that the last array to be outgrown is a small one.
    while (room > MAX_GROWTH * size) room = Math.ceil((SPARE_ROOM * room) / MAX_GROWTH);
    this.literals.reserve(Math.max(room, 2 * size));
  }

  private requireRoomFor(literal: number): void {
    const { complaints } = this;
    const { size } = this.literals;
    if (this.clauseCount === MAX_CLAUSES)
      complaints.refuse(`the formula is past the limit of ${MAX_CLAUSES} clauses`);
    if (literal !== 0 && size - this.clauseCount === MAX_LITERALS)
      complaints.refuse(`the formula is past the limit of ${MAX_LITERALS} literals`);
    if (literal !== 0 && size - this.clauseStart === MAX_LIST_LENGTH)
      complaints.refuse(`the clause is past the limit of ${MAX_LIST_LENGTH} literals`);
    if (size === this.undeclaredBound)
      complaints.refuse(
        `the clauses that no header counts are past the limit of ${MAX_UNDECLARED_NUMBERS} numbers`,
      );
    if (size === this.memoryBound)
      throw new LimitError(
        `${complaints.place()}: out of memory: the formula is past the limit of ${size} numbers that the memory here sets`,
      );
  }
}
