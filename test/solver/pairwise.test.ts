import { expect, onTestFinished, test, vi } from "vitest";
import { parseOptions } from "../../solver/host/schema.js";
import { Analyzer } from "../../solver/learning/analyze.js";
import { Tiers } from "../../solver/learning/tiers.js";
import { OPTIONS } from "../../solver/options.js";
import { factoring, multiplierMiter, pigeonhole, randomFormula, satisfies } from "../support/formulas.js";
import { OPTION_VALUES, pairsIn, pairwiseConfigurations } from "../support/pairwise.js";
import { ENCODINGS, ENGINES, enableStateChecks, solve } from "../support/solving.js";
import { GADGETS, GRID, RING, sideBySide } from "../support/techniques.js";

enableStateChecks();

const CONFIGURATIONS = pairwiseConfigurations();

/** A gate among the variables of a random formula, where only elimination can remove it. */
const GATE = [
  [-111, 1],
  [-111, 2],
  [111, -1, -2],
  [111, 3, 4],
  [-111, 5, 6],
];

const FORMULAS = [
  [multiplierMiter(4), "unsat"],
  [sideBySide([...randomFormula(1, 110, 560), ...GATE], GRID), "unsat"],
  [factoring(251 * 241, 8), "sat"],
  [sideBySide(GADGETS, pigeonhole(5)), "unsat"],
  [pigeonhole(6), "unsat"],
  [randomFormula(3, 80, 380), "unsat"],
  [RING, "sat"],
];

/** Each counter is above 0 exactly when its technique is on. */
const RUNS_WHEN = {
  minimizedLiterals: (options) => options.minimize !== "none",
  poisonedByPosition: (options) => options.minimize !== "none" && options.poisonPosition,
  // On its own, local minimization asks only about the clause's literals, whose levels it has.
  poisonedByLevel: ({ minimize, shrink, poisonLevel }) =>
    poisonLevel && (minimize === "recursive" || (minimize === "local" && shrink === "all-uip")),
  poisonedAlone: (options) => options.minimize !== "none" && options.poisonAlone,
  binaryMinimizedLiterals: (options) => options.binaryMinimize,
  shrunkLiterals: (options) => options.shrink !== "none",
  radixHeapPops: (options) => options.shrinkQueue === "radix-heap",
  chronoBacktracks: (options) => options.chrono,
  vivifyRounds: (options) => options.vivify !== "none",
  vivifiedClauses: (options) => options.vivify !== "none",
  stackShrinks: (options) => options.stackShrinking !== "none",
  stackDecisions: (options) => options.stackShrinking !== "none",
  selfSubsumedClauses: (options) => options.simplify && options.subsume,
  eliminatedVariables: (options) => options.simplify && options.eliminate,
  eliminatedGates: (options) => options.simplify && options.eliminate && options.eliminateGates,
  substitutedVariables: (options) => options.simplify && options.substitute,
  failedLiterals: (options) => options.simplify && options.probe,
  congruentVariables: (options) => options.simplify && options.congruence,
  fraigVariables: (options) => options.simplify && options.fraig,
  sweptUnits: (options) => options.simplify && options.sweep,
  factoredVariables: (options) => options.simplify && options.factor && options.rat,
  eagerlySubsumedClauses: (options) => options.eagerSubsume,
  strengthenedReasons: (options) => options.otfs,
  pigeons: (options) => options.simplify && options.count && options.countHoles <= 6,
  xors: (options) => options.simplify && options.parity,
  luckyModels: (options) => options.lucky && options.simplifyDelay === 0,
  randomDecisions: (options) => options.randomDecisions,
  flips: (options) => options.walk,
  shorteningSeconds: (options) => options.profile,
  reductions: () => true,
  modeSwitches: () => true,
  rephases: () => true,
};

/** These switches have no counter. In the plain build, each method is called exactly when its switch is on. */
const CALLED_WHEN = {
  bumpReasons: [Analyzer.prototype, "addReasonSide"],
  dynamicTiers: [Tiers.prototype, "adapt"],
};

/** The values that other options must have for this one to take this value with effect. */
function demands(name, values) {
  const { needs } = OPTIONS[name];
  return [[name, values], ...(needs ? demands(needs.option, needs.values) : [])];
}

test("the configurations hold every pair of option values that does not contradict itself", () => {
  const covered = new Set(CONFIGURATIONS.flatMap(pairsIn));
  const settings = OPTION_VALUES.flatMap(([name, values]) => values.map((value) => [name, value]));
  const canMeet = ([first, firstValue], [second, secondValue]) =>
    demands(first, [firstValue]).every(([name, values]) =>
      demands(second, [secondValue]).every(
        ([other, allowed]) => other !== name || values.some((value) => allowed.includes(value)),
      ),
    );
  const wanted = settings.flatMap((first, index) =>
    settings
      .slice(index + 1)
      .filter((second) => canMeet(first, second))
      .map((second) => `${first.join("=")} ${second.join("=")}`),
  );
  expect(wanted.length).toBeGreaterThan(1000);
  expect(wanted.filter((pair) => !covered.has(pair))).toEqual([]);
});

test.each(CONFIGURATIONS)(
  "configuration %# runs its techniques and is certified alike on both builds",
  (options) => {
    const context = JSON.stringify(options);
    const totals = Object.fromEntries(Object.keys(RUNS_WHEN).map((name) => [name, 0]));
    const spies = Object.entries(CALLED_WHEN).map(([name, method]) => [name, vi.spyOn(...method)]);
    onTestFinished(() => vi.restoreAllMocks());
    for (const [clauses, status] of FORMULAS) {
      const answers = ENGINES.map((engine) => solve(clauses, { engine, options, proof: ENCODINGS[3] }));
      for (const [index, answer] of answers.entries()) {
        expect(answer, context).toMatchObject({ status, certified: true, engine: ENGINES[index] });
        if (status === "sat") expect(satisfies(clauses, answer.model), context).toBe(true);
        expect(2 * answer.statistics.stackShrinks, context).toBeLessThanOrEqual(
          answer.statistics.conflicts + 1,
        );
      }
      expect(answers[0].proof.equals(answers[1].proof), context).toBe(true);
      for (const name in totals) totals[name] += answers[0].statistics[name];
    }
    for (const [name, isOn] of Object.entries(RUNS_WHEN)) {
      expect(totals[name] > 0, `${name} in ${context}`).toBe(isOn(parseOptions(options)));
    }
    for (const [name, spy] of spies)
      expect(spy.mock.calls.length > 0, `${name} in ${context}`).toBe(options[name]);
  },
);
