// LZMA's range decoder. A probability is the chance of a 0 bit, in 11 bits, and adapts with each use.
// `range` and `code` are unsigned, but are kept as signed 32-bit values so that V8 does not box them.

const PROBABILITY_BITS = 11;
const CERTAIN = 1 << PROBABILITY_BITS;
const ADAPTATION_SHIFT = 5;
/** After a 1, a probability moves towards this. With 0, the shift would round the step up, not down. */
const FLOOR = (1 << ADAPTATION_SHIFT) - 1;

const MAX_REVERSED_BITS = 5;
const REVERSED = new Uint8Array(1 << MAX_REVERSED_BITS);
for (let bits = 1; bits < REVERSED.length; bits++)
  REVERSED[bits] = (REVERSED[bits >> 1] >> 1) | ((bits & 1) << (MAX_REVERSED_BITS - 1));

export const RANGE_OPENING_BYTES = 5;

export const evenOdds = (count: number): Uint16Array => new Uint16Array(count).fill(CERTAIN / 2);

export class RangeDecoder {
  input: Uint8Array = new Uint8Array(0);
  /** Past the end of `input`, zeros are read. The caller must drop what was decoded from them. */
  at = 0;
  private range = 0;
  private code = 0;

  /** False if the bytes do not open a range-coded stream. */
  start(opening: Uint8Array): boolean {
    this.range = -1;
    this.code = (opening[1] << 24) | (opening[2] << 16) | (opening[3] << 8) | opening[4];
    return opening[0] === 0;
  }

  readFrom(bytes: Uint8Array): void {
    // Node's Buffer is another class. Meeting both would make V8 compile the decoder again.
    this.input = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.at = 0;
  }

  /** An encoder's last bytes leave the code at zero. */
  get isAtEnd(): boolean {
    return this.code === 0;
  }

  bit(probabilities: Uint16Array, index: number): number {
    const probability = probabilities[index];
    const bound = Math.imul(this.range >>> PROBABILITY_BITS, probability);
    if (this.code >>> 0 < bound >>> 0) {
      probabilities[index] = probability + ((CERTAIN - probability) >> ADAPTATION_SHIFT);
      this.narrow(bound);
      return 0;
    }
    probabilities[index] = probability - (probability >> ADAPTATION_SHIFT);
    this.code = (this.code - bound) | 0;
    this.narrow((this.range - bound) | 0);
    return 1;
  }

  /**
   * A number of `count` bits, highest first. Each bit's probability depends on the bits before it.
   * Most bits pass here and are hard to predict, so this is `bit` again, on locals and without its branch.
   */
  tree(probabilities: Uint16Array, base: number, count: number): number {
    let { range, code } = this;
    const leaves = 1 << count;
    let node = 1;
    do {
      const probability = probabilities[base + node];
      const bound = Math.imul(range >>> PROBABILITY_BITS, probability);
      const bit = Number(code >>> 0 >= bound >>> 0);
      const ifOne = (0 - bit) | 0;
      code = (code - (bound & ifOne)) | 0;
      range = (bound + ((range - bound - bound) & ifOne)) | 0;
      const target = CERTAIN - ((CERTAIN - FLOOR) & ifOne);
      probabilities[base + node] = probability + ((target - probability) >> ADAPTATION_SHIFT);
      node = (node << 1) | bit;
      if (range >>> 24 === 0) {
        range <<= 8;
        code = (code << 8) | this.input[this.at++];
      }
    } while (node < leaves);
    this.range = range;
    this.code = code;
    return node - leaves;
  }

  /** The same, lowest bit first, for up to five bits. */
  reversedTree(probabilities: Uint16Array, base: number, count: number): number {
    return REVERSED[this.tree(probabilities, base, count)] >> (MAX_REVERSED_BITS - count);
  }

  /** A number of `count` bits that all have even odds. */
  direct(count: number): number {
    let value = 0;
    for (let left = count; left > 0; left--) {
      const half = this.range >>> 1;
      // All ones if the bit is 0. These bits are random, so a branch on them would be mispredicted.
      const isZero = (this.code - half) >> 31;
      this.code = (this.code - (half & ~isZero)) | 0;
      value = (value << 1) | (isZero + 1);
      this.narrow(half | 0);
    }
    return value;
  }

  private narrow(range: number): void {
    if (range >>> 24 !== 0) this.range = range;
    else {
      this.range = range << 8;
      this.code = (this.code << 8) | this.input[this.at++];
    }
  }
}
