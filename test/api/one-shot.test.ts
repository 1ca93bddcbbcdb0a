import { PassThrough, Readable } from "node:stream";
import { describe, expect, test, vi } from "vitest";
import { checkProof, FormatError, parseDimacs, solve, solveSync } from "../../api/index.js";
import { bruteForce, pigeonhole, toDimacs, toFormula } from "../support/formulas.js";
import { ENCODINGS, ENGINES } from "../support/solving.js";

const PIGEONS = pigeonhole(4);
const proofOf = (clauses, options) => solveSync(clauses, { proof: "drat", ...options }).proof;
const never = () => new Promise(() => {});

describe.each([solve, solveSync])("$name", (solving) => {
  test.each(ENGINES)("takes every form of clauses, on the %s engine", async (engine) => {
    const clauses = [[1, 2], [-1], [9, -9]];
    const typed = clauses.map((clause) => Int32Array.from(clause));
    for (const form of [clauses, typed, toFormula(clauses).literals, parseDimacs(toDimacs(clauses))]) {
      expect(await solving(form, { engine, assumptions: [-9, 5] })).toMatchObject({
        status: "sat",
        certified: true,
        engine,
        model: [-1, 2, 5, -9],
      });
    }
  });

  test("answers no clauses, and the empty clause", async () => {
    expect(await solving([])).toMatchObject({ status: "sat", certified: true, model: [] });
    expect(await solving([[1], []], { clauseCore: true })).toMatchObject({ core: [], clauseCore: [1] });
  });

  test.each(ENCODINGS)("returns a $encoding $format proof", async ({ format, encoding }) => {
    const { proof } = await solving(PIGEONS, { proof: format, binary: encoding === "binary" });
    expect(await checkProof(PIGEONS, proof)).toMatchObject({ status: "verified", format, encoding });
  });

  test("lists the clauses behind a refutation", async () => {
    const { clauseCore } = await solving([[50, 51], ...PIGEONS, [-50]], { clauseCore: true });
    expect(clauseCore).toEqual(PIGEONS.map((_, index) => index + 1));
  });

  test("passes search options on, and gives plain data", async () => {
    const result = await solving(pigeonhole(5), { check: false, minimize: "none", shrink: "none" });
    expect(result).toMatchObject({ status: "unsat", certified: false });
    expect(result.statistics.learnedLiterals).toBe(result.statistics.deducedLiterals);
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
  });
});

describe("a proof stream", () => {
  test("gets the bytes that the result would hold, and is closed", async () => {
    const chunks = [];
    const close = vi.fn();
    const proofStream = new WritableStream({ write: (chunk) => void chunks.push(chunk), close });
    const result = await solve(pigeonhole(6), { proof: "lrat", proofStream });
    expect([result.status, result.proof, close.mock.calls.length]).toEqual(["unsat", undefined, 1]);
    expect(Buffer.concat(chunks).equals(proofOf(pigeonhole(6), { proof: "lrat" }))).toBe(true);
  });

  test.each(["write", "close"])("that stalls in %s gives no answer, and obeys an abort", async (method) => {
    const controller = new AbortController();
    const proofStream = new WritableStream({
      [method]() {
        setImmediate(() => controller.abort());
        return never();
      },
    });
    expect(await solve(PIGEONS, { proofStream, signal: controller.signal })).toMatchObject({
      status: "unknown",
      reason: "aborted",
    });
  });

  test.each([
    ["write", 3],
    ["write", 14],
    ["close", 3],
  ])("that fails in %s fails the call, for %d holes", async (method, holes) => {
    const failure = new Error("disk full");
    const proofStream = new WritableStream({ [method]: () => Promise.reject(failure) });
    await expect(solve(pigeonhole(holes), { proofStream })).rejects.toBe(failure);
  });
});

describe("checkProof", () => {
  const bytes = proofOf(PIGEONS, { binary: false });
  async function* byteByByte() {
    for (const byte of bytes) yield Uint8Array.of(byte);
  }

  test.each([
    ["a string", () => new TextDecoder().decode(bytes)],
    ["a view of part of a buffer", () => Uint8Array.of(120, ...bytes).subarray(1)],
    ["a web stream", () => new Blob([bytes]).stream()],
    ["a Node stream", () => Readable.from(byteByByte())],
    ["a generator", byteByByte],
  ])("reads %s", async (_, source) => {
    expect(await checkProof(PIGEONS, source())).toMatchObject({ status: "verified", format: "drat" });
  });

  test.each([
    ["invalid", "c\n0\n", { line: 2, lemma: [] }],
    ["malformed", "1 x 0\n", { message: expect.stringContaining('"x"') }],
    ["cut short", bytes.subarray(0, 2), { truncated: true }],
  ])("gives a verdict on a proof that is %s", async (_, proof, refusal) => {
    expect(await checkProof(PIGEONS, proof)).toMatchObject({ status: "not verified", refusal });
  });

  test("passes its options on", async () => {
    expect(await checkProof(PIGEONS, "99 0\n", { everyStep: true })).toMatchObject({ status: "derivation" });
    const refused = await checkProof(PIGEONS, "99 0\n", { everyStep: true, rupOnly: true });
    expect(refused.refusal.message).toContain("only RUP is allowed");
    expect(await checkProof(PIGEONS, bytes, { format: "lrat" })).toMatchObject({ status: "not verified" });
  });

  test.each(["drat", "lrat"])("returns the core and the trimmed proof as %s", async (format) => {
    const clauses = [[50, 51], ...pigeonhole(3)];
    const verdict = await checkProof(clauses, proofOf(clauses), { clauseCore: true, trimmed: format });
    expect(verdict.clauseCore).not.toContain(0);
    expect(bruteForce(verdict.clauseCore.map((index) => clauses[index]))).toBe(false);
    expect(await checkProof(clauses, verdict.trimmed)).toMatchObject({ status: "verified", format });
  });

  test("throws the error of a stream that fails", async () => {
    const failure = new Error("connection lost");
    const stream = new ReadableStream({ pull: (controller) => controller.error(failure) });
    await expect(checkProof(PIGEONS, stream)).rejects.toBe(failure);
  });

  const WAITS = [
    ["while it waits", PIGEONS, () => ({ timeLimit: 0.02 }), "time limit"],
    [
      "while it copies the clauses",
      Array(70_000).fill([1]),
      () => ({ signal: AbortSignal.abort() }),
      "aborted",
    ],
  ];

  test.each(WAITS)("cancels a stalled stream if it is stopped %s", async (_, clauses, limits, reason) => {
    const cancel = vi.fn(never);
    const nodeStream = new PassThrough();
    for (const stream of [new ReadableStream({ pull: never, cancel }), nodeStream])
      expect(await checkProof(clauses, stream, limits())).toEqual({ status: "unknown", reason });
    expect([cancel.mock.calls.length, nodeStream.destroyed]).toEqual([1, true]);
  });

  test("obeys an abort while a stream gives only empty chunks", async () => {
    const controller = new AbortController();
    async function* empty() {
      controller.abort();
      for (let count = 0; count < 1000; count++) yield new Uint8Array(0);
      throw new Error("read on after the abort");
    }
    expect(await checkProof(PIGEONS, empty(), { signal: controller.signal })).toMatchObject({
      reason: "aborted",
    });
  });

  test("leaves the stream unread if it refuses the clauses", async () => {
    const stream = new Blob([bytes]).stream();
    await expect(checkProof([[0]], stream)).rejects.toThrow("clauses[0][0] is 0");
    expect(await checkProof(PIGEONS, stream)).toMatchObject({ status: "verified" });
  });
});

describe("parseDimacs", () => {
  const text = "\ufeffc é\r\np cnf 5 3\r\n1 -2 0\r\n0\r\n3 3 0\r\n";

  test.each([text, Buffer.from(text), Buffer.from(text, "utf16le")])("reads text and bytes (%#)", (input) => {
    expect(parseDimacs(input)).toEqual({ variables: 5, clauses: [[1, -2], [], [3, 3]] });
    expect(parseDimacs(input, { flat: true }).clauses).toEqual(Int32Array.of(1, -2, 0, 0, 3, 3, 0));
  });

  test("reads a text of many chunks", () => {
    const clauses = pigeonhole(30);
    expect(toDimacs(parseDimacs(toDimacs(clauses)).clauses)).toBe(toDimacs(clauses));
  });

  test("warns, or under `strict` refuses", () => {
    const onWarning = vi.fn();
    expect(parseDimacs("p cnf 1 1\n7 0\n", { onWarning }).variables).toBe(7);
    expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/^formula:2:1: .* the highest is 7/)]]);
    expect(() => parseDimacs("p cnf 1 1\n7 0\n", { strict: true })).toThrow(FormatError);
  });
});
