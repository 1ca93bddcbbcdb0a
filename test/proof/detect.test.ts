import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DETECTION_BYTES, detectProofFormat } from "../../proof/steps/detect.js";
import { projectPath } from "../support/paths.js";
import { binary, bytesOf } from "./chunks.js";

function detect(input: string | Uint8Array, name = "<stdin>"): string {
  const bytes = bytesOf(input);
  const prefix = bytes.subarray(0, DETECTION_BYTES);
  const { encoding, format } = detectProofFormat(prefix, prefix.length === bytes.length, name);
  return `${encoding} ${format}`;
}

test.each<[string, string, string | Uint8Array]>([
  ["text drat", "one list a line", "1 2 0\n1 0\n2 0\n0\n"],
  ["text drat", "a deletion first", "d\t1 2 0\n0\n"],
  ["text drat", "a comment of any bytes", "c v1.0, \xff\n-1 0\n"],
  ["text drat", "a byte-order mark", "\xef\xbb\xbf-1 2 0\n0\n"],
  ["text drat", "UTF-16", Buffer.from("\ufeffd 1 2 0\r\n-1 0\r\n0\r\n", "utf16le")],
  ["text drat", "all steps on one line", "-1 2 0 d 1 2 0 2 0 0"],
  ["text drat", "a first step cut short", "-1 2 3"],
  ["text lrat", "two lists a line", "c x\n9 1 0 1 2 0\n10 0 9 3 0\n"],
  ["text lrat", "a deletion after an id", "8 d 0\n"],
  ["text lrat", "a first step cut short", "9 1 0 1"],
  ["text lrat", "a damaged line", "9 1 0 1 2 0\n10 0 oops 0\n"],
  ["binary drat", "a deletion that looks like text", binary(["d", 16, 5, -6, 0, "a", 0])],
  ["binary drat", "steps that pair up as LRAT", binary(["a", 1, 2, 0, "a", 1, 0, "a", 2, 0, "a", 3, 0])],
  ["binary lrat", "hints", binary(["a", 9, 1, 0, 1, 2, 0])],
  ["binary lrat", "deletions first", binary(["d", 1, 0, "a", 9, 0, 2, 3, 0])],
  ["binary lrat", "a first step cut short", binary(["a", 9, 1, 0, 1])],
])("%s with %s is known whatever its name", (expected, _, input) => {
  for (const name of ["<stdin>", "p.drat", "p.lrat"]) expect(detect(input, name), name).toBe(expected);
});

test("where both formats fit, the name decides", () => {
  const hint50 = binary(["a", 99, 1, 0, 50, 2, 0]);
  for (const ending of ["gz", "xz", "lzma", "bz2"])
    expect(detect(hint50, `p.lrat.${ending}`)).toBe("binary lrat");
  expect(detect(hint50, "p.drat")).toBe("binary drat");
  expect(detect("", "p.LRAT")).toBe("text lrat");
  expect(detect("")).toBe("text drat");
});

test("without a name, a refutation that fits both is LRAT", () => {
  expect(detect(binary(["a", 99, 0, 50, 2, 0]))).toBe("binary lrat");
  expect(detect("9 1 0\n1 2 0\n10 0\n9 3 0")).toBe("text lrat");
});

test("a step longer than the prefix does not hide the encoding", () => {
  expect(detect(binary(["d", ...Array(DETECTION_BYTES).fill(1), 0]), "p.lrat")).toBe("binary lrat");
});

test("a DRAT refutation is never taken for LRAT", () => {
  const literal = fc.integer({ min: -120, max: 120 }).filter((number) => number !== 0);
  const step = fc.tuple(fc.constantFrom("a", "d"), fc.array(literal, { minLength: 1, maxLength: 3 }));
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const lines = [...steps.map(([kind, literals]) => [kind, ...literals, 0]), ["a", 0]];
      expect(detect(binary(lines.flat()))).toBe("binary drat");
      expect(detect(lines.map((line) => `${line.join(" ").replace("a ", "")}\n`).join(""))).toBe("text drat");
    }),
    { numRuns: 500 },
  );
});

test("every conformance proof is known, with its name or without", () => {
  const files = readdirSync(projectPath("test/fixtures/conformance")).filter((file) =>
    /\.[dl]rat$/.test(file),
  );
  expect(files).not.toEqual([]);
  for (const file of files) {
    const bytes = readFileSync(projectPath(`test/fixtures/conformance/${file}`));
    const expected = `${file.includes("binary") ? "binary" : "text"} ${file.slice(-4)}`;
    expect([detect(bytes, file), detect(bytes)], file).toEqual([expected, expected]);
  }
});

test("a binary proof that opens with one long deletion is LRAT, unless its name says otherwise", () => {
  const proof = binary(["d", ...Array.from({ length: 40_000 }, (_, id) => id + 1), 0]);
  expect([detect(proof), detect(proof, "p.drat")]).toEqual(["binary lrat", "binary drat"]);
});
