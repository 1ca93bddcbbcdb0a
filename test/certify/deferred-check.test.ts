import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, expect, test, vi } from "vitest";
import { DeferredCheck } from "../../certify/node/deferred-check.js";
import { StepChecker } from "../../certify/node/step-checker.js";
import { Refusal } from "../../checker/kernel/refusal.js";
import { Origin } from "../../proof/steps/origin.js";
import { scratch } from "../support/command.js";
import { QEDSAT } from "../support/paths.js";

const FORMULA = {
  literals: Int32Array.of(1, 2, 0, 1, -2, 0, -1, 0),
  clauseCount: 3,
  maxVariable: 2,
  declaredVariables: 2,
};
const step = (origin, id, literals, hints) =>
  Int32Array.of(origin, id, literals.length, hints.length, ...literals, ...hints);
const UNIT = step(Origin.deduced, 4, [1], [1, 2]);
const EMPTY = step(Origin.refutation, 5, [], [4, 3]);
const LIE = step(Origin.swept, 4, [1], [1]);

const WORKER = join(dirname(QEDSAT), "kernel-worker.js");
const checks = [];

afterEach(() => {
  for (const check of checks.splice(0)) check.close();
  vi.restoreAllMocks();
});

/** A long run has handed over its first batch by the time this settles. */
async function begin({ isLong, entry }, signal = new AbortController().signal) {
  const check = new DeferredCheck(FORMULA, signal, entry);
  checks.push(check);
  while (isLong && check.latest === undefined) await check.keepUp().then(() => sleep(10));
  return check;
}

test.skipIf(availableParallelism() === 1).each([
  ["while it checks", "parentPort.on('message', () => process.exit(0));"],
  [
    "between two batches",
    "parentPort.once('message', () => { parentPort.postMessage(false); process.exit(0); });",
  ],
])("a kernel's thread that exits %s is a fault, and no wait for ever", async (_, code) => {
  const source = `const { parentPort } = require("node:worker_threads"); ${code} parentPort.postMessage("ready");`;
  const check = await begin({ isLong: true, entry: scratch()("worker.cjs", source) });
  await sleep(200);
  await expect(check.finish(true)).rejects.toThrow("thread ended");
});

describe.for([
  { name: "a short run", isLong: false, entry: WORKER, isHere: true },
  { name: "a long run", isLong: true, entry: WORKER, isHere: availableParallelism() === 1 },
  { name: "a long run that gets no thread", isLong: true, entry: "./missing.js", isHere: true },
])("$name", (run) => {
  test("is verified from steps that were only lent, on the thread that suits it", async () => {
    const here = vi.spyOn(StepChecker.prototype, "check");
    const check = await begin(run);
    for (const log of [UNIT.slice(), EMPTY.slice()]) {
      check.take(log);
      log.fill(0);
      await check.keepUp();
    }
    expect(await check.finish(true)).toBe(true);
    expect(here.mock.calls.length > 0).toBe(run.isHere);
  });

  test("is no refutation without the empty clause", async () => {
    const check = await begin(run);
    check.take(UNIT);
    await expect(check.finish(true)).rejects.toThrow("without the empty clause");
  });

  test("stays refused after a false step, whatever follows, and names the technique", async () => {
    const check = await begin(run);
    check.take(LIE);
    await check.keepUp();
    check.take(UNIT);
    check.take(EMPTY);
    const refusal = await check.finish(true).catch((error) => error);
    expect(refusal).toBeInstanceOf(Refusal);
    expect(refusal).toMatchObject({ step: 4, reason: expect.stringContaining("technique: swept") });
  });

  test("has its steps checked even if it claims no refutation", async () => {
    const check = await begin(run);
    check.take(LIE);
    await expect(check.finish(false)).rejects.toThrow(Refusal);
  });

  test("gives no verdict once it is stopped", async () => {
    const stop = new AbortController();
    const check = await begin(run, stop.signal);
    check.take(UNIT);
    check.take(EMPTY);
    stop.abort("stopped");
    await expect(check.finish(true)).rejects.toBe("stopped");
  });
});
