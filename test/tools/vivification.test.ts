import fc from "fast-check";
import { expect, test } from "vitest";
import { entails, satisfies } from "../../spec/semantics.js";
import { Summary } from "../../tools/explain/summary.js";
import { describeVivification, judgeVivification } from "../../tools/explain/vivification.js";
import { pigeonhole, randomFormula } from "../support/formulas.js";
import { forAll } from "../support/property.js";

/** With 1 false, 2 is false too. */
const IMPLIED = { clauses: [[1, -2]], clause: [1, 2, 3] };
const verdictLines = (given) => describeVivification(given, judgeVivification(given)).split("\n  ").slice(1);

test.each([
  [
    [1, 3],
    "sound: unit propagation over the clauses refutes its negation",
    "Luo et al.'s algorithm would not have removed more: (1 3)",
  ],
  [
    [1, 2, 3],
    "sound: unit propagation over the clauses refutes its negation",
    "Luo et al.'s algorithm would have removed more: (1 3)",
  ],
  [
    [2, 3],
    "unsound: it does not follow from the clauses",
    "wrongly dropped: 1",
    "counterexample: 1 -2 -3",
    "Luo et al.'s algorithm would not have removed more: (1 3)",
  ],
])("the verdict on %j", (vivified, ...lines) => {
  expect(verdictLines({ ...IMPLIED, vivified })).toEqual(lines);
});

test("the clause itself, in any order, does not help Luo et al.'s algorithm", () => {
  const given = {
    clauses: [
      [2, 1],
      [-2, 3],
      [-2, -3],
    ],
    clause: [1, 2],
    vivified: [1, 2],
  };
  expect(judgeVivification(given).luo).toEqual([1, 2]);
});

test("a counterexample names only the variables that occur", () => {
  const given = { clauses: [[1e9, -7]], clause: [1e9, 7, -50], vivified: [7, -50] };
  expect(judgeVivification(given)).toMatchObject({ counterexample: [-7, 50, 1e9], dropped: [1e9] });
});

test("a summary fails a result that follows only because the formula is unsatisfiable", () => {
  const summary = new Summary();
  const given = { clauses: pigeonhole(3), clause: [20, 21], vivified: [20] };
  const { verdict } = summary.add({ kind: "vivification", given, place: "log:1" });
  expect(verdict).toMatchObject({ sound: true, rup: false });
  expect([summary.isClean, summary.describe()]).toEqual([
    false,
    "0 trails and 1 vivification: 1 sound, 0 unsound, 1 not by unit propagation",
  ]);
});

test("verdicts agree with the truth table, and what Luo et al.'s algorithm keeps is sound", () => {
  const seen = new Set();
  forAll(fc.tuple(fc.nat(), fc.integer({ min: 5, max: 30 }), fc.nat(15)), 150, ([seed, size, mask]) => {
    const [clauses, [clause]] = [randomFormula(seed, 7, size), randomFormula(seed + 1, 7, 1, 4)];
    const vivified = clause.filter((_, index) => (mask >> index) & 1);
    const { sound, rup, luo, counterexample } = judgeVivification({ clauses, clause, vivified });
    const known = [...clauses, clause];
    expect([sound, entails(known, luo)]).toEqual([entails(known, vivified), true]);
    if (!sound) expect(satisfies([...known, ...vivified.map((each) => [-each])], counterexample)).toBe(true);
    seen.add(`${sound} ${rup}`);
  });
  expect([...seen].sort()).toEqual(["false false", "true false", "true true"]);
});
