// The check at the end of a pass objects to each way in which the occurrence lists can be wrong.

import { expect, test } from "vitest";
import { Occurrences, Tag } from "../../solver/simplification/occurrences.js";
import { Clauses, FIRST_CLAUSE, IRREDUNDANT } from "../../solver/state/clauses.js";
import { Collector } from "../../solver/state/collector.js";
import { Trail } from "../../solver/state/trail.js";
import { Watches } from "../../solver/state/watches.js";
import { newStatistics } from "../../solver/statistics.js";
import { IntStack } from "../../wasm/int-stack.js";
import { enableAssertions } from "../../wasm/target.js";

enableAssertions();

function allocate(clauses, ...literals) {
  const stack = new IntStack();
  for (const literal of literals) stack.push(literal);
  return clauses.allocate(stack, clauses.end, IRREDUNDANT);
}

function listed(tag = Tag.Signature) {
  const [clauses, trail, statistics] = [new Clauses(0, 0), new Trail(), newStatistics()];
  const watches = new Watches(clauses, trail, 0);
  const collector = new Collector(clauses, watches, trail, statistics);
  const lists = new Occurrences(clauses, watches, trail, collector, statistics);
  trail.grow(3);
  allocate(clauses, 0, 2);
  allocate(clauses, 0, 3, 4);
  lists.begin(tag);
  while (!lists.isReady()) lists.build();
  return { clauses, trail, watches, lists };
}

test.each([Tag.Signature, Tag.Rank])("lists of tag %i that follow a removal and an addition pass", (tag) => {
  const { clauses, lists } = listed(tag);
  lists.remove(FIRST_CLAUSE);
  clauses.markGarbage(FIRST_CLAUSE);
  lists.add(allocate(clauses, 0, 5));
  expect([lists.count(0), lists.length(0)]).toEqual([2, 3]);
  expect(() => lists.end()).not.toThrow();
});

test.each([
  ["every irredundant clause is listed", ({ clauses }) => allocate(clauses, 1, 2)],
  ["no learned clause is listed", ({ clauses }) => clauses.setGlue(FIRST_CLAUSE, 2)],
  ["a count is that of the live clauses", ({ clauses }) => clauses.markGarbage(FIRST_CLAUSE)],
  ["a clause is in the list of each", ({ watches }) => watches.clear()],
  ["a list holds no other live clause", ({ watches }) => watches.watch(5, 0, FIRST_CLAUSE)],
  ["a clause has its own tag", ({ watches }) => watches.pool.fill(0, 0, 1)],
  ["no live clause has an inactive variable", ({ trail }) => trail.deactivate(2)],
])("the end of a pass checks that %s", (claim, corrupt) => {
  const state = listed();
  corrupt(state);
  expect(() => state.lists.end()).toThrow(claim);
});
