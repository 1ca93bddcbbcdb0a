// Reads DIMACS CNF from a stream of bytes; docs/input.md lists what is read, warned about and refused.
// Every answer is checked against what this reader returns, so it is trusted like the kernel:
// it keeps every clause as written, and unless it is relaxed it refuses a text that has two readings.

import { FormatError, LimitError } from "../../../base/errors.js";
import { IntList } from "../../../base/int-list.js";
import { printable } from "../../../base/printable.js";
import {
  headerLookAlike,
  headerlessLookAlike,
  isTar,
  looksLike,
  mayHaveWeights,
  TAR_OPENING_BYTES,
  wordLookAlike,
} from "../../../proof/dimacs/look-alikes.js";
import type { Formula } from "../../../proof/formula.js";
import {
  MAX_ASSUMPTIONS,
  MAX_CLAUSES,
  MAX_LIST_LENGTH,
  MAX_LITERALS,
  MAX_QUERIES,
  MAX_UNDECLARED_NUMBERS,
  MAX_VARIABLE,
} from "../../../proof/limits.js";
import { strayWord } from "../../../proof/text/stray-word.js";
import { ProjectionReader } from "./projection.js";
import { integerOf, LINE_FEED, MINUS, RETURN, SPACE, TAB, WordReader, ZERO } from "./word-reader.js";

export interface DimacsOptions {
  /** What messages call the input. */
  name: string;
  /** Turns each warning into an error. */
  strict?: boolean | undefined;
  /** Reads, with a warning, a text that may be cut short or may mean something else. */
  relaxed?: boolean | undefined;
  /** How much memory the clauses may take. */
  maxBytes?: number | undefined;
  onWarning?: ((message: string) => void) | undefined;
  /** With this, iCNF is read as well. It gets each `a` line. */
  onQuery?: ((query: IcnfQuery) => void) | undefined;
  /** With `onQuery`: also reads `a` lines that have no header, as march_cu writes its cubes. */
  readsBareCubes?: boolean | undefined;
  /** With this, the `c ind` and `c p show` lines are read. It gets their variables, if there is such a line. */
  onProjection?: ((variables: Int32Array) => void) | undefined;
}

/** An `a` line of iCNF. It asks about the first `clauseCount` clauses, which take `words` numbers with their zeros. */
export interface IcnfQuery {
  readonly clauseCount: number;
  readonly words: number;
  /** Lent for the duration of the call. */
  readonly assumptions: Int32Array;
}

/** What the next word should be. "kind" to "line end" are the parts of the header's line; the last three follow a `%`. */
type Expecting =
  | "opening"
  | "kind"
  | "variables"
  | "count"
  | "line end"
  | "clauses"
  | "assumptions"
  | "trailer's 0"
  | "nothing"
  | "anything";

const HEADER_FORM = '"p cnf VARIABLES CLAUSES"';
const TRUNCATED = "the file is probably truncated";
const OTHER_HEADER = "a second header, which differs from the first";
const ZERO_AND_COMMENT = /^0c/i;
/** Nine digits stay below MAX_VARIABLE, and within 32 bits. */
const SKIMMED_DIGITS = 9;
/** Room reserved for each declared clause. Unused room costs no memory; the cap is for a header that lies. */
const WORDS_PER_CLAUSE = 6;
const MAX_RESERVED_WORDS = 1 << 24;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export class DimacsReader extends WordReader {
  protected override readonly commentReader: ProjectionReader | undefined;
  private readonly literals = new IntList();
  private expecting: Expecting = "opening";
  private clauseCount = 0;
  /** Where in `literals` the open clause begins. */
  private clauseStart = 0;
  private maxVariable = 0;
  private declaredVariables = 0;
  private declaredClauses = 0;
  private isIncremental = false;
  private readonly assumptions = new IntList();
  private queryCount = 0;
  private assumptionCount = 0;
  /** How long `literals` may get: by the memory, and by how far the clauses have run past the header's count. */
  private readonly memoryBound: number;
  private undeclaredBound = Number.POSITIVE_INFINITY;
  /** The first bytes, which only serve to word a refusal. */
  private readonly opening: number[] = [];

  // Where each oddity was first met. Warnings wait for the end, when the true counts are known.
  private headerlessAt: string | undefined;
  private secondHeaderAt: string | undefined;
  private extraVariableAt: string | undefined;
  private extraClauseAt: string | undefined;
  private emptyClauseAt: string | undefined;
  private openLineAt: string | undefined;
  /** How many lines end inside a clause. */
  private openLines = 0;
  private trailerAt = "";

  constructor(private readonly options: DimacsOptions) {
    super();
    this.commentReader = options.onProjection && new ProjectionReader(printable(options.name));
    this.memoryBound = Math.floor(
      (options.maxBytes ?? Number.POSITIVE_INFINITY) / Int32Array.BYTES_PER_ELEMENT,
    );
  }

  override push(chunk: Uint8Array): void {
    this.opening.push(...chunk.subarray(0, TAR_OPENING_BYTES - this.opening.length));
    super.push(chunk);
  }

  finish(): Formula {
    if (!this.endText()) this.refuse(`the text ends inside a character: ${TRUNCATED}`);
    if (this.secondHeaderAt !== undefined)
      this.warn(this.secondHeaderAt, "the header is repeated", "reading it once");
    if (this.isIncremental) this.endIncremental();
    else if (this.headerlessAt === undefined) this.compareWithHeader();
    else this.endWithoutHeader(this.headerlessAt);
    const { clauseCount, maxVariable, declaredVariables } = this;
    const projection = this.commentReader?.finish(Math.max(maxVariable, declaredVariables));
    if (projection) this.options.onProjection?.(projection);
    return {
      literals: this.literals.items.subarray(0, this.literals.size),
      clauseCount,
      maxVariable,
      declaredVariables,
    };
  }

  protected override isInsideList(): boolean {
    return this.expecting === "kind" || this.expecting === "assumptions" || this.isInsideClause();
  }

  protected override takeWord(word: string, opensLine: boolean): void {
    switch (this.expecting) {
      case "kind":
        if (word.toLowerCase() === "cnf") this.expecting = "variables";
        else if (word.toLowerCase() === "inccnf" && this.options.onQuery) this.beginIncremental();
        else this.refuseWord(word, HEADER_FORM, headerLookAlike(word));
        break;
      case "variables":
        this.declaredVariables = this.headerCount(word, "variables", MAX_VARIABLE, this.declaredVariables);
        this.expecting = "count";
        break;
      case "count":
        this.declaredClauses = this.headerCount(word, "clauses", MAX_CLAUSES, this.declaredClauses);
        this.literals.reserve(Math.min(WORDS_PER_CLAUSE * this.declaredClauses, MAX_RESERVED_WORDS));
        this.expecting = "line end";
        break;
      case "line end":
        this.refuseWord(word, "the end of the header's line");
        break;
      case "assumptions":
        this.takeAssumption(word);
        break;
      case "trailer's 0":
      case "nothing":
        this.takeTrailerWord(word);
        break;
      case "anything":
        this.skipRestOfLine();
        break;
      default:
        this.takeBodyWord(word, opensLine);
    }
  }

  protected override endLine(): void {
    if (this.wordLine === this.line && this.isInsideClause()) this.noteOpenLine(this.line, this.wordColumn);
    if (this.expecting === "line end") this.expecting = "clauses";
    if (this.expecting === "kind" || this.expecting === "variables" || this.expecting === "count")
      this.refuse(`the header stops short of ${HEADER_FORM}`);
  }

  /** Takes the numbers for which `takeLiteral` would have nothing to note, refuse or allocate. */
  protected override skim(bytes: Uint8Array, start: number): number {
    if (this.expecting === "assumptions") return this.skimAssumptions(bytes, start);
    if (this.expecting !== "clauses") return start;
    const hasHeader = this.headerlessAt === undefined;
    const variableBound =
      hasHeader && this.extraVariableAt === undefined ? this.declaredVariables : MAX_VARIABLE;
    const clauseBound = hasHeader && this.extraClauseAt === undefined ? this.declaredClauses : MAX_CLAUSES;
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
    let { clauseCount, clauseStart, maxVariable, line, lineStart, wordLine, wordColumn } = this;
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
    this.line = line;
    this.lineStart = lineStart;
    this.wordLine = wordLine;
    this.wordColumn = wordColumn;
    return at;
  }

  /** Takes the literals of an `a` line that are each followed by one space. */
  private skimAssumptions(bytes: Uint8Array, start: number): number {
    const last = bytes.length - 1;
    let at = start;
    while (at < last && this.assumptionCount < MAX_ASSUMPTIONS) {
      const firstDigit = bytes[at] === MINUS ? at + 1 : at;
      let next = firstDigit;
      let variable = 0;
      for (; (bytes[next] - ZERO) >>> 0 < 10 && next < last; next++)
        variable = (variable * 10 + bytes[next] - ZERO) | 0;
      if (bytes[next] !== SPACE || next - firstDigit > SKIMMED_DIGITS || variable === 0) break;
      this.assumptions.push(firstDigit > at ? -variable : variable);
      this.assumptionCount++;
      this.wordLine = this.line;
      this.wordColumn = at - this.lineStart + 1;
      at = next + 1;
    }
    return at;
  }

  private isInsideClause(): boolean {
    return this.literals.size > this.clauseStart;
  }

  private noteOpenLine(line: number, column: number): void {
    this.openLineAt ??= this.place(line, column);
    this.openLines++;
  }

  private takeBodyWord(word: string, opensLine: boolean): void {
    const opensFile = this.expecting === "opening";
    const hasHeader = !opensFile && this.headerlessAt === undefined;
    const literal = integerOf(word);
    if (literal !== undefined) this.takeLiteral(literal, word);
    else if (ZERO_AND_COMMENT.test(word)) {
      this.takeLiteral(0, word);
      this.skipRestOfLine();
    } else if (word === "p" || word === "P") {
      if (this.literals.size > 0 || this.isIncremental)
        this.refuse(hasHeader ? "a second header" : "the header comes after a clause");
      if (hasHeader) this.secondHeaderAt ??= this.place();
      this.expecting = "kind";
    } else if (word === "%" && !opensFile) {
      this.trailerAt = this.place();
      this.expecting = "trailer's 0";
    } else if (
      (word === "a" || word === "A") &&
      (this.isIncremental || (opensFile && this.options.readsBareCubes))
    ) {
      if (opensFile) this.beginIncremental();
      if (this.isInsideList()) this.refuse('the clause before this "a" lacks its 0');
      if (this.queryCount++ === MAX_QUERIES)
        this.refuse(`the file is past the limit of ${MAX_QUERIES} "a" lines`);
      this.expecting = "assumptions";
    } else {
      const lookAlike = wordLookAlike(word, { opensFile, opensLine, hasHeader });
      this.refuseWord(word, opensFile ? HEADER_FORM : "a literal", lookAlike);
    }
  }

  /** SATLIB's files end in `%` and a 0. Anything more was probably meant to be read. */
  private takeTrailerWord(word: string): void {
    if (word === "0" && this.expecting === "trailer's 0") this.expecting = "nothing";
    else {
      this.doubt(
        this.trailerAt,
        `"%" ends the formula, but text follows on line ${this.line}`,
        "ignoring that text",
      );
      this.expecting = "anything";
    }
  }

  private takeLiteral(literal: number, word: string): void {
    const variable = this.variableOf(literal, word);
    this.requireRoomFor(literal);

    if (this.expecting === "opening") {
      if (this.options.readsBareCubes) this.refuseWord(word, 'a cube such as "a 1 -2 0"');
      this.headerlessAt = this.place();
    }
    this.expecting = "clauses";
    if (variable > this.declaredVariables) this.extraVariableAt ??= this.place();
    if (this.clauseCount >= this.declaredClauses && this.extraClauseAt === undefined) {
      this.extraClauseAt = this.place();
      this.undeclaredBound = this.literals.size + MAX_UNDECLARED_NUMBERS;
    }
    if (literal === 0 && !this.isInsideClause()) this.emptyClauseAt ??= this.place();

    if (literal === 0) this.closeClause();
    else this.literals.push(literal);
    if (variable > this.maxVariable) this.maxVariable = variable;
  }

  private closeClause(): void {
    this.literals.push(0);
    this.clauseCount++;
    this.clauseStart = this.literals.size;
  }

  private requireRoomFor(literal: number): void {
    const { size } = this.literals;
    if (this.clauseCount === MAX_CLAUSES)
      this.refuse(`the formula is past the limit of ${MAX_CLAUSES} clauses`);
    if (literal !== 0 && size - this.clauseCount === MAX_LITERALS)
      this.refuse(`the formula is past the limit of ${MAX_LITERALS} literals`);
    if (literal !== 0 && size - this.clauseStart === MAX_LIST_LENGTH)
      this.refuse(`the clause is past the limit of ${MAX_LIST_LENGTH} literals`);
    if (size === this.undeclaredBound)
      this.refuse(
        `the clauses that no header counts are past the limit of ${MAX_UNDECLARED_NUMBERS} numbers`,
      );
    if (size === this.memoryBound)
      throw new LimitError(
        `${this.place()}: out of memory: the formula is past the limit of ${size} numbers that the memory here sets`,
      );
  }

  private variableOf(literal: number, word: string): number {
    if (Math.abs(literal) > MAX_VARIABLE)
      this.refuse(`literal ${word} is past the limit of ${MAX_VARIABLE} variables`);
    return Math.abs(literal);
  }

  /** The header of iCNF has no counts, so nothing can exceed them. */
  private beginIncremental(): void {
    if (this.secondHeaderAt !== undefined) this.refuse(OTHER_HEADER);
    this.isIncremental = true;
    this.declaredVariables = MAX_VARIABLE;
    this.declaredClauses = MAX_CLAUSES;
    this.undeclaredBound = MAX_UNDECLARED_NUMBERS;
    this.expecting = "line end";
  }

  private takeAssumption(word: string): void {
    const { assumptions, clauseCount } = this;
    const endsInComment = ZERO_AND_COMMENT.test(word);
    const literal = endsInComment ? 0 : (integerOf(word) ?? this.refuseWord(word, "an assumption"));
    if (endsInComment) this.skipRestOfLine();
    if (this.variableOf(literal, word) > 0) {
      if (this.assumptionCount++ === MAX_ASSUMPTIONS)
        this.refuse(`the "a" lines are past the limit of ${MAX_ASSUMPTIONS} literals`);
      assumptions.push(literal);
    } else {
      this.options.onQuery?.({ clauseCount, words: this.literals.size, assumptions: assumptions.view() });
      assumptions.size = 0;
      this.expecting = "clauses";
    }
  }

  private endIncremental(): void {
    if (this.isInsideList()) this.refuse(`the last line lacks its 0: ${TRUNCATED}`);
    this.declaredVariables = 0;
  }

  private headerCount(word: string, things: string, limit: number, earlier: number): number {
    const count = integerOf(word);
    if (count === undefined || count < 0) this.refuseWord(word, `the number of ${things}`);
    if (count > limit) this.refuse(`the header declares ${word} ${things}, past the limit of ${limit}`);
    if (this.secondHeaderAt !== undefined && count !== earlier) this.refuse(OTHER_HEADER);
    return count;
  }

  private endWithoutHeader(firstClauseAt: string): void {
    this.endLastClause();
    const remedy = "reading every clause";
    const header = `the header "p cnf ${this.maxVariable} ${this.clauseCount}" would fit`;
    const lookAlike = headerlessLookAlike(this.options.name, this.emptyClauseAt !== undefined);
    if (lookAlike !== undefined) this.doubt(firstClauseAt, `no header: ${looksLike(lookAlike)}`, remedy);
    else if (this.openLineAt !== undefined)
      this.doubt(
        this.openLineAt,
        `no header, and this line may lack its 0; if it does not, ${header}`,
        remedy,
      );
    else if (mayHaveWeights(this.literals.view())) {
      const cause = `no header, and each clause may open with a MaxSAT weight; if those are literals, ${header}`;
      this.doubt(firstClauseAt, cause, remedy);
    } else this.doubt(firstClauseAt, `no header: ${header}`, remedy, { isHarmless: true });
  }

  private compareWithHeader(): void {
    if (this.expecting === "opening")
      this.refuse(`neither header nor ${this.options.readsBareCubes ? "cube" : "clause"}: ${TRUNCATED}`);
    const found = this.clauseCount + Number(this.isInsideClause());
    const counts = `the header declares ${counted(this.declaredClauses, "clause")} but the file has ${found}`;
    if (found < this.declaredClauses) this.endWithTooFew(counts);
    this.endLastClause();
    if (this.extraClauseAt !== undefined) this.endWithTooMany(counts, this.extraClauseAt);
    if (this.extraVariableAt !== undefined) {
      const declared = counted(this.declaredVariables, "variable");
      const cause = `the header declares ${declared} but the highest is ${this.maxVariable}`;
      this.warn(this.extraVariableAt, cause, "reading every clause");
    }
  }

  private endWithTooFew(counts: string): void {
    // The count would be right if every line closed its clause.
    const lacksZeros = this.clauseCount + this.openLines === this.declaredClauses;
    const place = (lacksZeros && this.openLineAt) || this.place();
    const cause = `${counts}: ${lacksZeros ? "this line probably lacks its 0" : TRUNCATED}`;
    if (this.isInsideClause()) this.refuse(cause, place);
    this.doubt(place, cause, "reading those clauses");
  }

  /** A stray 0 reads as the empty clause, which would make any formula unsatisfiable. */
  private endWithTooMany(counts: string, extraClauseAt: string): void {
    const { literals, emptyClauseAt } = this;
    const endsInLoneZero = literals.size === 1 || literals.items[literals.size - 2] === 0;
    if (this.clauseCount === this.declaredClauses + 1 && endsInLoneZero) {
      this.warn(extraClauseAt, "a lone 0 follows the declared clauses", "ignoring it");
      literals.size--;
      this.clauseCount--;
    } else if (emptyClauseAt !== undefined)
      this.doubt(emptyClauseAt, `${counts}: this 0 may be stray`, "reading it as the empty clause");
    else this.warn(extraClauseAt, counts, "reading every clause");
  }

  private endLastClause(): void {
    if (!this.isInsideClause()) return;
    const reason = this.wordLine === this.line ? TRUNCATED : "it was forgotten, or the file is truncated";
    this.doubt(this.place(), `the last clause lacks its 0: ${reason}`, "reading it as it stands");
    this.closeClause();
  }

  private place(line = this.wordLine, column = this.wordColumn): string {
    return `${printable(this.options.name)}:${line || 1}:${column || 1}`;
  }

  /** For a text that breaks the format and still has one meaning. */
  private warn(place: string, cause: string, remedy: string): void {
    if (this.options.strict) this.refuse(cause, place);
    this.options.onWarning?.(`${place}: ${cause}; ${remedy}`);
  }

  /** For a text that may mean something else than `remedy` makes of it. It is harmless if nothing suggests that. */
  private doubt(place: string, cause: string, remedy: string, { isHarmless = false } = {}): void {
    if (!this.options.relaxed) this.refuse(cause, place, isHarmless && !this.options.strict);
    this.warn(place, cause, remedy);
  }

  private refuseWord(word: string, expected: string, lookAlike?: string): never {
    const guess = lookAlike === undefined ? "" : `: ${looksLike(lookAlike)}`;
    this.refuse(`expected ${expected} but found ${strayWord(word)}${guess}`);
  }

  private refuse(cause: string, place = this.place(), isReadableIfRelaxed = false): never {
    // A tar archive opens with a file's name, which may pass for a comment, so it can fail anywhere.
    if (isTar(this.opening))
      throw new FormatError(`${this.place(1, 1)}: this is a tar archive: extract the formula from it first`);
    throw new FormatError(`${place}: ${cause}`, { isReadableIfRelaxed });
  }
}
