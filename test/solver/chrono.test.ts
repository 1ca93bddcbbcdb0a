import { expect, test, vi } from "vitest";
import { OPTIONS } from "../../solver/options.js";
import { Decider } from "../../solver/search/decide.js";
import { bruteForce, multiplierMiter, pigeonhole, randomFormula } from "../support/formulas.js";
import { thresholdFormula } from "../support/small-formulas.js";
import { solve, TINY_INTERVALS } from "../support/solving.js";

const ALWAYS_CHRONO = { chrono: true, chronoLevels: 0 };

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
  for (clauses of [multiplierMiter(4), randomFormula(2, 100, 470), pigeonhole(6)])
    solve(clauses, { options: { ...ALWAYS_CHRONO, reduceInterval: 30, modeInterval: 50 } });
  expect(decisions.mock.calls.length).toBeGreaterThan(1000);
  decisions.mockRestore();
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
      shrink: OPTIONS.shrink.choices[Math.floor(seed / 4) % 3],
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
