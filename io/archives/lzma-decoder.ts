// Decodes LZMA's symbols, for both the lzma and the xz format. The packages for this need all input at
// once, native code or a small dictionary. Names such as lc, rep0 and slot are those of the format.

import type { Dictionary } from "./dictionary.js";
import { evenOdds, RangeDecoder } from "./range-decoder.js";

/** No symbol takes more input. */
export const MAX_SYMBOL_BYTES = 20;
/** A few milliseconds of work. */
const OUTPUT_BYTES = 1 << 16;

/** The state sums up the kinds of the last few symbols. In the first seven, the last was a literal. */
const STATES = 12;
const LITERAL_STATES = 7;
const STATE_AFTER_LITERAL = Uint8Array.of(0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5);
const MAX_POSITION_STATES = 16;
const LITERAL_PROBABILITIES = 0x300;
const MIN_MATCH = 2;
const SLOT_BITS = 6;
const FIRST_SLOT_WITH_DIRECT_BITS = 14;
const ALIGN_BITS = 4;
const END_MARKER = -1;

class LengthDecoder {
  private readonly choices = evenOdds(2);
  private readonly low = evenOdds(MAX_POSITION_STATES << 3);
  private readonly middle = evenOdds(MAX_POSITION_STATES << 3);
  private readonly high = evenOdds(1 << 8);

  decode(bits: RangeDecoder, positionState: number): number {
    if (!bits.bit(this.choices, 0)) return MIN_MATCH + bits.tree(this.low, positionState << 3, 3);
    if (!bits.bit(this.choices, 1)) return MIN_MATCH + 8 + bits.tree(this.middle, positionState << 3, 3);
    return MIN_MATCH + 16 + bits.tree(this.high, 0, 8);
  }
}

export class LzmaDecoder {
  readonly bits = new RangeDecoder();
  /** Anything but "running" is final. */
  status: "running" | "end marker" | "truncated" | "damaged" = "running";
  /** The bytes of the latest match that are still to be copied. */
  pending = 0;

  private readonly lc: number;
  private readonly literalPositionMask: number;
  private readonly positionMask: number;
  private state = 0;
  /** The distances of the last four matches, latest first. */
  private readonly reps = new Int32Array(4);

  private readonly literals: Uint16Array;
  private readonly isMatch = evenOdds(STATES * MAX_POSITION_STATES);
  private readonly isRep = evenOdds(STATES);
  private readonly isOlderRep = evenOdds(3 * STATES);
  private readonly isLongRep0 = evenOdds(STATES * MAX_POSITION_STATES);
  private readonly slots = evenOdds(4 << SLOT_BITS);
  private readonly nearDistances = evenOdds(1 << (FIRST_SLOT_WITH_DIRECT_BITS / 2));
  private readonly alignments = evenOdds(1 << ALIGN_BITS);
  private readonly matchLengths = new LengthDecoder();
  private readonly repLengths = new LengthDecoder();

  /** `properties` is (pb * 5 + lp) * 9 + lc. */
  constructor(
    readonly properties: number,
    private readonly dictionary: Dictionary,
  ) {
    const lp = Math.floor(properties / 9) % 5;
    this.lc = properties % 9;
    this.literalPositionMask = (1 << lp) - 1;
    this.positionMask = (1 << Math.floor(properties / 45)) - 1;
    this.literals = evenOdds(LITERAL_PROBABILITIES << (this.lc + lp));
  }

  /** Returns up to `wanted` bytes. Unless the input in `bits` is the last, it stops before it could run out. */
  decode(wanted: number, isLastInput: boolean): Uint8Array {
    const { bits, dictionary } = this;
    const room = Math.min(dictionary.makeRoom(), wanted, OUTPUT_BYTES) | 0;
    const start = dictionary.position;
    this.decodeUpTo(start + room, bits.input.length - (isLastInput ? 0 : MAX_SYMBOL_BYTES));
    if (bits.at > bits.input.length) this.status = "truncated";
    return dictionary.bytes.slice(start, dictionary.position);
  }

  /** Fills the dictionary up to `end`, with symbols that begin no later than `lastStart` in the input. */
  private decodeUpTo(end: number, lastStart: number): void {
    const { bits, dictionary } = this;
    const inputEnd = bits.input.length;
    while (dictionary.position < end && bits.at <= lastStart) {
      if (this.pending === 0) {
        const positionState = dictionary.position & this.positionMask;
        if (!bits.bit(this.isMatch, this.state * MAX_POSITION_STATES + positionState)) {
          const literal = this.literal();
          if (bits.at <= inputEnd) dictionary.bytes[dictionary.position++] = literal;
          continue;
        }
        this.pending = bits.bit(this.isRep, this.state) ? this.rep(positionState) : this.match(positionState);
        if (bits.at > inputEnd) break;
        if (!dictionary.holds(this.reps[0])) {
          this.status = this.reps[0] === END_MARKER && bits.isAtEnd ? "end marker" : "damaged";
          break;
        }
      }
      const length = Math.min(this.pending, end - dictionary.position);
      dictionary.copyMatch(this.reps[0], length);
      this.pending -= length;
    }
  }

  private literal(): number {
    const { bits, dictionary, literals, lc, state } = this;
    const previous = dictionary.holds(0) ? dictionary.byteAt(0) : 0;
    const context = ((dictionary.position & this.literalPositionMask) << lc) + (previous >> (8 - lc));
    const base = context * LITERAL_PROBABILITIES;
    this.state = STATE_AFTER_LITERAL[state];
    if (state < LITERAL_STATES) return bits.tree(literals, base, 8);
    // After a match, the byte that would have continued it picks the probabilities, until a bit differs.
    let node = 1;
    for (let expected = dictionary.byteAt(this.reps[0]) << 1, agrees = 0x100; node < 0x100; expected <<= 1) {
      const bit = bits.bit(literals, base + agrees + (expected & agrees) + node);
      node = (node << 1) | bit;
      agrees &= ~(expected ^ (bit << 8));
    }
    return node & 0xff;
  }

  /** A match at a new distance, which becomes rep0. Returns its length. */
  private match(positionState: number): number {
    const length = this.matchLengths.decode(this.bits, positionState);
    this.state = this.state < LITERAL_STATES ? 7 : 10;
    this.promote(3, this.distance(length));
    return length;
  }

  /** A match at one of the last four distances, which becomes rep0. Returns its length. */
  private rep(positionState: number): number {
    const { bits, state } = this;
    let index = 0;
    while (index < 3 && bits.bit(this.isOlderRep, index * STATES + state)) index++;
    if (index === 0 && !bits.bit(this.isLongRep0, state * MAX_POSITION_STATES + positionState)) {
      this.state = state < LITERAL_STATES ? 9 : 11;
      return 1;
    }
    this.state = state < LITERAL_STATES ? 8 : 11;
    this.promote(index, this.reps[index]);
    return this.repLengths.decode(bits, positionState);
  }

  private promote(replaced: number, distance: number): void {
    const { reps } = this;
    for (let index = replaced; index > 0; index--) reps[index] = reps[index - 1];
    reps[0] = distance;
  }

  /** The slot gives a distance's two highest bits and the number of the others. */
  private distance(length: number): number {
    const { bits } = this;
    const slot = bits.tree(this.slots, Math.min(length - MIN_MATCH, 3) << SLOT_BITS, SLOT_BITS);
    if (slot < 4) return slot;
    const lowBits = (slot >> 1) - 1;
    const high = (2 | (slot & 1)) << lowBits;
    if (slot < FIRST_SLOT_WITH_DIRECT_BITS)
      return high | bits.reversedTree(this.nearDistances, high - slot, lowBits);
    const middle = bits.direct(lowBits - ALIGN_BITS) << ALIGN_BITS;
    return high | middle | bits.reversedTree(this.alignments, 0, ALIGN_BITS);
  }
}
