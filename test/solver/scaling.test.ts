// Formulas with one literal in very many clauses, or one very long clause or chain. Their work must grow
// linearly, and come in turns of the search loop that do not grow with them, since only between turns can
// a time limit or a signal take effect.

import { describe, expect, onTestFinished, test } from "vitest";
import { Clauses as LiveClauses } from "../../checker/file/elaborator/clauses.js";
import { Elaborator } from "../../checker/file/elaborator/elaborator.js";
import { JUSTIFIED } from "../../checker/file/elaborator/justify.js";
import { NO_EXTENSIONS } from "../../proof/steps/extensions.js";
import { Engine } from "../../solver/engine.js";
import { parseOptions } from "../../solver/host/schema.js";
import { Observer } from "../../solver/observer.js";
import { SearchResult } from "../../solver/search-loop.js";
import { Clauses } from "../../solver/state/clauses.js";
import { NO_LITERAL, negated, positive } from "../../solver/state/literal.js";
import { ReconstructionStack } from "../../solver/state/reconstruction.js";
import { Watches } from "../../solver/state/watches.js";
import { range } from "../../spec/random.js";
import { pigeonhole, satisfies, toFormula } from "../support/formulas.js";
import { ENGINES, solve } from "../support/solving.js";
import { only, sideBySide } from "../support/techniques.js";

const HUB = 1;
const [x, y, z] = [10, 11, 12].map((first) => (index) => first + 3 * index);

const star = (size) => range(size).map((index) => [-HUB, x(index), y(index)]);
const chain = (size) => range(size).map((index) => [-x(index), x(index + 1)]);
/** Subsumption turns these into the unit. */
const hiding = (unit) => [
  [unit, 2],
  [unit, -2],
];

/** The plain engine by itself, so that a test can choose its slices. */
function loaded(clauses, options, assumptions = []) {
  const { literals, clauseCount, maxVariable } = toFormula(clauses);
  const engine = new Engine(
    maxVariable,
    clauseCount,
    literals.length,
    0,
    NO_EXTENSIONS,
    parseOptions(options),
    new Observer(),
  );
  const send = (numbers) => {
    const inbox = engine.inbox(numbers.length);
    for (const [index, number] of numbers.entries()) {
      const literal = positive(Math.abs(number) - 1);
      inbox[index] = number === 0 ? NO_LITERAL : number > 0 ? literal : negated(literal);
    }
    return numbers.length;
  };
  engine.expect(clauseCount);
  engine.load(send(literals));
  engine.assume(send(assumptions));
  return engine;
}

/** Runs in the shortest slices there are, and returns the most that `counter` rose in one of them. */
function mostInOneTurn(engine, counter, conflictLimit = 20) {
  let most = 0;
  for (let outcome = SearchResult.Paused; outcome === SearchResult.Paused; ) {
    const before = counter();
    outcome = engine.search.run(1, conflictLimit, false);
    most = Math.max(most, counter() - before);
  }
  return most;
}

/** Returns a counter of the method's calls. A spy would keep every one of them. */
function callsOf(prototype, name) {
  const method = prototype[name];
  let calls = 0;
  prototype[name] = function (argument) {
    calls++;
    return method.call(this, argument);
  };
  onTestFinished(() => {
    prototype[name] = method;
  });
  return () => calls;
}

describe.each(ENGINES)("the %s engine", (engine) => {
  test("takes ten times the ticks for a star of ten times the clauses", () => {
    const [small, large] = [3000, 30_000].map((size) => {
      const clauses = star(size);
      const { model, statistics } = solve(clauses, { engine, assumptions: [HUB], options: only() });
      expect(satisfies([[HUB], ...clauses], model)).toBe(true);
      return statistics.ticks;
    });
    expect(large).toBeLessThan(11 * small);
  });
});

test("a literal that guards every clause is propagated in a few ticks a clause", () => {
  const engine = loaded(star(30_000), only(), [HUB]);
  expect(mostInOneTurn(engine, () => engine.counts.ticks)).toBeLessThan(3 * 30_000);
});

test("a unit that subsumption finds is applied to a star over many turns", () => {
  const engine = loaded([...hiding(HUB), ...star(4000)], only({ subsume: true }));
  engine.search.simplifier.rounds = 1;
  expect(mostInOneTurn(engine, () => engine.counts.strengthenedLiterals)).toBeLessThan(500);
  expect(engine.counts.strengthenedLiterals).toBe(4000);
});

test("a chain of units that subsumption sets off shortens a long clause once", () => {
  const long = [3, 4, ...range(500).map((index) => -x(index))];
  const clauses = [...hiding(x(0)), ...chain(500), long];
  const { statistics } = solve(clauses, { options: only({ subsume: true }) });
  expect(statistics.proofSteps.strengthened).toBe(500 + 1);
});

test("a large class of equivalent literals is linked and deactivated over many turns", () => {
  const engine = loaded([...chain(5000), [-x(5000), x(0)]], only({ substitute: true }));
  const { proof, counts } = engine;
  expect(mostInOneTurn(engine, () => proof.latestId + counts.substitutedVariables)).toBeLessThan(1500);
  expect(counts.substitutedVariables).toBe(5000);
});

test("the candidates for elimination are ranked over many turns", () => {
  const asked = callsOf(ReconstructionStack.prototype, "mayDeactivate");
  const options = only({ eliminate: true, simplifyInterval: 1 });
  const engine = loaded(sideBySide(star(5000), pigeonhole(5)), options);
  expect(mostInOneTurn(engine, asked)).toBeLessThan(5000);
  expect(engine.counts.eliminatedVariables).toBeGreaterThan(5000);
});

test("the candidates for vivification are collected over many turns", () => {
  const passed = callsOf(Clauses.prototype, "next");
  const options = only({ vivify: "full", simplifyInterval: 5 });
  const engine = loaded(sideBySide(chain(20_000), pigeonhole(5)), options);
  expect(mostInOneTurn(engine, passed)).toBeLessThan(5000);
  expect(engine.counts.vivifyAttempts).toBeGreaterThan(0);
});

test("probing passes over literals without implications in many turns", () => {
  const asked = callsOf(Watches.prototype, "binaryCount");
  expect(mostInOneTurn(loaded(star(5000), only({ probe: true })), asked)).toBeLessThan(5000);
  expect(asked()).toBeGreaterThan(20_000);
});

test("congruence closure takes one wide gate a turn", () => {
  const conjunction = (output) => [
    ...range(5000).map((index) => [-output, x(index)]),
    [output, ...range(5000).map((index) => -x(index))],
  ];
  const engine = loaded([1, 2, 3, 4, 5, 6].flatMap(conjunction), only({ congruence: true }));
  expect(mostInOneTurn(engine, () => engine.counts.congruentVariables)).toBe(1);
});

test("local search flips a literal of very many clauses once a turn", () => {
  const engine = loaded([[HUB, 2], [HUB, -2], [-HUB, 3], [-HUB, -3], ...star(20_000)], only());
  const { walker } = engine.search.simplifier;
  engine.search.run(Number.POSITIVE_INFINITY, 0, true);
  Object.assign(engine.counts, { ticks: 1e7, conflicts: 1000 });
  let most = 0;
  for (let isRunning = walker.begin(); isRunning; ) {
    const before = engine.counts.ticks;
    isRunning = walker.step();
    most = Math.max(most, engine.counts.ticks - before);
  }
  expect(engine.counts.flips).toBeGreaterThan(10);
  expect(most).toBeLessThan(20_000);
});

test("finding a watch in a long list costs ticks", () => {
  const engine = loaded(
    range(8000).map((index) => [-HUB, x(index), y(index), z(index)]),
    only(),
  );
  engine.search.run(Infinity, 0, true);
  const { watches } = engine.search.propagator;
  const [last, first] = [7999, 0].map((index) => watches.detach(watches.clause(negated(positive(0)), index)));
  expect(last).toBe(0);
  expect(first).toBeGreaterThan(900);
});

test("conflicts under a long trail end a slice early", () => {
  const guarded = pigeonhole(6).map((clause) => [
    -x(20_000),
    ...clause.map((l) => Math.sign(l) * y(Math.abs(l))),
  ]);
  const engine = loaded([...chain(20_000), ...guarded], only(), [x(0)]);
  while (engine.counts.conflicts === 0) engine.search.run(1, Infinity, false);
  expect(engine.search.run(10_000, Infinity, false)).toBe(SearchResult.Paused);
  expect(engine.counts.conflicts).toBeLessThan(20);
});

describe("the elaborator", () => {
  const SIZE = 1000;

  /** Fills the inbox, and returns the clause's size. */
  function send(elaborator, clause) {
    elaborator.inbox(clause.length).set(clause.map((number) => 2 * Math.abs(number) + (number < 0 ? 1 : 0)));
    return clause.length;
  }

  function holding(clauses) {
    const elaborator = new Elaborator(clauses.length, clauses.flat().length, true);
    for (const [index, clause] of clauses.entries()) elaborator.add(index + 1, send(elaborator, clause));
    return elaborator;
  }

  test("passes a literal's deleted reasons once", () => {
    const reasons = range(SIZE).map((index) => [HUB, -x(index)]);
    const elaborator = holding([...range(SIZE).map((index) => [x(index)]), ...reasons]);
    const visits = callsOf(LiveClauses.prototype, "state");
    const ids = reasons.map((reason) => elaborator.delete(send(elaborator, reason), false));
    expect(ids).toEqual(range(SIZE).map((index) => SIZE + index + 1));
    expect(visits()).toBeLessThan(20 * SIZE);
  });

  test("passes deleted RAT candidates once", () => {
    const elaborator = holding(star(SIZE));
    const justify = () => elaborator.justify(SIZE + 1, send(elaborator, [HUB]), true);
    expect(justify()).not.toBe(JUSTIFIED);
    for (const clause of star(SIZE)) elaborator.delete(send(elaborator, clause), false);
    const visits = callsOf(LiveClauses.prototype, "state");
    expect(range(SIZE).filter(() => justify() !== JUSTIFIED)).toEqual([]);
    expect(visits()).toBeLessThan(20 * SIZE);
  });
});
