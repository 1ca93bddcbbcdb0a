// Decodes the binary form of DRAT and LRAT: a step is `a` or `d`, and then its numbers. DSR and LSR have
// two more marks each, and a deletion in LSR begins with an id that means nothing.
// A number x is coded as 2|x|, plus 1 if negative, in groups of seven bits, lowest first.
// Between two steps there may be lines of a solver's messages.

import { FormatError } from "../../base/errors.js";
import { LINE_FEED, RETURN } from "../../checker/kernel/readers/index.js";
import { additionMark, LETTER_A, LETTER_D } from "./encoder.js";
import { isMessage, LOOKS_LIKE_ANSWER, MESSAGE_HEAD, MESSAGE_INITIALS } from "./messages.js";
import { cutShort, type OpenStep, type Shortcut } from "./open-step.js";

/** Set in every byte of a number but its last. */
const CONTINUES = 0x80;
const SEVEN_BITS = 0x7f;
/** Eight groups hold any id. */
const HIGHEST_WEIGHT = 2 ** 49;
/** Four groups stay within 32-bit arithmetic, and below the limits of literals and hints alike. */
const SKIMMED_BYTES = 4;
const ALL_CONTINUE = 0x80808080 | 0;

/** Packs the low seven bits of each of a word's four bytes. */
const joinGroups = (word: number): number =>
  (word & 0x7f) | ((word & 0x7f00) >> 1) | ((word & 0x7f0000) >> 2) | ((word & 0x7f000000) >> 3);

export class BinaryStepDecoder {
  private chunkStart = 0;
  /** The offset at which the current step begins, counted from 0 as in a hex dump. */
  stepStart = 0;
  // A number that is being read byte by byte, and what its next group is worth.
  private code = 0;
  private weight = 1;
  /** The start of a line that stands where a step should. */
  private line = "";

  constructor(
    private readonly step: OpenStep,
    private readonly isSr: boolean,
    private readonly shortcut?: Shortcut,
  ) {}

  push(bytes: Uint8Array): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    // It is tried once for each chunk, since it copies the rest.
    let { shortcut } = this;
    for (let at = 0; at < bytes.length; at++) {
      if (this.weight === 1) at = this.skim(view, at, bytes.length - SKIMMED_BYTES);
      if (shortcut && this.step.part === "between steps" && this.line === "") {
        at += shortcut(bytes.subarray(at), this.chunkStart + at).bytes;
        shortcut = undefined;
      }
      if (at < bytes.length) this.takeByte(bytes[at], at);
    }
    this.chunkStart += bytes.length;
  }

  finish(): void {
    if (this.step.part !== "between steps") throw cutShort();
    if (this.line !== "") throw this.strayLine();
  }

  /** Reads short numbers up to the end of the step, and leaves anything unusual to `takeByte`. */
  private skim(view: DataView, start: number, last: number): number {
    const { step } = this;
    if (step.part === "between steps") return start;
    let { items, size } = step.list;
    let room = step.listLimit > 0 ? items.length : 0;
    let at = start;

    while (at <= last) {
      // Four bytes at once, since a branch on each number's length would often be mispredicted.
      const word = view.getInt32(at, true);
      const endMarks = ~word & ALL_CONTINUE;
      const upToFirstEnd = endMarks ^ (endMarks - 1);
      const code = joinGroups(word & upToFirstEnd);
      if (endMarks === 0 || code === 1) break;
      at += SKIMMED_BYTES - (Math.clz32(upToFirstEnd) >> 3);
      const negative = code & 1;
      const number = ((code >> 1) ^ -negative) + negative;
      if (number !== 0 && size < room) {
        items[size++] = number;
        continue;
      }
      step.list.size = size;
      step.take(number);
      if (number === 0 && step.listLimit === 0) return at;
      ({ items, size } = step.list);
      room = step.listLimit > 0 ? items.length : 0;
    }
    step.list.size = size;
    return at;
  }

  private takeByte(byte: number, at: number): void {
    if (this.step.part === "between steps") {
      if (this.line !== "") this.takeLineByte(byte);
      else this.openStep(byte, at);
      return;
    }
    const code = this.code + (byte & SEVEN_BITS) * this.weight;
    if (byte >= CONTINUES) {
      if (this.weight === HIGHEST_WEIGHT) throw new FormatError("a number is past the limit of eight bytes");
      this.code = code;
      this.weight *= CONTINUES;
      return;
    }
    this.code = 0;
    this.weight = 1;
    if (code === 1) throw new FormatError("expected a number but found the code of -0");
    this.step.take(code % 2 === 0 ? code / 2 : (1 - code) / 2);
  }

  private openStep(byte: number, at: number): void {
    this.stepStart = this.chunkStart + at;
    const mark = additionMark(this.isSr, this.step.isNumbered);
    if (byte === LETTER_A || byte === mark) this.step.openAddition();
    else if (byte === LETTER_D || (this.isSr && byte === mark + 1)) this.step.openDeletion(this.isSr);
    else if (byte !== LINE_FEED && byte !== RETURN) {
      this.line = String.fromCharCode(byte);
      if (!MESSAGE_INITIALS.includes(this.line)) throw this.strayLine();
    }
  }

  private takeLineByte(byte: number): void {
    if (byte === LINE_FEED && isMessage(this.line)) this.line = "";
    else if (byte === LINE_FEED || byte === 0) throw this.strayLine();
    else if (this.line.length < MESSAGE_HEAD) this.line += String.fromCharCode(byte);
  }

  private strayLine(): FormatError {
    const byte = this.line.charCodeAt(0).toString(16).padStart(2, "0");
    const origin = this.line.startsWith("s ") ? `: ${LOOKS_LIKE_ANSWER}` : "";
    const mark = additionMark(this.isSr, this.step.isNumbered);
    const expected = this.isSr ? `"a", "d" or the byte ${mark} or ${mark + 1}` : '"a" or "d"';
    return new FormatError(`expected ${expected} but found the byte 0x${byte}${origin}`);
  }
}
