// The coordinator trusts no worker. The first of two misbehaves here, and the answer and its proof must stand.

import { describe, expect, test } from "vitest";
import type { JobOutcome, WorkerReport } from "../../parallel/pool.js";
import { DELETION } from "../../proof/steps/layout.js";
import { Origin } from "../../proof/steps/origin.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { enableAssertions } from "../../wasm/target.js";
import { pigeonhole, randomFormula, satisfies } from "../support/formulas.js";
import type { Tamper } from "../support/local-pool.js";
import { expectRefutation, solveLocally } from "../support/local-pool.js";

enableAssertions();

const UNSAT = pigeonhole(5);
const SAT = randomFormula(3, 100, 410);
const NEXT_ID = UNSAT.length + 1;

const expectRefuted = (run, clauses = UNSAT) => expectRefutation(run, clauses);

const withOutcome = (report: WorkerReport, outcome: JobOutcome): WorkerReport => ({
  ...report,
  result: report.result && { ...report.result, outcome },
});
const claiming =
  (outcome: JobOutcome): Tamper =>
  (report) => [withOutcome(report, outcome)];
const sending =
  (...words: number[]): Tamper =>
  (report) => [{ ...report, fragment: Int32Array.from(words) }];
const lemma = (id: number, literals: number[], hints: number[]) => [
  ...[Origin.deduced, id, literals.length, hints.length],
  ...literals,
  ...hints,
];

test("cubes are split again and again, and closed into one proof", async () => {
  const run = await solveLocally(UNSAT);
  await expectRefuted(run);
  expect(Math.max(...run.pool.submitted.map(({ cube }) => cube.length))).toBeGreaterThan(2);
  expect(run.warnings).toEqual([]);
});

test("a model of a cube ends the run", async () => {
  const { answer, pool } = await solveLocally(SAT);
  expect(answer).toMatchObject({ status: "sat", certified: true });
  expect(satisfies(SAT, answer.model)).toBe(true);
  expect(pool.submitted.length).toBeGreaterThan(1);
});

test("a model counts even from a job that is no longer out", async () => {
  const { answer: known } = await solveLocally(SAT);
  const late = { job: 1000, outcome: { kind: "model", model: Array.from(known.model) } } as const;
  const { answer, pool } = await solveLocally(SAT, {}, (report) => [{ ...report, result: late }]);
  expect([answer.status, pool.submitted.length]).toEqual(["sat", 1]);
});

describe("a worker that lies is refused and named", () => {
  test.each<[string, Tamper, string]>([
    ["an empty clause without hints", sending(...lemma(NEXT_ID, [], [])), "the hints end without a conflict"],
    ["a lemma that does not follow", sending(...lemma(NEXT_ID, [1], [1])), "it is not unit"],
    ["a hint that it never derived", sending(...lemma(NEXT_ID, [1], [NEXT_ID + 9])), "which is not live"],
    ["a RAT hint", sending(...lemma(NEXT_ID, [1], [-1])), "it has the hints of a RAT step"],
    [
      "a hint that it has deleted",
      sending(
        ...lemma(NEXT_ID, UNSAT[0], [1]),
        DELETION,
        NEXT_ID,
        ...lemma(NEXT_ID + 1, UNSAT[0], [NEXT_ID]),
      ),
      `it cites clause ${NEXT_ID}, which is not live`,
    ],
    [
      "an import of a clause that the proof lacks",
      sending(Origin.imported, NEXT_ID, 0, 1, NEXT_ID + 900_000),
      "no live clause has that id",
    ],
    [
      "an import with a RAT hint",
      sending(Origin.imported, NEXT_ID, 1, 1, 1, -1),
      "it has the hints of a RAT step",
    ],
    ["the least hint there is", sending(...lemma(NEXT_ID, [1], [-(2 ** 31)])), "which is not live"],
    ["an id out of turn", sending(...lemma(1, UNSAT[0], [1])), "its id is not the next one"],
    ["a new variable", sending(...lemma(NEXT_ID, [999], [])), "999 is no literal of the formula"],
    ["a zero in a lemma", sending(...lemma(NEXT_ID, [0, ...UNSAT[0]], [1])), "0 is no literal"],
    ["a tautology", sending(...lemma(NEXT_ID, [1, -1], [])), "it has the variable 1 twice"],
    ["a repeated literal", sending(...lemma(NEXT_ID, [...UNSAT[0], 1], [1])), "it has the variable 1 twice"],
    ["a step of negative length", sending(Origin.deduced, NEXT_ID, -4, 0), "no step has -4 literals"],
    ["a witness", sending(Origin.symmetry, NEXT_ID, 2 ** 30 + 1, 0, 1, 2, 1, 0), "it has a witness"],
    [
      "an endless witness",
      sending(Origin.symmetry, NEXT_ID, 2 ** 30 + 1, 0, 1, 2 ** 31 - 1),
      "it has a witness",
    ],
    ["an endless step", sending(Origin.deduced, NEXT_ID, 1, 2 ** 31 - 1), "no step has 1 literals"],
    ["a false model", claiming({ kind: "model", model: [1, 2, 3] }), "the model does not satisfy clause"],
    ["a model of other variables", claiming({ kind: "model", model: [999] }), "does not list the formula's"],
    ["a clause that refutes nothing", claiming({ kind: "refuted", core: [], clause: 1 }), "it is not unit"],
    [
      "a core from outside its cube",
      claiming({ kind: "refuted", core: UNSAT[0].map((literal) => -literal), clause: 1 }),
      "its core is no part of its cube",
    ],
    ["a split on no variable", claiming({ kind: "split", literal: 999 }), "cannot be split on 999"],
    ["the same split forever", claiming({ kind: "split", literal: 1 }), "cannot be split on 1"],
    [
      "a gap in its reports",
      (report) => [{ ...report, sequence: report.sequence + 1 }],
      "report 0 is missing",
    ],
  ])("%s", async (_, tamper, reason) => {
    const run = await solveLocally(UNSAT, {}, tamper);
    await expectRefuted(run);
    expect(run.warnings).toEqual([expect.stringContaining(reason)]);
    expect(run.warnings[0]).toContain("refused the worker first");
    expect(run.pool.dismissed).toEqual(["first"]);
  });

  test("a lemma that is only RAT, which could cost another worker's model", async () => {
    const clauses = [...UNSAT, [31, 1]];
    const run = await solveLocally(clauses, {}, sending(...lemma(NEXT_ID + 1, [31], [])));
    await expectRefuted(run, clauses);
    expect(run.warnings).toEqual([expect.stringContaining("it is only RAT")]);
  });

  test.each([
    ["an extension variable, if RAT is not allowed", false, [2 ** 30, 1], [], "is no literal of the formula"],
    [
      "the name that another worker's extension variable may get",
      true,
      [31, 1],
      [],
      "is no literal of the formula",
    ],
    ["RAT hints after those that prove a lemma", true, UNSAT[0], [1, -1], "it has the hints of a RAT step"],
  ])("%s", async (_, rat, literals, hints, reason) => {
    const options = { ...DEFAULT_OPTIONS, simplify: false, lucky: false, rat };
    const run = await solveLocally(UNSAT, { options }, sending(...lemma(NEXT_ID, literals, hints)));
    await expectRefuted(run);
    expect(run.warnings).toEqual([expect.stringContaining(reason)]);
  });

  test("a model that leaves a variable out", async () => {
    const run = await solveLocally([[1, 2]], {}, claiming({ kind: "model", model: [1] }));
    expect([run.answer.status, run.answer.model.length]).toEqual(["sat", 2]);
    expect(run.warnings).toEqual([expect.stringContaining("its model leaves out the variable 2")]);
  });

  test("a split of every cube, however deep", async () => {
    const clauses = [...UNSAT, [1, 300]];
    const run = await solveLocally(clauses, { isSecondLate: true }, (report, { cube }) => [
      withOutcome({ ...report, fragment: new Int32Array(0) }, { kind: "split", literal: 300 - cube.length }),
    ]);
    await expectRefuted(run, clauses);
    expect(run.warnings).toEqual([expect.stringContaining("it has split a cube that had no budget")]);
  });

  test("after honest work, which stays in the proof", async () => {
    let refuted = 0;
    const run = await solveLocally(UNSAT, {}, (report) => {
      const isLate = report.result?.outcome.kind === "refuted" && ++refuted > 2;
      return [isLate ? withOutcome(report, { kind: "refuted", core: [], clause: 1 }) : report];
    });
    await expectRefuted(run);
    expect(run.pool.dismissed).toEqual(["first"]);
  });

  test("and cannot make a satisfiable formula unsatisfiable", async () => {
    const lie: Tamper = (report, { cube }) => [
      withOutcome(report, { kind: "refuted", core: cube, clause: 1 }),
    ];
    const { answer, pool } = await solveLocally(SAT, {}, lie);
    expect([answer.status, pool.dismissed]).toEqual(["sat", ["first"]]);
  });
});

describe("nothing but the time changes if", () => {
  let outcomes = 0;
  let sequence = 0;
  test.each<[string, Tamper]>([
    ["each report comes twice", (report) => [report, report]],
    [
      "each job is answered twice",
      (report) => [
        { ...report, sequence: 2 * report.sequence },
        { ...report, sequence: 2 * report.sequence + 1, fragment: new Int32Array(0) },
      ],
    ],
    [
      "a worker dies before its fourth outcome",
      (report) => (report.result && ++outcomes === 4 ? [] : [report]),
    ],
    [
      "fragments end at every word",
      (report) => [
        ...Array.from(report.fragment, (word) => ({
          ...report,
          sequence: sequence++,
          fragment: Int32Array.of(word),
          result: undefined,
        })),
        { ...report, sequence: sequence++, fragment: new Int32Array(0) },
      ],
    ],
  ])("%s", async (_, tamper) => {
    const run = await solveLocally(UNSAT, {}, tamper);
    await expectRefuted(run);
    expect(run.warnings).toEqual([]);
    const cubes = run.pool.submitted.map(({ cube }) => cube.join());
    expect(new Set(cubes).size).toBe(cubes.length);
  });
});

test("the hedge takes the whole formula first, and is withdrawn once splitting makes headway", async () => {
  const clauses = randomFormula(1, 150, 700);
  // The hedge is heard to have begun, and no more than that, so it cannot win.
  const silent: Tamper = (report) => [{ ...report, fragment: new Int32Array(0), result: undefined }];
  const { pool, ...run } = await solveLocally(clauses, { hedge: true, cubeConflicts: 10 }, silent);
  await expectRefuted(run, clauses);
  expect(pool.submitted.slice(0, 2)).toEqual([
    { id: 1, cube: [], budget: undefined },
    { id: 2, cube: [], budget: 10 },
  ]);
  expect(pool.withdrawnAt.get(1)).toBeLessThan(pool.submitted.length);
});

test("the conflict limit is for all workers together", async () => {
  const { answer } = await solveLocally(pigeonhole(9), { conflictLimit: 200 });
  expect(answer).toMatchObject({ status: "unknown", reason: "conflict limit" });
  expect(answer.statistics.conflicts).toBeGreaterThanOrEqual(200);
  expect(answer.statistics.conflicts).toBeLessThan(220);
});
