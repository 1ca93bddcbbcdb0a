// Follows the parser through a text, and knows the lines, the columns and the spelling of the word at hand.

import { CUT_MARK, isBlank, LINE_FEED, LONGEST_WORD, RETURN } from "../kernel/readers/index.js";

export class TextCursor {
  line = 1;
  /** Where the line began, as an index into the current chunk: negative if in an earlier one. */
  lineStart = 0;
  /** Where the latest word began. Comments do not count. */
  wordLine = 0;
  wordColumn = 0;
  /** What has been seen of the word at hand, with one byte to a character. */
  word = "";
  bytes: Uint8Array = new Uint8Array(0);
  private openColumn = 0;
  private isAfterReturn = false;

  beginChunk(bytes: Uint8Array): void {
    this.lineStart -= this.bytes.length;
    this.bytes = bytes;
  }

  /** Returns whether that has made the word too long. */
  extendWord(at: number): boolean {
    if (this.word === "") this.openColumn = at - this.lineStart + 1;
    const isCut = this.word.length === LONGEST_WORD;
    this.word += isCut ? CUT_MARK : String.fromCharCode(this.bytes[at]);
    return isCut;
  }

  /** Makes the word at hand the latest. */
  placeWord(): void {
    this.wordLine = this.line;
    this.wordColumn = this.openColumn;
  }

  /** A return and a line feed after it end one line, not two. */
  endsLine(at: number): boolean {
    return this.bytes[at] === RETURN || (this.bytes[at] === LINE_FEED && !this.isAfterReturn);
  }

  passByte(at: number): void {
    const byte = this.bytes[at];
    if (this.endsLine(at)) this.line++;
    if (byte === RETURN || byte === LINE_FEED) this.lineStart = at + 1;
    this.isAfterReturn = byte === RETURN;
  }

  /** For blanks and whole words, with so many line feeds among them. Only the last word's place is looked up. */
  passWords(start: number, stop: number, lineFeeds: number): void {
    const { bytes } = this;
    this.line += lineFeeds - Number(this.isAfterReturn && bytes[start] === LINE_FEED);
    this.isAfterReturn = false;
    let [at, line] = [stop, this.line];
    for (; at > start && isBlank(bytes[at - 1]); at--) if (bytes[at - 1] === LINE_FEED) line--;
    if (at > start) {
      while (at > start && !isBlank(bytes[at - 1])) at--;
      this.wordLine = line;
      this.wordColumn = at - this.startOfLine(start, at) + 1;
    }
    if (lineFeeds > 0) this.lineStart = this.startOfLine(start, stop);
  }

  private startOfLine(start: number, at: number): number {
    for (let before = at; before > start; before--) if (this.bytes[before - 1] === LINE_FEED) return before;
    return this.lineStart;
  }
}
