import { expect, test } from "vitest";
import { dratOutcomes } from "../../spec/drat.js";
import { parseDrat } from "../support/drat-proofs.js";

const clausesOf = (text) => parseDrat(text).map(({ clause }) => clause);
const SQUARE = "1 2 0 1 -2 0 -1 2 0 -1 -2 0";

test.each([
  ["a conflict needs no empty clause", SQUARE, "1 0", ["refutation"], ["refutation"]],
  ["steps after the conflict do not count", SQUARE, "1 0 d 1 0 d 1 2 0 0", ["refutation"], ["refutation"]],
  ["the empty clause must be RUP", SQUARE, "7 0 0", [1], [1]],
  [
    "a deletion takes one copy, in any order",
    `${SQUARE} 1 2 0`,
    "d 2 1 1 0 1 0",
    ["refutation"],
    ["refutation"],
  ],
  ["a deleted clause is gone", SQUARE, "d 2 1 0 1 0", [1], [1]],
  ["any literal may be the pivot", "-1 2 0", "1 7 0", ["derivation"], ["derivation"]],
  ["a tautology is no candidate", "1 -1 0", "1 0", ["derivation"], ["derivation"]],
  ["a deleted unit stays, if operational", "1 1 0", "d 1 0 -1 0", [1], ["derivation"]],
  ["so does the only reason", "1 0 -1 2 0", "d -1 2 0 -2 0", [1], ["derivation"]],
  ["of two reasons, one stays", "1 0 3 0 -1 2 0 -3 2 0", "d -1 2 0 d -3 2 0 -2 0", [2], ["derivation"]],
])("%s", (_, formula, proof, operational, specified) => {
  const outcomes = (deletions) => [
    ...dratOutcomes(clausesOf(formula), parseDrat(proof), { deletions, rupOnly: false }),
  ];
  expect([outcomes("operational"), outcomes("specified")]).toEqual([operational, specified]);
});

test("with RUP only, a RAT lemma is invalid", () => {
  const rules = { deletions: "specified", rupOnly: true };
  expect([...dratOutcomes(clausesOf(SQUARE), parseDrat("7 0 1 0"), rules)]).toEqual([0]);
});
