// Gaussian elimination and counting with extension variables. The kernel checks every step of every run here.

import { readdirSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkProof, Solver, solveSync } from "../../api/index.js";
import { readFormula } from "../../app/node/formula-file.js";
import { toClauses } from "../../checker/kernel/readers/index.js";
import { sums } from "../../spec/arbitrary-formulas.js";
import { below, distinctBelow, randomSign, range, seededRandom } from "../../spec/random.js";
import { qedsat, scratch } from "../support/command.js";
import {
  AT_MOST_ONE_ENCODINGS,
  chessboard,
  circuitMiter,
  encodedPigeons,
  parity,
  plantedXors,
  randomFormula,
  satisfies,
  sharedHoles,
  shuffled,
  tseitin,
  widePigeons,
} from "../support/formulas.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import { hasShared, sharedPath } from "../support/paths.js";
import { ENCODINGS, ENGINES, enableStateChecks, solve, TINY_DEFAULTS } from "../support/solving.js";
import { only, sideBySide } from "../support/techniques.js";

enableStateChecks();

const SUMS = only({ rat: true, parity: true, count: true, countHoles: 2 });
const AT_ONCE = { engine: "wasm", options: { rat: true }, conflictLimit: 0 };

/** Each family, unsatisfiable with 0 and satisfiable with 1. */
const FAMILIES = [
  ["Tseitin of degree 4", (twin) => tseitin(1, 60, 4, twin === 1)],
  ["Tseitin of degree 8", (twin) => tseitin(1, 12, 8, twin === 1)],
  ["parity chains", (twin) => parity(1, 60, twin === 1)],
  ...AT_MOST_ONE_ENCODINGS.map((name) => [`${name} pigeons`, (twin) => encodedPigeons(11, 10 + twin, name)]),
  ["two pigeons a hole", (twin) => sharedHoles(11, 5 + twin, 1, 2)],
  ["three holes a pigeon, and two pigeons a hole", (twin) => sharedHoles(5, 7 + twin, 3, 2)],
  ["pigeons that take two neighbouring holes", (twin) => widePigeons(7, 13 + twin)],
  ["a chessboard", (twin) => chessboard(10, twin === 1)],
];

const lastVariable = (clauses) =>
  clauses.flat().reduce((most, literal) => Math.max(most, Math.abs(literal)), 0);

describe.each(FAMILIES)("%s", (_, family) => {
  test("is refuted without a conflict however it is shuffled, by both builds with the same proof", () => {
    for (const seed of range(6)) expect(solve(shuffled(family(0), seed), AT_ONCE).status).toBe("unsat");
    const [wasm, js] = ENGINES.map((engine) => solve(family(0), { ...AT_ONCE, engine, proof: ENCODINGS[3] }));
    expect(js.statistics.proofSteps.summed).toBeGreaterThan(0);
    expect(wasm.proof.equals(js.proof)).toBe(true);
  });

  test("has a twin that gets a model", () => {
    const clauses = shuffled(family(1), 1);
    expect(satisfies(clauses, solve(clauses, { engine: "wasm", options: SUMS }).model)).toBe(true);
  });

  test("is refuted under an assumption that guards it, and only that one is blamed", () => {
    const clauses = family(0);
    const [guard, other] = [1, 2].map((more) => lastVariable(clauses) + more);
    const solver = new Solver({ lucky: false, walk: false });
    for (const [index, clause] of clauses.entries())
      solver.addClause(index % 2 ? [...clause, -guard] : clause);
    const result = solver.solveSync({ assumptions: [other, guard], conflictLimit: 0 });
    expect(result).toMatchObject({ status: "unsat", certified: true, core: [guard] });
    expect(solver.solveSync({ assumptions: [-guard] }).status).toBe("sat");
  });

  test.each([
    ["drat-trim", "drat"],
    ["cake_lpr", "lrat"],
  ])("has a proof that qedsat accepts, and %s if it is installed", async (checker, format) => {
    const clauses = shuffled(family(0), 1);
    const { proof } = solve(clauses, { ...AT_ONCE, proof: { format, encoding: "binary" } });
    expect((await checkProof(clauses, proof, { everyStep: true })).status).toBe("verified");
    if (!onPath(checker)) return;
    const file = scratch();
    const { verified, output } = await runOutsideChecker(
      checker,
      file("f.cnf", clauses),
      file("proof", proof),
    );
    expect(verified, output).toBe(true);
  });
});

test.each([
  ["Tseitin", tseitin(1, 100, 4)],
  ["pigeons", encodedPigeons(13, 12, "sequential")],
  ["a chessboard", chessboard(12)],
])("%s: it is found among 60,000 other clauses, some of which name its variables", (_, core) => {
  const rest = sideBySide(randomFormula(1, 10_000, 30_000), circuitMiter(1, 200, 4500, true).slice(0, -1));
  const clauses = sideBySide(core, rest);
  const [random, own, all] = [seededRandom(1), lastVariable(core), lastVariable(clauses)];
  const foreign = () => randomSign(random, own + 1 + below(random, all - own));
  const links = range(100).map(() => [randomSign(random, 1 + below(random, own)), foreign(), foreign()]);
  expect(solve(shuffled([...clauses, ...links], 1), AT_ONCE).status).toBe("unsat");
});

test("clauses that come after a first call are refuted in the next round, with a certificate", async () => {
  const solver = new Solver({ keepProofs: true, rat: true, simplifyInterval: 10 });
  solver.addClause([1000, 1001]);
  expect(solver.solveSync().status).toBe("sat");
  for (const clause of tseitin(1, 100, 4)) solver.addClause(clause);
  const result = solver.solveSync({ conflictLimit: 100 });
  expect(result).toMatchObject({ status: "unsat", certified: true });
  const { formula, proof } = solver.certificate(result);
  const file = scratch();
  expect((await qedsat(["check", file("f.cnf", formula), file("proof", proof)])).exitCode).toBe(0);
});

describe("a consistent system of XORs", () => {
  test.each([{ rat: true }, { rat: false }])(
    "gives the model of a formula of XORs alone, with %j",
    (options) => {
      const clauses = shuffled(plantedXors(1, 600, 590, 3), 1);
      const { model, statistics } = solve(clauses, { options, conflictLimit: 0 });
      expect([satisfies(clauses, model), statistics.parityModels]).toEqual([true, 1]);
    },
  );

  test("gives the search the unit that it implies", () => {
    // The parities of all vertices but one fix the edge that leaves the graph.
    const edges = tseitin(1, 40, 4).flatMap((clause, index) =>
      index < 8
        ? [
            [...clause, 81],
            [-clause[0], ...clause.slice(1), -81],
          ]
        : [clause],
    );
    const { status, statistics } = solve([...edges, [-81, 82, 83]], {
      options: SUMS,
      assumptions: [-81],
      conflictLimit: 0,
    });
    expect([status, statistics.summedClauses, statistics.summedXors]).toEqual(["unsat", 1, 40]);
  });

  test("gives the search the equivalence of two chains' outputs", () => {
    const chains = parity(1, 40, true);
    const [[first], [second]] = chains.splice(-2);
    const { status, statistics } = solve(
      [...chains, [first, second, 500], [-first, -second, 500], [-500, 501], [-500, -501]],
      {
        options: SUMS,
        conflictLimit: 10,
      },
    );
    expect(status).toBe("unsat");
    expect(statistics.summedClauses).toBeGreaterThanOrEqual(2);
  });
});

test("on near misses, with and without assumptions, it agrees with the search alone", () => {
  const seen = { summed: 0, assumed: 0, sat: 0 };
  for (const [seed, clauses] of fc.sample(sums(1), { seed: 1, numRuns: 600 }).entries()) {
    const random = seededRandom(seed);
    const variables = lastVariable(clauses);
    const chosen = distinctBelow(random, variables, Math.min(variables, seed % 3));
    const assumptions = chosen.map((index) => randomSign(random, index + 1));
    const options = seed % 2 ? SUMS : { ...TINY_DEFAULTS, rat: true, countHoles: 2, lucky: false };
    const { status, statistics } = solve(clauses, { options, assumptions });
    expect(status, `sample ${seed}`).toBe(solve(clauses, { options: only(), assumptions }).status);
    if (status === "sat") seen.sat++;
    else if (statistics.proofSteps.summed > 0) seen[statistics.summedClauses > 0 ? "assumed" : "summed"]++;
  }
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(5);
});

describe("a run that writes a RUP-only proof", () => {
  const NOTE = /^qedsat: note: found a refutation .* which --rat \(rat: true\) allows; searching on$/;

  test.each([[[]], [["--jobs", "2"]]])(
    "says once that --rat would give the answer, with %j",
    async (flags) => {
      const file = scratch();
      const paths = [file("f.cnf", tseitin(1, 100, 4)), file("proof.lrat")];
      const { stderr, exitCode } = await qedsat([...paths, "--conflict-limit", "20000", ...flags]);
      expect([stderr, exitCode]).toEqual([expect.stringMatching(NOTE), 0]);
      expect((await qedsat([...paths, "--rat", ...flags])).exitCode).toBe(20);
      expect((await qedsat(["check", ...paths])).exitCode).toBe(0);
    },
  );

  test("has no step of a sum", () => {
    const { status, statistics } = solveSync(tseitin(1, 10, 4), { proof: "lrat" });
    expect([status, statistics.withheldRefutations, statistics.proofSteps.summed]).toEqual(["unsat", 1, 0]);
  });
});

test.skipIf(!hasShared)(
  "the public parity and counting formulas are refuted without a conflict",
  async () => {
    const names = readdirSync(sharedPath("structured")).filter((name) =>
      /^(?!.*(rphp|clique)).*xz$/.test(name),
    );
    expect(names).toHaveLength(10);
    for (const name of names) {
      const clauses = toClauses((await readFormula(sharedPath(`structured/${name}`))).words());
      for (const seed of [0, 1]) expect(solve(shuffled(clauses, seed), AT_ONCE).status, name).toBe("unsat");
    }
  },
);
