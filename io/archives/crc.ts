// The two CRCs of the xz format. Both run as a 64-bit register in two halves, four bytes at a step.

/** `polynomial` has its lowest term in the highest bit. Row n of a table is for a byte that n more follow. */
function tablesOf(polynomial: bigint): { lows: Int32Array; highs: Int32Array } {
  const [lowTerms, highTerms] = [Number(polynomial & 0xffffffffn), Number(polynomial >> 32n)];
  const lows = new Int32Array(4 * 256);
  const highs = new Int32Array(4 * 256);
  for (let index = 0; index < lows.length; index++) {
    let low = index < 256 ? index : lows[index - 256];
    let high = index < 256 ? 0 : highs[index - 256];
    for (let bit = 0; bit < 8; bit++) {
      const carry = -(low & 1);
      low = ((low >>> 1) | (high << 31)) ^ (lowTerms & carry);
      high = (high >>> 1) ^ (highTerms & carry);
    }
    lows[index] = low;
    highs[index] = high;
  }
  return { lows, highs };
}

const TABLES = { 32: tablesOf(0xedb88320n), 64: tablesOf(0xc96c5795d7870f42n) };

export class Crc {
  private low = -1;
  private high: number;

  constructor(private readonly width: 32 | 64) {
    this.high = width === 64 ? -1 : 0;
  }

  update(bytes: Uint8Array): this {
    const { lows, highs } = TABLES[this.width];
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = 0;
    for (; at < bytes.length % 4; at++) {
      const index = (this.low ^ bytes[at]) & 0xff;
      this.low = ((this.low >>> 8) | (this.high << 24)) ^ lows[index];
      this.high = (this.high >>> 8) ^ highs[index];
    }
    for (; at < bytes.length; at += 4) {
      const word = this.low ^ words.getInt32(at, true);
      const first = 768 + (word & 0xff);
      const second = 512 + ((word >>> 8) & 0xff);
      const third = 256 + ((word >>> 16) & 0xff);
      const fourth = word >>> 24;
      this.low = this.high ^ lows[first] ^ lows[second] ^ lows[third] ^ lows[fourth];
      this.high = highs[first] ^ highs[second] ^ highs[third] ^ highs[fourth];
    }
    return this;
  }

  /** Lowest byte first. */
  digest(): number[] {
    return [...littleEndian(~this.low), ...littleEndian(~this.high)].slice(0, this.width / 8);
  }
}

export const littleEndian = (word: number): number[] =>
  [0, 8, 16, 24].map((shift) => (word >>> shift) & 0xff);
