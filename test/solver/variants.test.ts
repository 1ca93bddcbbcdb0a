import { describe, expect, test } from "vitest";
import { multiplierMiter, pigeonhole, randomFormula } from "../support/formulas.js";
import { ENCODINGS, parseLrat, solve } from "../support/solving.js";

const [TEXT_DRAT, , TEXT_LRAT] = ENCODINGS;
const FORMULAS = [multiplierMiter(4), randomFormula(2, 100, 470), pigeonhole(6)];
const ALWAYS_CHRONO = { chrono: true, chronoLevels: 0 };
const SHRINKS = ["none", "all-uip", "min-alluip"];

const proofsWith = (options) =>
  FORMULAS.map((clauses) => String(solve(clauses, { engine: "wasm", options, proof: TEXT_DRAT }).proof)).join(
    "",
  );

describe.each([{ chrono: false }, ALWAYS_CHRONO])("with %j", (backtracking) => {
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

describe.each(SHRINKS)("stages with shrinking %s", (shrink) => {
  const options = { fraig: false, shrink, binaryMinimize: true, reduceInterval: 50, vivifyInterval: 50 };
  const [plain, staged] = [false, true].map((stages) =>
    solve(multiplierMiter(4), { options: { fraig: false, ...options, stages }, proof: TEXT_LRAT }),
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
