// Turns the bytes of a DIMACS text into clauses, wherever its chunks are cut. `verify/lean/Dimacs.lean` is its grammar.
//
// `take` defines what is read. `skim` is a shortcut through plain numbers and comments, and leaves all else to `take`.
// A fault is never taken back, so the bytes after one do not matter.

import {
  endOfLine,
  isBlank,
  LINE_FEED,
  LOWER_A,
  LOWER_C,
  LOWER_P,
  LOWER_X,
  lowerCase,
  PERCENT,
  RETURN,
  ZERO,
} from "./bytes.js";
import { ClausePool } from "./clause-pool.js";
import {
  ANYTHING,
  EMPTY_XOR,
  HEADER_CLAUSES,
  HEADER_END,
  HEADER_KIND,
  HEADER_VARIABLES,
  HUGE_NUMBER,
  INCREMENTAL,
  LATE_HEADER,
  LITERALS,
  MARK_IN_CLAUSE,
  MARKED_LITERALS,
  NOTHING,
  OPEN_XOR,
  OPENING,
  OTHER_HEADER,
  PLAIN_CNF,
  POOL_FULL,
  SHORT_HEADER,
  STRAY_WORD,
  TRAILER,
  UNDECLARED,
  WELL_FORMED,
  WITH_XORS,
} from "./dimacs-states.js";
import { LONGEST_WORD, MAX_VARIABLE, Word } from "./word.js";

/** The bytes of "cnf" and of "inccnf". */
const CNF = 0x636e66;
const INCCNF = 0x696e63636e66;

export class DimacsParser {
  readonly clauses = new ClausePool();
  /**
   * The XOR lines, or the `a` lines. The first word of an `a` line is the size of the clauses before it, plus 1, since
   * a 0 would close the line.
   */
  readonly marked = new ClausePool();
  expecting = OPENING;
  dialect = PLAIN_CNF;
  fault = WELL_FORMED;
  isInComment = false;
  declaredVariables = UNDECLARED;
  declaredClauses = UNDECLARED;
  /** The number of the latest empty clause, counted from 1. */
  latestEmpty = 0;
  /** How many line feeds the latest `skim` has passed. */
  skimmedLines = 0;

  readonly #word = new Word();
  #allowsIcnf = false;
  #allowsBareCubes = false;
  #allowsXors = false;

  /** Bare cubes are `a` lines without a header, as march_cu writes them. */
  allow(icnf: boolean, bareCubes: boolean, xors: boolean): void {
    this.#allowsIcnf = icnf;
    this.#allowsBareCubes = bareCubes;
    this.#allowsXors = xors;
  }

  reserve(words: number): void {
    this.clauses.reserve(words);
  }

  dropClosedQueries(): void {
    if (this.dialect === INCREMENTAL) this.marked.dropClosed();
  }

  take(byte: number): void {
    if (this.expecting === ANYTHING) return;
    if (isBlank(byte)) this.#takeBlank(byte);
    else if (!this.isInComment) this.#takeLetter(lowerCase(byte));
  }

  /** Reads on from `start`, and returns where it has stopped. The bounds are those of `ClausePool.skim`. */
  skim(bytes: Uint8Array, start: number, variableBound: number, clauseBound: number, most: number): number {
    this.skimmedLines = 0;
    if (this.isInComment) return endOfLine(bytes, start);
    if (this.expecting === ANYTHING) return bytes.length;
    if (this.#word.length > 0) return start;
    if (this.expecting === MARKED_LITERALS) return this.#skimMarked(bytes, start, variableBound, most);
    if (this.expecting !== LITERALS) return start;
    const stop = this.clauses.skim(bytes, start, variableBound, clauseBound, most);
    this.skimmedLines = this.clauses.skimmedLines;
    return stop;
  }

  /** To be called after the last byte. */
  endText(): void {
    this.take(LINE_FEED);
  }

  /** Whether the text that has ended is a formula. Only if it is relaxed may it look as if it were cut short. */
  finish(isRelaxed: boolean): boolean {
    if (this.fault !== WELL_FORMED || this.expecting === MARKED_LITERALS) return false;
    if (!isRelaxed && this.expecting === ANYTHING) return false;
    if (this.dialect === INCREMENTAL) return !this.clauses.isOpen();
    if (this.clauses.isOpen() && !(isRelaxed && this.clauses.add(0))) return false;
    return this.#fitsHeader(isRelaxed);
  }

  /** Drops a lone 0 after the declared clauses. */
  #fitsHeader(isRelaxed: boolean): boolean {
    const declared = this.declaredClauses;
    const found = this.#listCount();
    if (declared === UNDECLARED) return isRelaxed && found > 0;
    if (found === declared + 1 && this.latestEmpty === found) this.clauses.dropEmptyClause();
    else if (found !== declared) return isRelaxed || (found > declared && this.latestEmpty === 0);
    return true;
  }

  /** What a header counts. */
  #listCount(): number {
    return this.clauses.clauseCount + this.marked.clauseCount;
  }

  #skimMarked(bytes: Uint8Array, start: number, variableBound: number, most: number): number {
    // A skim passes the end of a line unless a list is open, and an XOR must not run on into the next line.
    if (!this.marked.isOpen()) return start;
    const oneMore = this.marked.clauseCount + 1;
    const stop = this.marked.skim(bytes, start, variableBound, oneMore, most);
    this.skimmedLines = this.marked.skimmedLines;
    if (this.marked.clauseCount === oneMore) this.expecting = LITERALS;
    return stop;
  }

  #takeBlank(byte: number): void {
    this.#endWord();
    if (byte !== LINE_FEED && byte !== RETURN) return;
    this.isInComment = false;
    if (this.expecting === HEADER_END) this.expecting = OPENING;
    else if (this.expecting >= HEADER_KIND && this.expecting < HEADER_END) this.#refuse(SHORT_HEADER);
    else if (this.expecting === MARKED_LITERALS && this.dialect === WITH_XORS) this.#refuse(OPEN_XOR);
  }

  #takeLetter(letter: number): void {
    if (letter === LOWER_C && this.#mayOpenComment()) {
      this.#endWord();
      this.isInComment = true;
    } else if (letter === LOWER_X && this.#mayOpenXor()) this.#openMarked(WITH_XORS);
    else if (this.#word.length < LONGEST_WORD) this.#word.append(letter);
    else this.#takeStrayWord();
  }

  /** A comment may touch a 0. */
  #mayOpenComment(): boolean {
    return this.expecting !== HEADER_KIND && (this.#word.length === 0 || this.#word.is(ZERO, 1));
  }

  #mayOpenXor(): boolean {
    if (!this.#allowsXors || this.dialect === INCREMENTAL || this.#word.length > 0) return false;
    return this.expecting === OPENING || this.expecting === LITERALS;
  }

  #endWord(): void {
    if (this.#word.length === 0) return;
    if (!this.#word.isNumber()) this.#takeKeyword();
    else if (this.#word.magnitude <= MAX_VARIABLE) this.#takeNumber();
    else if (this.expecting < TRAILER) this.#refuse(HUGE_NUMBER);
    else this.#takeStrayWord();
    this.#word.clear();
  }

  #takeNumber(): void {
    const number = this.#word.number();
    if (this.expecting === OPENING || this.expecting === LITERALS) this.#add(number);
    else if (this.expecting === MARKED_LITERALS) this.#addMarked(number);
    else if (this.expecting === TRAILER && this.#word.is(ZERO, 1)) this.expecting = NOTHING;
    else if (number >= 0) this.#takeCount(number);
    else this.#takeStrayWord();
  }

  #takeCount(count: number): void {
    if (this.expecting === HEADER_VARIABLES) {
      this.#requireSame(this.declaredVariables, count);
      this.declaredVariables = count;
      this.expecting = HEADER_CLAUSES;
    } else if (this.expecting === HEADER_CLAUSES) {
      this.#requireSame(this.declaredClauses, count);
      this.declaredClauses = count;
      this.expecting = HEADER_END;
    } else this.#takeStrayWord();
  }

  #requireSame(earlier: number, count: number): void {
    if (earlier !== UNDECLARED && earlier !== count) this.#refuse(OTHER_HEADER);
  }

  #takeKeyword(): void {
    if (this.expecting === HEADER_KIND) this.#takeKind();
    else if (this.expecting !== OPENING && this.expecting !== LITERALS) this.#takeStrayWord();
    else if (this.#word.is(LOWER_P, 1)) {
      if (this.expecting === OPENING && this.dialect === PLAIN_CNF) this.expecting = HEADER_KIND;
      else this.#refuse(LATE_HEADER);
    } else if (this.#word.is(PERCENT, 1) && this.#hasBegun()) this.expecting = TRAILER;
    else if (this.#word.is(LOWER_A, 1) && this.#mayOpenQuery()) {
      this.#openMarked(INCREMENTAL);
      this.#addMarked(this.clauses.size + 1);
    } else this.#takeStrayWord();
  }

  #takeKind(): void {
    if (this.#word.is(CNF, 3)) this.expecting = HEADER_VARIABLES;
    else if (!this.#allowsIcnf || !this.#word.is(INCCNF, 6)) this.#refuse(STRAY_WORD);
    else if (this.declaredClauses !== UNDECLARED) this.#refuse(OTHER_HEADER);
    else {
      this.dialect = INCREMENTAL;
      this.expecting = HEADER_END;
    }
  }

  #hasBegun(): boolean {
    return this.expecting !== OPENING || this.declaredClauses !== UNDECLARED || this.dialect !== PLAIN_CNF;
  }

  #mayOpenQuery(): boolean {
    return this.dialect === INCREMENTAL || (this.#allowsBareCubes && !this.#hasBegun());
  }

  #openMarked(dialect: number): void {
    if (this.clauses.isOpen()) this.#refuse(MARK_IN_CLAUSE);
    this.dialect = dialect;
    this.expecting = MARKED_LITERALS;
  }

  #add(literal: number): void {
    this.expecting = LITERALS;
    if (literal === 0 && !this.clauses.isOpen()) this.latestEmpty = this.#listCount() + 1;
    if (!this.clauses.add(literal)) this.#refuse(POOL_FULL);
  }

  /** Solvers differ on whether an XOR of nothing is false or is ignored. */
  #addMarked(literal: number): void {
    if (literal === 0 && !this.marked.isOpen()) this.#refuse(EMPTY_XOR);
    if (!this.marked.add(literal)) this.#refuse(POOL_FULL);
    if (literal === 0) this.expecting = LITERALS;
  }

  #takeStrayWord(): void {
    if (this.expecting >= TRAILER) this.expecting = ANYTHING;
    else this.#refuse(STRAY_WORD);
  }

  #refuse(fault: number): void {
    if (this.fault === WELL_FORMED) this.fault = fault;
  }
}
