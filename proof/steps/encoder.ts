// The bytes that DRAT and LRAT steps are made of, in the text and in the binary encoding.

import type { IntStack } from "../../wasm/int-stack.js";
import type { Bytes } from "../../wasm/target.js";
import { grownBytes, newBytes, quotient, toByte } from "../../wasm/target.js";

const NEWLINE = 0x0a;
const SPACE = 0x20;
const MINUS = 0x2d;
const ZERO = 0x30;
const LETTER_A = 0x61;
const LETTER_D = 0x64;

/** A sign, ten digits and a space. */
const MAX_NUMBER_BYTES = 12;

export class Encoder {
  bytes: Bytes = newBytes(0);
  size: i32 = 0;

  constructor(readonly binary: boolean) {}

  /** Text has no mark for an addition. */
  markAddition(): void {
    if (this.binary) this.byte(LETTER_A);
  }

  markDeletion(): void {
    this.byte(LETTER_D);
    if (!this.binary) this.byte(SPACE);
  }

  number(value: i32): void {
    this.reserve(MAX_NUMBER_BYTES);
    if (this.binary) this.varint(value);
    else this.decimal(value);
  }

  /** The numbers and their closing zero. */
  list(numbers: IntStack): void {
    for (let index = 0; index < numbers.size; index++) this.number(numbers.get(index));
    this.number(0);
  }

  /** In text, the space after the last number becomes the line's end. */
  endStep(): void {
    if (!this.binary) this.bytes[this.size - 1] = toByte(NEWLINE);
  }

  private byte(value: i32): void {
    this.reserve(1);
    this.bytes[this.size++] = toByte(value);
  }

  // @inline
  private reserve(extra: i32): void {
    if (this.size + extra > this.bytes.length) this.bytes = grownBytes(this.bytes, this.size + extra);
  }

  private varint(value: i32): void {
    const bytes = this.bytes;
    let size = this.size;
    // The doubled value may reach the sign bit, hence the unsigned shifts.
    let rest = value < 0 ? (-value << 1) | 1 : value << 1;
    for (; rest >>> 7 !== 0; rest >>>= 7) bytes[size++] = toByte(rest | 0x80);
    bytes[size++] = toByte(rest);
    this.size = size;
  }

  private decimal(value: i32): void {
    const bytes = this.bytes;
    let first = this.size;
    if (value < 0) bytes[first++] = toByte(MINUS);
    let rest = value < 0 ? -value : value;
    let end = first + 1;
    for (let higher = rest; higher >= 10; higher = quotient(higher, 10)) end++;
    for (let at = end - 1; at >= first; at--) {
      const higher = quotient(rest, 10);
      bytes[at] = toByte(ZERO + rest - 10 * higher);
      rest = higher;
    }
    bytes[end] = toByte(SPACE);
    this.size = end + 1;
  }
}
