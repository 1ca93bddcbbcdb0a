// How a call hands its host an array without copying it, in plain JavaScript. `views.asc.ts` has the other form.
// A view shows the first `length` items, and is valid until the next call that does work.

import type { Bytes, Floats, Ints } from "./target.js";

export type IntView = Int32Array;
export type ByteView = Int8Array;
export type UnsignedByteView = Uint8Array;
export type FloatView = Float64Array;

export function viewInts(array: Ints, length: i32): IntView {
  return length === array.length ? array : array.subarray(0, length);
}

export function viewBytes(array: Bytes, length: i32): ByteView {
  return array.subarray(0, length);
}

export function viewUnsignedBytes(array: Bytes, length: i32): UnsignedByteView {
  return new Uint8Array(array.buffer, 0, length);
}

export function viewFloats(array: Floats, length: i32): FloatView {
  return array.subarray(0, length);
}
