// The lines that a solver prints around its proof, and among the steps when both go to standard output.

import { isBlank, LINE_FEED, RETURN, WordReader } from "../../checker/kernel/readers/index.js";

/** A comment, the answer, the headers of Glucose and PicoSAT, and the warning of MiniSat's forks. */
const MESSAGE = /^([cC]|s\s+UNSATISFIABLE|o\s+proof|%RUP|WARNING)/;
export const MESSAGE_INITIALS = "cCso%W";
/** This many bytes at the start of a line tell whether it is a message. */
export const MESSAGE_HEAD = 24;
/** Kissat empties its buffer of steps even in the middle of a word, and a comment may come next. */
const WORD_CUT_BY_COMMENT = /^(-?\d+|-|d)c$/;

export const LOOKS_LIKE_ANSWER = "it looks like a solver's answer, with no refutation before it";

export const isMessage = (line: string): boolean => MESSAGE.test(line);

/** What follows the messages and the empty lines that the bytes open with. */
export function afterBanner(bytes: Uint8Array): Uint8Array {
  const endsLine = (at: number): boolean => bytes[at] === LINE_FEED || bytes[at] === RETURN;
  let at = 0;
  while (endsLine(at) || isMessage(String.fromCharCode(...bytes.subarray(at, at + MESSAGE_HEAD)))) {
    while (at < bytes.length && !endsLine(at)) at++;
    at++;
  }
  return bytes.subarray(at);
}

/** Reads the words of a text proof, without the messages. */
export abstract class StepWordReader extends WordReader {
  /** The line of the latest `s UNSATISFIABLE`, or 0. */
  protected answerLine = 0;
  /** An `s` or `o` that opens a line. The next word tells whether the line is a message. */
  private opener = "";
  /** The part of a word that came before a comment. */
  private fragment = "";
  private fragmentLine = 0;

  protected abstract takeStepWord(word: string, line: number): void;

  protected skimSteps(_bytes: Uint8Array, start: number): number {
    return start;
  }

  protected override skim(bytes: Uint8Array, start: number): number {
    if (isBlank(bytes[start])) this.releaseFragment();
    return this.opener === "" && this.fragment === "" ? this.skimSteps(bytes, start) : start;
  }

  protected override takeWord(word: string, opensLine: boolean): void {
    const mayOpenMessage = opensLine && this.fragment === "" && !this.isInsideList();
    if (this.opener !== "") this.takeSecondWord(word);
    else if (mayOpenMessage && (word === "s" || word === "o")) this.opener = word;
    else if (mayOpenMessage && isMessage(word)) this.skipRestOfLine();
    else {
      if (this.fragment === "") this.fragmentLine = this.line;
      this.fragment += word;
      if (!WORD_CUT_BY_COMMENT.test(this.fragment)) this.releaseFragment();
      else {
        this.fragment = this.fragment.slice(0, -1);
        this.skipRestOfLine();
      }
    }
  }

  protected override endLine(): void {
    if (this.opener !== "") this.takeSecondWord("");
  }

  protected override endText(): boolean {
    if (!super.endText()) return false;
    this.releaseFragment();
    return true;
  }

  private takeSecondWord(word: string): void {
    const { opener } = this;
    this.opener = "";
    if (!isMessage(`${opener} ${word}`)) this.takeStepWord(opener, this.line);
    if (opener === "s") this.answerLine = this.line;
    this.skipRestOfLine();
  }

  private releaseFragment(): void {
    const { fragment } = this;
    this.fragment = "";
    if (fragment !== "") this.takeStepWord(fragment, this.fragmentLine);
  }
}
