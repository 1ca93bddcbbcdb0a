// A list of numbers and booleans that is written once and then read once, in order.
// A small whole number takes one byte, since a solver may make millions of calls in its life.

export type Value = number | boolean | undefined;

const FIRST_CHUNK_BYTES = 1 << 8;
const MAX_CHUNK_BYTES = 1 << 20;
/** A byte holds seven bits of a code, and this bit if more follow. */
const MORE = 0x80;
/** The codes below this stand for values that are not small whole numbers. */
const CONSTANTS: readonly Value[] = [undefined, false, true, Infinity];
/** Such a value is kept apart. */
const RARE = CONSTANTS.length;
const FIRST_NUMBER = RARE + 1;
const MAX_NUMBER = 2 ** 31 - 1;

export class Tape {
  /** The bytes that have been written. */
  size = 0;
  /** The bytes that have been read. */
  position = 0;
  private chunk = new Uint8Array(FIRST_CHUNK_BYTES);
  private used = 0;
  private readonly chunks = [this.chunk];
  private offset = 0;
  private readonly rare: Value[] = [];
  private nextRare = 0;

  write(value: Value): void {
    let code =
      typeof value === "number" && (value & MAX_NUMBER) === value
        ? FIRST_NUMBER + value
        : CONSTANTS.indexOf(value);
    if (code < 0) {
      code = RARE;
      this.rare.push(value);
    }
    for (; code >= MORE; code >>>= 7) this.writeByte(code | MORE);
    this.writeByte(code);
  }

  read(): Value {
    let code = 0;
    for (let scale = 1, byte = MORE; byte >= MORE; scale *= MORE) {
      byte = this.readByte();
      code += scale * (byte & ~MORE);
    }
    if (code === RARE) return this.rare[this.nextRare++];
    return code < RARE ? CONSTANTS[code] : code - FIRST_NUMBER;
  }

  private writeByte(byte: number): void {
    if (this.used === this.chunk.length) {
      this.chunk = new Uint8Array(Math.min(this.size, MAX_CHUNK_BYTES));
      this.chunks.push(this.chunk);
      this.used = 0;
    }
    this.chunk[this.used++] = byte;
    this.size++;
  }

  private readByte(): number {
    if (this.offset === this.chunks[0].length) {
      this.chunks.shift();
      this.offset = 0;
    }
    this.position++;
    return this.chunks[0][this.offset++];
  }
}
