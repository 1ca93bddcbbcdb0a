// Bounded variable addition, and its extension variables wherever a proof or an answer goes.

import { describe, expect, test } from "vitest";
import { checkProof, parseDimacs, Solver, solveSync } from "../../api/index.js";
import { below, distinctBelow, randomSign, range, seededRandom } from "../../spec/random.js";
import { qedsat, scratch, VERIFIED, verdict } from "../support/command.js";
import { bruteForce, pigeonhole, satisfies } from "../support/formulas.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import {
  ENCODINGS,
  ENGINES,
  enableStateChecks,
  parseLrat,
  solve,
  TINY_DEFAULTS,
} from "../support/solving.js";
import { only } from "../support/techniques.js";

enableStateChecks();

const grid = (factors, quotients) => factors.flatMap((factor) => quotients.map((rest) => [factor, ...rest]));
const atMostOne = (literals) =>
  literals.flatMap((last, at) => literals.slice(0, at).map((one) => [-one, -last]));
const variablesOf = (lists) => [...new Set(lists.flat().map(Math.abs))].sort((a, b) => a - b);
const lemmasOf = (proof) => parseLrat(Buffer.from(proof)).filter(({ lemma }) => lemma);

function factor(clauses, engine) {
  return solve(clauses, { options: only({ factor: true, rat: true }), proof: ENCODINGS[2], engine });
}

/** Grids that overlap, some with a clause missing or repeated. */
function randomGrids(random, variables, count) {
  const literals = (size) => distinctBelow(random, variables, size).map((at) => randomSign(random, at + 1));
  return range(count).flatMap(() => {
    const quotients = range(2 + below(random, 3)).map(() => literals(1 + below(random, 3)));
    return grid(literals(2 + below(random, 3)), quotients).flatMap((clause) =>
      Array(random() < 0.9 ? 1 : 2 * below(random, 2)).fill(clause),
    );
  });
}

describe("variable addition", () => {
  test.each(ENGINES)("replaces a grid by its dividers and its quotients, in the %s engine", (engine) => {
    const { proof, model } = factor(grid([1, 2], [[3], [4, 5], [-5, 6]]), engine);
    expect(String(proof).split("\n").slice(0, -1)).toEqual([
      "7 7 2 0 0",
      "8 7 1 0 0",
      "9 -7 3 0 -7 4 -8 1 0",
      "10 -7 4 5 0 -7 5 -8 2 0",
      "11 -7 -5 6 0 -7 6 -8 3 0",
      "11 d 4 1 5 2 6 3 0",
    ]);
    expect(Array.from(model, Math.abs)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test("leaves a grid that would save no clause", () => {
    expect(factor(grid([1, 2], [[3], [4]])).statistics.factoredVariables).toBe(0);
  });

  test("leaves about three clauses for each literal of a pairwise at-most-one constraint", () => {
    const pairs = atMostOne(range(60).map((index) => index + 1));
    const { proofSteps, deletedClauses } = factor(pairs).statistics;
    expect(pairs.length + proofSteps.factored - deletedClauses).toBeLessThanOrEqual(3 * 60);
  });

  test("cuts alike constraints alike, which keeps a pigeonhole problem easy", () => {
    // Ten pigeons, and nine holes that each have two entrances.
    const entrances = range(9).flatMap((hole) => [2 * hole + 1, 2 * hole + 2]);
    const pigeons = range(10).map((pigeon) => entrances.map((entrance) => 18 * pigeon + entrance));
    const holes = range(9).map((hole) =>
      [0, 1].flatMap((side) => pigeons.map((own) => own[2 * hole + side])),
    );
    const clauses = [...pigeons, ...[...pigeons, ...holes].flatMap(atMostOne)];
    const options = { rat: true, count: false };
    expect(solve(clauses, { options, conflictLimit: 50_000 }).status).toBe("unsat");
  });

  test("keeps the answer of formulas full of grids, in turn with elimination", () => {
    const seen = { sat: 0, unsat: 0 };
    for (const seed of range(300)) {
      const clauses = randomGrids(seededRandom(seed), 10, 4 + (seed % 12));
      // The techniques that come first in a round would settle most of these formulas.
      const others = { subsume: true, eliminate: true, vivify: "full", substitute: seed % 4 === 0 };
      const options = only({ ...TINY_DEFAULTS, ...others, rat: true, factor: true });
      const { status, model, statistics } = solve(clauses, { options });
      expect(status === "sat" ? satisfies(clauses, model) : !bruteForce(clauses)).toBe(true);
      if (statistics.factoredVariables > 0) seen[status]++;
    }
    expect(Math.min(seen.sat, seen.unsat)).toBeGreaterThan(10);
  });
});

describe("LRAT has RAT steps only if they are asked for", () => {
  const PIGEONS = pigeonhole(6);
  const factored = (options) => solveSync(PIGEONS, options).statistics.factoredVariables > 0;

  test.each([
    [{}, true],
    [{ check: false }, true],
    [{ rat: false }, false],
    [{ factor: false }, false],
    [{ preset: "minisat" }, false],
    [{ proof: "drat" }, true],
    [{ proof: "lrat" }, false],
    [{ clauseCore: true }, true],
    [{ proof: "lrat", rat: true }, true],
    [{ clauseCore: true, rat: false }, false],
  ])("with %j, the library adds variables: %s", (options, expected) => {
    expect(factored(options)).toBe(expected);
  });

  test.each([[[]], [["--jobs", "2"]]])("the command's proof with %j passes check -U", async (flags) => {
    const file = scratch();
    const [formula, proof] = [file("f.cnf", PIGEONS), file("p.lrat")];
    await qedsat([formula, proof, ...flags]);
    expect(verdict(await qedsat(["check", formula, proof, "-U"]))).toEqual(VERIFIED);
  });

  const SPLIT = ["--jobs", "2", "--no-hedge", "--cube-conflicts", "20"];
  test.for([
    { checker: "drat-trim", name: "p.drat", flags: [] },
    { checker: "drat-trim", name: "p.drat", flags: SPLIT },
    { checker: "cake_lpr", name: "p.lrat", flags: [] },
    { checker: "cake_lpr", name: "p.lrat", flags: SPLIT },
  ])("$checker accepts the proof of --rat $flags", async ({ checker, name, flags }, { skip }) => {
    const file = scratch();
    const [formula, proof] = [file("f.cnf", PIGEONS), file(name)];
    expect(await qedsat([formula, proof, "--rat", "-q", ...flags])).toMatchObject({
      stderr: "",
      exitCode: 20,
    });
    const checked = JSON.parse((await qedsat(["check", formula, proof, "--json"])).stdout);
    expect([checked.status, checked.ratLemmas > 0]).toEqual(["verified", true]);
    if (!onPath(checker)) skip(`${checker} is not on PATH`);
    const outside = await runOutsideChecker(checker, formula, proof, { isBinary: true });
    expect(outside.verified, outside.output).toBe(true);
  });
});

describe("a Solver with extension variables", () => {
  test("takes new variables, clauses and assumptions, and shows only the user's variables", async () => {
    let certificatesWithRat = 0;
    for (const seed of range(120)) {
      const random = seededRandom(seed);
      const solver = new Solver({
        ...TINY_DEFAULTS,
        rat: true,
        keepProofs: true,
        lucky: false,
        sweep: false,
      });
      const clauses = [];
      for (const variables of range(6).map((call) => 7 + call)) {
        const added = randomGrids(random, variables, 1 + below(random, 2));
        solver.addClauses(added);
        clauses.push(...added);
        const assumptions = distinctBelow(random, variables, below(random, 3)).map((at) =>
          randomSign(random, at + 1),
        );
        const query = [...clauses, ...assumptions.map((literal) => [literal])];
        const result = solver.solveSync({ assumptions, clauseCore: true });
        expect(result.status).toBe(bruteForce(query) ? "sat" : "unsat");
        if (result.status === "sat") {
          expect(Math.max(...variablesOf([[...result.model]]))).toBeLessThanOrEqual(variables);
          continue;
        }
        const core = [
          ...result.clauseCore.map((index) => clauses[index]),
          ...result.core.map((one) => [one]),
        ];
        expect(bruteForce(core)).toBeFalsy();
        const { formula, proof } = solver.certificate(result, { format: "lrat", binary: false });
        const text = Buffer.from(formula).toString();
        const checked = await checkProof(parseDimacs(text).clauses, proof);
        expect(checked.status).toBe("verified");
        const last = Number(text.split(" ")[2]);
        const extensions = variablesOf(lemmasOf(proof).map(({ lemma }) => lemma)).filter((one) => one > last);
        expect(extensions).toEqual(extensions.map((_, index) => last + 1 + index));
        if (checked.ratLemmas > 0) certificatesWithRat++;
      }
    }
    expect(certificatesWithRat).toBeGreaterThan(10);
  });

  test("gives no certificate if a later clause leaves them no numbers", () => {
    const solver = new Solver({ rat: true, keepProofs: true, lucky: false });
    solver.addClauses(pigeonhole(6).map((clause, index) => (index === 0 ? [...clause, 43] : clause)));
    expect(solver.solveSync().statistics.factoredVariables).toBeGreaterThan(0);
    solver.addClauses([[2 ** 30 - 1, 1], [-43]]);
    const result = solver.solveSync();
    expect(result).toMatchObject({ status: "unsat", certified: true });
    expect(() => solver.certificate(result)).toThrow("extension variables pass the limit");
  });

  test("keeps them apart from a variable that is only assumed", () => {
    const clauses = grid([1, 2], [[3], [4], [5]]);
    const result = solveSync(clauses, { ...only({ factor: true }), assumptions: [-6, -1] });
    expect([result.status, result.statistics.factoredVariables]).toEqual(["sat", 1]);
    expect(result.model).toEqual(expect.arrayContaining([-1, 3, 4, 5, -6]));
  });
});
