// The whole-state check runs after every kind of pass, and objects to each kind of damage.

import { describe, expect, onTestFinished, test, vi } from "vitest";
import { checkState } from "../../solver/host/check-state.js";
import { parseOptions } from "../../solver/host/schema.js";
import { Observer } from "../../solver/observer.js";
import {
  FIRST_CLAUSE,
  IRREDUNDANT,
  LITERALS,
  NO_CLAUSE,
  SEARCHED,
  SIZE,
} from "../../solver/state/clauses.js";
import { negated, positive, variableOf } from "../../solver/state/literal.js";
import { Propagator } from "../../solver/state/propagate.js";
import { State } from "../../solver/state/state.js";
import { BINARIES_END, LIMIT, listOf, START } from "../../solver/state/watches.js";
import { newStatistics } from "../../solver/statistics.js";
import { IntStack } from "../../wasm/int-stack.js";
import { pigeonhole } from "../support/formulas.js";
import { solve } from "../support/solving.js";

const [unit, a, b, c, d, e, f, spare] = [0, 1, 2, 3, 4, 5, 6, 7].map(positive);
const [UNIT, B, C, D, E, SPARE] = [unit, b, c, d, e, spare].map(variableOf);

/** A root unit, then the decision a, which implies b and c, and the decision d. */
function healthy() {
  const state = new State(4, 16, false, parseOptions({}), newStatistics());
  const { clauses, watches, trail, proof, statistics } = state;
  trail.grow(8);
  const add = (...literals) => {
    const stack = new IntStack();
    for (const literal of literals) stack.push(literal);
    const ref = clauses.allocate(stack, proof.reserveIds(1), IRREDUNDANT);
    watches.attach(ref);
    return ref;
  };
  const [binary, ternary, open] = [add(b, negated(a)), add(c, negated(b), negated(a)), add(e, f, unit)];
  const propagator = new Propagator(clauses, watches, trail, proof, statistics);
  trail.assignUnit(unit, proof.reserveIds(1));
  propagator.propagate();
  propagator.tryDecision(a);
  propagator.tryDecision(d);
  const set = (ref, word, value) => clauses.words.fill(value, ref + word, ref + word + 1);
  const setWatch = (literal, word, value) =>
    watches.pool.set([value], watches.lists[listOf(literal) + START] + word);
  return { ...state, state, add, set, setWatch, binary, ternary, open };
}

const DAMAGE = {
  "tile the arena": ({ set, open }) => set(open, SIZE, 4),
  "no garbage lies before": ({ clauses, open }) => {
    clauses.markGarbage(open);
    clauses.firstGarbage = clauses.end;
  },
  "no learned clause lies before": ({ clauses, open }) => clauses.setGlue(open, 2),
  "resumes within its clause": ({ set, open }) => set(open, SEARCHED, LITERALS + 3),
  "only declared variables": ({ set, open }) => set(open, LITERALS + 2, positive(8)),
  "no variable twice": ({ set, open }) => set(open, LITERALS + 2, negated(e)),
  "has an inactive variable": ({ trail, reconstruction }) => {
    trail.backtrack(0);
    reconstruction.deactivate(E);
  },
  "an applied unit": ({ clauses }) => clauses.appliedUnits++,
  "opposite values": ({ trail }) => trail.values[negated(spare)]++,
  "an inactive variable has a value": ({ trail, reconstruction }) => {
    trail.backtrack(0);
    reconstruction.deactivate(SPARE);
    trail.reactivate(SPARE);
  },
  "holds every assigned variable": ({ trail }) => trail.setValue(spare),
  "not ahead of the trail": ({ trail }) => trail.propagated++,
  "the trail are true": ({ trail }) => trail.setValue(negated(d)),
  "knows its position": ({ trail }) => trail.literals.set([c, b], trail.position(B)),
  "a root literal has a unit clause": ({ trail, open }) => trail.setReason(UNIT, open),
  "starts the next level": ({ trail }) => trail.setReason(C, NO_CLAUSE),
  "every level has a decision": ({ trail }) => trail.decisionLevel++,
  "a reason is a live clause": ({ clauses, ternary }) => clauses.markGarbage(ternary),
  "a reason watches the literal": ({ trail, binary }) => trail.setReason(C, binary),
  "were false before": ({ trail, add }) => trail.setReason(C, add(c, negated(d))),
  "the highest level of its reason": ({ trail }) => trail.setLevel(C, trail.level(D)),
  "within its part of the pool": ({ watches }) => watches.lists.set([0], listOf(e) + LIMIT),
  "a watch refers to a live clause": ({ clauses, open }) => clauses.markGarbage(open),
  "by its first two literals": ({ watches, open }) => watches.watch(unit, e, open),
  "watches a clause twice": ({ watches, open }) => watches.attach(open),
  "its binary clauses first": ({ watches }) => {
    watches.lists[listOf(e) + BINARIES_END] += 2;
  },
  "a blocker is another literal": ({ setWatch }) => setWatch(e, 0, spare),
  "false only in a satisfied clause": ({ add }) => add(spare, negated(a)),
  "has two watches": ({ watches }) => watches.dropFrom(e, FIRST_CLAUSE),
};

test.each(Object.keys(DAMAGE))("the check objects unless: %s", (claim) => {
  const parts = healthy();
  checkState(parts.state);
  DAMAGE[claim](parts);
  expect(() => checkState(parts.state)).toThrow(claim);
});

describe("the observer hears of the end of", () => {
  const NEVER = 1e9;
  const BARE = { preset: "minisat", lucky: false, reduceInterval: NEVER, modeInterval: NEVER };

  /** Returns the statistics as they were at each call. */
  function passEnds(options) {
    const ends = [];
    vi.spyOn(Observer.prototype, "passEnded").mockImplementation(({ statistics }) =>
      ends.push({ ...statistics }),
    );
    onTestFinished(() => vi.restoreAllMocks());
    solve(pigeonhole(6), { options: { ...BARE, ...options } });
    return ends;
  }

  /** How many calls came with no conflict since the one before, but with a rise of the counter. */
  const countAfter = (ends, counter) =>
    ends.filter(
      (end, index) =>
        index > 0 && end[counter] > ends[index - 1][counter] && end.conflicts === ends[index - 1].conflicts,
    ).length;

  test("the first collection, and each restart", () => {
    const restarts = passEnds({}).map(({ restarts }) => restarts);
    expect(restarts[0]).toBe(0);
    expect(new Set(restarts).size).toBe(restarts.at(-1) + 1);
    expect(restarts.at(-1)).toBeGreaterThan(5);
  });

  test("a pass of the agenda", () => {
    const beforeSearch = (options) => passEnds(options).filter(({ conflicts }) => conflicts === 0).length;
    expect(beforeSearch({ lucky: true })).toBe(beforeSearch({}) + 1);
  });

  test("a round of vivification", () => {
    expect(
      countAfter(passEnds({ vivify: "lcm", vivifyInterval: 20, vivifyIncrement: 0 }), "vivifyAttempts"),
    ).toBeGreaterThan(0);
  });
});
