// Seeded ways to lay a text out, to damage bytes and to cut them into chunks.

import { below, range } from "../../spec/random.js";
import { bytesOf } from "../proof/chunks.js";

export const pick = (random, items) => items[below(random, items.length)];
/** Up to `most` results of `make`. */
export const some = (random, most, make) => range(below(random, most + 1)).map(() => make());

/** Lines of words as a text, with every kind of blank and of line end. */
export function laidOut(random, lines) {
  const blanks = random() < 0.7 ? [" "] : [" ", " ", "  ", "\t", "\v", "\f"];
  const ends = pick(random, [["\n"], ["\n"], ["\r\n"], ["\n", "\r", "\r\n", " \n\n", "\n "]]);
  const spaced = (words) => words.join(" ").replaceAll(" ", () => pick(random, blanks));
  return bytesOf(lines.map((words) => spaced(words) + pick(random, ends)).join(""));
}

const POWERS = [7n, 8n, 24n, 28n, 30n, 31n, 32n, 52n, 53n, 64n].map((exponent) => 2n ** exponent);
/** Where a machine number or a limit of ours ends. */
const EDGES = [...POWERS, 10n ** 7n, 250_000_000n, 10n ** 9n, 10n ** 15n, 10n ** 400n];
const ODD_WORDS = "0 0 00 -0 +1 - --1 1- 1.0 1e3 0x1 ... c C c0 0c cat \0 \x1a \xa0 \xe2\x88\x921".split(" ");
const ODD_BYTES = [0, 0, 1, 2, 3, 4, 0x0a, 0x0d, 0x20, 0x2d, 0x30, 0x61, 0x63, 0x64, 0x7f, 0x80, 0xff];

function oddNumber(random, number) {
  return pick(random, [
    () => pick(random, EDGES) + BigInt(below(random, 3) - 1),
    // A reader that wraps around would take this for the number itself.
    () => pick(random, POWERS) + number,
    () => number + 1n,
    () => number - 1n,
    () => -number,
    () => String(number).padStart(below(random, 80), "0"),
  ])();
}

/** Changes one word or line. `keywords` are those of the format. */
function withOddWord(random, bytes, keywords) {
  const text = Buffer.from(bytes).toString("latin1");
  const found = (pattern) => pick(random, [...text.matchAll(pattern)]) ?? { 0: "0", index: 0 };
  const replaced = (pattern, change) => {
    const { 0: old, index } = found(pattern);
    return bytesOf(text.slice(0, index) + change(old) + text.slice(index + old.length));
  };
  const word = pick(random, random() < 0.5 ? keywords : ODD_WORDS);
  return pick(random, [
    () => replaced(/\d+/g, (old) => oddNumber(random, BigInt(old))),
    () => replaced(/\d+/g, (old) => oddNumber(random, BigInt(old))),
    () => replaced(/\S+/g, (old) => pick(random, ["", word, old + word, word + old, old.toUpperCase()])),
    () => replaced(/\s+|$/g, (old) => pick(random, ["", " ", "\n", ` ${word}${old}`, `${old}${word} `])),
    () => replaced(/.+\n?/g, (old) => pick(random, ["", old + found(/.+\n?/g)[0], `${word} ${old}`])),
  ])();
}

function withOddBytes(random, bytes) {
  const place = () => below(random, bytes.length + 1);
  // The ends of a file hold its headers and trailers.
  const at = pick(random, [place(), place(), place() % 32, bytes.length - (place() % 32)]);
  const spliced = (count, added) =>
    Buffer.concat([bytes.subarray(0, at), Uint8Array.from(added), bytes.subarray(at + count)]);
  return pick(random, [
    () => bytes.subarray(0, at),
    () => spliced(1 + below(random, 8), []),
    () => spliced(1, [bytes[at] ^ (1 << below(random, 8))]),
    () => spliced(1, [bytes[at] + pick(random, [1, -1])]),
    () => spliced(below(random, 2), [pick(random, ODD_BYTES)]),
    () => spliced(below(random, 2), Buffer.alloc(below(random, 12), pick(random, ODD_BYTES))),
    () => spliced(below(random, 8), bytes.subarray(place()).subarray(0, below(random, 40))),
    // In a binary proof, this makes a number long.
    () => spliced(1, [bytes[at] | 0x80, ...some(random, 7, () => 0x80), 1 << below(random, 7)]),
  ])();
}

/** One text in eight or so gets a byte-order mark, and the encoding that it stands for. */
function reencoded(random, bytes) {
  if (random() < 0.88) return bytes;
  const text = `\ufeff${Buffer.from(bytes).toString("latin1")}`;
  const wide = Buffer.from(text, "utf16le");
  return pick(random, [Buffer.from(text), wide, Buffer.from(wide).swap16()]);
}

/** The bytes after up to four changes. They are a text if there are `keywords`. */
export function mutated(random, original, keywords = undefined) {
  const changes = pick(random, [0, 1, 1, 1, 1, 2, 2, 3, 4]);
  const toWords = keywords ? range(changes).filter(() => random() < 0.7).length : 0;
  let bytes = range(toWords).reduce((sofar) => withOddWord(random, sofar, keywords), original);
  if (keywords) bytes = reencoded(random, bytes);
  bytes = range(changes - toWords).reduce((sofar) => withOddBytes(random, sofar), bytes);
  return { bytes, isIntact: changes === 0 };
}

/** Each chunk is a view into the middle of a larger buffer, as those of a stream often are. */
export function inChunks(random, bytes) {
  const longest = Math.max(pick(random, [1, 3, 16, 100, bytes.length]), bytes.length >> 9);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length)
    chunks.push(bytes.subarray(at, at + 1 + below(random, longest)));
  return chunks;
}

/** Keeps the latest result, for samples that cost more to make than to read. */
export function remembered(make) {
  let latest = { seed: Number.NaN, sample: undefined };
  return (seed) => {
    if (latest.seed !== seed) latest = { seed, sample: make(seed) };
    return latest.sample;
  };
}
