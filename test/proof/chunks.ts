// Ways to cut a stream, and to spell numbers in it, for the tests of the readers.

import { FormatError } from "../../base/errors.js";

export const bytesOf = (input: string | Uint8Array): Uint8Array =>
  typeof input === "string" ? Buffer.from(input, "latin1") : input;

/** The bytes whole, one at a time, and cut in two at every place. */
export function everySplit(input: string | Uint8Array): Uint8Array[][] {
  const bytes = bytesOf(input);
  const halves = Array.from(bytes, (_, at) => [bytes.subarray(0, at), bytes.subarray(at)]);
  return [[bytes], Array.from(bytes, (byte) => Uint8Array.of(byte)), ...halves];
}

/** What a reading returns, or the message with which it refuses. Any other exception is a bug. */
export function outcomeOf<Result>(read: () => Result): Result | string {
  try {
    return read();
  } catch (error) {
    if (error instanceof FormatError) return error.message;
    throw error;
  }
}

/** A binary proof: letters stand for themselves, numbers are coded. */
export function binary(words: readonly (string | number)[]): Uint8Array {
  const bytes: number[] = [];
  for (const word of words) {
    if (typeof word === "string") {
      bytes.push(word.charCodeAt(0));
      continue;
    }
    let code = 2n * BigInt(Math.abs(word)) + (word < 0 ? 1n : 0n);
    for (; code >= 128n; code >>= 7n) bytes.push(Number(code & 127n) + 128);
    bytes.push(Number(code));
  }
  return Uint8Array.from(bytes);
}
