// The small parts of cube and conquer, each on its own.

import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { CubeSolver, MAX_UNDELIVERED } from "../../parallel/cubes/cube-solver.js";
import { SplitEstimate } from "../../parallel/cubes/split-estimate.js";
import { Spool } from "../../parallel/cubes/spool.js";
import { Cube } from "../../parallel/cubes/tree.js";
import { FRAGMENT_WORDS } from "../../parallel/pool.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { pigeonhole, randomFormula, toFormula } from "../support/formulas.js";

/** The reports of one worker on these jobs. */
async function reportsOn(clauses, jobs, engine = "wasm", options = {}) {
  const reports = [];
  const problem = { formula: toFormula(clauses), options: { ...DEFAULT_OPTIONS, ...options }, engine };
  const worker = new CubeSolver("", problem, Infinity, (report) => {
    reports.push(report);
    worker.noteDelivery();
  });
  for (const job of jobs) await worker.work({ id: 1, ...job }, new AbortController().signal);
  return reports;
}

const splitsOf = (reports) => reports.map(({ result }) => result.outcome.literal);

test("the lookahead takes the variable that shortens clauses both ways, not the most frequent one", async () => {
  const either = randomFormula(5, 60, 40, 2).map((pair, index) => [...pair, index % 2 ? 61 : -61]);
  const lopsided = randomFormula(6, 60, 60, 2).map((pair, index) => [...pair, index ? 62 : -62]);
  const clauses = [...randomFormula(7, 60, 250), ...either, ...lopsided];
  const reports = await reportsOn(clauses, [{ cube: [], budget: 0 }], "wasm", { simplify: false });
  expect(splitsOf(reports).map(Math.abs)).toEqual([61]);
});

test("both builds split alike", async () => {
  const jobs = [[], [1], [1, -2], [-1, 3, 4]].map((cube) => ({ cube, budget: 20 }));
  const clauses = randomFormula(1, 200, 860);
  const [wasm, js] = [await reportsOn(clauses, jobs), await reportsOn(clauses, jobs, "js")];
  expect(splitsOf(wasm)).toEqual(jobs.map(() => expect.any(Number)));
  expect(js.map(({ result, fragment }) => [result, fragment])).toEqual(
    wasm.map(({ result, fragment }) => [result, fragment]),
  );
});

test("no fragment passes the bound", async () => {
  const reports = await reportsOn(pigeonhole(16), [{ cube: [], budget: 10_000 }]);
  expect(Math.max(...reports.map(({ fragment }) => fragment.length))).toBe(FRAGMENT_WORDS);
});

test("a full spool holds the workers back until it has room, and its fragments come back in order", async () => {
  const spool = new Spool<number>(16);
  const entries = [1, 2, 3].map((label) => [label, Int32Array.of(label, -label)] as const);
  for (const [label, fragment] of entries) spool.push(label, fragment);
  const onReady = vi.fn();
  void spool.ready().then(onReady);
  for (const [index, entry] of entries.entries()) {
    expect(spool.shift()).toEqual(entry);
    await sleep(1);
    expect(onReady).toHaveBeenCalledTimes(index === 0 ? 0 : 1);
  }
  expect(spool.shift()).toBeUndefined();
});

const cubeAt = (depth) => (depth === 0 ? new Cube() : new Cube(depth, cubeAt(depth - 1)));

/** After cubes of these depths are refuted. */
function headwayAfter(depths) {
  const headway = new SplitEstimate(160);
  const tree = { closed: 0, closedShare: 0 };
  for (const cube of depths.map(cubeAt)) {
    tree.closed++;
    tree.closedShare += cube.share;
    headway.noteRefuted(cube.depth, tree);
  }
  return headway;
}

test.each([
  ["an even tree makes headway", Array(15).fill(7), true],
  ["a few cubes prove nothing", Array(7).fill(3), false],
  ["a lopsided tree makes none, though three quarters are done", [1, 2, ...Array(13).fill(12)], false],
  ["headway is lost when the cubes shrink", [...Array(15).fill(7), ...Array(8).fill(12)], false],
])("%s", (_, depths, isGood) => expect(headwayAfter(depths).isGood).toBe(isGood));

test("a cube far above the depth of the refuted ones gets a small budget", () => {
  const headway = headwayAfter([7, 7, 7]);
  expect([5, 6, 9].map((depth) => headway.budgetFor(cubeAt(depth)))).toEqual([10, 160, 160]);
});

test("a worker's search waits while its reports are not delivered, and goes on when they are", async () => {
  let sent = 0;
  const problem = { formula: toFormula(pigeonhole(16)), options: DEFAULT_OPTIONS, engine: "wasm" };
  const worker = new CubeSolver("", problem, 0, () => sent++);
  const withdrawal = new AbortController();
  const working = worker.work({ id: 1, cube: [] }, withdrawal.signal);
  await vi.waitUntil(() => sent > MAX_UNDELIVERED, 30_000);
  const held = sent;
  await sleep(200);
  expect(sent).toBe(held);

  for (let report = 0; report < held; report++) worker.noteDelivery();
  await vi.waitUntil(() => sent > held, 30_000);
  withdrawal.abort();
  for (let report = held; report < sent + MAX_UNDELIVERED; report++) worker.noteDelivery();
  await working;
});
