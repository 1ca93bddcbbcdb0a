// `views.ts` in its WebAssembly form. A view is its array's address, and the host asks for its length next.

import type { Bytes, Floats, Ints } from "./target.js";

export type IntView = i32;
export type ByteView = i32;
export type UnsignedByteView = i32;
export type FloatView = i32;

let latestLength = 0;

export function viewLength(): i32 {
  return latestLength;
}

function view<T>(array: StaticArray<T>, length: i32): i32 {
  latestLength = length;
  return changetype<i32>(array);
}

export function viewInts(array: Ints, length: i32): IntView {
  return view(array, length);
}

export function viewBytes(array: Bytes, length: i32): ByteView {
  return view(array, length);
}

export function viewUnsignedBytes(array: Bytes, length: i32): UnsignedByteView {
  return view(array, length);
}

export function viewFloats(array: Floats, length: i32): FloatView {
  return view(array, length);
}
