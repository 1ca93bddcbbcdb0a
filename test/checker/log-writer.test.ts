// The bytes of a stitched proof, against the formats' definitions.

import { expect, test } from "vitest";
import { logWriter } from "../../checker/feed/log-writer.js";
import { DELETION } from "../../proof/steps/layout.js";

/** On both sides of every length in bytes. */
const NUMBERS = [6, 13, 20, 27, 30]
  .flatMap((bits) => [2 ** bits - 1, 2 ** bits])
  .concat(1, 2 ** 31 - 1)
  .flatMap((number) => [number, -number]);

function varint(number) {
  const bytes = [];
  let rest = 2 * Math.abs(number) + (number < 0 ? 1 : 0);
  for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push(128 + (rest % 128));
  return [...bytes, rest];
}

const binary = (mark, ...numbers) => [mark.charCodeAt(0), ...numbers.flatMap(varint)];

test.each(["wasm", "js"])("the %s build writes LRAT with numbers of every length", (build) => {
  // Enough hints for the memory to grow between the two logs.
  const hints = Array(2000).fill(NUMBERS).flat();
  const logs = [
    Int32Array.of(0, 9, NUMBERS.length, 1, ...NUMBERS, 8, DELETION, 9),
    Int32Array.from([DELETION, 3, 0, 10, 0, hints.length].concat(hints)),
  ];
  const written = (encoding) => {
    const write = logWriter({ format: "lrat", encoding }, 8, build);
    return Buffer.concat(logs.map((log) => write(log).slice()));
  };
  const steps = [binary("a", 9, ...NUMBERS, 0, 8, 0), binary("d", 9, 3, 0), binary("a", 10, 0, ...hints, 0)];
  expect(written("binary").toString("hex")).toBe(Buffer.from(steps.flat()).toString("hex"));
  expect(String(written("text"))).toBe(
    `9 ${NUMBERS.join(" ")} 0 8 0\n9 d 9 3 0\n10 0 ${hints.join(" ")} 0\n`,
  );
});
