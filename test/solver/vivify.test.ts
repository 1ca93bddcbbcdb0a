import { expect, test, vi } from "vitest";
import { parseOptions } from "../../solver/host/schema.js";
import { OPTIONS } from "../../solver/options.js";
import { Lcm } from "../../solver/simplification/vivify/lcm.js";
import { LcmVivifier } from "../../solver/simplification/vivify/lcm-vivifier.js";
import { Clauses, CORE_GLUE, TIER2_GLUE } from "../../solver/state/clauses.js";
import { newStatistics } from "../../solver/statistics.js";
import { multiplierMiter } from "../support/formulas.js";
import { ENCODINGS, solve } from "../support/solving.js";

const FORMULA = multiplierMiter(6);

function run(options, conflictLimit = 1500) {
  const attempts = [];
  const traceListener = { onVivification: (attempt) => attempts.push(attempt) };
  return { attempts, ...solve(FORMULA, { options, traceListener, conflictLimit, proof: ENCODINGS[1] }) };
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const meanGlue = ({ attempts }) => sum(attempts.map(({ glue }) => glue)) / attempts.length;
const EVERY_100 = { vivifyInterval: 100, vivifyIncrement: 0 };

test("with a restart at every conflict, round σ + 1 comes α + 2βσ conflicts after round σ", () => {
  const statistics = newStatistics();
  const options = parseOptions({ vivifyInterval: 100, vivifyIncrement: 30 });
  const lcm = new Lcm(new Clauses(0, 0), undefined, undefined, options, statistics);
  const starts = [];
  for (; starts.length < 4; statistics.conflicts++) {
    lcm.beginIfDue();
    if (statistics.vivifyRounds > starts.length) starts.push(statistics.conflicts);
  }
  expect(starts).toEqual([100, 100 + 160, 260 + 220, 480 + 280]);
});

test("following the reductions, there is a round only after one", () => {
  const options = { vivifyWhen: "reduction", modeInterval: 10_000 };
  const { vivifyRounds, reductions } = run({ ...options, reduceInterval: 200 }).statistics;
  expect(vivifyRounds).toBeGreaterThan(1);
  expect(vivifyRounds).toBeLessThanOrEqual(reductions);
  expect(run({ ...options, reduceInterval: 10_000 }).statistics.vivifyRounds).toBe(0);
});

test("each policy takes its own clauses", () => {
  const take = (vivifyWhich, more) => run({ ...EVERY_100, vivifyWhich, ...more });
  expect(Math.max(...take("tiers").attempts.map(({ glue }) => glue))).toBe(TIER2_GLUE);
  expect(meanGlue(take("high-glue"))).toBeGreaterThan(1.3 * meanGlue(take("low-glue")));
  expect(take("low-glue", { vivifyPercent: 20 }).attempts.length).toBeLessThan(
    0.6 * take("low-glue").attempts.length,
  );
});

test("eager-core takes core clauses at restarts that start no round", () => {
  const { attempts, statistics } = run({ vivifyWhich: "eager-core", vivifyInterval: 10_000 });
  expect(statistics.vivifyRounds).toBe(0);
  expect(Math.max(...attempts.map(({ glue }) => glue))).toBe(CORE_GLUE);
});

test.each(OPTIONS.vivifyWhich.choices)("%s vivifies no clause twice, nor what came of one", (vivifyWhich) => {
  const { vivify } = LcmVivifier.prototype;
  const tried = [];
  const spy = vi.spyOn(LcmVivifier.prototype, "vivify").mockImplementation(function (ref) {
    const end = this.clauses.end;
    tried.push(this.clauses.id(ref));
    vivify.call(this, ref);
    if (this.clauses.end > end) tried.push(this.clauses.id(end));
  });
  run({ ...EVERY_100, reduceInterval: 100, vivifyWhich });
  spy.mockRestore();
  expect(tried.length).toBeGreaterThan(100);
  expect(new Set(tried).size).toBe(tried.length);
});

test("every literal order gives another run", () => {
  const { choices } = OPTIONS.vivifyOrder;
  const proofs = choices.map((vivifyOrder) => run({ ...EVERY_100, vivifyOrder }, 600).proof.toString("hex"));
  expect(new Set(proofs).size).toBe(choices.length);
});

test("impact, cost and live share are as the paper defines them", () => {
  const { attempts, statistics } = run(EVERY_100);
  const [before, after] = ["before", "after"].map((key) =>
    sum(attempts.map((attempt) => attempt[key].length)),
  );
  expect(statistics.vivifyImpact).toBe((before - after) / before);
  expect(statistics.vivifyLiveShare).toBe(attempts.length / statistics.conflicts);
  expect(statistics.vivifyPropagations).toBeGreaterThan(after);
  expect(statistics.vivifyPropagations * (1 + 1 / statistics.vivifyCost)).toBeCloseTo(
    statistics.propagations,
  );
});
