// The proved parser without its diagnosis, which would hide a fault by refusing first.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Diagnosis } from "../../checker/diagnosis/diagnosis.js";
import { DimacsReader } from "../../checker/kernel/readers/dimacs.js";
import { bytesOf, everySplit, outcomeOf } from "./chunks.js";

const ignore = () => {};
const WIDE = { variable: 2 ** 30, clauses: 2 ** 30, numbers: 2 ** 30 };
const SILENT = {
  skimBounds: () => WIDE,
  wantedWords: 99,
  beginChunk: ignore,
  hearSkim: ignore,
  hearByte: ignore,
  hearEnd: ignore,
};

function read(chunks, onlooker, relaxed = false) {
  const outcome = outcomeOf(() => {
    const reader = new DimacsReader({ relaxed, onXors: ignore }, onlooker);
    for (const chunk of chunks) reader.push(chunk.slice());
    return [...reader.finish().words()];
  });
  return typeof outcome === "string" ? "refused" : outcome;
}

/** A skim leaves the last bytes of a chunk alone. */
const padded = (text) => Uint8Array.from(bytesOf(`${text}${" ".repeat(12)}`));

test.each([
  ["p cnf 3 2\n1\t-2 0\nc x\r3 -1 0c\n%\n0\n", [1, -2, 0, 3, -1, 0]],
  ["p cnf 2 1\n1 0\n2 0\n", [1, 0, 2, 0]],
  // Only the diagnosis can say why a model would be in doubt.
  ["p cnf 2 1\n1 0\n0\n", "refused"],
  ...["1-2 0", "2: 0", "2 -0", "4294967297 0", "2c\n0", "2 0\n%\n1 0", "2", ""].map((rest) => [
    `p cnf 2 1\n${rest && "1 "}${rest}`,
    "refused",
  ]),
  ["p cnf 2 1\n1 0\n0\n2 0\n", "refused"],
  ["p cnf 2 2\np cnf 2 1\n1 0\n", "refused"],
  ["1 0\n", "refused"],
  ...["xcomment", "x", "x ", "x c", "x1", "x1 \r"].map((line) => [`p cnf 2 1\n${line}\n1 2 0\n`, "refused"]),
])("%j comes to %j, wherever it is cut", (text, expected) => {
  for (const chunks of everySplit(padded(text))) expect(read(chunks, SILENT)).toEqual(expected);
});

const PIECES = ["1 ", "-2 ", "34 ", "0 ", "0\n", "\r\n", "c x\n", "%\n", "-", "0"];
const texts = fc
  .tuple(fc.constantFrom("", "p cnf 40 1\n", "p cnf 40 2\n"), fc.array(fc.constantFrom(...PIECES)))
  .map(([header, pieces]) => padded(header + pieces.join("")));

test("whatever the diagnosis lets pass, the parser reads alike without it", () => {
  fc.assert(
    fc.property(texts, fc.boolean(), (bytes, relaxed) => {
      const diagnosed = read([bytes], new Diagnosis({ name: "f", relaxed }), relaxed);
      const doubting = { ...SILENT, hearEnd: () => "a doubt" };
      if (diagnosed !== "refused" || !relaxed) expect(read([bytes], doubting, relaxed)).toEqual(diagnosed);
    }),
    { numRuns: 2000 },
  );
});

test("a diagnosis that writes to all it is given, and asks for any bounds, changes nothing", () => {
  const scribble = (progress) => {
    Object.assign(progress, { expecting: 9, fault: 0, declaredClauses: 1 });
    Object.assign(progress.clauses, { size: 0, clauseCount: 7 });
  };
  fc.assert(
    fc.property(
      texts,
      fc.infiniteStream(fc.oneof(fc.integer(), fc.nat(9), fc.double())),
      (bytes, numbers) => {
        const next = () => numbers.next().value;
        const meddler = {
          skimBounds: () => ({ variable: next(), clauses: next(), numbers: next() }),
          wantedWords: next() % 99,
          beginChunk: (copy, progress) => scribble(progress(), copy.fill(0x31)),
          hearSkim: ignore,
          hearByte: ignore,
          hearEnd: (progress, _, copyWords) => scribble(progress, copyWords().fill(5)),
        };
        expect(read([Buffer.from(bytes)], meddler, true)).toEqual(read([bytes], SILENT, true));
      },
    ),
    { numRuns: 300 },
  );
});
