// Minimization and shrinking are linear in the implication graph. Shown by counting, not timing.

import { describe, expect, test, vi } from "vitest";
import { Minimizer } from "../../solver/learning/minimize.js";
import { FIRST_CLAUSE, LITERALS } from "../../solver/state/clauses.js";
import { LARGE_TRAILS } from "../../spec/arbitrary-trails.js";
import { minimizeRecursively } from "../../spec/minimize.js";
import { range } from "../../spec/random.js";
import { forAllTrails, load, NO_CRITERIA, RECURSIVE, SHRINK } from "../support/trails.js";

/** Once by shrinking its own slice, and once by minimization. */
const MAX_VISITS = 2;

const METHODS = [RECURSIVE, SHRINK].flatMap((method) => [method, { ...method, ...NO_CRITERIA }]);

/** Returns how often the engine read a reason's literal. Throws as soon as a bound is passed. */
function countVisits({ engine, shortened }, clause, method) {
  const { clauses } = engine;
  const { words } = clauses;
  const visits = new Map();
  for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
    for (const index of range(clauses.size(ref))) visits.set(String(ref + LITERALS + index), 0);
  }
  let total = 0;
  clauses.words = new Proxy(words, {
    get(_words, at) {
      if (visits.has(at)) {
        total++;
        if (visits.set(at, visits.get(at) + 1).get(at) > MAX_VISITS)
          throw new Error("a reason's literal is visited too often");
      }
      return words[at];
    },
  });

  const { mark } = Minimizer.prototype;
  const written = new Set();
  Minimizer.prototype.mark = function (variable, verdict) {
    if (written.has(variable)) throw new Error("a cache entry is written twice");
    written.add(variable);
    mark.call(this, variable, verdict);
  };
  try {
    shortened(clause, method);
  } finally {
    Minimizer.prototype.mark = mark;
    clauses.words = words;
  }
  expect(written.size).toBeGreaterThanOrEqual(clause.length);
  return total;
}

/** Variables count up from 1 as they are assigned. */
function build(lay) {
  const entries = [];
  const assign = (...causes) =>
    entries.push({
      literal: entries.length + 1,
      reason: causes.length > 0 ? [entries.length + 1, ...causes.map((cause) => -cause)] : undefined,
    });
  const clause = lay(assign).map((variable) => -variable);
  return { ...load(entries), clause };
}

const chain = (assign, from, length) => range(length).reduce((last) => assign(last), from);

const WORST_CASES = {
  "a ladder of diamonds": (n) =>
    build((assign) => {
      const top = assign();
      const bottom = range(n).reduce((last) => assign(assign(last), assign(last)), top);
      return [top, bottom, assign()];
    }),
  "many literals behind one removable chain": (n) =>
    build((assign) => {
      const start = assign();
      const end = chain(assign, start, n);
      const decision = assign();
      return [start, decision, ...range(n).map(() => assign(decision, end)), assign()];
    }),
  "many literals behind one poisoned chain": (n) =>
    build((assign) => {
      const [outside, start] = [assign(), assign()];
      const end = chain(assign, assign(start, outside), n);
      return [start, ...range(n).map(() => assign(end)), assign()];
    }),
  "many levels behind one poisoned chain": (n) =>
    build((assign) => {
      const [outside, start] = [assign(), assign()];
      const end = chain(assign, assign(start, outside), n);
      const slices = range(n)
        .map(() => assign())
        .flatMap((decision) => [decision, assign(decision, end)]);
      return [start, ...slices, assign()];
    }),
};

test("on random trails, a cache entry is written once and a reason's literal is visited twice at most", () => {
  let visits = 0;
  forAllTrails(LARGE_TRAILS, 100, (loaded) => {
    for (const method of METHODS) visits += countVisits(loaded, loaded.deduced, method);
  });
  expect(visits).toBeGreaterThan(5000);
});

describe.each(Object.keys(WORST_CASES))("on %s", (name) => {
  test.each(METHODS)("ten times the size takes ten times the visits, with %j", (method) => {
    const [small, large] = [100, 1000]
      .map(WORST_CASES[name])
      .map((loaded) => countVisits(loaded, loaded.clause, method));
    expect(small).toBeGreaterThan(100);
    expect(large).toBeLessThanOrEqual(10.1 * small);
  });
});

test("without the cache, Algorithm 1 doubles its visits with each diamond", () => {
  const [small, large] = [1, 10].map(WORST_CASES["a ladder of diamonds"]).map(({ trail, clause }) => {
    const visits = vi.spyOn(trail, "antecedents");
    minimizeRecursively(trail, clause);
    return visits.mock.calls.length;
  });
  expect([small, large]).toEqual([3, 3 * (2 ** 10 - 1)]);
});

test("a chain 50,000 deep is followed to its end", () => {
  const { clause, shortened } = build((assign) => {
    const start = assign();
    const end = chain(assign, start, 50_000);
    const decision = assign();
    return [start, end, decision, assign(decision, end - 1), assign()];
  });
  const [start, , decision, , last] = clause;
  for (const method of METHODS) {
    expect(shortened(clause, method)).toEqual([start, decision, last]);
    expect(shortened(clause.toSpliced(1, 1), method)).toEqual([start, decision, last]);
  }
});
