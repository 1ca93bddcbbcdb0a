// What guides the search: lucky phases, tiers, bumping and strengthening; and what must not.

import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Analyzer } from "../../solver/learning/analyze.js";
import { Tiers } from "../../solver/learning/tiers.js";
import { VmtfQueue } from "../../solver/search/vmtf.js";
import { VsidsHeap } from "../../solver/search/vsids.js";
import { Search } from "../../solver/search-loop.js";
import { CORE_GLUE, TIER2_GLUE } from "../../solver/state/clauses.js";
import { arbitraryFormulas } from "../../spec/arbitrary-formulas.js";
import { range } from "../../spec/random.js";
import { arbitraryOptions } from "../../tools/fuzz/options.js";
import { multiplierMiter, pigeonhole, randomFormula } from "../support/formulas.js";
import { forAll } from "../support/property.js";
import { ENCODINGS, parseLrat, solve, TINY_DEFAULTS } from "../support/solving.js";
import { GADGETS, only, sideBySide } from "../support/techniques.js";

const TECHNIQUE_COUNTERS = [
  "subsumedClauses",
  "selfSubsumedClauses",
  "eliminatedVariables",
  "eliminatedGates",
  "substitutedVariables",
  "failedLiterals",
  "congruentVariables",
  "sweptUnits",
  "sweptVariables",
  "vivifiedClauses",
  "strengthenedReasons",
  "flips",
  "luckyModels",
];

function spyOn(prototype, method) {
  const spy = vi.spyOn(prototype, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describe("lucky phases", () => {
  // Far above the threshold, so that the search does not come upon the planted model at once.
  const planted = (sign) =>
    randomFormula(1, 200, 2000).filter((clause) => clause.some((literal) => literal * sign > 0));

  test.each([-1, 1])("find the model in which every literal has the sign %i, without a conflict", (sign) => {
    const { model, statistics } = solve(planted(sign));
    expect(statistics).toMatchObject({ luckyModels: 1, conflicts: 0, eliminatedVariables: 0 });
    expect([...model].filter((literal) => literal * sign < 0)).toEqual([]);
  });

  test("try the variables backward too", () => {
    // Forward, variables 1 and 2 get the same value, which conflicts. Backward, variables 5 and 4 tell them apart.
    const unequal = [
      [1, 2, 3],
      [1, 2, -3],
      [-1, -2, 3],
      [-1, -2, -3],
    ];
    const luckOf = (clauses) => solve(clauses).statistics.luckyModels;
    const apart = [
      [4, 1, 5],
      [4, -2, 5],
    ];
    expect([luckOf([...unequal, ...apart]), luckOf(pigeonhole(3))]).toEqual([1, 0]);
  });

  test("give way to the search when they fail", () => {
    const [tried, untried] = [true, false].map((lucky) => solve(pigeonhole(2), { options: only({ lucky }) }));
    expect(tried).toMatchObject({ status: "unsat", certified: true, statistics: { luckyModels: 0 } });
    expect(tried.statistics.propagations).toBeGreaterThan(untried.statistics.propagations);
  });
});

describe("dynamic tiers", () => {
  function limitsAfter(glues) {
    const tiers = new Tiers();
    for (const glue of glues) tiers.noteUse(glue);
    tiers.adapt();
    return [tiers.coreGlue, tiers.middleGlue];
  }

  test("are the fixed ones until a clause has been used", () => {
    expect(limitsAfter([])).toEqual([CORE_GLUE, TIER2_GLUE]);
  });

  test("cover half of all uses, and nine in ten", () => {
    expect(limitsAfter(range(20).map((index) => index + 1))).toEqual([10, 18]);
  });

  test("stay in bounds when every glue is huge", () => {
    expect(limitsAfter([5000, 70_000])).toEqual([127, 127]);
  });

  test("change which clauses a reduction keeps", () => {
    const [dynamic, fixed] = [true, false].map((dynamicTiers) =>
      solve(pigeonhole(7), { options: only({ dynamicTiers, reduceInterval: 100 }), conflictLimit: 500 }),
    );
    expect(dynamic.statistics.deletedClauses).not.toBe(fixed.statistics.deletedClauses);
  });
});

test.each([
  ["focused", false],
  ["stable", true],
])("%s mode bumps the learned clause's variables, also those that shrinking brought in", (_, isStable) => {
  const { addLearned } = Analyzer.prototype;
  let added = 0;
  let learnedVariables = [];
  spyOn(Analyzer.prototype, "addLearned").mockImplementation(function (learned) {
    learnedVariables = range(learned.size).map((index) => learned.get(index) >> 1);
    added += learnedVariables.filter((variable) => this.analyzed.indexOf(variable) < 0).length;
    addLearned.call(this, learned);
  });
  const order = isStable ? VsidsHeap.prototype : VmtfQueue.prototype;
  const { bump } = order;
  const missed = [];
  const bumps = spyOn(order, "bump").mockImplementation(function (variables) {
    missed.push(...learnedVariables.filter((variable) => variables.indexOf(variable) < 0));
    bump.call(this, variables);
  });
  solve(multiplierMiter(4), { options: only({ bumpReasons: false, modeInterval: 20 }) });
  expect(Math.min(added, bumps.mock.calls.length)).toBeGreaterThan(10);
  expect(missed).toEqual([]);
});

test("reason bumping changes the search from its first mode on", () => {
  const proofs = [true, false].map((bumpReasons) => {
    const options = { bumpReasons, fraig: false, modeInterval: 1_000_000 };
    return String(solve(multiplierMiter(4), { options, proof: ENCODINGS[0] }).proof);
  });
  expect(proofs[0]).not.toBe(proofs[1]);
});

test("on-the-fly strengthening replaces a reason by the resolvent that subsumes it", () => {
  // Deciding 9 and 8 implies 1, 2 and then 3 or its negation. The first resolvent is a reason without its pivot.
  const clauses = [
    [-8, 1],
    [-8, 2],
    [-9, -1, -2, 3],
    [-9, -1, -2, -3],
  ];
  const run = (otfs) => solve(clauses, { options: only({ otfs }), proof: ENCODINGS[2] });
  const lemmas = ({ proof }) => parseLrat(proof).flatMap(({ lemma }) => (lemma ? [lemma.toSorted()] : []));
  expect(lemmas(run(false))).toEqual([[-8, -9]]);
  const strengthened = run(true);
  expect(lemmas(strengthened)).toEqual([
    [-8, -9],
    [-1, -2, -9],
  ]);
  expect(parseLrat(strengthened.proof).flatMap(({ deleted }) => deleted ?? [])).toHaveLength(1);
});

test("the strengthened reasons of one conflict cite each step of its analysis once", () => {
  // Deciding 302 implies 1, 2, ..., 301 and a conflict. Every resolvent on the way back subsumes its reason.
  const chain = range(300).map((index) => [-302, -index - 1, index + 2]);
  const clauses = [[-302, 1], ...chain, [-302, -300, -301]];
  const { proof, statistics } = solve(clauses, { options: only(), proof: ENCODINGS[2] });
  const resolvents = parseLrat(proof).filter(({ lemma }) => lemma?.length === 2);
  expect(statistics.strengthenedReasons).toBe(16);
  expect(resolvents.map(({ hints }) => hints.length)).toEqual(Array(16).fill(2));
});

test.each([
  // Circuit sweeping refutes the miter before most other techniques have had a turn.
  [{ fraig: true }, ["fraigVariables"]],
  [{ fraig: false }, TECHNIQUE_COUNTERS.filter((name) => !["fraigVariables", "luckyModels"].includes(name))],
])("with %j, pausing after every turn changes neither the run nor the proof", (options, busy) => {
  const clauses = sideBySide(GADGETS, multiplierMiter(4));
  const settings = {
    options: { ...TINY_DEFAULTS, ...options, simplifyInterval: 10, reduceInterval: 10 },
    proof: ENCODINGS[2],
  };
  const unpaused = solve(clauses, settings);
  const { run } = Search.prototype;
  const slices = spyOn(Search.prototype, "run").mockImplementation(function (_ticks, conflictLimit) {
    return run.call(this, 1, conflictLimit);
  });
  const paused = solve(clauses, settings);
  expect(slices.mock.calls.length).toBeGreaterThan(paused.statistics.conflicts);
  expect(paused.statistics).toEqual(unpaused.statistics);
  expect(paused.proof.equals(unpaused.proof)).toBe(true);
  expect(busy.filter((name) => paused.statistics[name] === 0)).toEqual([]);
});

test("each technique does something in at least one of fifty of the fuzzer's runs", () => {
  const fired = Object.fromEntries(TECHNIQUE_COUNTERS.map((name) => [name, 0]));
  let runs = 0;
  forAll(fc.tuple(arbitraryFormulas(), arbitraryOptions()), 1000, ([clauses, options]) => {
    const { statistics } = solve(clauses, { engine: "wasm", options, conflictLimit: 300 });
    runs++;
    for (const name in fired) if (statistics[name] > 0) fired[name]++;
  });
  for (const [name, count] of Object.entries(fired)) expect(count / runs, name).toBeGreaterThan(1 / 50);
});
