// Threads on the whole formula exchange their best lemmas, and the proof stays whole.

import { expect, test, vi } from "vitest";
import { DELETED } from "../../checker/live/worker-proof.js";
import { Jobs } from "../../parallel/cubes/jobs.js";
import { Relay } from "../../parallel/cubes/relay.js";
import { SplitEstimate } from "../../parallel/cubes/split-estimate.js";
import { CubeTree } from "../../parallel/cubes/tree.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { multiplierMiter } from "../support/formulas.js";
import { expectRefutation, solveLocally } from "../support/local-pool.js";

test("workers cite each other's lemmas, while each deletes and eliminates on its own", async () => {
  const clauses = multiplierMiter(6);
  const options = { ...DEFAULT_OPTIONS, reduceInterval: 20, simplifyInterval: 300 };
  const run = await solveLocally(clauses, {
    shares: true,
    hedge: true,
    engine: "wasm",
    cubeConflicts: 200,
    options,
  });
  await expectRefutation(run, clauses);
  expect(run.warnings).toEqual([]);
  const { proofSteps, eliminatedVariables } = run.answer.statistics;
  expect(proofSteps.imported).toBeGreaterThan(20);
  expect(eliminatedVariables).toBeGreaterThan(0);
});

function relayOf(...workers) {
  const stitcher = { pin: vi.fn(), unpin: vi.fn() };
  const share = vi.fn();
  const relay = new Relay(stitcher, { share });
  for (const worker of workers) relay.acknowledge(worker, 0);
  // The worker's clause 7 is the proof's 70, and its clause 8 is gone.
  const proof = { liveIdOf: (id) => (id === 7 ? 70 : DELETED) };
  const forward = () => relay.forward(workers[0], proof, Int32Array.of(8, 1, 1, 4, 7, 2, 2, -1, 3));
  return { relay, stitcher, share, forward };
}

test("a live lemma goes to the others under the proof's id, and is held until each has imported it", () => {
  const { relay, stitcher, share, forward } = relayOf("one", "two", "three");
  forward();
  expect(share.mock.calls).toEqual(["two", "three"].map((name) => [name, Int32Array.of(70, 2, 2, -1, 3)]));
  expect([stitcher.pin.mock.calls, stitcher.unpin.mock.calls]).toEqual([[[70], [70]], []]);
  relay.acknowledge("two", 1);
  relay.acknowledge("two", 1);
  expect(stitcher.unpin.mock.calls).toEqual([[70]]);
});

test("a thread that imports nothing cannot make the proof hold lemmas without end", () => {
  const { share, forward } = relayOf("one", "idle");
  for (let delivery = 0; delivery < 300; delivery++) forward();
  expect(share).toHaveBeenCalledTimes(256);
});

/** Splits the latest cube again and again, as on a formula where splitting leads nowhere. */
function afterFruitlessSplits(share) {
  const submitted = [];
  const pool = { workers: 4, share, submit: (job) => submitted.push(job), withdraw() {} };
  const jobs = new Jobs(
    pool,
    new CubeTree({ formula: { maxVariable: 99 } }),
    new SplitEstimate(10),
    true,
    10,
  );
  jobs.schedule(10);
  const hedges = [jobs.hedgeCount];
  for (let literal = 1; literal <= 12; literal++) jobs.split(jobs.get(submitted.at(-1).id), literal);
  for (const conflicts of [120, 1e6]) {
    jobs.schedule(conflicts);
    hedges.push(jobs.hedgeCount);
  }
  return hedges;
}

test("all threads turn to sharing when splitting leads nowhere, and try it again much later", () =>
  expect(afterFruitlessSplits(() => {})).toEqual([1, 4, 1]));

test("a pool that cannot share keeps to one hedge", () =>
  expect(afterFruitlessSplits(undefined)).toEqual([1, 1, 1]));
