// `optimize --jobs`: models from other threads, which the main one must check.

import { dirname } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { checkProofFile, optimizeFile } from "../../api/node/index.js";
import { ModelWorkers } from "../../app/node/model-threads.js";
import { threadEntries } from "../../base/node/thread.js";
import { below, range, seededRandom } from "../../spec/random.js";
import { qedsat, scratch } from "../support/command.js";
import { endless, pigeonhole } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";

const wcnf = (hard, soft) =>
  [...hard.map((clause) => ["h", ...clause]), ...soft].map((line) => `${line.join(" ")} 0\n`).join("");

/** The cores never end, and the solver's first model pays for 1000. */
const STUCK = wcnf(
  endless().map((clause) => [...clause, 1000]),
  [[5, -1000]],
);

function spyOn(method) {
  const spy = vi.spyOn(ModelWorkers.prototype, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

function withJobs(text, options = {}, folder = projectPath("dist")) {
  threadEntries.folder = folder;
  return optimizeFile(scratch()("problem", text), { jobs: 2, ...options });
}

/** A folder whose thread is this source. */
const threadOf = (source) => dirname(scratch()("model-worker.js", source));

test("an easy problem starts no thread", async () => {
  const tell = spyOn("tell");
  expect(await withJobs("h 1 2 3 0\n3 -1 0\n4 -2 0\n5 -3 0\n")).toMatchObject({ status: "optimal", cost: 3 });
  expect(tell).not.toHaveBeenCalled();
});

test("the other thread packs a knapsack that the cores cannot", async () => {
  const random = seededRandom(5);
  const items = range(60).map(() => [1 + below(random, 99), 1 + below(random, 99)]);
  const worths = new Array(1001).fill(0);
  for (const [size, worth] of items)
    for (let left = 1000; left >= size; left--)
      worths[left] = Math.max(worths[left], worths[left - size] + worth);
  const sum = (column) => items.map((item, at) => `-${item[column]} x${at + 1}`).join(" ");
  const take = spyOn("take");
  const controller = new AbortController();
  const onModel = ({ cost }) => cost < -0.98 * worths[1000] && controller.abort();
  const { model, cost, lowerBound } = await withJobs(`min: ${sum(1)} ;\n${sum(0)} >= -1000 ;\n`, {
    // The linear relaxation would solve it on the first thread.
    count: false,
    signal: controller.signal,
    onModel,
  });
  const total = (column) => items.reduce((all, item, at) => all + item[column] * (model[at] > 0), 0);
  expect([total(0) <= 1000, total(1), lowerBound <= -worths[1000]]).toEqual([true, -cost, true]);
  expect(take.mock.results.some(({ value }) => value)).toBe(true);
});

test("an optimum that took a second thread has its certificate", async () => {
  const file = scratch();
  const tell = spyOn("tell");
  const outputs = { proofPath: file("p.lrat"), encodedPath: file("e.cnf") };
  const result = await withJobs(
    wcnf(
      [],
      pigeonhole(7).map((clause) => [2, ...clause]),
    ),
    outputs,
  );
  expect(result).toMatchObject({ status: "optimal", certified: true, cost: 2 });
  expect(tell).toHaveBeenCalled();
  expect((await checkProofFile(outputs.encodedPath, outputs.proofPath)).status).toBe("verified");
});

test("a false model from a thread is refused", async () => {
  const lie = "{ cost: 0, model: new Int32Array(1000).map((_, at) => -at - 1) }";
  const folder = threadOf(
    `require("node:worker_threads").parentPort.postMessage(${lie}); setInterval(() => {}, 1e3);`,
  );
  await expect(withJobs(STUCK, {}, folder)).rejects.toThrow("does not satisfy clause");
});

test("a thread that fails ends the run", async () => {
  await expect(withJobs(STUCK, {}, threadOf('throw new Error("planted")'))).rejects.toThrow(
    /has failed: planted/,
  );
});

test("the command ends its threads at a limit", async () => {
  const { stdout, exitCode } = await qedsat([
    "optimize",
    scratch()("f.wcnf", STUCK),
    "--jobs",
    "3",
    "--conflict-limit",
    "8000",
  ]);
  expect([stdout.match(/^o .*/gm), exitCode]).toEqual([["o 5"], 10]);
});
