import { readFileSync } from "node:fs";
import { execa } from "execa";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ArgumentError, BusyError, OptionError, Refusal, StoppedError } from "../../api/index.js";
import { Circuit } from "../../encode/circuit.js";
import { allDifferent, atMost, ge, le, not, or, Problem, sum, times } from "../../logic/index.js";
import { endless } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";

function drinks() {
  const problem = new Problem();
  const [tea, coffee, cups] = [problem.bool("tea"), problem.bool("coffee"), problem.int("cups", 1, 5)];
  problem.require(or(tea, coffee), "a drink");
  return { problem, tea, coffee, cups };
}

function nested(item, depth, copies = 1) {
  let array = [item];
  for (let level = 1; level < depth; level++) array = new Array(copies).fill(array);
  return array;
}

function holdingItself(item) {
  const array = [item];
  array.push([item, array]);
  return array;
}

test.each([
  ["nested more than 10000 deep", ({ tea }) => or(nested(tea, 50_000))],
  ["nested more than 10000 deep", ({ tea }) => sum(nested(tea, 50_000))],
  ["nested more than 10000 deep", ({ problem, tea }) => problem.require(nested(tea, 50_000))],
  ["nested more than 10000 deep", ({ problem, tea }) => problem.solve({ assume: nested(tea, 50_000) })],
  ["nested more than 10000 deep", ({ problem, tea }) => problem.models({ over: nested(tea, 50_000) })],
  ["not an array", ({ problem, tea }) => problem.minimize(nested(tea, 50_000))],
  ["holds itself", ({ tea }) => atMost(1, holdingItself(tea))],
  ["hold more than 16777216 items", ({ tea }) => or(nested(tea, 4000, 5000))],
  ["a weight must be a whole number, not 0.5", ({ tea }) => times(0.5, tea)],
  ["a count must be a whole number", ({ tea }) => atMost(Number.NaN, tea)],
  ["could pass 2 ** 51", ({ tea, cups }) => sum(times(2 ** 50, tea), times(2 ** 48, cups))],
  ["could pass 2 ** 51", ({ problem }) => problem.int("wide", 0, 2 ** 53)],
  ["different problems", ({ tea }) => or(tea, drinks().tea)],
  ["different problems", ({ problem }) => problem.require(drinks().tea)],
  ["different problems", ({ problem }) => problem.solve({ assume: [drinks().tea] })],
  ["different problems", ({ problem }) => problem.minimize(drinks().cups)],
  ["a number: compare it", ({ problem, cups }) => problem.require(cups)],
  ['not the string "tea"', ({ problem, coffee }) => problem.require([coffee, "tea"])],
  ["not undefined", ({ tea }) => or(tea, new Array(1))],
  ["no value from 2 to 1", ({ problem }) => problem.int("none", 2, 1)],
  ["is Boolean already", ({ problem }) => problem.int("tea", 0, 1)],
  ["is from 1 to 5 already", ({ problem }) => problem.int("cups", 1, 6)],
  ["is an integer already", ({ problem }) => problem.bool("cups")],
  ["the name of a rule", ({ problem, tea }) => problem.require(tea, 7)],
  ["this problem's variables", ({ problem, tea }) => problem.models({ over: [not(tea)] })],
  ["at least one amount", ({ problem }) => problem.minimize([])],
])("bad input changes nothing: %s", async (message, act) => {
  const world = drinks();
  const before = world.problem.toDimacs();
  const error = await (async () => act(world))().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ArgumentError);
  expect(error.message).toContain(message);
  expect(world.problem.toDimacs()).toBe(before);
  expect(Object.keys((await world.problem.solve()).values)).toEqual(["tea", "coffee", "cups"]);
});

test("an unknown option is refused", async () => {
  expect(() => new Problem({ sede: 1 })).toThrow(OptionError);
  await expect(drinks().problem.solve({ assumptions: [] })).rejects.toThrow(OptionError);
});

test("a question during a solve is refused, however short that is", async () => {
  const { problem, cups } = drinks();
  for (let round = 0; round < 5; round++) {
    const [first, ...others] = await Promise.allSettled([
      problem.solve(),
      problem.explain(),
      problem.minimize(cups),
    ]);
    expect(first.value.status).toBe("sat");
    expect(others.map(({ reason }) => reason)).toEqual([expect.any(BusyError), expect.any(BusyError)]);
  }
});

test("preferences are met where they can be, the first most", async () => {
  const { problem, tea, coffee, cups } = drinks();
  for (const [first, second, chosen] of [
    [tea, coffee, "coffee"],
    [coffee, tea, "tea"],
  ])
    expect(
      await problem.solve({ prefer: [not(first), not(second), ge(cups, 4), le(cups, 4)] }),
    ).toMatchObject({
      chosen: [chosen],
      values: { cups: 4 },
    });
});

test("a list goes by the rules at its start, and the problem may grow meanwhile", async () => {
  const { problem, tea, coffee } = drinks();
  const listed = [];
  for await (const { chosen } of problem.models({ over: [tea, coffee] })) {
    listed.push(chosen.join());
    problem.require([not(tea), problem.bool(`milk${listed.length}`)]);
    expect((await problem.solve()).chosen).toContain("coffee");
  }
  expect(listed.sort()).toEqual(["coffee", "tea", "tea,coffee"]);
});

test("a solution that breaks a rule as written is refused, whatever the encoder made of it", async () => {
  const spy = vi.spyOn(Circuit.prototype, "or").mockReturnValue(1);
  onTestFinished(() => spy.mockRestore());
  const { problem, tea, coffee } = drinks();
  problem.require([not(tea), not(coffee)]);
  await expect(problem.solve()).rejects.toThrow(new Refusal("the solution breaks rule a drink"));
  await expect(problem.minimize(tea)).rejects.toThrow(Refusal);
  await expect(problem.models().next()).rejects.toThrow(Refusal);
});

describe("each call obeys a limit and a signal", () => {
  const problem = new Problem();
  const literal = (number) => (number > 0 ? problem.bool(`${number}`) : not(problem.bool(`${-number}`)));
  for (const clause of endless()) problem.require(or(clause.map(literal)), "hard");

  test.each([
    ["time limit", { timeLimit: 0.05 }],
    ["aborted", { signal: AbortSignal.abort() }],
    ["conflict limit", { conflictLimit: 5 }],
  ])("%s", async (reason, limits) => {
    const unknown = { status: "unknown", certified: false, reason };
    expect(await problem.solve(limits)).toMatchObject(unknown);
    expect(await problem.explain(limits)).toMatchObject(unknown);
    expect(await problem.minimize(literal(1), limits)).toMatchObject(unknown);
    await expect(problem.models(limits).next()).rejects.toThrow(new StoppedError(reason));
  });
});

test("counting refutes more different numbers than there are values", async () => {
  const problem = new Problem();
  problem.require(allDifferent(Array.from({ length: 15 }, (_, index) => problem.int(`n${index}`, 1, 14))));
  expect(await problem.solve({ conflictLimit: 20_000 })).toMatchObject({ status: "unsat", certified: true });
});

describe.each([
  ["packages", "releases behind, in all: 2"],
  ["roster", "least cost: 1849"],
  ["queens", "solutions: 4"],
])("the example %s", (name, answer) => {
  const paths = [`examples/logic/${name}.js`, `bench/logic/twins/${name}.logic-solver.js`].map(projectPath);

  test("prints what its twin for logic-solver does", async () => {
    const [own, twin] = await Promise.all(paths.map((path) => execa(process.execPath, [path])));
    expect(own.stdout.split("\n")[0]).toBe(answer);
    expect(own.stdout.split("\n").sort()).toEqual(twin.stdout.split("\n").sort());
  });

  test("is no longer than that twin", () => {
    const codeOf = (path) => readFileSync(path, "utf8").replace(/^ *(\/\/|import ).*\n/gm, "");
    const [own, twin] = paths.map(codeOf);
    expect(own.length).toBeLessThanOrEqual(twin.length);
    expect(own.split("\n").length).toBeLessThanOrEqual(twin.split("\n").length);
  });
});
