import { expect, test } from "vitest";
import { parseOptions } from "../../solver/host/schema.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { Decider } from "../../solver/search/decide.js";
import { LiteralOrder } from "../../solver/search/literal-order.js";
import { Phases } from "../../solver/search/phases.js";
import { NO_LEVEL, StackShrinker } from "../../solver/search/stack-shrink.js";
import { StackThreshold } from "../../solver/search/stack-threshold.js";
import { negated, positive, variableOf } from "../../solver/state/literal.js";
import { Trail } from "../../solver/state/trail.js";
import { newStatistics } from "../../solver/statistics.js";
import { IntStack } from "../../wasm/int-stack.js";

function stackOf(items) {
  const stack = new IntStack();
  for (const item of items) stack.push(item);
  return stack;
}

/** Level n has the decision 2n and the implied variable 2n + 1. */
function setUp(options = {}) {
  const [trail, statistics] = [new Trail(), newStatistics()];
  trail.grow(42);
  const decider = new Decider(trail, new Phases(trail), DEFAULT_OPTIONS, statistics);
  for (let level = 1; level <= 20; level++) {
    trail.decide(positive(2 * level));
    trail.assign(positive(2 * level + 1), level, 1);
  }
  const shrinker = new StackShrinker(trail, decider, parseOptions(options), statistics);
  const consider = (variables) => {
    const glue = new Set(variables.map((variable) => variable >> 1)).size;
    return shrinker.consider(stackOf(variables.map((variable) => negated(positive(variable)))), glue);
  };
  return { trail, decider, shrinker, consider };
}

/** A shrinker whose threshold has come down to its minimum of 5. */
function eager(stackShrinking) {
  const state = setUp({ stackShrinking, stackInterval: 1 });
  state.consider([2]);
  return state;
}

const onLevels = (...levels) => levels.map((level) => 2 * level);

test.each([
  ["stays until the interval is full", [10, 10, 10], 95],
  ["steps down while above the center", [60, 100, 60, 100], 90],
  ["takes back a step down across the center", [63, 103, 63, 103], 95],
  ["steps up while below the center", [200, 200, 200, 200], 100],
  ["is cut to mean plus deviation", [10, 30, 10, 30], 30],
  ["is at least 5", [2, 2, 2, 2], 5],
])("Algorithm 1: the threshold %s", (_claim, samples, expected) => {
  const threshold = new StackThreshold(4);
  for (const sample of samples) threshold.add(sample);
  expect(threshold.value).toBe(expected);
});

test("the gap rule picks the lowest level with a gap above it, or none", () => {
  expect(eager("length").consider(onLevels(20, 12, 11, 5, 4, 3))).toBe(5);
  expect(eager("length").consider(onLevels(8, 7, 6, 5, 4, 3))).toBe(NO_LEVEL);
});

test("length counts literals and levels counts levels, each against the threshold", () => {
  const sixOnThreeLevels = [40, 21, 20, 11, 10, 41].sort((a, b) => b - a);
  expect(eager("length").consider(sixOnThreeLevels)).toBe(5);
  expect(eager("levels").consider(sixOnThreeLevels)).toBe(NO_LEVEL);
  expect(eager("levels").consider(onLevels(20, 12, 11, 5, 4, 3))).toBe(5);
  expect(eager("length").consider(onLevels(20, 12, 11, 5, 4))).toBe(NO_LEVEL);
});

test("Jerusat wants one literal a level and unassigns them all, but never twice in a row", () => {
  const { consider } = setUp({ stackShrinking: "jerusat" });
  expect(consider([40, 11, 10])).toBe(NO_LEVEL);
  expect([1, 2, 3].map(() => consider(onLevels(20, 9, 5)))).toEqual([4, NO_LEVEL, 4]);
});

test.each([
  ["descending-level", [40, 18, 10]],
  ["ascending-level", [10, 18, 40]],
  ["activity", [18, 40, 10]],
])("the clause is falsified again by %s", (stackOrder, expected) => {
  const { trail, decider, shrinker, consider } = setUp({ stackShrinking: "jerusat", stackOrder });
  decider.noteConflict(stackOf([18]), 20);
  decider.backtrack(consider([40, 18, 10]));
  const start = trail.size;
  while (shrinker.hasDecision()) shrinker.decide();
  expect([...trail.literals.subarray(start, trail.size)]).toEqual(expected.map(positive));
});

test.each([
  ["original", [18, 40, 10, 30]],
  ["reverse", [30, 10, 40, 18]],
  ["ascending-level", [10, 18, 30, 40]],
  ["descending-level", [40, 30, 18, 10]],
  ["ascending-activity", [10, 30, 40, 18]],
  ["descending-activity", [18, 40, 30, 10]],
])("the literal order %s holds in both modes", (name, expected) => {
  for (const isStable of [false, true]) {
    const { trail, decider } = setUp();
    if (isStable) decider.switchMode();
    decider.noteConflict(stackOf([18]), 20);
    const literals = stackOf([18, 40, 10, 30].map(positive));
    const order = new LiteralOrder(trail, decider, name, 0);
    for (const variable of expected) order.noteLevel(variable);
    // As vivification's trials do, this gives the highest literal the lowest level.
    trail.backtrack(0);
    trail.decide(positive(40));
    order.sort(literals);
    expect([...literals.items.subarray(0, 4)].map(variableOf)).toEqual(expected);
  }
});
