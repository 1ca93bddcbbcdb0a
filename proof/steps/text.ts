// Decodes the text form of DRAT, "LITERALS 0" and "d LITERALS 0", and that of LRAT,
// "ID LITERALS 0 HINTS 0" and "ID d IDS 0". Steps may be laid out over lines in any way.

import { FormatError } from "../../base/errors.js";
import { strayWord } from "../../base/wording/stray-word.js";
import { integerOf, LINE_FEED, MINUS, RETURN, SPACE, TAB, ZERO } from "../../checker/kernel/readers/index.js";
import { LOOKS_LIKE_ANSWER, StepWordReader } from "./messages.js";
import { cutShort, type OpenStep, type Shortcut } from "./open-step.js";

const LETTER_D = 0x64;
/** Fifteen digits are exact in a double. */
const SKIMMED_DIGITS = 15;

function guessAbout(word: string): string {
  if (word === "p") return ": it looks like a formula, not a proof";
  // A solver that writes its proof to standard output prints its own lines there too.
  if (word === "s") return `: ${LOOKS_LIKE_ANSWER}`;
  const isBinary = /^(a$|[ad].*[^ -~])/.test(word);
  return isBinary ? ": it looks like binary steps among a solver's messages; run the solver with -q" : "";
}

export class TextStepDecoder extends StepWordReader {
  /** The line on which the current step begins. */
  stepStart = 1;
  /** An LRAT step's first number waits here until the next word tells an addition from a deletion. */
  private leadingId = 0;
  private hasLeadingId = false;
  private isAtEnd = false;

  /** It is tried once for each chunk, since it copies the rest. */
  private untriedShortcut: Shortcut | undefined;

  constructor(
    private readonly step: OpenStep,
    private readonly shortcut?: Shortcut,
  ) {
    super();
  }

  override push(chunk: Uint8Array): void {
    this.untriedShortcut = this.shortcut;
    super.push(chunk);
  }

  finish(): void {
    this.isAtEnd = true;
    if (!this.endText() || this.isInsideList()) throw cutShort();
    // A solver's "s" line may precede the steps, but a text that ends with it holds no refutation.
    if (this.answerLine > 0 && this.answerLine === this.wordLine) this.takeStepWord("s", this.answerLine);
  }

  protected override isInsideList(): boolean {
    return this.hasLeadingId || this.step.part !== "between steps";
  }

  protected override takeStepWord(word: string, line: number): void {
    if (!this.isInsideList()) this.stepStart = line;
    const number = integerOf(word);
    if (number !== undefined) this.takeNumber(number, line);
    else if (word === "d" && this.mayOpenDeletion()) this.openDeletion(line);
    else if (word === "-" && this.isAtEnd) throw cutShort();
    else throw new FormatError(`expected a number but found ${strayWord(word)}${guessAbout(word)}`);
  }

  protected override skimSteps(bytes: Uint8Array, start: number): number {
    const { step } = this;
    const last = bytes.length - 1;
    let { line, wordLine } = this;
    let { items, size } = step.list;
    let limit = step.listLimit;
    let at = start;

    while (at < last) {
      let byte = bytes[at];
      if (byte <= SPACE) {
        if (byte === LINE_FEED) line++;
        else if (byte !== SPACE && byte !== TAB && (byte !== RETURN || bytes[at + 1] !== LINE_FEED)) break;
        at++;
        if (byte === LINE_FEED && this.untriedShortcut && !this.isInsideList()) {
          const taken = this.untriedShortcut(bytes.subarray(at), line);
          this.untriedShortcut = undefined;
          at += taken.bytes;
          line += taken.lines;
        }
        continue;
      }
      const negative = byte === MINUS ? 1 : 0;
      const firstDigit = at + negative;
      let next = firstDigit;
      let magnitude = 0;
      for (byte = bytes[next]; (byte - ZERO) >>> 0 < 10 && next < last; byte = bytes[++next])
        magnitude = magnitude * 10 + (byte - ZERO);

      if (byte !== SPACE && byte !== LINE_FEED && byte !== RETURN && byte !== TAB) {
        if (next !== at || byte !== LETTER_D || bytes[at + 1] !== SPACE || !this.mayOpenDeletion()) break;
        this.openDeletion(line);
        ({ items, size } = step.list);
        limit = step.listLimit;
        next++;
      } else if (next - firstDigit > SKIMMED_DIGITS || magnitude < negative) break;
      else if (magnitude !== 0 && magnitude <= limit && size < items.length) {
        items[size++] = (magnitude ^ -negative) + negative;
      } else {
        step.list.size = size;
        this.takeNumber(negative === 1 ? -magnitude : magnitude, line);
        ({ items, size } = step.list);
        limit = step.listLimit;
      }
      wordLine = line;
      at = byte === SPACE ? next + 1 : next;
    }

    step.list.size = size;
    this.line = line;
    this.wordLine = wordLine;
    return at;
  }

  private takeNumber(number: number, line: number): void {
    const { step } = this;
    if (step.part !== "between steps") step.take(number);
    else if (this.hasLeadingId) {
      this.hasLeadingId = false;
      step.openAddition();
      step.take(this.leadingId);
      step.take(number);
    } else if (step.isNumbered) {
      this.stepStart = line;
      this.leadingId = number;
      this.hasLeadingId = true;
    } else {
      this.stepStart = line;
      step.openAddition();
      step.take(number);
    }
  }

  private mayOpenDeletion(): boolean {
    return this.step.isNumbered ? this.hasLeadingId : !this.isInsideList();
  }

  /** The number before a `d` means nothing, and writers disagree on it. */
  private openDeletion(line: number): void {
    if (!this.hasLeadingId) this.stepStart = line;
    this.hasLeadingId = false;
    this.step.openDeletion();
  }
}
