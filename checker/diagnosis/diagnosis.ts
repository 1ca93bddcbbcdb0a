// Looks on while the kernel reads a DIMACS text. It words the parser's refusals and gives their places, warns, and
// refuses what is past a limit or is probably another format. It is not trusted: it sees copies, and can only refuse.

import { headerLookAlike, wordLookAlike } from "../../base/wording/look-alikes.js";
import type { Onlooker, Progress, Strictness } from "../kernel/readers/index.js";
import {
  Complaints,
  integerOf,
  isBlank,
  MAX_CLAUSES,
  MAX_VARIABLE,
  Parsing,
  TRUNCATED,
} from "../kernel/readers/index.js";
import { TextCursor } from "./cursor.js";
import { Ending } from "./ending.js";
import { Tally } from "./tally.js";

export interface DiagnosisOptions extends Strictness {
  /** How much memory the clauses may take. */
  readonly maxBytes?: number | undefined;
  /** Whether the text should be one of cubes. */
  readonly expectsCubes?: boolean | undefined;
}

const HEADER_FORM = '"p cnf VARIABLES CLAUSES"';
/** Those that the end of a line shows. */
const LINE_FAULTS: Record<number, string> = {
  [Parsing.SHORT_HEADER]: `the header stops short of ${HEADER_FORM}`,
  [Parsing.OPEN_XOR]: "this XOR line lacks its 0",
};
const NO_NUMBERS = { variable: 0, clauses: 0, numbers: 0 };
const XOR_MARK = /^x(-?\d+)?$/i;

const opensFile = ({ expecting, declaredClauses, dialect }: Progress): boolean =>
  expecting === Parsing.OPENING && declaredClauses === Parsing.UNDECLARED && dialect === Parsing.PLAIN_CNF;

const isInsideClause = ({ clauses }: Progress): boolean => clauses.size > clauses.clauseStart;
const isInsideList = (progress: Progress): boolean =>
  isInsideClause(progress) || progress.expecting === Parsing.MARKED_LITERALS;

export class Diagnosis implements Onlooker {
  private readonly cursor = new TextCursor();
  private readonly complaints: Complaints;
  private readonly tally: Tally;
  /** Where the parser was before the word at hand. */
  private before!: Progress;
  private progress!: () => Progress;
  private headerlessAt: string | undefined;
  private secondHeaderAt: string | undefined;
  private trailerAt = "";

  constructor(private readonly options: DiagnosisOptions) {
    const { maxBytes = Number.POSITIVE_INFINITY } = options;
    this.complaints = new Complaints(options, this.cursor);
    this.tally = new Tally(this.complaints, Math.floor(maxBytes / Int32Array.BYTES_PER_ELEMENT));
  }

  get wantedWords(): number {
    return this.tally.wantedWords;
  }

  skimBounds(): ReturnType<Onlooker["skimBounds"]> {
    const { before } = this;
    if (this.cursor.word !== "") return undefined;
    if (this.isIgnoring()) return NO_NUMBERS;
    return before.expecting < Parsing.LITERALS ? undefined : this.tally.skimBounds(before);
  }

  beginChunk(bytes: Uint8Array, progress: () => Progress): void {
    this.complaints.noteOpening(bytes);
    this.cursor.beginChunk(bytes);
    this.progress = progress;
    if (this.cursor.word === "") this.before = progress();
  }

  hearSkim(start: number, stop: number): void {
    if (this.isIgnoring()) return;
    this.before = this.progress();
    this.cursor.passWords(start, stop, this.before.skimmedLines);
  }

  /** Asking for the progress takes longer than a byte does, so that waits for the end of a word or a line. */
  hearByte(at: number): void {
    const { cursor, before } = this;
    if (isBlank(cursor.bytes[at])) {
      const isIdle = cursor.word === "" && before.expecting === Parsing.OPENING && !before.isInComment;
      if (!isIdle) this.endWord(this.progress(), cursor.endsLine(at));
    } else if (!this.isIgnoring()) {
      if (cursor.word === "") this.tally.planRoom(before);
      const isCut = cursor.extendWord(at);
      if (isCut || this.opensComment()) this.endWord(this.progress(), false);
    }
    cursor.passByte(at);
  }

  hearEnd(progress: Progress, isInsideCharacter: boolean, copyWords: () => Int32Array): string | undefined {
    const { complaints, cursor } = this;
    if (isInsideCharacter) complaints.refuse(`the text ends inside a character: ${TRUNCATED}`);
    this.endWord(progress, true);
    if (opensFile(progress))
      complaints.refuse(`neither header nor ${this.options.expectsCubes ? "cube" : "clause"}: ${TRUNCATED}`);
    if (this.secondHeaderAt !== undefined)
      complaints.warn(this.secondHeaderAt, "the header is repeated", "reading it once");
    const isIncremental = progress.dialect === Parsing.INCREMENTAL;
    if (isIncremental && isInsideList(progress)) complaints.refuse(`the last line lacks its 0: ${TRUNCATED}`);
    if (isIncremental) return undefined;
    const ending = new Ending(progress, this.tally, complaints, cursor.wordLine === cursor.line, copyWords);
    if (this.headerlessAt === undefined) ending.judgeByHeader();
    else ending.judgeWithoutHeader(this.headerlessAt);
    return ending.modelDoubt;
  }

  private isIgnoring(): boolean {
    return this.before.isInComment || this.before.expecting === Parsing.ANYTHING;
  }

  /** Whether the word at hand is a `c` that opens a comment, whatever follows it. */
  private opensComment(): boolean {
    const { cursor, before } = this;
    if (cursor.word !== "c" && cursor.word !== "C") return false;
    const isAmongLiterals = isInsideList(before) && before.expecting < Parsing.TRAILER;
    return before.expecting !== Parsing.HEADER_KIND && (cursor.wordLine !== cursor.line || !isAmongLiterals);
  }

  private endWord(progress: Progress, endsLine: boolean): void {
    const { cursor, before } = this;
    const { word } = cursor;
    cursor.word = "";
    this.before = progress;
    if (word !== "") this.judgeWord(word, before, progress);
    if (progress.fault in LINE_FAULTS) this.complaints.refuse(LINE_FAULTS[progress.fault]);
    const isRead = progress.expecting === Parsing.LITERALS && cursor.wordLine === cursor.line;
    if (endsLine && isRead && isInsideClause(progress)) this.tally.noteOpenLine();
  }

  private judgeWord(word: string, before: Progress, progress: Progress): void {
    const { cursor } = this;
    const opensLine = cursor.wordLine !== cursor.line;
    const isComment = /^c/i.test(word) && before.expecting !== Parsing.HEADER_KIND;
    // Inside a list only a lone `c` passes for a comment: "1 cat 2 0" must not quietly lose its end.
    if (isComment && word.length === 1) return;
    cursor.placeWord();
    if (isComment) this.refuseStrayWord(word, before, opensLine);
    if (/^x/i.test(word) && before.expecting < Parsing.TRAILER && !XOR_MARK.test(word))
      this.refuseStrayWord(word, before, opensLine);
    if (progress.fault !== Parsing.WELL_FORMED && !(progress.fault in LINE_FAULTS))
      this.refuse(word, before, progress, opensLine);
    this.noteWord(word, before, progress);
    this.tally.note(before, progress);
  }

  private noteWord(word: string, before: Progress, progress: Progress): void {
    const { complaints } = this;
    const { expecting } = progress;
    if (before.expecting === Parsing.HEADER_CLAUSES) this.limitCount(word, "clauses", MAX_CLAUSES);
    else if (expecting === Parsing.HEADER_KIND && !opensFile(before))
      this.secondHeaderAt ??= complaints.place();
    else if (expecting === Parsing.TRAILER) this.trailerAt = complaints.place();
    else if (expecting === Parsing.ANYTHING) {
      // SATLIB's files end in `%` and a 0. Anything more was probably meant to be read.
      const cause = `"%" ends the formula, but text follows on line ${this.cursor.line}`;
      complaints.doubt(this.trailerAt, cause, "ignoring that text");
    } else if (
      opensFile(before) &&
      expecting >= Parsing.LITERALS &&
      progress.dialect !== Parsing.INCREMENTAL
    ) {
      if (this.options.expectsCubes) complaints.refuseWord(word, 'a cube such as "a 1 -2 0"');
      this.headerlessAt = complaints.place();
    }
  }

  private refuse(word: string, before: Progress, progress: Progress, opensLine: boolean): never {
    const { complaints } = this;
    const { fault } = progress;
    if (fault === Parsing.OTHER_HEADER) complaints.refuse("a second header, which differs from the first");
    if (fault === Parsing.LATE_HEADER)
      complaints.refuse(this.headerlessAt ? "the header comes after a clause" : "a second header");
    if (fault === Parsing.EMPTY_XOR)
      complaints.refuse("this XOR line has no literal, which solvers read in two ways");
    if (fault === Parsing.MARK_IN_CLAUSE)
      complaints.refuse(`the clause before this ${XOR_MARK.test(word) ? "XOR line" : '"a"'} lacks its 0`);
    const isXorLiteral =
      progress.dialect === Parsing.WITH_XORS && before.expecting !== Parsing.MARKED_LITERALS;
    return this.refuseStrayWord(isXorLiteral ? word.replace(/^x/i, "") : word, before, opensLine);
  }

  private refuseStrayWord(word: string, before: Progress, opensLine: boolean): never {
    const { complaints } = this;
    switch (before.expecting) {
      case Parsing.HEADER_KIND:
        return complaints.refuseWord(word, HEADER_FORM, headerLookAlike(word));
      case Parsing.HEADER_VARIABLES:
        this.limitCount(word, "variables", MAX_VARIABLE);
        return complaints.refuseWord(word, "the number of variables");
      case Parsing.HEADER_CLAUSES:
        this.limitCount(word, "clauses", MAX_CLAUSES);
        return complaints.refuseWord(word, "the number of clauses");
      case Parsing.HEADER_END:
        return complaints.refuseWord(word, "the end of the header's line");
    }
    complaints.refuseIfHuge(integerOf(word) ?? 0, word);
    if (before.expecting === Parsing.MARKED_LITERALS && before.dialect === Parsing.INCREMENTAL)
      complaints.refuseWord(word, "an assumption");
    const isFirst = opensFile(before);
    const context = { opensFile: isFirst, opensLine, hasHeader: !isFirst && this.headerlessAt === undefined };
    return complaints.refuseWord(word, isFirst ? HEADER_FORM : "a literal", wordLookAlike(word, context));
  }

  private limitCount(word: string, things: string, limit: number): void {
    if ((integerOf(word) ?? 0) > limit)
      this.complaints.refuse(`the header declares ${word} ${things}, past the limit of ${limit}`);
  }
}
