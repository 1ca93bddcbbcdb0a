// The bytes that DIMACS gives a meaning.

export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const RETURN = 0x0d;
export const SPACE = 0x20;
export const PERCENT = 0x25;
export const MINUS = 0x2d;
export const ZERO = 0x30;
export const NINE = 0x39;
export const LOWER_A = 0x61;
export const LOWER_C = 0x63;
export const LOWER_P = 0x70;
export const LOWER_X = 0x78;
/** So many digits spell no more than the highest variable. */
export const SKIMMED_DIGITS = 9;
const UPPER_A = 0x41;
const UPPER_Z = 0x5a;

export function isBlank(byte: number): boolean {
  return byte === SPACE || (byte >= TAB && byte <= RETURN);
}

export function lowerCase(byte: number): number {
  return byte >= UPPER_A && byte <= UPPER_Z ? byte + (LOWER_A - UPPER_A) : byte;
}

/** 1 for a minus, and else 0. */
export function signLength(byte: number): number {
  return byte === MINUS ? 1 : 0;
}

export function endOfLine(bytes: Uint8Array, start: number): number {
  for (let at = start; at < bytes.length; at++)
    if (bytes[at] === LINE_FEED || bytes[at] === RETURN) return at;
  return bytes.length;
}
