// What differs between the two builds, in its plain JavaScript form. `target.asc.ts` has the other.

export type Ints = Int32Array;
export type Bytes = Int8Array;
export type Floats = Float64Array;

const MAX_LENGTH = 2 ** 31 - 1;

/** Refuses a length that has overflowed, or that an i32 cannot index. */
function checked(length: i32): i32 {
  if (length < 0 || length > MAX_LENGTH) throw new RangeError("Array buffer allocation failed");
  return length;
}

export function newInts(length: i32): Ints {
  return new Int32Array(checked(length));
}

export function newBytes(length: i32): Bytes {
  return new Int8Array(checked(length));
}

export function newFloats(length: i32): Floats {
  return new Float64Array(checked(length));
}

/** Leaves headroom, so that growing one word at a time stays linear. */
function grownLength(needed: i32): i32 {
  return Math.min(checked(needed) + (needed >> 1), MAX_LENGTH);
}

/**
 * For items that are written before they are read. In WebAssembly, where a page costs nothing until
 * it is touched, it reserves room to grow to twice the size in place.
 */
export function roomyInts(needed: i32): Ints {
  return newInts(needed);
}

/**
 * Replaces an array by one of at least `needed` items. The new ones must be written before they are read.
 * WebAssembly grows the array itself where it can, so the old one is not to be used again.
 */
export function grownInts(old: Ints, needed: i32): Ints {
  const copy = newInts(grownLength(needed));
  copy.set(old);
  return copy;
}

export function grownBytes(old: Bytes, needed: i32): Bytes {
  const copy = newBytes(grownLength(needed));
  copy.set(old);
  return copy;
}

/**
 * The array itself if it holds `needed` items, or else a grown one padded with zeros. The first allocation has
 * no headroom, since most arrays never grow again.
 */
export function fittedInts(old: Ints, needed: i32): Ints {
  if (needed <= old.length) return old;
  return old.length === 0 ? newInts(needed) : grownInts(old, needed);
}

export function fittedBytes(old: Bytes, needed: i32): Bytes {
  if (needed <= old.length) return old;
  return old.length === 0 ? newBytes(needed) : grownBytes(old, needed);
}

export function fittedFloats(old: Floats, needed: i32): Floats {
  if (needed <= old.length) return old;
  const copy = newFloats(old.length === 0 ? needed : grownLength(needed));
  copy.set(old);
  return copy;
}

/** Says that large arrays have become garbage. WebAssembly then frees them as the next call begins. */
export function collectSoon(): void {}

/**
 * The hottest loops walk an array by places, which are indices here and addresses in WebAssembly.
 * That spares each access there a shift and two additions. A place lasts until its array is replaced.
 */
export type Place = number;

/** The distance between the places of neighbouring items. */
export const STEP = 1;

export function placeOf(_array: Ints, index: i32): Place {
  return index;
}

export function stepsBetween(from: Place, to: Place): i32 {
  return to - from;
}

export function wordAt(array: Ints, place: Place, offset: i32): i32 {
  return array[place + offset];
}

export function setWordAt(array: Ints, place: Place, offset: i32, word: i32): void {
  array[place + offset] = word;
}

/** Asks for an item to be brought into the cache. JavaScript has no way to do so. */
export function prefetch(_array: Ints, _index: i32): void {}

export function toByte(value: i32): i32 {
  return value;
}

export function toFloat(value: i32): f64 {
  return value;
}

/** Rounds toward zero. The value must fit an i32. */
export function toInt(value: f64): i32 {
  return value | 0;
}

export function quotient(dividend: i32, divisor: i32): i32 {
  return (dividend / divisor) | 0;
}

/** The low 32 bits of the product. */
export function wrappingProduct(first: i32, second: i32): i32 {
  return Math.imul(first, second);
}

/** Guard each assertion with this flag, so that its argument is not even computed when they are off. */
export let ASSERTING = false;

export function enableAssertions(): void {
  ASSERTING = true;
}

export class BrokenInvariant extends Error {}

export function invariant(holds: boolean, claim: string): void {
  if (!holds) throw new BrokenInvariant(`broken invariant: ${claim}`);
}

export function smaller(first: i32, second: i32): i32 {
  return Math.min(first, second);
}

export function larger(first: i32, second: i32): i32 {
  return Math.max(first, second);
}

/** The position of the highest set bit, counted from 1, or 0 for 0. */
export function bitLength(value: i32): i32 {
  return 32 - Math.clz32(value);
}

/** 32 for 0. */
export function trailingZeros(word: i32): i32 {
  return 32 - Math.clz32(~word & (word - 1));
}

/** As one word, with the first byte lowest. */
export function fourBytesAt(bytes: Bytes, at: i32): i32 {
  return (
    (bytes[at] & 0xff) |
    ((bytes[at + 1] & 0xff) << 8) |
    ((bytes[at + 2] & 0xff) << 16) |
    (bytes[at + 3] << 24)
  );
}

export function setFourBytesAt(bytes: Bytes, at: i32, word: i32): void {
  bytes[at] = word;
  bytes[at + 1] = word >> 8;
  bytes[at + 2] = word >> 16;
  bytes[at + 3] = word >> 24;
}

export function bitCount(word: i32): i32 {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= (rest - 1) | 0) count++;
  return count;
}

const scratch = new DataView(new ArrayBuffer(8));

/** The upper half of a double's bits. It orders values that are not negative, to six digits. */
export function upperBits(value: f64): i32 {
  scratch.setFloat64(0, value);
  return scratch.getInt32(0);
}

/** For profiling only: nothing in a run may depend on it. */
export function clockSeconds(): f64 {
  return performance.now() / 1000;
}
