// Random sequences of rules and questions, against trying every assignment.

import fc from "fast-check";
import { expect, test } from "vitest";
import { checkProof, parseDimacs, solveSync } from "../../api/index.js";
import { forAllAsync } from "../support/property.js";
import { TINY_INTERVALS } from "../support/solving.js";
import { randomProblem } from "./random-problems.js";

const made = (parts) => parts.map((part) => part.made);
const keyOf = (values, variables) => JSON.stringify(variables.map(({ name }) => values[name]));
const byPriority = (first, second) => first.map((cost, index) => cost - second[index]).find(Boolean) ?? 0;

async function expectCertificate(problem, result) {
  const { formula, proof } = problem.certificate(result);
  expect((await checkProof(parseDimacs(formula), proof)).status).toBe("verified");
}

const QUESTIONS = {
  async solve({ problem, variables, some, condition }, assume, expected) {
    const answer = await problem.solve({ assume, prefer: made(some(2, () => condition(1))) });
    expect([answer.status, answer.certified]).toEqual([expected.length > 0 ? "sat" : "unsat", true]);
    if (answer.status === "unsat") await expectCertificate(problem, answer);
    else {
      expect(expected.map((values) => keyOf(values, variables))).toContain(keyOf(answer.values, variables));
      expect(answer.chosen).toEqual(
        variables.map(({ name }) => name).filter((name) => answer.values[name] === true),
      );
    }
    return answer.status;
  },

  async models({ problem, variables, below }, assume, expected) {
    const over = variables.filter(({ made }) => below(3) > 0 && !(made.max > 50 && below(4) > 0));
    const listed = [];
    for await (const { values } of problem.models({ assume, over: made(over) }))
      listed.push(keyOf(values, over));
    expect(listed.sort()).toEqual([...new Set(expected.map((values) => keyOf(values, over)))].sort());
    return listed.length > 1 ? "several models" : "few models";
  },

  async minimize({ problem, some, amount }, assume, expected) {
    const amounts = [amount(2), ...some(2, () => amount(2))];
    const costsOf = (values) => amounts.map(({ of }) => Number(of(values)) + 0);
    const reported = [];
    const best = await problem.minimize(made(amounts), {
      assume,
      onSolution: ({ cost }) => reported.push(cost),
    });
    expect([best.status, best.certified]).toEqual([expected.length > 0 ? "optimal" : "unsat", true]);
    await expectCertificate(problem, best);
    if (best.status === "unsat") return best.status;
    const [least] = expected.map(costsOf).sort(byPriority);
    expect([best.cost, costsOf(best.values), reported.at(-1)]).toEqual([least, least, least]);
    for (const [index, cost] of reported.slice(1).entries())
      expect(byPriority(cost, reported[index])).toBeLessThan(0);
    return best.status;
  },

  async explain({ problem }, assume, expected, isPossible) {
    const { status, rules, minimal } = await problem.explain({ assume });
    expect(status).toBe(expected.length > 0 ? "sat" : "unsat");
    if (status === "sat") return status;
    expect([minimal, isPossible(rules)]).toEqual([true, false]);
    for (const rule of rules) expect(isPossible(rules.filter((other) => other !== rule)), rule).toBe(true);
    return rules.length > 1 ? "several rules" : "few rules";
  },
};

test("answers, counts, optima and explanations agree with brute force", async () => {
  const seen = new Set();
  await forAllAsync(fc.noShrink(fc.nat()), 200, async (seed) => {
    const world = randomProblem(seed, { ...(seed % 2 && TINY_INTERVALS), keepProofs: true });
    const { problem, below, some, condition, solutions } = world;
    const rules = [];
    for (let round = 0; round < 5; round++) {
      // Most rules leave a solution, or nearly all problems would be impossible at once.
      const candidates = some(4, () => ({
        ...condition(1 + below(3)),
        name: [undefined, "p", "q", "r", "s"][below(5)],
      }));
      for (const rule of candidates.filter((each) => solutions([each]).length > 0 || below(10) === 0)) {
        problem.require(rule.made, rule.name);
        rules.push(rule);
      }
      const assumed = some(1, () => condition(1));
      const isPossible = (names) =>
        solutions([...assumed, ...rules.filter(({ name }) => name === undefined || names.includes(name))])
          .length > 0;
      const ask = Object.values(QUESTIONS)[below(4)];
      seen.add(await ask(world, made(assumed), solutions([...rules, ...assumed]), isPossible));
    }
  });
  expect([...seen].sort()).toEqual([
    "few models",
    "few rules",
    "optimal",
    "sat",
    "several models",
    "several rules",
    "unsat",
  ]);
});

test("the DIMACS of a problem has its solutions, by the names in its comments", () =>
  forAllAsync(fc.noShrink(fc.nat()), 40, (seed) => {
    const { problem, variables, condition, solutions, below } = randomProblem(seed);
    const rule = condition(3);
    problem.require(rule.made, "any\nname");
    const text = problem.toDimacs();
    const { clauses } = parseDimacs(text, { strict: true });
    const comments = Array.from(text.matchAll(/^c (bool|int) (".*") (.*)$/gm));
    expect(comments.map((match) => JSON.parse(match[2]))).toEqual(variables.map(({ name }) => name));
    const all = solutions([]);
    for (const values of Array.from({ length: 8 }, () => all[below(all.length)])) {
      const assumptions = comments.flatMap(([, kind, name, rest]) => {
        const value = values[JSON.parse(name)];
        if (kind === "bool") return value ? Number(rest) : -rest;
        const [min, ...digits] = rest.split(" + ");
        const terms = digits.map((digit) => digit.split("*").map(Number)).sort((a, b) => b[0] - a[0]);
        let left = value - min;
        return terms.map(([weight, literal]) => {
          if (weight > left) return -literal;
          left -= weight;
          return literal;
        });
      });
      expect(solveSync(clauses, { assumptions }).status).toBe(rule.of(values) ? "sat" : "unsat");
    }
  }));
