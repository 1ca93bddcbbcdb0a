// What differs between the two builds, in its WebAssembly form. `target.ts` documents each name.

import { allocate, collect, enlarge, highWater } from "./heap.js";

export type Ints = StaticArray<i32>;
export type Bytes = StaticArray<i8>;
export type Floats = StaticArray<f64>;

/** The sum of two lengths or indices then fits an i32. */
const MAX_LENGTH: u32 = (1 << 30) - 1;
/** Beyond this, an array's room to grow is only a reserve, which the heap can take back. */
const MAX_HEADROOM = 1 << 18;
const PAGE_BYTES: usize = 4096;

export function newInts(length: i32): Ints {
  return fresh<i32>(length);
}

export function newBytes(length: i32): Bytes {
  return fresh<i8>(length);
}

export function newFloats(length: i32): Floats {
  return fresh<f64>(length);
}

/** Aborts on a length that has overflowed, or that no memory can hold. */
function bytesOf<T>(length: i32): u32 {
  if (u32(length) > min(MAX_LENGTH, u32.MAX_VALUE >> alignof<T>())) abort();
  return u32(length) << alignof<T>();
}

/** Memory that no object has ever had is clear. Even to read it would cost a page fault for each page. */
function fresh<T>(length: i32): StaticArray<T> {
  const clearFrom = highWater;
  const array = changetype<StaticArray<T>>(allocate(bytesOf<T>(length), 0, idof<StaticArray<T>>()));
  return changetype<usize>(array) >= clearFrom ? array : zeroed<T>(array, 0);
}

/**
 * Clears the items from `first` on, but writes no page that is clear already. The system lends memory only
 * once it is written, so the arrays of a technique that never runs cost nothing.
 */
function zeroed<T>(array: StaticArray<T>, first: i32): StaticArray<T> {
  const end = changetype<usize>(array) + (usize(array.length) << alignof<T>());
  let at = changetype<usize>(array) + (usize(first) << alignof<T>());
  for (; end - at >= PAGE_BYTES; at += PAGE_BYTES) if (!isClear(at)) memory.fill(at, 0, PAGE_BYTES);
  memory.fill(at, 0, end - at);
  return array;
}

function isClear(page: usize): boolean {
  for (let offset: usize = 0; offset < PAGE_BYTES; offset += 32) {
    const at = page + offset;
    if ((load<i64>(at) | load<i64>(at, 8) | load<i64>(at, 16) | load<i64>(at, 24)) !== 0) return false;
  }
  return true;
}

/** A collection takes longer than a short call, so small garbage is left for this many calls. */
const CALLS_PER_COLLECTION = 1024;
let callsUntilCollection = CALLS_PER_COLLECTION;

/** Every call begins with this. The collector does not see local variables, so no other time is safe. */
export function collectIfDue(): void {
  if (--callsUntilCollection > 0) return;
  callsUntilCollection = CALLS_PER_COLLECTION;
  collect();
}

export function collectSoon(): void {
  callsUntilCollection = 0;
}

function grown<T>(old: StaticArray<T>, needed: i32): StaticArray<T> {
  const reserve = bytesOf<T>(needed) >> 1;
  const size = bytesOf<T>(needed + min(needed >> 1, MAX_HEADROOM));
  const array = changetype<StaticArray<T>>(enlarge(changetype<usize>(old), size, reserve));
  if (array !== old) collectSoon();
  return array;
}

export function roomyInts(needed: i32): Ints {
  const size = bytesOf<i32>(needed);
  return changetype<Ints>(allocate(size, size, idof<Ints>()));
}

export function grownInts(old: Ints, needed: i32): Ints {
  return grown<i32>(old, needed);
}

export function grownBytes(old: Bytes, needed: i32): Bytes {
  return grown<i8>(old, needed);
}

function fitted<T>(old: StaticArray<T>, needed: i32): StaticArray<T> {
  const length = old.length;
  if (needed <= length) return old;
  return length === 0 ? fresh<T>(needed) : zeroed<T>(grown<T>(old, needed), length);
}

export function fittedInts(old: Ints, needed: i32): Ints {
  return fitted<i32>(old, needed);
}

export function fittedBytes(old: Bytes, needed: i32): Bytes {
  return fitted<i8>(old, needed);
}

export function fittedFloats(old: Floats, needed: i32): Floats {
  return fitted<f64>(old, needed);
}

export type Place = usize;

export const STEP: usize = 4;

// @inline
export function placeOf(array: Ints, index: i32): Place {
  return changetype<usize>(array) + (usize(index) << 2);
}

// @inline
export function stepsBetween(from: Place, to: Place): i32 {
  return i32((to - from) >> 2);
}

// @inline
export function wordAt(_array: Ints, place: Place, offset: i32): i32 {
  return load<i32>(place + (usize(offset) << 2));
}

// @inline
export function setWordAt(_array: Ints, place: Place, offset: i32, word: i32): void {
  store<i32>(place + (usize(offset) << 2), word);
}

// @inline
export function prefetch(array: Ints, index: i32): void {
  load<i32>(placeOf(array, index));
}

export function toByte(value: i32): i8 {
  return i8(value);
}

export function toFloat(value: i32): f64 {
  return f64(value);
}

export function toInt(value: f64): i32 {
  return i32(value);
}

export function quotient(dividend: i32, divisor: i32): i32 {
  return dividend / divisor;
}

export function wrappingProduct(first: i32, second: i32): i32 {
  return first * second;
}

export const ASSERTING = false;

export function invariant(_holds: boolean, _claim: string): void {}

export function smaller(first: i32, second: i32): i32 {
  return min(first, second);
}

export function larger(first: i32, second: i32): i32 {
  return max(first, second);
}

export function bitLength(value: i32): i32 {
  return 32 - clz(value);
}

// @inline
export function trailingZeros(word: i32): i32 {
  return ctz(word);
}

// @inline
export function fourBytesAt(bytes: Bytes, at: i32): i32 {
  return load<i32>(changetype<usize>(bytes) + usize(at));
}

// @inline
export function setFourBytesAt(bytes: Bytes, at: i32, word: i32): void {
  store<i32>(changetype<usize>(bytes) + usize(at), word);
}

export function bitCount(word: i32): i32 {
  return popcnt(word);
}

export function upperBits(value: f64): i32 {
  return i32(reinterpret<i64>(value) >> 32);
}

/** Imported from the host, under this file's name. */
export declare function clockSeconds(): f64;
