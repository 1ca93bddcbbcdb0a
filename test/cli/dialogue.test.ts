// iCNF over a pipe, from a program that sends its next line only after the last answer.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { qedsat, scratch, statusLines } from "../support/command.js";
import { endless } from "../support/formulas.js";
import { QEDSAT } from "../support/paths.js";

function start(...flags) {
  const child = spawn(process.execPath, [QEDSAT, "-q", "-", ...flags]);
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, status: once(child, "exit").then(([status]) => status) };
}

function dialogue(...flags) {
  const { child, status } = start(...flags);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function hear(count) {
    const heard = [];
    while (heard.length < count) heard.push((await lines.next()).value);
    return heard;
  }
  function ask(question, count) {
    child.stdin.write(question);
    return hear(count);
  }
  return { child, status, ask, hear };
}

test.each([
  ["LF", "", (lines) => lines],
  ["CR", "", (lines) => lines.replaceAll("\n", "\r")],
  ["UTF-8 with a mark", "\ufeff", (lines) => lines],
  ["UTF-16", "\ufeff", (lines) => Buffer.from(lines, "utf16le")],
])("each line is answered before the next is sent, in %s", async (_, mark, encode) => {
  const { child, status, ask, hear } = dialogue();
  expect(await ask(encode(`${mark}p inccnf\na 1 0\n`), 2)).toEqual(["s SATISFIABLE", "v 1 0"]);
  expect(await ask(encode("-1 3 0\na 1 -3 0\na 1"), 2)).toEqual(["s UNSATISFIABLE", "f 1 -3 0"]);
  expect(await ask(encode(" 4 0\n"), 2)).toEqual(["s SATISFIABLE", "v 1 -2 3 4 0"]);
  child.stdin.end();
  expect([await hear(1), await status]).toEqual([[undefined], 10]);
});

test("the result file has each answer by the time that the terminal has it", async () => {
  const path = scratch()("result");
  const [line] = await dialogue("--json", "--result", path).ask("p inccnf\na -1 0\n", 1);
  expect(JSON.parse(line)).toMatchObject({ status: "sat", certified: true });
  expect(readFileSync(path, "utf8")).toBe("s SATISFIABLE\nv -1 0\n");
});

test("an answer does not wait for a long call after it", async () => {
  const clauses = endless().map((clause) => `${clause.join(" ")} 999 0\n`);
  const question = `p inccnf\n${clauses.join("")}a 999 0\na 999 0\na -999 0\n`;
  expect(await dialogue("-n").ask(question, 2)).toEqual(["s SATISFIABLE", "s SATISFIABLE"]);
});

test("a signal ends the wait for input, and the run does not pass for a whole one", async () => {
  const { child, status, ask, hear } = dialogue();
  await ask("p inccnf\na 1 -1 0\n", 2);
  child.kill("SIGTERM");
  expect([await hear(2), await status]).toEqual([["s UNKNOWN", undefined], 0]);
});

test("so does the time limit", async () => {
  const { child, status } = start("-t", "1");
  child.stdin.write("p inccnf\na 1 -1 0\n");
  expect([statusLines(await text(child.stdout)).at(-1), await status]).toEqual(["s UNKNOWN", 0]);
});

test("a fault ends the run after the earlier answers, though the pipe stays open", async () => {
  const { child, status, ask } = dialogue("-n");
  expect(await ask("p inccnf\na 1 0\na x 0\n", 2)).toEqual(["s SATISFIABLE", undefined]);
  expect([await text(child.stderr), await status]).toEqual([expect.stringContaining("<stdin>:3:3: "), 1]);
});

test("a program may send all its input before it reads any answer", async () => {
  const { child, status } = start();
  const call = `a 5000 0\nc ${"padding ".repeat(4000)}\n`;
  await new Promise<void>((resolve) => child.stdin.end(`p inccnf\n${call.repeat(100)}`, () => resolve()));
  expect([statusLines(await text(child.stdout)).length, await status]).toEqual([100, 10]);
});

test("an archive is answered only if its checksum is right", async () => {
  const input = gzipSync(`p inccnf\na 1 0\n${"c padding\n".repeat(100_000)}`);
  expect(await qedsat(["-q", "-n", "-"], { input })).toMatchObject({ stdout: "s SATISFIABLE", exitCode: 10 });
  input[input.length - 8] ^= 1;
  expect(await qedsat(["-q", "-n", "-"], { input })).toMatchObject({ stdout: "", exitCode: 1 });
});
