// What is demanded of every reader of a text, and the words that the naive readings start from.

import assert from "node:assert/strict";
import { outcomeOf } from "../proof/chunks.js";
import { inChunks } from "./inputs.js";

const ENCODINGS = { 239: "utf-8", 255: "utf-16le", 254: "utf-16be" };

/** The words of each line. */
export function linesOf(bytes) {
  const encoding = ENCODINGS[bytes[0]];
  const text = encoding ? new TextDecoder(encoding).decode(bytes) : Buffer.from(bytes).toString("latin1");
  return text.split(/\r\n|\r|\n/).map((line) => line.match(/[^ \t\v\f]+/g) ?? []);
}

export const lowerCase = (word) => word.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** The words before the first one that fits the pattern. */
export function before(pattern, words) {
  const end = words.findIndex((word) => pattern.test(word));
  return end < 0 ? words : words.slice(0, end);
}

export function numberOf(word) {
  assert.match(word, /^(\d+|-0*[1-9]\d*)$/, `${word} passed for a number`);
  return Number(word);
}

/**
 * Reads the bytes whole and in chunks, and returns whether they are accepted. `open` makes a reader of a file named
 * "f". `judge` gets what its `finish` returns, and throws if that is not what the bytes mean.
 */
export function tryText(random, { bytes, isIntact }, open, judge) {
  function read(chunks) {
    const warnings = [];
    const result = outcomeOf(() => {
      const reader = open({ name: "f", onWarning: (warning) => warnings.push(warning) });
      for (const chunk of chunks) reader.push(chunk);
      return reader.finish();
    });
    return { result, warnings };
  }
  const { result, warnings } = read([bytes]);
  assert.deepEqual(read(inChunks(random, bytes)), { result, warnings });
  const isRefused = typeof result === "string";
  for (const message of isRefused ? [...warnings, result] : warnings) {
    const [, line] = /^f:([1-9]\d*):[1-9]\d*: \P{Cc}+$/u.exec(message) ?? [];
    assert(Number(line) <= linesOf(bytes).length, `this is not one line with a place: ${message}`);
  }
  assert(!(isIntact && isRefused), `a right text is refused: ${result}`);
  if (!isRefused) judge(result);
  return !isRefused;
}
