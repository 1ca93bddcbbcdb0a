// Encoding is part of a call: it can be stopped at any pause, and the next call goes on from there.

import { expect, onTestFinished, test, vi } from "vitest";
import { Circuit } from "../../encode/circuit.js";
import { allDifferent, atMost, eq, ge, not, Problem, sum, times } from "../../logic/index.js";

const integers = (problem, count) =>
  Array.from({ length: count }, (_, index) => problem.int(`n${index}`, 1, count));

function countGates() {
  const spy = vi.spyOn(Circuit.prototype, "and");
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.length;
}

/** A signal that is aborted once it has been looked at so many times. */
function abortedAfter(looks) {
  const signal = AbortSignal.abort();
  let left = looks;
  return Object.defineProperty(signal, "aborted", { get: () => left-- <= 0 });
}

test.each([
  ["solve", (problem, rule, limits) => problem.solve({ ...limits, assume: [rule] })],
  ["explain", (problem, rule, limits) => problem.explain({ ...limits, assume: [rule] })],
  ["minimize", (problem, rule, limits) => problem.minimize(rule, limits)],
  [
    "models",
    (problem, rule, limits) =>
      problem
        .models({ ...limits, assume: [rule] })
        .next()
        .catch((error) => error),
  ],
])("%s encodes no further once it is stopped", async (_, ask) => {
  const gates = countGates();
  for (const [reason, limits] of [
    ["time limit", { timeLimit: 0 }],
    ["aborted", { signal: abortedAfter(1) }],
  ]) {
    const problem = new Problem();
    expect(await ask(problem, allDifferent(integers(problem, 40)), limits)).toMatchObject({ reason });
  }
  expect(gates()).toBeLessThan(2000);
});

test("the event loop turns during encoding", async () => {
  const problem = new Problem();
  problem.require(allDifferent(integers(problem, 40)));
  const gates = countGates();
  const controller = new AbortController();
  setTimeout(() => controller.abort());
  expect(await problem.solve({ signal: controller.signal })).toMatchObject({ reason: "aborted" });
  const gatesAtStop = gates();
  problem.toDimacs();
  const gatesOfAll = gates() - gatesAtStop;
  expect(gatesAtStop).toBeLessThan(gatesOfAll);
});

test("wherever a call was stopped, later ones have the right answers", async () => {
  const pauses = vi.spyOn(Circuit.prototype, "isPauseDue").mockReturnValue(true);
  onTestFinished(() => pauses.mockRestore());
  let stops = 0;
  for (let looks = 0; looks < 300; looks += 7) {
    const problem = new Problem();
    const [a, b, c] = integers(problem, 3);
    problem.require(allDifferent(a, b, c), "different");
    problem.require(atMost(1, ge(a, 2), ge(b, 2), eq(c, 1)), "few");
    const cost = sum(a, times(2, b), times(3, c));
    const limits = () => ({ signal: abortedAfter(looks), assume: [not(ge(cost, 14))] });
    const stopped = [await problem.minimize(cost, limits()), await problem.explain(limits())];
    stops += stopped.filter(({ status }) => status === "unknown").length;

    let count = 0;
    for await (const _ of problem.models()) count++;
    expect(count).toBe(4);
    expect(await problem.minimize(cost)).toMatchObject({ status: "optimal", cost: 11 });
    expect(await problem.explain({ assume: [eq(c, 1)] })).toMatchObject({ rules: ["different", "few"] });
  }
  expect(stops).toBeGreaterThan(10);
});
