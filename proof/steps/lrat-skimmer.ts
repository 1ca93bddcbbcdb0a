// A shortcut through the plain steps of an LRAT file, from bytes straight to a step log. It is compiled for both
// builds. It stops before any step that is at all unusual, and leaves that to the decoders, which define the formats.

import type { Bytes, Ints } from "../../wasm/target.js";
import {
  fittedBytes,
  fittedInts,
  fourBytesAt,
  newBytes,
  newInts,
  toByte,
  trailingZeros,
} from "../../wasm/target.js";
import type { IntView, UnsignedByteView } from "../../wasm/views.js";
import { viewInts, viewUnsignedBytes } from "../../wasm/views.js";
import { LETTER_A, LETTER_D, LSR_MARK } from "./encoder.js";
import { DELETION_WORDS, literalsStart, writeDeletion, writeHeader } from "./layout.js";

/** Higher ids are unusual. So are higher variables, which are past the limit. */
export const MAX_PLAIN_NUMBER = 0x3fffffff;

const LINE_FEED = 0x0a;
const SPACE = 0x20;
const MINUS = 0x2d;
const ZERO = 0x30;
/** So many stay below MAX_PLAIN_NUMBER. */
const PLAIN_DIGITS = 9;
const UNUSUAL = -1;
/** Follows the input, where it makes any step unusual. So no loop need test for the end. */
const STOPPER = -1;
const STOPPER_BYTES = 8;
/** The highest bit of each of four bytes. In binary it is set in every byte of a number but its last. */
const CONTINUES = ~0x7f7f7f7f;

export class LratSkimmer {
  private log: Ints = newInts(0);
  private words: i32 = 0;
  private lines: i32 = 0;
  private bytes: Bytes = newBytes(0);
  private isText: boolean = false;
  /** Where in the log the next number goes. */
  private size: i32 = 0;

  constructor(private readonly isSr: boolean) {}

  /** Where the host puts the input. */
  inbox(size: i32): UnsignedByteView {
    this.bytes = fittedBytes(this.bytes, size + STOPPER_BYTES);
    // One byte can be a deletion, which takes two words.
    this.log = fittedInts(this.log, 2 * size + STOPPER_BYTES);
    return viewUnsignedBytes(this.bytes, size);
  }

  /**
   * Returns how many bytes it has taken. It leaves the last plain step, so that a decoder knows where that stands.
   * Places count on from `firstPlace`, in lines or in bytes.
   */
  skim(size: i32, isText: boolean, firstPlace: i32): i32 {
    this.bytes.fill(toByte(STOPPER), size, size + STOPPER_BYTES);
    this.isText = isText;
    this.size = this.words = this.lines = 0;
    let taken = 0;
    let at = 0;
    let steps = 0;
    while (true) {
      const start = this.size;
      const end = isText ? this.textStep(at, firstPlace + steps) : this.binaryStep(at, firstPlace + at);
      if (end === UNUSUAL) return taken;
      taken = at;
      this.words = start;
      if (isText) this.lines = steps;
      at = end;
      steps++;
    }
  }

  /** The steps that the last `skim` took. */
  skimmedLog(): IntView {
    return viewInts(this.log, this.words);
  }

  skimmedLines(): i32 {
    return this.lines;
  }

  // Each of the following takes the position of a byte, and returns the one after what it has read, or UNUSUAL.

  private binaryStep(at: i32, place: i32): i32 {
    const bytes = this.bytes;
    if (bytes[at] === (this.isSr ? LSR_MARK : LETTER_A)) return this.addition(at + 1, place);
    if (!this.isSr) return bytes[at] === LETTER_D ? this.deletions(at + 1) : UNUSUAL;
    if (bytes[at] !== LSR_MARK + 1) return UNUSUAL;
    // The id that leads the deletions ends at its first byte without the highest bit.
    for (let last = at + 1; last <= at + 4; last++) if (bytes[last] >= 0) return this.deletions(last + 1);
    return UNUSUAL;
  }

  /** A plain step is a line with single spaces. */
  private textStep(at: i32, place: i32): i32 {
    const bytes = this.bytes;
    let next = at;
    while (bytes[next] >= ZERO && bytes[next] <= ZERO + 9) next++;
    if (next === at || next - at > PLAIN_DIGITS || bytes[next] !== SPACE) return UNUSUAL;
    const isDeletion = bytes[next + 1] === LETTER_D && bytes[next + 2] === SPACE;
    const end = isDeletion ? this.deletions(next + 3) : this.addition(at, place);
    return end !== UNUSUAL && bytes[end] === LINE_FEED ? end + 1 : UNUSUAL;
  }

  private addition(at: i32, place: i32): i32 {
    const log = this.log;
    const start = this.size;
    const literals = literalsStart(start);
    // The id reads as one more literal.
    this.size = literals - 1;
    let next = this.list(at);
    const hints = this.size;
    // The empty clause ends a proof, and a first literal that comes again may start a witness.
    if (next === UNUSUAL || hints <= literals || log[literals - 1] < 0) return UNUSUAL;
    for (let index = literals + 1; index < hints; index++) if (log[index] === log[literals]) return UNUSUAL;
    if (this.isText && this.bytes[next++] !== SPACE) return UNUSUAL;
    next = this.list(next);
    writeHeader(log, start, place, log[literals - 1], hints - literals, this.size - hints);
    return next;
  }

  private deletions(at: i32): i32 {
    const log = this.log;
    const start = this.size;
    const next = this.list(at);
    if (next === UNUSUAL) return UNUSUAL;
    const count = this.size - start;
    for (let index = count - 1; index >= 0; index--) {
      const id = log[start + index];
      if (id < 0) return UNUSUAL;
      writeDeletion(log, start + DELETION_WORDS * index, id);
    }
    this.size = start + DELETION_WORDS * count;
    return next;
  }

  /** Appends the numbers before the next 0. */
  private list(at: i32): i32 {
    return this.isText ? this.textList(at) : this.binaryList(at);
  }

  private binaryList(start: i32): i32 {
    const bytes = this.bytes;
    const log = this.log;
    let size = this.size;
    let at = start;
    while (true) {
      // Four bytes at once, since a branch on each number's length would often be mispredicted.
      const four = fourBytesAt(bytes, at);
      const lastBytes = ~four & CONTINUES;
      const own = four & (lastBytes ^ (lastBytes - 1));
      let code = (own & 0x7f) | ((own & 0x7f00) >> 1) | ((own & 0x7f0000) >> 2) | ((own & 0x7f000000) >> 3);
      at += (trailingZeros(lastBytes) >> 3) + 1;
      if (lastBytes === 0) {
        const fifth: i32 = bytes[at - 1];
        if (fifth < 0 || fifth > MAX_PLAIN_NUMBER >> 27) return UNUSUAL;
        code |= fifth << 28;
      }
      if (code <= 1) {
        this.size = size;
        return code === 0 ? at : UNUSUAL;
      }
      const sign = -(code & 1);
      log[size++] = ((code >> 1) ^ sign) - sign;
    }
  }

  private textList(start: i32): i32 {
    const bytes = this.bytes;
    const log = this.log;
    let size = this.size;
    let at = start;
    while (true) {
      const sign = bytes[at] === MINUS ? -1 : 0;
      at -= sign;
      const firstDigit = at;
      let number = 0;
      for (let digit: i32 = bytes[at]; digit >= ZERO && digit <= ZERO + 9; digit = bytes[++at])
        number = (10 * number + digit - ZERO) | 0;
      if (at === firstDigit || at - firstDigit > PLAIN_DIGITS) return UNUSUAL;
      if (number === 0) {
        this.size = size;
        return sign === 0 ? at : UNUSUAL;
      }
      if (bytes[at++] !== SPACE) return UNUSUAL;
      log[size++] = (number ^ sign) - sign;
    }
  }
}
