// OPB against a naive reading, which takes out the comments and matches each statement with a regular expression.

import assert from "node:assert/strict";
import { MAX_PROBLEM_VARIABLES, OpbReader } from "../../checker/kernel/readers/index.js";
import { below } from "../../spec/random.js";
import { laidOut, mutated, pick, some } from "./inputs.js";
import { linesOf, tryText } from "./texts.js";

const KEYWORDS = "min: min: max: soft: ; >= <= = > * + ~ x x0 x1 ~x2 #variable= #constraint=".split(" ");

const NUMBER = String.raw`(?:[+-] ?)?\d+(?!\d)`;
const TERM = String.raw`(${NUMBER})((?: ?~?x\d+(?!\w))+) ?`;
const OBJECTIVE = new RegExp(`^min: ?(?:${TERM})*$`);
const CONSTRAINT = new RegExp(`^(?<sum>(?:${TERM})*)(?<relation>[<>]?=) ?(?<bound>${NUMBER})$`);

function randomText(random) {
  const variables = pick(random, [1, 9, 120, MAX_PROBLEM_VARIABLES]);
  const number = () =>
    pick(random, ["", "+", "-", "+ ", "- "]) + below(random, pick(random, [3, 100, 2 ** 48]));
  const literal = () => `${pick(random, ["x", "~x"])}${1 + below(random, variables)}`;
  const term = () => [number(), literal(), ...some(random, 1, literal), pick(random, ["", "", "", "\n"])];
  const sum = () => some(random, 3, term).flat();
  const end = () => pick(random, [";", " ;", " ; * x1"]);
  const relation = () => pick(random, [">=", ">= ", "<= ", "= "]);
  const constraint = () => [...sum(), relation() + number() + end()];
  const constraints = [constraint(), ...some(random, 4, constraint)];
  const header = ["* #variable=", variables, "#constraint=", constraints.length];
  return [pick(random, [header, ["*"], []]), pick(random, [[], ["min:", ...sum(), end()]]), ...constraints];
}

/** A comment opens a line, or follows a statement. */
function uncommented(words) {
  const start = words.findIndex((word, at) => word[0] === "*" && (at === 0 || words[at - 1].endsWith(";")));
  return start < 0 ? words : words.slice(0, start);
}

const numberOf = (text) => Number(BigInt(text.replace(" ", "")));

const termsOf = (sum) =>
  Array.from(sum.matchAll(new RegExp(TERM, "g")), ([, weight, literals]) => ({
    weight: numberOf(weight),
    literals: literals.match(/~?x\d+/g).map((word) => Number(word.replace("~", "-").replace("x", ""))),
  }));

function naiveReading(bytes) {
  const text = linesOf(bytes).flatMap(uncommented).join(" ");
  const statements = text.split(/ ?; ?/);
  assert.equal(statements.pop(), "", "a statement without its ; is accepted");
  const objective = OBJECTIVE.test(statements[0]) ? termsOf(statements.shift()) : undefined;
  const constraints = statements.map((statement) => {
    assert.match(statement, CONSTRAINT);
    const { sum, relation, bound } = CONSTRAINT.exec(statement).groups;
    return { terms: termsOf(sum), relation, bound: numberOf(bound) };
  });
  return { objective, constraints };
}

function judge(bytes, { variables, objective, constraints }) {
  const unplaced = constraints.map(({ terms, relation, bound }) => ({ terms, relation, bound }));
  assert.deepEqual({ objective, constraints: unplaced }, naiveReading(bytes));
  for (const { terms, bound } of [{ terms: objective ?? [], bound: 0 }, ...constraints]) {
    const magnitude = terms.reduce((sum, { weight }) => sum + Math.abs(weight), Math.abs(bound));
    assert(Number.isSafeInteger(magnitude), "a sum is not exact");
    for (const literal of terms.flatMap(({ literals }) => literals))
      assert(literal !== 0 && Math.abs(literal) <= variables, `there is no variable for ${literal}`);
  }
}

export function tryOpb(random) {
  const relaxed = random() < 0.3;
  const input = mutated(random, laidOut(random, randomText(random)), KEYWORDS);
  const open = (options) => new OpbReader({ ...options, relaxed });
  return tryText(random, input, open, (read) => judge(input.bytes, read));
}
