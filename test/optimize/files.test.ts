// WCNF and OPB files through the library: against brute force, as people write them, and with faults.

import fc from "fast-check";
import { expect, test } from "vitest";
import { checkProofFile, optimizeFile } from "../../api/node/index.js";
import { scratch } from "../support/command.js";
import { seededRandom } from "../support/formulas.js";
import { forAllAsync } from "../support/property.js";

const VARIABLES = 7;
const ASSIGNMENTS = Array.from({ length: 2 ** VARIABLES }, (_, bits) =>
  Array.from({ length: VARIABLES }, (_, index) => ((bits >> index) & 1 ? index + 1 : -index - 1)),
);

function choices(seed) {
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const several = (most, make) => Array.from({ length: below(most + 1) }, make);
  const literal = () => (1 + below(VARIABLES)) * (below(2) ? 1 : -1);
  return { below, several, literal };
}

/** A problem's `costOf` gives Infinity for an assignment that breaks a constraint. */
function randomWcnf(seed) {
  const { below, several, literal } = choices(seed);
  const hard = several(9, () => [literal(), ...several(3, literal)]);
  const soft = several(25, () => [below([2, 10, 1e12][seed % 3]), several(3, literal)]);
  const top = 2 ** 52;
  const isOld = below(2) === 0;
  const lines = [...hard.map((clause) => [isOld ? top : "h", clause]), ...soft].map((line) =>
    [...line.flat(), 0].join(" "),
  );
  const holds = (clause, model) => clause.some((each) => model.includes(each));
  return {
    text: [isOld ? `p wcnf ${VARIABLES} ${lines.length} ${top}` : "c no header\n0 1 0", ...lines].join("\n"),
    costOf: (model) =>
      hard.every((clause) => holds(clause, model))
        ? soft.reduce((cost, [weight, clause]) => cost + (holds(clause, model) ? 0 : weight), 0)
        : Infinity,
  };
}

function randomOpb(seed) {
  const { below, several, literal } = choices(seed);
  const scale = [2, 6, 1e9][seed % 3];
  const term = () => [below(2 * scale) - scale, [literal(), ...(below(4) ? [] : several(2, literal))]];
  const sum = () => [term(), ...several(8, term)];
  const total = (terms, model) =>
    terms.reduce(
      (all, [weight, literals]) => all + (literals.every((each) => model.includes(each)) ? weight : 0),
      0,
    );
  const objective = sum();
  // Each bound is a value that its sum takes, or else few problems would have a model.
  const constraints = several(4, sum).map((terms) => [
    terms,
    [">=", "<=", "="][below(3)],
    total(terms, ASSIGNMENTS[below(128)]),
  ]);
  const spelled = (terms) =>
    terms
      .map(([weight, literals]) =>
        [weight, ...literals.map((each) => (each > 0 ? `x${each}` : `~x${-each}`))].join(" "),
      )
      .join(" ");
  const holds = (excess, relation) => ({ ">=": excess >= 0, "<=": excess <= 0, "=": excess === 0 })[relation];
  return {
    text: [
      `min: ${spelled(objective)} ;`,
      ...constraints.map(([terms, relation, bound]) => `${spelled(terms)} ${relation} ${bound} ;`),
    ].join("\n"),
    costOf: (model) =>
      constraints.every(([terms, relation, bound]) => holds(total(terms, model) - bound, relation))
        ? total(objective, model)
        : Infinity,
  };
}

test.each([
  ["WCNF", randomWcnf],
  ["OPB", randomOpb],
])("a random %s file has the optimum of brute force, and its proof refutes its CNF", async (_, make) => {
  const file = scratch();
  const statuses = new Set();
  await forAllAsync(fc.integer({ min: 1, max: 1e6 }), 100, async (seed) => {
    const { text, costOf } = make(seed);
    const least = Math.min(...ASSIGNMENTS.map(costOf));
    const outputs = { proofPath: file("p.lrat"), encodedPath: file("e.cnf") };
    const result = await optimizeFile(file("problem", text), outputs);
    statuses.add(result.status);
    if (least === Infinity) expect(result).toMatchObject({ status: "unsat", certified: true });
    else {
      expect(result).toMatchObject({ status: "optimal", certified: true, cost: least, lowerBound: least });
      expect(costOf(result.model)).toBe(least);
    }
    expect((await checkProofFile(outputs.encodedPath, outputs.proofPath)).status).toBe("verified");
  });
  expect([...statuses].sort()).toEqual(["optimal", "unsat"]);
});

test.each([
  ["a header without a top weight", "p wcnf 1 2\n9 1 0\n4 -1 0\n", 4],
  ["a top weight past 2^63", "p wcnf 1 2 18446744073709551615\n18446744073709551615 1 0\n4 -1 0\n", 4],
  ["Windows line ends and a byte order mark", "\uFEFFh 1 0\r\n4 -1 0\r\n", 4],
  ["OPB without blanks around its signs", "min:+3 x1+4 x2;\n+1 x1+1 x2>=1;", 3],
  ["OPB with a statement over two lines", "* a comment\nmin: +3 x1\n +4 x2 ;\n+1 x2 >= 1 ;\n", 4],
])("reads %s", async (_, text, cost) => {
  expect(await optimizeFile(scratch()("problem", text))).toMatchObject({ status: "optimal", cost });
});

test.each([
  ["h 1 0\n3 1 2\n4 1 0\n", /:2:.*does not end in 0/],
  ["h 1 0\n2.5 1 0\n", /:2:.*a weight/],
  ["9007199254740991 1 0\n1 -1 0\n", /:2:.*limit of 2\^53/],
  ["p wcnf 1 3 9\n9 1 0\n", /declares 3 clauses/],
  ["h 1 0\n3 1 0 2 0\n", /:2:.*the end of the line/],
  ["* about\n* #variable=1 #constraint=2\n+1 x1 >= 1 ;\n", /declares 2 constraints/],
  ["min: +1 x10000001 ;", /limit of 10000000 variables/],
  ["", /no header and no clause/],
  ["* a comment\n", /no header and no statement/],
  ["p cnf 1 1\n1 0\n", /plain CNF/],
  ["min: +1 x1 ;\n+1 x1 >= 1", /lacks its ";"/],
  ["min: +1 x1 ;\n+1 x1 > 1 ;", /:2:.*a relation/],
  ["min: +1.5 x1 ;\n", /:1:.*a whole weight/],
  ["max: +1 x1 ;\n", /:1:.*negate the weights/],
  ["* an objective inside a constraint\n>= min: 2 ;\n", /:2:4: expected a whole number/],
  ["* #variable= 1 #constraint= 2\n+1 x1 >= 1 ;\n", /declares 2 constraints/],
])("refuses %j", async (text, message) => {
  await expect(optimizeFile(scratch()("problem", text))).rejects.toThrow(message);
});

test.each(["p wcnf 1 1 9\n9 1 5 0\n", "* #variable= 1\n+1 x5 >= 1 ;", "* #constraint= 0\n+1 x1 >= 1 ;"])(
  "more than the header of %j declares is an error only if strict",
  async (text) => {
    const path = scratch()("problem", text);
    expect((await optimizeFile(path)).status).toBe("optimal");
    await expect(optimizeFile(path, { strict: true })).rejects.toThrow("header");
  },
);
