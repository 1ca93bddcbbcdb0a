// Opening an output empties it, so a run that is refused must not have opened any.

import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { fileSettings } from "../../app/node/settings.js";
import { answerFile } from "../../app/node/solve-file.js";
import { qedsat, scratch } from "../support/command.js";

vi.mock("../../solver/host/start.js", () => ({
  startEngine() {
    throw new Error("no room for the engine");
  },
}));

test.each([
  ["p.drat.xz", "--result", "r", "--trails", "t"],
  ["p.drat", "--result", "r", "--trails", "t.xz"],
  ["p.drat", "--result", "r", "-o", "s.cnf.bz2"],
])("a missing compressor leaves every output as it was: %s %s %s %s %s", async (...words) => {
  const file = scratch();
  const args = words.map((word) => (word.startsWith("-") ? word : file(word, "")));
  const outputs = words.filter((word) => /^(p\.drat|r|t)$/.test(word)).map((name) => file(name, "precious"));
  const run = await qedsat([file("f.cnf", [[1]]), ...args], { env: { PATH: file("") } });
  expect(run).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("could not be run") });
  for (const path of outputs) expect(readFileSync(path, "utf8")).toBe("precious");
});

test.each([false, true])("so does an engine that cannot be set up (simplifying: %s)", async (simplifies) => {
  const file = scratch();
  const proofPath = file("p.drat", "precious");
  const settings = fileSettings({ proofPath }, new AbortController().signal);
  const simplifiedPath = simplifies ? file("s.cnf") : undefined;
  const answer = answerFile(file("f.cnf", [[1]]), { ...settings, simplifiedPath });
  await expect(answer).rejects.toThrow("no room for the engine");
  expect(readFileSync(proofPath, "utf8")).toBe("precious");
});
