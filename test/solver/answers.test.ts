import { describe, expect, test } from "vitest";
import {
  bruteForce,
  endless,
  factoring,
  multiplierMiter,
  parity,
  pigeonhole,
  randomFormula,
  satisfies,
} from "../support/formulas.js";
import { thresholdFormula, untidyFormula } from "../support/small-formulas.js";
import { ENCODINGS, ENGINES, parseLrat, solve, TINY_DEFAULTS, TINY_INTERVALS } from "../support/solving.js";

/** Both builds get the same formulas, so each is made and solved by brute force once. */
const labelled = (formulaOf, count) =>
  Array.from({ length: count }, (_, seed) => formulaOf(seed)).map((clauses) => [
    clauses,
    bruteForce(clauses) ? "sat" : "unsat",
  ]);
const THRESHOLD = labelled(thresholdFormula, 3000);
const UNTIDY = labelled(untidyFormula, 1500);

/** Simplification settles many tiny formulas, so a third of them are left to the search. */
const optionsFor = (seed) =>
  [TINY_DEFAULTS, TINY_INTERVALS, { ...TINY_INTERVALS, simplify: false }][Math.floor(seed / 3) % 3];

const PATHS = ["reductions", "modeSwitches", "rephases", "deletedClauses", "luckyModels", "walks"];
const ORIGINS = [
  "unit",
  "deduced",
  "minimized",
  "shrunk",
  "vivified",
  "strengthened",
  "selfSubsumed",
  "resolvent",
  "swept",
];

function compareWithBruteForce(formulas, engine) {
  const totals = Object.fromEntries(["sat", "unsat", ...PATHS, ...ORIGINS, "input"].map((name) => [name, 0]));
  const wrongSeeds = [];
  for (const [seed, [clauses, status]] of formulas.entries()) {
    const answer = solve(clauses, { engine, options: { ...optionsFor(seed), seed } });
    const isRight = answer.status === status && (status === "unsat" || satisfies(clauses, answer.model));
    if (!isRight || answer.certified !== true || answer.engine !== engine) wrongSeeds.push(seed);
    totals[answer.status]++;
    for (const name of PATHS) totals[name] += answer.statistics[name];
    for (const name of [...ORIGINS, "input"]) totals[name] += answer.statistics.proofSteps[name];
  }
  expect(wrongSeeds).toEqual([]);
  return totals;
}

describe.each(ENGINES)("the %s engine", (engine) => {
  test("agrees with brute force on 3,000 formulas, which reach every technique", () => {
    const totals = compareWithBruteForce(THRESHOLD, engine);
    expect(Math.min(totals.sat, totals.unsat)).toBeGreaterThan(400);
    for (const name of [...PATHS, ...ORIGINS]) expect(totals[name], name).toBeGreaterThan(20);
  });

  test("agrees with brute force on 1,500 untidy formulas", () => {
    const totals = compareWithBruteForce(UNTIDY, engine);
    expect(Math.min(totals.sat, totals.unsat, totals.input)).toBeGreaterThan(200);
  });

  test("stops at exactly the conflict limit", () => {
    expect(solve(endless(), { engine, conflictLimit: 123 })).toMatchObject({
      status: "unknown",
      certified: false,
      statistics: { conflicts: 123 },
    });
  });

  test("keeps the names of sparse variables", () => {
    const [low, high] = [7, 2 ** 30 - 1];
    expect([...solve([[-high], [high, low]], { engine }).model]).toEqual([low, -high]);
    const refuted = solve([[-high], [high, low], [high, -low]], { engine, proof: ENCODINGS[2] });
    expect(refuted.certified).toBe(true);
    expect(Math.abs(parseLrat(refuted.proof)[0].lemma[0])).toBe(low);
  });

  test("loads clauses that are longer than one batch", () => {
    const long = Array.from({ length: 70_000 }, (_, index) => index + 1);
    const units = long.map((variable) => [-variable]);
    expect(solve([long, ...units], { engine })).toMatchObject({ status: "unsat", certified: true });
    expect(solve([long, ...units.slice(1)], { engine }).model[0]).toBe(1);
  });
});

const HARDER = [
  ["pigeonhole", pigeonhole(7), "unsat"],
  ["miter", multiplierMiter(5), "unsat"],
  ["parity", parity(1, 20, false), "unsat"],
  ["factoring", factoring(997 * 883, 10), "sat"],
  ["random", randomFormula(1, 150, 700), "unsat"],
];
/** Each formula gets both formats, one as text and one in binary. */
const ENCODING_PAIRS = [
  [ENCODINGS[0], ENCODINGS[3]],
  [ENCODINGS[1], ENCODINGS[2]],
];

describe.each(HARDER.map((row, index) => [...row, index]))(
  "on a %s formula",
  (_name, clauses, status, index) => {
    test.each(ENCODING_PAIRS[index % 2])("both builds write the same $encoding $format", (proof) => {
      const options = {
        // Simplification finds small factors without a search.
        simplify: status === "unsat",
        // Each format meets both kinds of vivification.
        ...(proof.encoding === "text" ? { vivifyInterval: 20, vivifyIncrement: 20 } : { vivify: "full" }),
        simplifyInterval: 20,
        reduceInterval: 20,
        modeInterval: 50,
        rephaseInterval: 20,
      };
      const [wasm, js] = ENGINES.map((engine) => solve(clauses, { engine, proof, options }));
      expect(wasm).toMatchObject({ status, certified: true, statistics: js.statistics });
      expect(wasm.statistics.reductions).toBeGreaterThan(0);
      expect(wasm.proof.equals(js.proof)).toBe(true);
    });
  },
);

test("checking changes nothing in the search, and without it nothing is called certified", () => {
  const [checked, unchecked] = [true, false].map((check) => solve(pigeonhole(6), { check }));
  expect(unchecked).toEqual({ ...checked, certified: false });
  expect(solve([[1]], { check: false })).toMatchObject({ status: "sat", certified: false });
});

test("a seed changes the run, and the same seed repeats it", () => {
  const run = (seed) => solve(randomFormula(1, 130, 580), { options: { seed } }).statistics;
  expect(run(1)).toEqual(run(1));
  expect(run(1)).not.toEqual(run(2));
});

test("LRAT proofs keep the rules of the strictest checkers", () => {
  const repeats = (items) => new Set(items).size < items.length;
  for (let seed = 0; seed < 600; seed++) {
    const clauses = seed % 2 ? untidyFormula(seed) : thresholdFormula(seed);
    const { status, proof } = solve(clauses, { options: optionsFor(seed), proof: ENCODINGS[2] });
    const steps = parseLrat(proof);
    const added = steps.filter((step) => step.lemma);
    expect(added.map(({ id }) => id)).toEqual(added.map((_, index) => clauses.length + 1 + index));
    expect(added.filter(({ lemma, hints }) => repeats(lemma.map(Math.abs)) || repeats(hints))).toEqual([]);
    if (status === "unsat") expect(steps.at(-1).lemma).toEqual([]);
  }
});
