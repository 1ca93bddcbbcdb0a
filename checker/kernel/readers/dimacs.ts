// The grammar of DIMACS CNF and iCNF, read from a stream of bytes. Every answer is checked against what this reader
// returns. Unless it is relaxed, it refuses a text that has two readings.

import { IntList } from "../../../base/int-list.js";
import { headerLookAlike, wordLookAlike } from "../../../base/wording/look-alikes.js";
import type { Formula } from "../../../proof/formula.js";
import { Clauses } from "./clauses.js";
import type { Strictness } from "./complaints.js";
import { Complaints, TRUNCATED } from "./complaints.js";
import { Ending } from "./ending.js";
import { MAX_CLAUSES, MAX_UNDECLARED_NUMBERS, MAX_VARIABLE } from "./limits.js";
import { ProjectionReader } from "./projection.js";
import { Queries } from "./queries.js";
import { integerOf, WordReader } from "./word-reader.js";

export interface DimacsOptions extends Strictness {
  /** How much memory the clauses may take. */
  readonly maxBytes?: number | undefined;
  /** Reads iCNF as well. "cubes" also allows `a` lines without a header, as march_cu writes them. */
  readonly alsoReads?: "icnf" | "cubes" | undefined;
  /** With this, XOR lines are read. It gets their literals, each line's closed by 0. */
  readonly onXors?: ((xors: Int32Array) => void) | undefined;
  /** With this, the `c ind` and `c p show` lines are read. It gets their variables, if there is such a line. */
  readonly onProjection?: ((variables: Int32Array) => void) | undefined;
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
const OTHER_HEADER = "a second header, which differs from the first";
const ZERO_AND_COMMENT = /^0c/i;
/** Room reserved for each declared clause. Unused room costs no memory; the cap is for a header that lies. */
const WORDS_PER_CLAUSE = 6;
const MAX_RESERVED_WORDS = 1 << 24;

export class DimacsReader extends WordReader {
  readonly clauses: Clauses;
  readonly queries: Queries;
  protected override readonly commentReader: ProjectionReader | undefined;
  private readonly complaints: Complaints;
  private expecting: Expecting = "opening";
  private isIncremental = false;
  private headerlessAt: string | undefined;
  private secondHeaderAt: string | undefined;
  private trailerAt = "";
  /** Where each XOR line begins among the clauses, where the header counts it. */
  private readonly xorStarts = new IntList();

  constructor(private readonly options: DimacsOptions) {
    super();
    const { maxBytes = Number.POSITIVE_INFINITY } = options;
    this.complaints = new Complaints(options, this);
    this.clauses = new Clauses(this.complaints, Math.floor(maxBytes / Int32Array.BYTES_PER_ELEMENT));
    this.queries = new Queries(this.complaints);
    this.commentReader = options.onProjection && new ProjectionReader(this.complaints);
  }

  override push(chunk: Uint8Array): void {
    this.complaints.noteOpening(chunk);
    super.push(chunk);
  }

  finish(): Formula {
    const { clauses, complaints } = this;
    if (!this.endText()) complaints.refuse(`the text ends inside a character: ${TRUNCATED}`);
    if (this.expecting === "opening") {
      const item = this.options.alsoReads === "cubes" ? "cube" : "clause";
      complaints.refuse(`neither header nor ${item}: ${TRUNCATED}`);
    }
    if (this.secondHeaderAt !== undefined)
      complaints.warn(this.secondHeaderAt, "the header is repeated", "reading it once");
    const ending = new Ending(clauses, complaints, this.wordLine === this.line);
    if (this.isIncremental) this.endIncremental();
    else if (this.headerlessAt === undefined) ending.judgeByHeader();
    else ending.judgeWithoutHeader(this.headerlessAt);

    if (this.xorStarts.size > 0) this.handOverXors();
    const { literals, clauseCount, maxVariable, declaredVariables } = clauses;
    const projection = this.commentReader?.finish(Math.max(maxVariable, declaredVariables));
    if (projection) this.options.onProjection?.(projection);
    const { modelDoubt } = ending;
    return { literals: literals.view(), clauseCount, maxVariable, declaredVariables, modelDoubt };
  }

  protected override isInsideList(): boolean {
    return this.expecting === "kind" || this.expecting === "assumptions" || this.clauses.isOpen();
  }

  protected override skim(bytes: Uint8Array, start: number): number {
    if (this.expecting === "clauses") return this.clauses.skim(bytes, start, this);
    return this.expecting === "assumptions" ? this.queries.skim(bytes, start, this) : start;
  }

  protected override takeWord(word: string, opensLine: boolean): void {
    const { expecting } = this;
    if (expecting === "opening" || expecting === "clauses") this.takeBodyWord(word, opensLine);
    else if (expecting === "assumptions") this.takeAssumption(word);
    else if (expecting === "trailer's 0" || expecting === "nothing") this.takeTrailerWord(word);
    else if (expecting === "anything") this.skipRestOfLine();
    else this.takeHeaderWord(word);
  }

  protected override endLine(): void {
    if (this.wordLine === this.line && this.clauses.isOpen())
      this.clauses.noteOpenLine(this.line, this.wordColumn);
    if (this.expecting === "line end") this.expecting = "clauses";
    if (this.expecting === "kind" || this.expecting === "variables" || this.expecting === "count")
      this.complaints.refuse(`the header stops short of ${HEADER_FORM}`);
  }

  private takeHeaderWord(word: string): void {
    const { clauses, expecting } = this;
    if (expecting === "kind") {
      if (word.toLowerCase() === "cnf") this.expecting = "variables";
      else if (word.toLowerCase() === "inccnf" && this.options.alsoReads) this.beginIncremental();
      else this.complaints.refuseWord(word, HEADER_FORM, headerLookAlike(word));
    } else if (expecting === "variables") {
      clauses.declaredVariables = this.countOf(word, "variables", MAX_VARIABLE, clauses.declaredVariables);
      this.expecting = "count";
    } else if (expecting === "count") {
      clauses.declaredClauses = this.countOf(word, "clauses", MAX_CLAUSES, clauses.declaredClauses);
      clauses.literals.reserve(Math.min(WORDS_PER_CLAUSE * clauses.declaredClauses, MAX_RESERVED_WORDS));
      this.expecting = "line end";
    } else this.complaints.refuseWord(word, "the end of the header's line");
  }

  private countOf(word: string, things: string, limit: number, earlier: number): number {
    const count = integerOf(word);
    if (count === undefined || count < 0) this.complaints.refuseWord(word, `the number of ${things}`);
    if (count > limit)
      this.complaints.refuse(`the header declares ${word} ${things}, past the limit of ${limit}`);
    if (this.secondHeaderAt !== undefined && count !== earlier) this.complaints.refuse(OTHER_HEADER);
    return count;
  }

  private takeBodyWord(word: string, opensLine: boolean): void {
    const { clauses, complaints } = this;
    const opensFile = this.expecting === "opening";
    const hasHeader = !opensFile && this.headerlessAt === undefined;
    const opensCubes = opensFile && this.options.alsoReads === "cubes";
    const literal = this.literalOf(word);
    if (literal !== undefined) {
      if (opensCubes) complaints.refuseWord(word, 'a cube such as "a 1 -2 0"');
      if (opensFile) this.headerlessAt = complaints.place();
      clauses.add(literal);
      this.expecting = "clauses";
    } else if (word === "p" || word === "P") {
      if (clauses.literals.size > 0 || this.isIncremental)
        complaints.refuse(hasHeader ? "a second header" : "the header comes after a clause");
      if (hasHeader) this.secondHeaderAt ??= complaints.place();
      this.expecting = "kind";
    } else if (word === "%" && !opensFile) {
      this.trailerAt = complaints.place();
      this.expecting = "trailer's 0";
    } else if ((word === "a" || word === "A") && (this.isIncremental || opensCubes)) {
      if (opensCubes) this.beginIncremental();
      if (clauses.isOpen()) complaints.refuse('the clause before this "a" lacks its 0');
      this.queries.open(clauses.literals.size);
      this.expecting = "assumptions";
    } else if (/^x(-?\d+)?$/.test(word) && opensLine && this.options.onXors && !this.isIncremental) {
      if (clauses.isOpen()) complaints.refuse("the clause before this XOR line lacks its 0");
      if (opensFile) this.headerlessAt = complaints.place();
      this.xorStarts.push(clauses.literals.size);
      this.expecting = "clauses";
      if (word !== "x") this.takeBodyWord(word.slice(1), false);
    } else {
      const lookAlike = wordLookAlike(word, { opensFile, opensLine, hasHeader });
      complaints.refuseWord(word, opensFile ? HEADER_FORM : "a literal", lookAlike);
    }
  }

  private handOverXors(): void {
    const { literals } = this.clauses;
    const xors = new IntList();
    const words = literals.view();
    let from = 0;
    literals.size = 0;
    for (const start of [...this.xorStarts.view(), words.length]) {
      while (from < start) literals.push(words[from++]);
      if (xors.size > 0 && start === words.length) break;
      if (!words[from]) this.complaints.refuse("an XOR line has no literal, which solvers read in two ways");
      while (words[from] !== 0) xors.push(words[from++]);
      xors.push(words[from++]);
    }
    this.clauses.clauseCount -= this.xorStarts.size;
    this.options.onXors?.(xors.view());
  }

  private takeAssumption(word: string): void {
    const literal = this.literalOf(word) ?? this.complaints.refuseWord(word, "an assumption");
    this.queries.add(literal);
    if (literal === 0) this.expecting = "clauses";
  }

  /** The literal or the 0 that a word spells, if any. A comment may touch a 0, and is then skipped. */
  private literalOf(word: string): number | undefined {
    if (ZERO_AND_COMMENT.test(word)) {
      this.skipRestOfLine();
      return 0;
    }
    const literal = integerOf(word);
    if (literal !== undefined) this.complaints.refuseIfHuge(literal, word);
    return literal;
  }

  /** SATLIB's files end in `%` and a 0. Anything more was probably meant to be read. */
  private takeTrailerWord(word: string): void {
    if (word === "0" && this.expecting === "trailer's 0") this.expecting = "nothing";
    else {
      const cause = `"%" ends the formula, but text follows on line ${this.line}`;
      this.complaints.doubt(this.trailerAt, cause, "ignoring that text");
      this.expecting = "anything";
    }
  }

  /** The header of iCNF has no counts, so nothing can exceed them. */
  private beginIncremental(): void {
    if (this.secondHeaderAt !== undefined) this.complaints.refuse(OTHER_HEADER);
    this.isIncremental = true;
    this.clauses.declaredVariables = MAX_VARIABLE;
    this.clauses.declaredClauses = MAX_CLAUSES;
    this.clauses.undeclaredBound = MAX_UNDECLARED_NUMBERS;
    this.expecting = "line end";
  }

  private endIncremental(): void {
    if (this.isInsideList()) this.complaints.refuse(`the last line lacks its 0: ${TRUNCATED}`);
    this.clauses.declaredVariables = 0;
  }
}
