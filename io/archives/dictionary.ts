// The latest output of an LZMA stream, from which matches are copied. It grows with the output up to
// its declared size and then wraps around, so a large number in a header reserves nothing.

import { LimitError } from "../../base/errors.js";

const FIRST_BYTES = 1 << 16;
const GROWTH = 8;
const MIN_BYTES = 1 << 12;
/** Encoders stop at 1.5 GiB. This keeps positions within 31 bits. */
const MAX_BYTES = 2 ** 31 - FIRST_BYTES;

export class Dictionary {
  /** Its length is a multiple of 16, so `position` has the same low bits as the count of all output. */
  bytes = new Uint8Array(0);
  position = 0;
  private hasWrapped = false;
  private readonly size: number;

  /** `name` is what messages call the input. */
  constructor(
    private readonly name: string,
    size: number,
  ) {
    this.size = Math.min(Math.max(size, MIN_BYTES), MAX_BYTES);
  }

  clear(): void {
    this.position = 0;
    this.hasWrapped = false;
  }

  /** How many bytes can be written in one piece at `position`; at least one. */
  makeRoom(): number {
    if (this.position === this.size) {
      this.position = 0;
      this.hasWrapped = true;
    } else if (this.position === this.bytes.length) this.grow();
    return this.bytes.length - this.position;
  }

  /** Distance 0 is the latest byte. */
  holds(distance: number): boolean {
    return distance >= 0 && distance < (this.hasWrapped ? this.bytes.length : this.position);
  }

  byteAt(distance: number): number {
    return this.bytes[this.indexOf(distance)];
  }

  /** The match must fit in the room that was made. It may overlap its own output. */
  copyMatch(distance: number, length: number): void {
    const { bytes } = this;
    const end = this.position + length;
    for (let from = this.indexOf(distance), to = this.position; to < end; to++) {
      bytes[to] = bytes[from++];
      if (from === bytes.length) from = 0;
    }
    this.position = end;
  }

  append(stored: Uint8Array): void {
    for (let at = 0; at < stored.length; ) {
      const piece = stored.subarray(at, at + this.makeRoom());
      this.bytes.set(piece, this.position);
      this.position += piece.length;
      at += piece.length;
    }
  }

  private indexOf(distance: number): number {
    const index = this.position - distance - 1;
    return index < 0 ? index + this.bytes.length : index;
  }

  private grow(): void {
    const earlier = this.bytes;
    try {
      this.bytes = new Uint8Array(Math.min(Math.max(GROWTH * earlier.length, FIRST_BYTES), this.size));
    } catch {
      throw new LimitError(`${this.name}: out of memory for the archive's dictionary of ${this.size} bytes`);
    }
    this.bytes.set(earlier);
  }
}
