// examples/model-checker/, against explicit-state search and against ABC.

import { dirname } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { AigerError, parseAiger } from "../../examples/model-checker/aiger.js";
import { bmc } from "../../examples/model-checker/bmc.js";
import { ic3 } from "../../examples/model-checker/ic3.js";
import { isCounterexample } from "../../examples/model-checker/replay.js";
import { range } from "../../spec/random.js";
import { counter, randomCircuit, shiftRegister, shortestDepth, toAiger } from "../support/aiger.js";
import { scratch } from "../support/command.js";
import { onPath } from "../support/outside-checkers.js";
import { projectPath } from "../support/paths.js";
import { RUNS_FACTOR, SEED } from "../support/property.js";

const BOUND = 8;
const CIRCUITS = [
  counter(4, 11, BOUND),
  counter(4, 11, BOUND + 1),
  counter(4, 11, 12),
  // Its gates lie far enough from their operands to need two bytes.
  counter(10, 5, 12),
  shiftRegister([0, 0, 0, 0, 0]),
  shiftRegister([1, "free", 0, 0, "free"]),
  Object.assign(shiftRegister([0, 0, 0]), { constraints: [3] }),
  ...range(100 * RUNS_FACTOR).map((i) => randomCircuit(SEED * 1_000_000 + i)),
];

const parseText = (text) => parseAiger(Buffer.from(text, "latin1"));
const depthOf = ({ trace }) => trace && trace.inputs.length - 1;

describe.each(["aig", "aag"])("on %s files", (form) => {
  test.each([
    ["IC3", ic3, Infinity],
    ["BMC", (circuit) => bmc(circuit, BOUND), BOUND],
  ])("%s finds a shortest counterexample exactly if explicit-state search does", (_, engine, bound) => {
    for (const [index, source] of CIRCUITS.entries()) {
      const circuit = parseAiger(toAiger(source, form));
      const [result, depth] = [engine(circuit), shortestDepth(source)];
      expect(depthOf(result), `circuit ${index}`).toBe(depth <= bound ? depth : undefined);
      if (result.trace) expect(isCounterexample(circuit, result.trace), `circuit ${index}`).toBe(true);
    }
  });
});

test("the circuits are safe, and unsafe at many depths", () => {
  const depths = CIRCUITS.map(shortestDepth);
  expect(depths.filter((depth) => depth === undefined).length).toBeGreaterThan(20);
  expect(depths.filter((depth) => depth > 0).length).toBeGreaterThan(10);
  expect(depths).toEqual(expect.arrayContaining(range(5)));
});

test.skipIf(!onPath("berkeley-abc"))("IC3's verdicts are those of ABC's pdr", async () => {
  const file = scratch();
  const circuits = CIRCUITS.slice(0, 40).map((source) => toAiger(source, "aig"));
  const paths = circuits.map((bytes, i) => file(`${i}.aig`, bytes));
  // pdr wants latches that start at zero, no constraints and one output.
  const script = paths.map((_, i) => `read ${i}.aig; logic; undc; strash; zero; fold; orpos; pdr\n`);
  file("script", script.join(""));
  const { stdout } = await execa("berkeley-abc", ["-f", "script"], { cwd: dirname(paths[0]) });
  expect(stdout.match(/Property proved|was asserted/g)).toEqual(
    circuits.map((bytes) => (ic3(parseAiger(bytes)).trace ? "was asserted" : "Property proved")),
  );
});

test("a trace is no counterexample if it starts elsewhere, breaks a constraint or ends well", () => {
  const replays = (constraints, state, inputs) => {
    const circuit = parseAiger(toAiger(Object.assign(shiftRegister([0]), { constraints }), "aag"));
    return isCounterexample(circuit, { state: [state], inputs: inputs.map((input) => [input]) });
  };
  expect(replays([2], false, [true, true])).toBe(true);
  expect(replays([2], true, [true, true])).toBe(false);
  expect(replays([2], false, [true, false])).toBe(false);
  expect(replays([], false, [false, true])).toBe(false);
});

describe("the reader", () => {
  test("takes the bad-state properties, or else the first output", () => {
    expect(parseText("aag 1 1 0 2 0\n2\n3\n2\n").bad).toEqual([3]);
    expect(parseText("aag 1 1 0 1 0 2\n2\n3\n2\n0\n").bad).toEqual([2, 0]);
  });

  test("passes over unused variables, symbols and comments", () => {
    expect(parseText("aag 9 1 0 1 0 0 0 0 0\n14\n15\ni0 request\nc\nany text\n").bad).toEqual([15]);
  });

  test.each([
    ["", "line 1: expected an AIGER header and a newline, but the file ends"],
    ["p cnf 1 1\n", "line 1: expected an AIGER header"],
    ["aag 1 1 0 0 0 0 0 1\n", "line 1: justice and fairness properties are not supported"],
    ["aag 1 1 0 0 0 1 0 0 1\n", "line 1: justice and fairness properties are not supported"],
    ["aag 0 0 0 0 0\n", "line 1: there is no bad-state property and no output to check"],
    ["aig 2 1 0 1 0\n2\n", "line 1: a binary file needs M = I + L + A"],
    ["aag 2 1 0 1 0\n3\n2\n", "line 2: 3 must be even, from 2 to 4"],
    ["aag 2 1 0 1 0\n6\n2\n", "line 2: 6 must be even, from 2 to 4"],
    ["aag 2 2 0 1 0\n2\n2\n2\n", "line 3: 2 is defined twice"],
    ["aag 1 0 1 1 0\n2\n2\n", "line 2: expected a latch"],
    ["aag 1 0 1 1 0\n2 2 3\n2\n", "line 2: a reset value must be 0, 1 or the latch itself, 2"],
    ["aag 3 1 0 1 1\n2\n5\n6 2 2\n", "line 3: 5 is not defined"],
    ["aig 1 1 0 1 0\n4\n", "line 2: 4 is not defined"],
    ["aag 2 1 0 1 0\n2\n2\n4 2 2\n", "line 3: more follows than the header announces"],
    ["aag 2 0 0 1 2\n2\n2 4 1\n4 3 1\n", "line 4: the gates up to here form a cycle"],
    ["aig 2 1 0 1 1\n4\n\x02\x80", "byte 17: the file ends within its gates"],
    ["aig 2 1 0 1 1\n4\n\x05\x00", "byte 16: an operand is negative"],
  ])("refuses %j", (text, message) => {
    expect(() => parseText(text)).toThrow(new AigerError(message));
  });
});

describe("the command", () => {
  const run = (...args) =>
    execa(process.execPath, [projectPath("examples/model-checker/main.js"), ...args], { reject: false });

  test.each([
    ["safe", 6, []],
    ["unsafe at depth 4", 4, []],
    ["unsafe at depth 4", 4, ["4"]],
    ["no counterexample up to depth 0", 4, ["0"]],
  ])("says %j of a counter to 5 that is bad at %i, given %j", async (verdict, target, bound) => {
    const { stdout, exitCode } = await run(
      scratch()("c.aig", toAiger(counter(3, 5, target), "aig")),
      ...bound,
    );
    expect(stdout).toMatch(new RegExp(`^${verdict}\nsolver calls: [1-9]\\d*$`));
    expect(exitCode).toBe(0);
  });

  test.each([
    ["a malformed file", ["bad.aag"], /^\S+bad\.aag: line 2: expected an input$/],
    ["a missing file", ["none.aag"], /^\S+none\.aag: .*no such file.*$/],
    ["a bound that is no number", ["bad.aag", "deep"], /^usage: .*$/],
  ])("refuses %s in one line", async (_, [name, ...rest], message) => {
    const file = scratch();
    file("bad.aag", "aag 1 1 0 1 0\nx\n");
    const { stdout, stderr, exitCode } = await run(file(name), ...rest);
    expect(stderr).toMatch(message);
    expect([stdout, exitCode]).toEqual(["", 1]);
  });
});
