// What a run finds on the disk is kept: its outputs if it is refused, and the checkpoints of earlier releases.

import { once } from "node:events";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { dirname } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { Journal } from "../../parallel/checkpoint/journal.js";
import { Origin } from "../../proof/steps/origin.js";
import { qedsat, scratch, VERIFIED, verdict } from "../support/command.js";
import { projectPath } from "../support/paths.js";

/** A copy of a checkpoint that version 0.1.0 wrote, and the arguments that go on with it. */
function stored(name = "checkpoint-1") {
  const file = scratch();
  const [folder, formula] = [file("checkpoint"), file("checkpoint/formula.cnf")];
  cpSync(projectPath(`test/fixtures/${name}`), folder, { recursive: true });
  return { file, formula, steps: `${folder}/steps`, args: ["--checkpoint", folder, formula] };
}

describe("a run leaves its proof and its result as they were if", () => {
  async function expectRefusal(file, args, message): Promise<void> {
    const [proof, result] = [file("p.drat", "an earlier proof"), file("result", "an earlier result")];
    const { exitCode, stderr } = await qedsat([...args, proof, "--result", result]);
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect([proof, result].map((path) => readFileSync(path, "utf8"))).toEqual([
      "an earlier proof",
      "an earlier result",
    ]);
  }

  test("its formula is bad", () => {
    const file = scratch();
    return expectRefusal(file, [file("f.cnf", "p cnf 1 1\nx 0\n")], "f.cnf:2");
  });

  test("Redis is down", async () => {
    const server = createServer((socket) => socket.resetAndDestroy()).listen(0, "127.0.0.1");
    await once(server, "listening");
    onTestFinished(() => void server.close());
    const { file, formula } = stored();
    const url = `redis://127.0.0.1:${(server.address() as { port: number }).port}`;
    await expectRefusal(file, ["--redis", url, formula], "cannot reach Redis");
  });

  test("the kernel refuses its checkpoint", async () => {
    const { file, args, formula } = stored();
    const clauseCount = Number(/^p cnf \d+ (\d+)/m.exec(readFileSync(formula, "utf8"))[1]);
    const journal = new Journal(file("checkpoint/steps", ""));
    journal.steps.append(Int32Array.of(Origin.deduced, clauseCount + 1, 0, 1, 1));
    journal.commit(Int32Array.of(0, 0, 0));
    journal.close();
    await expectRefusal(file, args, "which the checker refuses");
  });
});

test.each([
  ["checkpoint/steps", []],
  ["link", []],
  ["checkpoint/checkpoint.json", ["--result"]],
  ["checkpoint/steps", ["--minisat"]],
])("%s is no place for an output, with %j", async (name, flags) => {
  const { file, args, steps } = stored();
  symlinkSync(steps, file("link"));
  const before = readFileSync(file(name));
  const { exitCode, stderr } = await qedsat([...args, ...flags, file(name)]);
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining("it is a file of the checkpoint")]);
  expect(readFileSync(file(name))).toEqual(before);
});

test.each([
  ["checkpoint-1", "11 lemmas"],
  ["checkpoint-1-rat", "75 lemmas"],
])("%s is resumed whole under default flags", async (name, lemmas) => {
  const { file, args, formula, steps } = stored(name);
  const before = readFileSync(steps);
  const { exitCode, stderr } = await qedsat([...args, file("p.drat")]);
  expect([exitCode, stderr]).toEqual([20, expect.stringContaining(`: ${lemmas} checked again`)]);
  expect(readFileSync(steps).subarray(0, before.length)).toEqual(before);
  expect(verdict(await qedsat(["check", formula, file("p.drat")]))).toEqual(VERIFIED);
});

test("a user's file called lock-holder is left as it is", async () => {
  const file = scratch();
  const own = file("lock-holder", "my notes\n");
  const { exitCode, stderr } = await qedsat([
    file("f.cnf", "p cnf 1 1\n1 0\n"),
    "--checkpoint",
    dirname(own),
  ]);
  expect(readFileSync(own, "utf8")).toBe("my notes\n");
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining("its file lock-holder is not qedsat's")]);
});
