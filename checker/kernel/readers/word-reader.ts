// What the text formats other than DIMACS CNF share: words between blanks, lines ended by CR, LF or CRLF, and `c` comments,
// read from chunks that may be cut anywhere.
//
// `takeWord` defines a format. `skim` is a shortcut through plain numbers that leaves whatever is unusual
// to `takeWord`, so the result never depends on which of the two met a word.

import { isBlank, LINE_FEED, RETURN } from "../proved/bytes.js";
import { LONGEST_WORD } from "../proved/word.js";
import { MarkedText } from "./byte-order-mark.js";

export { isBlank, LINE_FEED, MINUS, RETURN, SPACE, TAB, ZERO } from "../proved/bytes.js";
export { LONGEST_WORD };

/** A word that is too long is handed over at once, cut and marked, so that an endless one takes no memory. */
export const CUT_MARK = "...";

/** The integer that a word spells, if any. Rounding only touches values past every limit. */
export function integerOf(word: string): number | undefined {
  if (/^(\d+|-0*[1-9]\d*)$/.test(word)) return Number(word);
  const isCutNumber = word.length > LONGEST_WORD && /^-?\d+\.{3}$/.test(word);
  return isCutNumber ? Number.POSITIVE_INFINITY : undefined;
}

/** Where a reader is in its text. A `skim` must keep it up to date. */
export type Cursor = Pick<WordReader, "line" | "lineStart" | "wordLine" | "wordColumn">;

export abstract class WordReader {
  line = 1;
  /** Where the line began, as an index into the current chunk: negative if in an earlier one. */
  lineStart = 0;
  /** Where the latest word began. Comments do not count. */
  wordLine = 0;
  wordColumn = 0;
  /** Whether a `c` opens a comment. */
  protected readonly hasLetterComments: boolean = true;

  private readonly text = new MarkedText();
  private word = "";
  private skipsLine = false;
  private isAfterReturn = false;

  protected abstract takeWord(word: string, opensLine: boolean): void;

  /** Reads on from `start`, which lies between words, and returns an index between words. */
  protected skim(_bytes: Uint8Array, start: number): number {
    return start;
  }

  protected endLine(): void {}

  /** A format may blank out bytes of the decoded text before it is cut into words. */
  protected plain(bytes: Uint8Array): Uint8Array {
    return bytes;
  }

  /** Inside a list only a lone `c` opens a comment: "1 cat 2 0" must not quietly lose its end. */
  protected abstract isInsideList(): boolean;

  push(chunk: Uint8Array): void {
    const bytes = this.plain(this.text.decode(chunk));
    const end = bytes.length;
    for (let at = 0; at < end; at++) {
      if (this.skipsLine) {
        while (at < end && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
      } else if (this.word === "" && !this.isAfterReturn) at = this.skim(bytes, at);
      if (at < end) this.takeByte(bytes[at], at);
    }
    this.lineStart -= end;
  }

  /** Hands over the last word and line. False, and nothing is handed over, if the text ends in mid-character. */
  protected endText(): boolean {
    if (this.text.isInsideCharacter()) return false;
    this.endWord(-this.lineStart);
    this.closeLine();
    return true;
  }

  protected skipRestOfLine(): void {
    this.skipsLine = true;
  }

  private takeByte(byte: number, at: number): void {
    const completesLineEnd = this.isAfterReturn && byte === LINE_FEED;
    this.isAfterReturn = byte === RETURN;
    if (!isBlank(byte)) {
      if (this.word.length < LONGEST_WORD) this.word += String.fromCharCode(byte);
      else this.endWord(at - this.lineStart, CUT_MARK);
      return;
    }
    this.endWord(at - this.lineStart);
    if (byte !== LINE_FEED && byte !== RETURN) return;
    this.lineStart = at + 1;
    if (completesLineEnd) return;
    this.closeLine();
    this.line++;
  }

  private closeLine(): void {
    this.endLine();
    this.skipsLine = false;
  }

  private endWord(bytesIntoLine: number, mark = ""): void {
    const { word } = this;
    if (word === "") return;
    this.word = "";
    const column = bytesIntoLine - word.length + 1;
    const opensLine = this.wordLine !== this.line;
    if (
      this.hasLetterComments &&
      (word[0] === "c" || word[0] === "C") &&
      (word.length === 1 || opensLine || !this.isInsideList())
    ) {
      this.skipRestOfLine();
    } else {
      this.wordLine = this.line;
      this.wordColumn = column;
      this.takeWord(word + mark, opensLine);
    }
  }
}
