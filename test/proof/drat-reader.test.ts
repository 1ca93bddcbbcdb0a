import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_VARIABLE } from "../../checker/kernel/readers/limits.js";
import { StepReader } from "../../proof/steps/reader.js";
import { parseDrat, writeDrat } from "../support/drat-proofs.js";
import { forAll } from "../support/property.js";
import { binary, everySplit, outcomeOf } from "./chunks.js";

function read(encoding, chunks) {
  const steps = [];
  const places = [];
  const take = (kind) => (literals) => {
    steps.push({ kind, clause: [...literals] });
    places.push(reader.place());
  };
  const reader = StepReader.drat(encoding, { add: take("add"), delete: take("delete") });
  const fault = outcomeOf(() => {
    for (const chunk of chunks) reader.push(chunk);
    reader.finish();
  });
  return { steps, places, fault: fault && `${reader.place()}: ${fault}` };
}

function readEveryWay(encoding, input) {
  const [whole, ...others] = everySplit(input).map((chunks) => read(encoding, chunks));
  for (const other of others) expect(other).toEqual(whole);
  return whole;
}

const literal = fc
  .tuple(fc.nat(30), fc.constantFrom(-1, 0, 1), fc.constantFrom(-1, 1))
  .map(([bits, offset, sign]) => sign * Math.max(1, Math.min(MAX_VARIABLE, 2 ** bits + offset)));
const anyStep = fc
  .tuple(fc.constantFrom("add", "delete"), fc.array(literal, { maxLength: 3 }))
  .map(([kind, clause]) => ({ kind, clause }));

describe.each(["text", "binary"])("%s", (encoding) => {
  test("steps come back as written, at every chunk split", () => {
    forAll(fc.array(anyStep, { maxLength: 4 }), 50, (steps) => {
      expect(readEveryWay(encoding, writeDrat(steps, encoding))).toMatchObject({ steps, fault: undefined });
    });
  });

  test("long clauses arrive whole, and leave nothing behind for the next step", () => {
    const long = Array.from({ length: 3000 }, (_, index) => index + 1);
    const steps = [{ kind: "delete", clause: long }, ...parseDrat("-1 0 d 2 0 0")];
    expect(read(encoding, [writeDrat(steps, encoding)]).steps).toEqual(steps);
  });

  test.each(["-200 31 0", "d -200 31 0"])("%s cut anywhere is called truncated", (text) => {
    const whole = writeDrat(parseDrat(text), encoding);
    for (let length = 1; length < whole.length - (encoding === "text" ? 1 : 0); length++) {
      const outcome = read(encoding, [whole.subarray(0, length)]);
      expect(outcome).toMatchObject({ steps: [], fault: expect.stringContaining("truncated") });
    }
  });

  test.each([MAX_VARIABLE + 1, -(2 ** 31), 2 ** 32 + 1, 2 ** 64])("the literal %d never wraps", (number) => {
    const bytes = writeDrat([{ kind: "add", clause: [1, number, 2, 3] }], encoding);
    expect(readEveryWay(encoding, bytes)).toMatchObject({ steps: [], fault: expect.stringMatching(/limit/) });
  });

  test("damaged proofs read alike at every chunk split, and throw only the reader's own error", () => {
    const piece =
      encoding === "text"
        ? fc.constantFrom("1 ", "23 ", "0 ", "0\n", "-4 ", "d ", "d\n", "d", "\r\n", "\r", "-", "c", "c x\n")
        : fc.constantFrom("a", "a", "d", "\0", "\0", "\x01", "\x02", "\x05", "\x80", "\xff\xff");
    forAll(fc.array(piece, { maxLength: 14, size: "max" }), 200, (pieces) => {
      readEveryWay(encoding, pieces.join(""));
    });
  });
});

test("text may have comments, any line ends, split and shared lines, and no final newline", () => {
  expect(readEveryWay("text", "c a\r\n\r\n1\t-2\n 3 0 d\t1 0 c b\nd\n2 0\r0")).toEqual({
    steps: parseDrat("1 -2 3 0 d 1 0 d 2 0 0"),
    places: [3, 4, 5, 7],
    fault: undefined,
  });
});

test.each([
  ["UTF-8", Buffer.from("\ufeffd 1 0\n-2 0\n")],
  ["UTF-16LE", Buffer.from("\ufeffd 1 0\n-2 0\n", "utf16le")],
  ["UTF-16BE", Buffer.from("\ufeffd 1 0\n-2 0\n", "utf16le").swap16()],
])("text may be %s with a byte-order mark", (_, bytes) => {
  expect(readEveryWay("text", bytes)).toMatchObject({ steps: parseDrat("d 1 0 -2 0"), fault: undefined });
});

test("a binary step's place is its first byte", () => {
  expect(readEveryWay("binary", binary(["a", 64, 0, "d", 50, 0, "a", 0])).places).toEqual([0, 4, 7]);
});

test("a stray word or byte is refused at its step", () => {
  expect(readEveryWay("text", "1 0\n2 d 0\n").fault).toBe('2: expected a number but found "d"');
  expect(readEveryWay("text", "1 0\n\n2 -0\n").fault).toBe('3: expected a number but found "-0"');
  expect(readEveryWay("binary", binary(["d", 1, 0, "x"])).fault).toMatch(/^3: .*0x78/);
});
