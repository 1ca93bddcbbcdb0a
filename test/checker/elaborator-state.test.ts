// The elaborator's whole-state check objects to each kind of corrupted state.

import { expect, test } from "vitest";
import { FIRST_CLAUSE, State } from "../../checker/file/elaborator/clauses.js";
import { Elaborator } from "../../checker/file/elaborator/elaborator.js";
import { listOf } from "../../checker/file/elaborator/watches.js";
import { enableAssertions } from "../../wasm/target.js";

enableAssertions();

const code = (number) => 2 * Math.abs(number) + (number < 0 ? 1 : 0);
const nonCore = (number) => listOf(code(number), State.NonCore);

/** Fills the inbox, and returns the clause's size. */
function send(elaborator, clause) {
  elaborator.inbox(clause.length).set(clause.map(code));
  return clause.length;
}

/** By default the root trail is 1, 2, and the first clause is untouched by it. */
function loaded(clauses = [[3, 4, 5], [1], [-1, 2]]) {
  const elaborator = new Elaborator(clauses.length, clauses.flat().length, false);
  for (const [index, clause] of clauses.entries()) elaborator.add(index + 1, send(elaborator, clause));
  return elaborator;
}

test.each([
  ["the index holds every live clause", ({ index }) => index.remove(FIRST_CLAUSE)],
  ["the index holds live clauses only", ({ clauses }) => clauses.setState(FIRST_CLAUSE, State.Garbage)],
  ["the count of garbage words is right", ({ clauses }) => clauses.garbageWords++],
  ["a marked clause is watched as core", ({ clauses }) => clauses.mark(FIRST_CLAUSE)],
  ["every live clause has its watches", ({ watches }) => watches.drop(nonCore(3), 0)],
  ["no watch is in a list twice", ({ watches }) => watches.attach(FIRST_CLAUSE)],
  [
    "a clause is watched by its first two literals only",
    ({ clauses }) => clauses.swapLiterals(FIRST_CLAUSE, 1, 2),
  ],
  ["only the variables on the trail have values", ({ trail }) => trail.size--],
  ["a literal on the trail is true", ({ trail }) => trail.literals.fill(code(-1), 0, 1)],
  ["a literal knows its position", ({ trail }) => trail.literals.set([code(2), code(1)])],
  ["a root literal has a live reason", ({ trail }) => trail.setReason(code(2), 0)],
  ["a reason watches its literal", ({ trail }) => trail.setReason(code(2), trail.reason(code(1)))],
  ["the root is fully propagated", ({ trail }) => trail.backtrack(1)],
])("the end of an elaboration checks that %s", (claim, corrupt) => {
  const elaborator = loaded();
  elaborator.finish();
  corrupt(elaborator);
  expect(() => elaborator.finish()).toThrow(claim);
});

test("the turn-around checks the state too", () => {
  const elaborator = loaded();
  elaborator.trail.backtrack(1);
  expect(() => elaborator.turnAround()).toThrow("the root is fully propagated");
});

test("a literal that is undone with a deleted unit is implied again by a clause that it had satisfied", () => {
  const elaborator = loaded([[1], [2], [-2, 3], [-1, 3]]);
  elaborator.delete(send(elaborator, [2]), false);
  elaborator.finish();
  expect([...elaborator.trail.literals.subarray(0, elaborator.trail.size)]).toEqual([code(1), code(3)]);
});
