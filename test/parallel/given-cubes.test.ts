// A user's cubes only steer the search. Whatever they are, the answer and the proof are those of the whole formula.

import fc from "fast-check";
import { expect, test } from "vitest";
import { describeCubes } from "../../cli/statistics.js";
import { bruteForce, pigeonhole, randomFormula } from "../support/formulas.js";
import { allCubes, expectModel, expectRefutation, solveLocally, withCubes } from "../support/local-pool.js";
import { forAllAsync } from "../support/property.js";

const UNSAT = pigeonhole(4);
/** Its one model makes 1, 2 and 3 true, and no unit clause gives that away. */
const ONE_MODEL = allCubes([1, 2, 3]).slice(1);

const cubesOf = ({ pool }) => pool.submitted.map(({ cube }) => cube.join(" ")).sort();

test.each([
  ["a gap", [[-1], [1, -2], [1, 2, -3]]],
  ["a gap behind an overlap", [[-1], [-2], [-3], [-1, -2], [-1]]],
  ["nothing but a contradiction", [[1, -1]]],
  ["a contradiction where the model is", [[-1], [1, 2, 3, -2]]],
  ["unknown variables", [[-1, 99], [-99], [2 ** 31 - 1, -2]]],
  ["a repeated literal", [[-1, -1, 2]]],
  ["an empty cube", [[-1], []]],
])("cubes with %s hide no model, and leave no hole in a proof", async (_, cubes) => {
  const { answer } = await solveLocally(ONE_MODEL, withCubes(cubes));
  expect([answer.status, ...answer.model]).toEqual(["sat", 1, 2, 3]);
  await expectRefutation(await solveLocally(UNSAT, withCubes(cubes)), UNSAT);
});

test("any cubes give the answer that brute force gives", () => {
  const literal = fc.integer({ min: -12, max: 12 }).filter((each) => each !== 0);
  const cubes = fc.array(fc.array(literal, { maxLength: 5 }), { minLength: 1, maxLength: 8 });
  return forAllAsync(fc.tuple(fc.nat(), cubes), 40, async ([seed, given]) => {
    const clauses = randomFormula(seed, 10, 50);
    const run = await solveLocally(clauses, { ...withCubes(given), cubeConflicts: 1 });
    if (bruteForce(clauses)) expectModel(run, clauses);
    else await expectRefutation(run, clauses);
  });
});

test("the jobs are the cubes as they were given, and what they leave open", async () => {
  const run = await solveLocally(UNSAT, {
    ...withCubes([
      [1, 6],
      [-1, 7],
      [1, -6],
    ]),
    cubeConflicts: 1e6,
  });
  expect(cubesOf(run)).toEqual(["-1 -7", "-1 7", "1 -6", "1 6"]);
});

test("a hard cube is split further", async () => {
  const run = await solveLocally(pigeonhole(5), withCubes([[1], [-1]]));
  await expectRefutation(run, pigeonhole(5));
  expect(cubesOf(run).some((cube) => /^-1 \S+ /.test(cube))).toBe(true);
});

test("many cubes are handed out a few at a time, and progress counts them", async () => {
  const variables = [1, 2, 3, 4, 5, 6, 7];
  // Each cube falsifies one clause, and so refutes no other cube.
  const clauses = allCubes(variables);
  const reports = [];
  const onCubes = (progress) => reports.push(progress());
  const run = await solveLocally(clauses, { ...withCubes([...clauses, [1, -1]]), onCubes });
  await expectRefutation(run, clauses);
  expect(run.pool.submitted.length).toBeGreaterThan(100);
  expect(run.pool.longestQueue).toBeLessThanOrEqual(24);

  const done = reports.map(({ given }) => given.done);
  expect(done).toEqual(done.toSorted((first, second) => first - second));
  expect(reports[0]).toMatchObject({ given: { done: 1, total: 129 }, lemmas: 0, proofBytes: 0 });
  expect(reports[0]).not.toHaveProperty("estimatedSecondsLeft");
  const late = reports.find(({ given }) => given.done > 64);
  expect(late.estimatedSecondsLeft).toBeGreaterThan(0);
  expect(late.lemmas).toBeGreaterThan(64);
  expect(late.proofBytes).toBeGreaterThan(late.lemmas);
  expect(late.proofBytes).toBeLessThan(run.proof.length);
});

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

test("cubes that share no literal take assumptions and proof in proportion to their number", async () => {
  const count = 1000;
  // One of the variables is true, and each fails. Only the gap's clause names them all.
  const clauses = [
    upTo(count),
    ...upTo(count).flatMap((each) => [
      [-each, count + each],
      [-each, -count - each],
    ]),
  ];
  const run = await solveLocally(clauses, withCubes(upTo(count).map((each) => [each])));
  await expectRefutation(run, clauses);
  expect(run.pool.submitted.length).toBeGreaterThan(count / 2);
  expect(run.pool.submitted.flatMap(({ cube }) => cube).length).toBeLessThan(10 * count);
  expect(run.proof.length).toBeLessThan(100 * count);
});

test("a hard cube far down among them gets its whole path before it is split", async () => {
  const [hard, failing] = [pigeonhole(5), upTo(100).map((each) => 30 + each)];
  const clauses = [
    ...hard,
    ...failing.flatMap((each) => [
      [-each, each + 100],
      [-each, -each - 100],
    ]),
  ];
  const run = await solveLocally(clauses, withCubes([...failing, 1].map((each) => [each])));
  await expectRefutation(run, clauses);
  expect(cubesOf(run)).toEqual(expect.arrayContaining(["1", [...failing.map((each) => -each), 1].join(" ")]));
});

const PROGRESS = {
  open: 3,
  closed: 9,
  share: 0.9999,
  workers: 2,
  sharing: 0,
  lemmas: 7,
  proofBytes: 0,
  checkingLag: 0,
};

test.each([
  [
    { sharing: 2 },
    "3 cubes open, 9 closed, 99.9% of the search space done, 2 workers sharing clauses, 7 lemmas, checking 0.0 s behind",
  ],
  [
    {
      given: { done: 5, total: 80 },
      proofBytes: 2_340_000,
      checkingLag: 1.52,
      estimatedSecondsLeft: 260_000,
    },
    "5 of 80 given cubes done, 2 workers, 2.3 MB of proof, checking 1.5 s behind, an estimated 3 days left",
  ],
])("the progress %j is put in words", (progress, line) =>
  expect(describeCubes({ ...PROGRESS, ...progress })).toBe(line),
);
