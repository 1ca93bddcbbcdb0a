import { basename } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { readCases } from "../../tools/explain/trail-file.js";
import { scratch } from "../support/command.js";

// Reaching the real limit would take seconds.
vi.mock("../../tools/explain/limits.js", async (original) => ({
  ...(await original()),
  MAX_CHARACTERS: 20_000_000,
}));

const CASE = { trail: [{ literal: 1 }], clause: [-1] };
const LINE = JSON.stringify(CASE);

/** For each case: the kind and the place, or the message. */
async function read(name, content, onWarning = expect.fail) {
  const found = [];
  for await (const { kind, place, message } of readCases(scratch()(name, content), onWarning))
    found.push(message ? basename(message) : `${kind} ${basename(place)}`);
  return found;
}

test.each([
  ["no last line end", `${LINE}\n${LINE}`, [1, 2]],
  ["CRLF and blank lines", `\r\n${LINE}\r\n \r\n${LINE}\r\n\r\n`, [2, 4]],
  ["CR", `${LINE}\r\r${LINE}\r`, [1, 3]],
  ["CRLF across chunks", `${LINE}${"\r\n ".repeat(200_000)}${LINE}`, [1, 200_001]],
  ["a byte-order mark", `\ufeff${LINE}\n${LINE}\n`, [1, 2]],
  ["UTF-16", Buffer.from(`\ufeff${LINE}\r\n${LINE}\r\n`, "utf16le"), [1, 2]],
  ["gzip", gzipSync(`${LINE}\n${LINE}\n`), [1, 2]],
  ["a line longer than a chunk", `${LINE}\n${" ".repeat(300_000)}${LINE}\n${LINE}\n`, [1, 2, 3]],
])("a log with %s is read by its lines, whatever its name", async (_, content, lines) => {
  expect(await read("log", content)).toEqual(lines.map((line) => `trail log:${line}`));
});

test.each([
  ["t.json", JSON.stringify(CASE, null, 2), ["trail t.json"]],
  ["t.json", `[\n${LINE}\n]`, ["trail t.json, trail 1"]],
  ["t.jsonl", `[${LINE}]`, ["trail t.jsonl, trail 1"]],
  ["t.jsonl", JSON.stringify(CASE, null, 2), ["trail t.jsonl"]],
  ["t.jsonl", `${LINE}\n`, ["trail t.jsonl:1"]],
])("%s with %j has the right layout", async (name, content, found) => {
  expect(await read(name, content)).toEqual(found);
});

const SYNTAX = "not a JSON trail file";

test.each([
  [
    [LINE, LINE.slice(0, 20)],
    ["trail t.jsonl:1", `t.jsonl:2:21: ${SYNTAX}: it ends too early`],
  ],
  [
    [LINE.slice(0, 20), LINE],
    [`t.jsonl:1:21: ${SYNTAX}: it ends too early`, "trail t.jsonl:2"],
  ],
  [
    ["c banner", "c more", LINE],
    [`t.jsonl:1:1: ${SYNTAX}: invalid symbol`, `t.jsonl:2:1: ${SYNTAX}: invalid symbol`, "trail t.jsonl:3"],
  ],
  [
    ["{}", "null", LINE],
    [
      't.jsonl:1: "trail" must be an array of entries',
      't.jsonl:2: it must be an object with a "trail"',
      "trail t.jsonl:3",
    ],
  ],
  [
    ['{"clauses":[[0]],"clause":[],"vivified":[]}', '{"clauses":[],"clause":[1],"vivified":[1]}'],
    [expect.stringContaining('t.jsonl:1: "clauses", item 1, item 1 must be'), "vivification t.jsonl:2"],
  ],
])("a bad line of %j is named, and the others are read", async (lines, found) => {
  expect(await read("t.jsonl", lines.join("\n"))).toEqual(found);
});

test.each([
  ["\n", "t.json: it is empty, so there is nothing to judge"],
  ['{\r"trail":\r x}', "t.json:3:2: not a JSON trail file"],
  [
    JSON.stringify(CASE, null, 1).repeat(2),
    "end of file expected; a log has each trail on a line of its own",
  ],
])("%j is refused as a whole", async (content, message) => {
  await expect(read("t.json", content)).rejects.toThrow(message);
});

test("a line that lacks its result because a key is misspelt is invalid", async () => {
  const line = '{"clauses":[],"clause":[1],"vivifed":[1]}';
  expect(await read("t.jsonl", line)).toEqual([expect.stringContaining('"vivified" must be')]);
});

/** An archive that holds `start` and then 30 MB of `filler`. */
const oversized = (start, filler) =>
  Buffer.concat([gzipSync(start), ...Array(3).fill(gzipSync(Buffer.alloc(10_000_000, filler)))]);

test.each([
  ["a line", `${LINE}\n${LINE}\n{`, " ", "log:3: the line has more than 500 MB"],
  ["a value on many lines", "[", `${" ".repeat(99)}\n`, "log: it has more than 500 MB"],
  ["a line that is no JSON", "\nx", "x", "log:2: not a JSON trail file: a trail begins with"],
])("%s is refused past the limit", async (_, start, filler, message) => {
  await expect(read("log", oversized(start, filler))).rejects.toThrow(message);
});

test("a long malformed line is refused with its number, and the others are read", async () => {
  expect(await read("t.jsonl", `${LINE}\n{${" ".repeat(11_000_000)}x\n${LINE}`)).toEqual([
    "trail t.jsonl:1",
    expect.stringMatching(/^t\.jsonl:2: not a JSON trail file: .*position 11000001/),
    "trail t.jsonl:3",
  ]);
});

test("an unknown key gets one warning, however many lines have it", async () => {
  const warnings = [];
  await read("log", `${JSON.stringify({ ...CASE, glue: 2 })}\n`.repeat(3), (text) =>
    warnings.push(basename(text)),
  );
  expect(warnings).toEqual(['log:1: the key "glue" is ignored']);
});
