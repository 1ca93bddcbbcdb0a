import { describe, expect, test, vi } from "vitest";
import { Decider } from "../../solver/search/decide.js";
import { bruteForce, multiplierMiter, pigeonhole, randomFormula } from "../support/formulas.js";
import { thresholdFormula } from "../support/small-formulas.js";
import { ENCODINGS, parseLrat, solve, TINY_INTERVALS } from "../support/solving.js";

const [TEXT_DRAT, , TEXT_LRAT] = ENCODINGS;
const FORMULAS = [multiplierMiter(4), randomFormula(2, 100, 470), pigeonhole(6)];
const ALWAYS_CHRONO = { chrono: true, chronoLevels: 0 };
const SHRINKS = ["none", "all-uip", "min-alluip"];

const proofsWith = (options) =>
  FORMULAS.map((clauses) => String(solve(clauses, { options, proof: TEXT_DRAT }).proof)).join("");

describe.each([{}, ALWAYS_CHRONO])("with %j", (backtracking) => {
  test.each(["local", "recursive"])("no poison criterion changes a clause of %s minimization", (minimize) => {
    for (const shrink of ["none", "all-uip"]) {
      const options = { ...backtracking, minimize, shrink };
      const all = { poisonPosition: false, poisonLevel: false, poisonAlone: false };
      const expected = proofsWith(options);
      for (const off of [all, ...Object.keys(all).map((name) => ({ [name]: false }))]) {
        expect(proofsWith({ ...options, ...off }) === expected, JSON.stringify(off)).toBe(true);
      }
    }
  });

  test.each(["all-uip", "min-alluip"])("%s gives the same clauses by trail and by radix heap", (shrink) => {
    const options = { ...backtracking, shrink };
    expect(proofsWith({ ...options, shrinkQueue: "radix-heap" }) === proofsWith(options)).toBe(true);
  });
});

test("chronological backtracking at every conflict keeps each variant right", () => {
  const totals = { chronoBacktracks: 0, missedImplications: 0 };
  for (let seed = 0; seed < 1200; seed++) {
    const isSmall = seed % 4 > 0;
    const clauses = isSmall ? thresholdFormula(seed) : randomFormula(seed, 60, 256);
    const options = {
      ...TINY_INTERVALS,
      ...ALWAYS_CHRONO,
      seed,
      shrink: SHRINKS[Math.floor(seed / 4) % 3],
      minimize: ["none", "local", "recursive"][Math.floor(seed / 12) % 3],
      binaryMinimize: seed % 5 < 2,
      stages: seed % 7 < 2,
    };
    const { status, certified, statistics } = solve(clauses, { options });
    expect(certified, `seed ${seed}`).toBe(true);
    if (isSmall) expect(status === "sat", `seed ${seed}`).toBe(bruteForce(clauses));
    for (const name in totals) totals[name] += statistics[name];
  }
  expect(totals.chronoBacktracks).toBeGreaterThan(1000);
  expect(totals.missedImplications).toBeGreaterThan(100);
});

test("chronological backtracking misses no implication: at each decision, no clause is unit or false", () => {
  const { decide } = Decider.prototype;
  let clauses = [];
  const decisions = vi.spyOn(Decider.prototype, "decide").mockImplementation(function () {
    const { values } = this.trail;
    // Every variable occurs, so the engine's numbering is the formula's, less one.
    const value = (literal) => values[2 * Math.abs(literal) - 2] * Math.sign(literal);
    const isStuck = (clause) => clause.reduce((open, literal) => open + [0, 1, 2][value(literal) + 1], 0) < 2;
    expect(clauses.find(isStuck)).toBeUndefined();
    decide.call(this);
  });
  for (clauses of FORMULAS)
    solve(clauses, { options: { ...ALWAYS_CHRONO, reduceInterval: 30, modeInterval: 50 } });
  expect(decisions.mock.calls.length).toBeGreaterThan(1000);
  decisions.mockRestore();
});

describe.each(SHRINKS)("stages with shrinking %s", (shrink) => {
  const options = { shrink, binaryMinimize: true, reduceInterval: 50, vivifyInterval: 50 };
  const [plain, staged] = [false, true].map((stages) =>
    solve(multiplierMiter(4), { options: { ...options, stages }, proof: TEXT_LRAT }),
  );

  test("leave the search as it is", () => {
    const { proofSteps, deletedClauses, ...search } = plain.statistics;
    expect(staged).toMatchObject({ certified: true, statistics: search });
  });

  test("make a step of each deduced clause and of each change", () => {
    const { proofSteps, conflicts } = staged.statistics;
    expect(proofSteps.deduced).toBe(conflicts);
    expect(Math.min(proofSteps.minimized, proofSteps.binaryMinimized)).toBeGreaterThan(0);
    expect(proofSteps.shrunk > 0).toBe(shrink !== "none");
  });

  test("delete each form right after the shorter one that cites it", () => {
    const steps = parseLrat(staged.proof);
    const superseding = steps.filter(
      ({ id, hints }, index) => hints?.at(-1) === id - 1 && steps[index + 1]?.deleted?.[0] === id - 1,
    );
    const { minimized, binaryMinimized, shrunk } = staged.statistics.proofSteps;
    const changes = minimized + binaryMinimized + shrunk;
    expect(superseding.length).toBeGreaterThanOrEqual(changes);
    expect(staged.statistics.deletedClauses - plain.statistics.deletedClauses).toBe(changes);
    const sizes = new Map(steps.map(({ id, lemma }) => [id, lemma?.length]));
    for (const { id } of superseding) expect(sizes.get(id)).toBeLessThan(sizes.get(id - 1));
  });
});

test.each(SHRINKS)("the removed literals by origin add up, with shrinking %s", (shrink) => {
  const counts = solve(multiplierMiter(4), { options: { shrink, binaryMinimize: true } }).statistics;
  expect(counts.minimizedLiterals + counts.binaryMinimizedLiterals + counts.shrunkLiterals).toBe(
    counts.deducedLiterals - counts.learnedLiterals,
  );
});
