// Holds the clauses that have been read to the header and to the limits, and notes where each oddity was first met.
// Oddities are judged at the end, when the true counts are known.

import { LimitError } from "../../base/errors.js";
import type { Complaints, Progress } from "../kernel/readers/index.js";
import {
  MAX_ASSUMPTIONS,
  MAX_CLAUSES,
  MAX_LIST_LENGTH,
  MAX_LITERALS,
  MAX_QUERIES,
  MAX_UNDECLARED_NUMBERS,
  MAX_VARIABLE,
  Parsing,
} from "../kernel/readers/index.js";

/** Room reserved for each declared clause. Unused room costs no memory; the cap is for a header that lies. */
const WORDS_PER_CLAUSE = 6;
const MAX_RESERVED_WORDS = 1 << 24;
/** Later clauses may be longer than those so far. */
const SPARE_ROOM = 1.5;
/** For a header that lies. */
const MAX_GROWTH = 64;

/** Of the lists that a header counts: the clauses, and any XOR lines. */
export interface Totals {
  readonly words: number;
  readonly closed: number;
  /** With an open one. */
  readonly begun: number;
  readonly openLength: number;
  readonly maxVariable: number;
}

export function totalsOf({ dialect, expecting, clauses, marked }: Progress): Totals {
  const hasXors = dialect === Parsing.WITH_XORS;
  const closed = clauses.clauseCount + (hasXors ? marked.clauseCount : 0);
  const isInXor = hasXors && expecting === Parsing.MARKED_LITERALS;
  const openLength = isInXor ? marked.size - marked.clauseStart : clauses.size - clauses.clauseStart;
  return {
    words: clauses.size + (hasXors ? marked.size : 0),
    closed,
    begun: closed + Number(isInXor || openLength > 0),
    openLength,
    maxVariable: Math.max(clauses.maxVariable, hasXors ? marked.maxVariable : 0),
  };
}

/** Of the `a` lines that are held. Besides its literals, each has a word at its start and one at its end. */
function queriesOf({ marked }: Progress): { count: number; literals: number } {
  const count = marked.clauseCount + Number(marked.size > marked.clauseStart);
  return { count, literals: marked.size - marked.clauseCount - count };
}

export class Tally {
  extraVariableAt: string | undefined;
  extraClauseAt: string | undefined;
  emptyClauseAt: string | undefined;
  openLineAt: string | undefined;
  /** How many lines end inside a clause. */
  openLines = 0;
  wantedWords = 0;
  /** How many words there may be, once there are clauses that no header counts. */
  private undeclaredBound = Number.POSITIVE_INFINITY;

  /** `memoryBound` is how many numbers the memory can hold. */
  constructor(
    private readonly complaints: Complaints,
    private readonly memoryBound: number,
  ) {}

  /** They end a skim before any number that `note` must see. */
  skimBounds(progress: Progress): { variable: number; clauses: number; numbers: number } {
    const { dialect, expecting, declaredVariables, declaredClauses } = progress;
    const isIncremental = dialect === Parsing.INCREMENTAL;
    if (isIncremental && expecting === Parsing.MARKED_LITERALS)
      return { variable: MAX_VARIABLE, clauses: 0, numbers: MAX_ASSUMPTIONS - queriesOf(progress).literals };
    const { words, closed, openLength } = totalsOf(progress);
    const lists = isIncremental || this.extraClauseAt ? MAX_CLAUSES : declaredClauses;
    return {
      variable: isIncremental || this.extraVariableAt ? MAX_VARIABLE : declaredVariables,
      clauses: lists - (closed - progress.clauses.clauseCount),
      numbers: Math.min(
        MAX_LIST_LENGTH - openLength,
        Math.min(MAX_LITERALS + closed, this.memoryBound, this.undeclaredBound) - words,
      ),
    };
  }

  /** To be called after each word that no skim has taken. */
  note(before: Progress, progress: Progress): void {
    const { complaints } = this;
    const totals = totalsOf(progress);
    if (progress.dialect === Parsing.INCREMENTAL) {
      this.undeclaredBound = MAX_UNDECLARED_NUMBERS;
      this.limitQueries(progress);
    } else if (totals.begun > 0) {
      if (totals.maxVariable > progress.declaredVariables) this.extraVariableAt ??= complaints.place();
      if (totals.begun > progress.declaredClauses && this.extraClauseAt === undefined) {
        this.extraClauseAt = complaints.place();
        this.undeclaredBound = totalsOf(before).words + MAX_UNDECLARED_NUMBERS;
      }
    }
    if (progress.latestEmpty > 0) this.emptyClauseAt ??= complaints.place();
    this.limitClauses(totals);
  }

  noteOpenLine(): void {
    this.openLineAt ??= this.complaints.place();
    this.openLines++;
  }

  /** Grows toward the size that the header lets one expect, since each outgrown array lingers as garbage. */
  planRoom({ clauses: { size, clauseCount }, declaredClauses }: Progress): void {
    if (size < this.wantedWords) return;
    if (size === 0) {
      this.wantedWords = Math.min(WORDS_PER_CLAUSE * declaredClauses, MAX_RESERVED_WORDS);
      return;
    }
    const expected = Math.ceil((size / (clauseCount + 1)) * declaredClauses * SPARE_ROOM);
    let room = Math.min(expected, this.memoryBound, this.undeclaredBound, MAX_LITERALS + MAX_CLAUSES);
    // The steps are counted back from the goal, so that the last array to be outgrown is a small one.
    while (room > MAX_GROWTH * size) room = Math.ceil((SPARE_ROOM * room) / MAX_GROWTH);
    this.wantedWords = Math.max(room, 2 * size);
  }

  private limitQueries(progress: Progress): void {
    const { count, literals } = queriesOf(progress);
    if (count > MAX_QUERIES) this.complaints.refuse(`the file is past the limit of ${MAX_QUERIES} "a" lines`);
    if (literals > MAX_ASSUMPTIONS)
      this.complaints.refuse(`the "a" lines are past the limit of ${MAX_ASSUMPTIONS} literals`);
  }

  private limitClauses({ words, closed, begun, openLength }: Totals): void {
    const { complaints, memoryBound } = this;
    if (begun > MAX_CLAUSES) complaints.refuse(`the formula is past the limit of ${MAX_CLAUSES} clauses`);
    if (words - closed > MAX_LITERALS)
      complaints.refuse(`the formula is past the limit of ${MAX_LITERALS} literals`);
    if (openLength > MAX_LIST_LENGTH)
      complaints.refuse(`the clause is past the limit of ${MAX_LIST_LENGTH} literals`);
    if (words > this.undeclaredBound)
      complaints.refuse(
        `the clauses that no header counts are past the limit of ${MAX_UNDECLARED_NUMBERS} numbers`,
      );
    if (words > memoryBound)
      throw new LimitError(
        `${complaints.place()}: out of memory: the formula is past the limit of ${memoryBound} numbers that the memory here sets`,
      );
  }
}
