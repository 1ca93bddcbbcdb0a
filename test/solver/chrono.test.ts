import { expect, onTestFinished, test, vi } from "vitest";
import { OPTIONS } from "../../solver/options.js";
import { Decider } from "../../solver/search/decide.js";
import { Search } from "../../solver/search-loop.js";
import { FIRST_CLAUSE } from "../../solver/state/clauses.js";
import { bruteForce, multiplierMiter, pigeonhole, randomFormula } from "../support/formulas.js";
import { thresholdFormula } from "../support/small-formulas.js";
import { enableStateChecks, solve, TINY_DEFAULTS, TINY_INTERVALS } from "../support/solving.js";

enableStateChecks();

const ALWAYS_CHRONO = { chrono: true, chronoLevels: 0 };

/** Those of the engine, learned ones included, since simplification replaces the formula's. */
function countStuckClauses({ clauses, trail }) {
  let stuck = 0;
  for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
    let open = clauses.isGarbage(ref) ? 2 : 0;
    for (let index = 0; index < clauses.size(ref); index++)
      open += trail.values[clauses.literal(ref, index)] + 1;
    if (open < 2) stuck++;
  }
  return stuck;
}

test.each([false, true])(
  "chronological backtracking misses no implication: at each decision, no clause is unit or false; simplify: %s",
  (simplify) => {
    const { decide } = Decider.prototype;
    const runs = vi.spyOn(Search.prototype, "run");
    const decisions = vi.spyOn(Decider.prototype, "decide").mockImplementation(function () {
      // At once, since a search that has missed an implication may never end.
      expect(countStuckClauses(runs.mock.contexts.at(-1).collector)).toBe(0);
      decide.call(this);
    });
    onTestFinished(() => vi.restoreAllMocks());
    const options = {
      ...ALWAYS_CHRONO,
      simplify,
      simplifyInterval: 40,
      reduceInterval: 30,
      modeInterval: 50,
    };
    for (const clauses of [multiplierMiter(4), randomFormula(2, 120, 540), pigeonhole(6)])
      solve(clauses, { options });
    expect(decisions.mock.calls.length).toBeGreaterThan(1000);
  },
);

test("chronological backtracking at every conflict keeps each variant right", () => {
  const totals = { chronoBacktracks: 0, missedImplications: 0 };
  for (let seed = 0; seed < 1200; seed++) {
    const isSmall = seed % 4 > 0;
    const clauses = isSmall ? thresholdFormula(seed) : randomFormula(seed, 60, 256);
    const options = {
      ...(seed % 11 < 5 ? TINY_INTERVALS : TINY_DEFAULTS),
      ...ALWAYS_CHRONO,
      // Simplification settles most of these formulas before the first conflict.
      simplify: seed % 13 === 0,
      ...(seed % 11 >= 5 && { vivify: "full" }),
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
