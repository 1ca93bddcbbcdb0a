// Reads DIMACS CNF from a stream of bytes; docs/input.md lists what is read, warned about and refused.
// Every answer is checked against what this reader returns, so it is trusted like the kernel:
// it keeps every clause as written, and says so whenever it has to choose between two readings.

import { FormatError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { printable, quoted } from "../../base/printable.js";
import type { Formula } from "../formula.js";
import { MAX_CLAUSES, MAX_LITERALS, MAX_VARIABLE } from "../limits.js";
import { integerOf, LINE_FEED, MINUS, RETURN, SPACE, TAB, WordReader, ZERO } from "../text/word-reader.js";
import { headerLookAlike, headerlessLookAlike, wordLookAlike } from "./look-alikes.js";

export interface DimacsOptions {
  /** What messages call the input. */
  name: string;
  /** Turns each warning into an error. */
  strict?: boolean | undefined;
  /** Reads a file that has fewer clauses than its header declares, or has no header and looks weighted. */
  relaxed?: boolean | undefined;
  onWarning?: ((message: string) => void) | undefined;
  /** With this, iCNF is read as well. It gets each `a` line. */
  onQuery?: ((query: IcnfQuery) => void) | undefined;
  /** With `onQuery`: also reads `a` lines that have no header, as march_cu writes its cubes. */
  readsBareCubes?: boolean | undefined;
}

/** An `a` line of iCNF. It asks about the first `clauseCount` clauses, which take `words` numbers with their zeros. */
export interface IcnfQuery {
  readonly clauseCount: number;
  readonly words: number;
  readonly assumptions: Int32Array;
}

/** What the next word should be. "kind" to "line end" are the parts of the header's line. */
type Expecting =
  "opening" | "kind" | "variables" | "count" | "line end" | "clauses" | "assumptions" | "trailer";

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
  private readonly literals = new IntList();
  private expecting: Expecting = "opening";
  private clauseCount = 0;
  private maxVariable = 0;
  private declaredVariables = 0;
  private declaredClauses = 0;
  private isIncremental = false;
  private readonly assumptions = new IntList();

  // Where each oddity was first met. Warnings wait for the end, when the true counts are known.
  private headerlessAt: string | undefined;
  private secondHeaderAt: string | undefined;
  private extraVariableAt: string | undefined;
  private extraClauseAt: string | undefined;
  private afterTrailerAt: string | undefined;

  constructor(private readonly options: DimacsOptions) {
    super();
  }

  finish(): Formula {
    if (!this.endText()) this.refuse(`the text ends inside a character: ${TRUNCATED}`);
    if (this.secondHeaderAt !== undefined)
      this.warn(this.secondHeaderAt, "the header is repeated", "reading it once");
    if (this.isIncremental) this.endIncremental();
    else if (this.headerlessAt === undefined) this.compareWithHeader();
    else this.acceptWithoutHeader(this.headerlessAt);
    if (this.afterTrailerAt !== undefined)
      this.warn(this.afterTrailerAt, 'text follows the "%" that ends the formula', "ignoring it");
    const { clauseCount, maxVariable, declaredVariables } = this;
    return {
      literals: this.literals.items.subarray(0, this.literals.size),
      clauseCount,
      maxVariable,
      declaredVariables,
    };
  }

  protected override isInsideList(): boolean {
    const { items, size } = this.literals;
    return (
      this.expecting === "kind" || this.expecting === "assumptions" || (size > 0 && items[size - 1] !== 0)
    );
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
      case "trailer":
        if (word !== "0") this.afterTrailerAt ??= this.place();
        if (this.afterTrailerAt !== undefined) this.skipRestOfLine();
        break;
      default:
        this.takeBodyWord(word, opensLine);
    }
  }

  protected override endLine(): void {
    if (this.expecting === "line end") this.expecting = "clauses";
    if (this.expecting === "kind" || this.expecting === "variables" || this.expecting === "count")
      this.refuse(`the header stops short of ${HEADER_FORM}`);
  }

  /** Takes the numbers for which `takeLiteral` would have nothing to note, refuse or allocate. */
  protected override skim(bytes: Uint8Array, start: number): number {
    if (this.expecting !== "clauses") return start;
    const hasHeader = this.headerlessAt === undefined;
    const variableBound =
      hasHeader && this.extraVariableAt === undefined ? this.declaredVariables : MAX_VARIABLE;
    const clauseBound = hasHeader && this.extraClauseAt === undefined ? this.declaredClauses : MAX_CLAUSES;
    const { items } = this.literals;
    const room = Math.min(items.length, MAX_LITERALS + this.clauseCount);
    const last = bytes.length - 1;
    let { size } = this.literals;
    let { clauseCount, maxVariable, line, lineStart, wordLine, wordColumn } = this;
    let at = start;

    while (at < last && size < room && clauseCount < clauseBound) {
      let byte = bytes[at];
      if (byte <= SPACE) {
        if (byte === LINE_FEED) {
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

      items[size++] = (variable ^ -negative) + negative;
      if (variable === 0) clauseCount++;
      if (variable > maxVariable) maxVariable = variable;
      wordLine = line;
      wordColumn = at - lineStart + 1;
      at = byte === SPACE ? next + 1 : next;
    }

    this.literals.size = size;
    this.clauseCount = clauseCount;
    this.maxVariable = maxVariable;
    this.line = line;
    this.lineStart = lineStart;
    this.wordLine = wordLine;
    this.wordColumn = wordColumn;
    return at;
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
    } else if (word === "%" && !opensFile) this.expecting = "trailer";
    else if (
      (word === "a" || word === "A") &&
      (this.isIncremental || (opensFile && this.options.readsBareCubes))
    ) {
      if (opensFile) this.beginIncremental();
      if (this.isInsideList()) this.refuse('the clause before this "a" lacks its 0');
      this.expecting = "assumptions";
    } else {
      const lookAlike = wordLookAlike(word, { opensFile, opensLine, hasHeader });
      this.refuseWord(word, opensFile ? HEADER_FORM : "a literal", lookAlike);
    }
  }

  private takeLiteral(literal: number, word: string): void {
    const variable = this.variableOf(literal, word);
    if (this.clauseCount === MAX_CLAUSES)
      this.refuse(`the formula is past the limit of ${MAX_CLAUSES} clauses`);
    if (literal !== 0 && this.literals.size - this.clauseCount === MAX_LITERALS)
      this.refuse(`the formula is past the limit of ${MAX_LITERALS} literals`);

    if (this.expecting === "opening") this.headerlessAt = this.place();
    this.expecting = "clauses";
    if (variable > this.declaredVariables) this.extraVariableAt ??= this.place();
    if (this.clauseCount >= this.declaredClauses) this.extraClauseAt ??= this.place();

    this.literals.push(literal);
    if (literal === 0) this.clauseCount++;
    if (variable > this.maxVariable) this.maxVariable = variable;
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
    this.expecting = "line end";
  }

  private takeAssumption(word: string): void {
    const { assumptions, clauseCount } = this;
    const endsInComment = ZERO_AND_COMMENT.test(word);
    const literal = endsInComment ? 0 : (integerOf(word) ?? this.refuseWord(word, "an assumption"));
    if (endsInComment) this.skipRestOfLine();
    if (this.variableOf(literal, word) > 0) assumptions.push(literal);
    else {
      this.options.onQuery?.({ clauseCount, words: this.literals.size, assumptions: assumptions.copy() });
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

  private acceptWithoutHeader(firstClauseAt: string): void {
    if (this.isInsideList()) this.refuse(`the last clause lacks its 0: ${TRUNCATED}`);
    const lookAlike = headerlessLookAlike(
      this.options.name,
      this.options.relaxed ? undefined : this.literals.view(),
    );
    if (lookAlike !== undefined) this.refuse(`no header: this looks like ${lookAlike}`, firstClauseAt);
    this.warn(firstClauseAt, `no ${HEADER_FORM} header`, "reading every clause");
  }

  private compareWithHeader(): void {
    if (this.expecting === "opening")
      this.refuse(`neither header nor ${this.options.readsBareCubes ? "cube" : "clause"}: ${TRUNCATED}`);
    const { literals, declaredClauses } = this;
    const isOpen = this.isInsideList();
    const found = this.clauseCount + (isOpen ? 1 : 0);
    const counts = `the header declares ${counted(declaredClauses, "clause")} but the file has ${found}`;
    if (found < declaredClauses) {
      if (isOpen) this.refuse(`${counts}: ${TRUNCATED}`);
      if (!this.options.relaxed) this.refuse(`${counts}: ${TRUNCATED}; if it is whole, --relaxed reads it`);
      this.warn(this.place(), counts, "reading those");
    }
    if (found > declaredClauses && isOpen) this.refuse(`${counts}, and the last lacks its 0: ${TRUNCATED}`);

    if (this.extraVariableAt !== undefined) {
      const declared = counted(this.declaredVariables, "variable");
      const cause = `the header declares ${declared} but the highest is ${this.maxVariable}`;
      this.warn(this.extraVariableAt, cause, "reading every clause");
    }
    if (isOpen) {
      this.warn(this.place(), "the last clause lacks its 0", "reading it as it stands");
      literals.push(0);
      this.clauseCount++;
    } else if (this.extraClauseAt !== undefined) {
      // Read as the empty clause, a stray 0 would make any formula unsatisfiable.
      const endsInLoneZero = literals.size === 1 || literals.items[literals.size - 2] === 0;
      if (found === declaredClauses + 1 && endsInLoneZero) {
        this.warn(this.extraClauseAt, "a lone 0 follows the declared clauses", "ignoring it");
        literals.size--;
        this.clauseCount--;
      } else this.warn(this.extraClauseAt, counts, "reading every clause");
    }
  }

  private place(): string {
    return `${printable(this.options.name)}:${this.wordLine || 1}:${this.wordColumn || 1}`;
  }

  private warn(place: string, cause: string, remedy: string): void {
    if (this.options.strict) this.refuse(cause, place);
    this.options.onWarning?.(`${place}: ${cause}; ${remedy}`);
  }

  private refuseWord(word: string, expected: string, lookAlike?: string): never {
    const guess = lookAlike === undefined ? "" : `: this looks like ${lookAlike}, not DIMACS CNF`;
    this.refuse(`expected ${expected} but found ${quoted(word)}${guess}`);
  }

  private refuse(cause: string, place = this.place()): never {
    throw new FormatError(`${place}: ${cause}`);
  }
}
