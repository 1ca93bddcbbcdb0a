// How proof steps lie in 32-bit words. Such a list of steps is a log. No other file knows these offsets.
//
//   a lemma      origin, id, number of literals, number of hints, literals..., hints...
//   a deletion   DELETION, id
//
// A flag in the number of literals says that a witness lies before the hints: its number of words, and then pairs of a
// literal and its image, which is 0 for true.
//
// The origin is never negative. It names the technique that derived the lemma, or its place in a proof file.
// Checkpoints store these words, so a new field must leave older steps readable.
//
// A step is known by `at`, the index of its first word. This file is compiled for both builds.

import type { Ints } from "../../wasm/target.js";

export const DELETION = -1;
export const DELETION_WORDS = 2;
/** The words of a lemma before its literals. */
export const HEADER_WORDS = 4;

const ID = 1;
const LITERAL_COUNT = 2;
const HINT_COUNT = 3;
const HAS_WITNESS = 1 << 30;

// @inline
export function isDeletion(log: Ints, at: i32): boolean {
  return log[at] === DELETION;
}

// @inline
export function originOf(log: Ints, at: i32): i32 {
  return log[at];
}

// @inline
export function idOf(log: Ints, at: i32): i32 {
  return log[at + ID];
}

// @inline
export function setId(log: Ints, at: i32, id: i32): void {
  log[at + ID] = id;
}

// @inline
export function literalCount(log: Ints, at: i32): i32 {
  return log[at + LITERAL_COUNT] - (hasWitness(log, at) ? HAS_WITNESS : 0);
}

// @inline
export function hasWitness(log: Ints, at: i32): boolean {
  return log[at + LITERAL_COUNT] >= HAS_WITNESS;
}

// @inline
export function hintCount(log: Ints, at: i32): i32 {
  return log[at + HINT_COUNT];
}

// @inline
export function literalsStart(at: i32): i32 {
  return at + HEADER_WORDS;
}

// @inline
export function literalsEnd(log: Ints, at: i32): i32 {
  return literalsStart(at) + literalCount(log, at);
}

/** The pairs of the witness run from here to the hints. */
// @inline
export function witnessStart(log: Ints, at: i32): i32 {
  return literalsEnd(log, at) + (hasWitness(log, at) ? 1 : 0);
}

// @inline
export function hintsStart(log: Ints, at: i32): i32 {
  const end = literalsEnd(log, at);
  return hasWitness(log, at) ? end + 1 + log[end] : end;
}

/** The hints come last, so this is where they end too. */
// @inline
export function lemmaEnd(log: Ints, at: i32): i32 {
  return hintsStart(log, at) + hintCount(log, at);
}

/** The literal that a RAT step is about, or 0 for the empty clause. */
// @inline
export function pivotOf(log: Ints, at: i32): i32 {
  return literalCount(log, at) > 0 ? log[literalsStart(at)] : 0;
}

/** Whether a lemma's counts make sense and its words lie before `end`. It adds no counts, which could overflow. */
// @inline
export function isWholeLemma(log: Ints, at: i32, end: i32): boolean {
  const room = end - literalsStart(at);
  if (room < 0 || (literalCount(log, at) | hintCount(log, at)) < 0) return false;
  const rest = room - literalCount(log, at);
  if (!hasWitness(log, at)) return hintCount(log, at) <= rest;
  if (rest < 1) return false;
  const witness = log[literalsEnd(log, at)];
  return witness >= 0 && hintCount(log, at) < rest - witness;
}

/** The words of a lemma. It has a witness unless that has no words. */
// @inline
export function lemmaWords(literals: i32, witness: i32, hints: i32): i32 {
  return HEADER_WORDS + literals + (witness > 0 ? 1 + witness : 0) + hints;
}

// @inline
export function writeHeader(log: Ints, at: i32, origin: i32, id: i32, literals: i32, hints: i32): void {
  log[at] = origin;
  log[at + ID] = id;
  log[at + LITERAL_COUNT] = literals;
  log[at + HINT_COUNT] = hints;
}

/** After the header: makes room for a witness of so many words. */
export function openWitness(log: Ints, at: i32, words: i32): void {
  log[literalsEnd(log, at)] = words;
  log[at + LITERAL_COUNT] |= HAS_WITNESS;
}

// @inline
export function writeDeletion(log: Ints, at: i32, id: i32): void {
  log[at] = DELETION;
  log[at + ID] = id;
}
