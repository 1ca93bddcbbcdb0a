import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_ID, MAX_VARIABLE } from "../../checker/kernel/readers/limits.js";
import { StepReader } from "../../proof/steps/reader.js";
import type { LratSink } from "../../proof/steps/sinks.js";
import { binary, bytesOf, everySplit, outcomeOf } from "./chunks.js";

type Encoding = "text" | "binary";
type Step = { id: number; literals: number[]; hints: number[] } | { deleted: number };

function read(encoding: Encoding, chunks: Uint8Array[]) {
  const steps: Step[] = [];
  const places: number[] = [];
  const reader: StepReader = StepReader.lrat(encoding, {
    add(id, literals, hints) {
      const isNarrow = hints.every((hint) => Math.abs(hint) < 2 ** 31);
      if (!(literals instanceof Int32Array) || hints instanceof Int32Array !== isNarrow)
        throw new TypeError("a list has the wrong width");
      steps.push({ id, literals: [...literals], hints: [...hints] });
      places.push(reader.place());
    },
    delete(deleted) {
      steps.push({ deleted });
      places.push(reader.place());
    },
  });
  const fault = outcomeOf(() => {
    for (const chunk of chunks) reader.push(chunk);
    reader.finish();
  });
  return { steps, places, fault: fault === undefined ? undefined : `${reader.place()}: ${fault}` };
}

function readEveryWay(encoding: Encoding, input: string | Uint8Array) {
  const [whole, ...others] = everySplit(input).map((chunks) => read(encoding, chunks));
  for (const other of others) expect(other).toEqual(whole);
  return whole;
}

function written(encoding: Encoding, steps: Step[]): Uint8Array {
  const lines = steps.map((step) =>
    "deleted" in step ? ["d", step.deleted, 0] : ["a", step.id, ...step.literals, 0, ...step.hints, 0],
  );
  if (encoding === "binary") return binary(lines.flat());
  return bytesOf(
    lines.map((line) => `${(line[0] === "a" ? line.slice(1) : [1, ...line]).join(" ")}\n`).join(""),
  );
}

const upTo = (limit: number) =>
  fc.tuple(fc.nat(52), fc.integer({ min: -1, max: 1 })).map(([bits, offset]) => {
    return Math.max(1, Math.min(limit, 2 ** bits + offset));
  });
const signed = (limit: number) =>
  fc.tuple(upTo(limit), fc.boolean()).map(([n, isNegative]) => (isNegative ? -n : n));
const anyStep: fc.Arbitrary<Step> = fc.oneof(
  fc.record({
    id: upTo(MAX_ID),
    literals: fc.array(signed(MAX_VARIABLE), { maxLength: 3 }),
    hints: fc.array(signed(MAX_ID), { maxLength: 4 }),
  }),
  fc.record({ deleted: upTo(MAX_ID) }),
);

describe.each<Encoding>(["text", "binary"])("%s", (encoding) => {
  test("steps come back as written, at every chunk split", () => {
    fc.assert(
      fc.property(fc.array(anyStep, { maxLength: 4 }), (steps) => {
        expect(readEveryWay(encoding, written(encoding, steps))).toMatchObject({ steps, fault: undefined });
      }),
    );
  });

  test("long lists arrive whole, and leave nothing behind for the next step", () => {
    const long = Array.from({ length: 3000 }, (_, index) => index + 1);
    const short = { id: 9, literals: [-1], hints: [2] };
    const steps = [short, { id: 10, literals: long, hints: long }, { ...short, literals: [5], hints: [6] }];
    expect(read(encoding, [written(encoding, steps)]).steps).toEqual(steps);
  });

  test("a step cut anywhere is called truncated and is not handed over", () => {
    const whole = written(encoding, [{ id: 300, literals: [-200], hints: [1, 299] }]);
    for (let length = 1; length < whole.length - (encoding === "text" ? 1 : 0); length++) {
      const outcome = read(encoding, [whole.subarray(0, length)]);
      expect(outcome).toMatchObject({ steps: [], fault: expect.stringContaining("truncated") });
    }
  });

  test.each<[Step, RegExp]>([
    [{ id: MAX_ID + 1, literals: [], hints: [] }, /id is past the limit/],
    [{ id: 9, literals: [-MAX_VARIABLE - 1], hints: [] }, /literal is past the limit/],
    [{ id: 9, literals: [2 ** 32 + 1], hints: [] }, /literal is past the limit/],
    [{ id: 9, literals: [], hints: [-MAX_ID - 1] }, /id is past the limit/],
    [{ id: 9, literals: [], hints: [2 ** 64] }, /past the limit/],
    [{ id: 0, literals: [1], hints: [] }, /positive clause id/],
    [{ deleted: -3 }, /positive clause id/],
  ])("%j is refused", (step, message) => {
    expect(readEveryWay(encoding, written(encoding, [step])).fault).toMatch(message);
  });

  test("the sink's exceptions pass through", () => {
    const fail = () => {
      throw new RangeError("from the sink");
    };
    const sink: LratSink = { add: fail, delete: fail };
    expect(() => StepReader.lrat(encoding, sink).push(written(encoding, [{ deleted: 1 }]))).toThrow(
      RangeError,
    );
  });

  test("damaged proofs read alike at every chunk split", () => {
    const piece =
      encoding === "text"
        ? fc.constantFrom("1 ", "23 ", "0 ", "0\n", "-4 ", "d ", "d\n", "\r\n", "\r", "-", "c", "c x\n")
        : fc.constantFrom("a\x12", "d", "\0", "\0", "\x01", "\x02", "\x05", "\x80", "\xff\xff");
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 14, size: "max" }), (pieces) => {
        readEveryWay(encoding, pieces.join(""));
      }),
      { numRuns: 500 },
    );
  });
});

test("text may have comments, CRLF, blank and split lines, empty deletions and no final newline", () => {
  expect(readEveryWay("text", "c a\r\n\r\n8 d 0\n9  1\t0\n1 2 0 c b\n9 d 1 2 0\r10 0 9 0")).toEqual({
    steps: [
      { id: 9, literals: [1], hints: [1, 2] },
      { deleted: 1 },
      { deleted: 2 },
      { id: 10, literals: [], hints: [9] },
    ],
    places: [4, 6, 6, 7],
    fault: undefined,
  });
});

test("a stray word or byte is refused at its step", () => {
  expect(readEveryWay("text", "9 0 1 0\n\nd 1 0\n").fault).toBe('3: expected a number but found "d"');
  expect(readEveryWay("binary", binary(["d", 1, 0, "x"])).fault).toMatch(/^3: .*0x78/);
  expect(readEveryWay("binary", "d\x02\x01\x02\x02\x02\0").fault).toMatch(/^0: .*-0/);
});
