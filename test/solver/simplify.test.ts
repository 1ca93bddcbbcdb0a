// What each technique of simplification does on its own. The kernel checks every step of every run here.

import { describe, expect, onTestFinished, test, vi } from "vitest";
import { PRESET_NAMES } from "../../solver/presets.js";
import { Budget } from "../../solver/simplification/budget.js";
import { Gates } from "../../solver/simplification/gates/gates.js";
import { Partition, Scope } from "../../solver/simplification/sweep/partition.js";
import { Clauses } from "../../solver/state/clauses.js";
import { Watches } from "../../solver/state/watches.js";
import { newStatistics } from "../../solver/statistics.js";
import { Circuit } from "../../spec/circuit.js";
import { range, renaming } from "../../spec/random.js";
import {
  bruteForce,
  GATE_KINDS,
  multiplierMiter,
  pigeonhole,
  randomCircuit,
  randomFormula,
  satisfies,
  twinMiter,
} from "../support/formulas.js";
import { thresholdFormula } from "../support/small-formulas.js";
import { ENCODINGS, enableStateChecks, parseLrat, solve, TINY_DEFAULTS } from "../support/solving.js";
import {
  FAILING,
  GADGETS,
  HIDDEN_UNIT,
  only,
  RING,
  SELF_SUBSUMED,
  SUBSUMED,
  sideBySide,
  TECHNIQUES,
} from "../support/techniques.js";

enableStateChecks();

const ascending = (numbers) => numbers.toSorted((a, b) => a - b);

function run(clauses, options, conflictLimit) {
  const answer = solve(clauses, { options: only(options), proof: ENCODINGS[2], conflictLimit });
  if (answer.status === "sat") expect(satisfies(clauses, answer.model)).toBe(true);
  const steps = parseLrat(answer.proof);
  return {
    ...answer,
    lemmas: steps.flatMap(({ lemma }) => (lemma ? [ascending(lemma)] : [])),
    deleted: ascending(steps.flatMap(({ deleted }) => deleted ?? [])),
  };
}

describe("subsumption", () => {
  test("deletes the supersets of a clause, and derives nothing", () => {
    const { lemmas, deleted, statistics } = run(SUBSUMED, { subsume: true });
    expect([lemmas, deleted, statistics.subsumedClauses]).toEqual([[], [2, 3], 2]);
  });

  test("keeps one of two equal clauses", () => {
    expect(
      run(
        [
          [1, 2, 3],
          [3, 1, 2],
        ],
        { subsume: true },
      ).deleted,
    ).toHaveLength(1);
  });

  test("strengthens a clause by one that differs from a subset in one sign", () => {
    const { lemmas, deleted } = run(SELF_SUBSUMED, { subsume: true });
    expect([lemmas, deleted]).toEqual([[[2, 3, 4]], [2]]);
  });

  test("leaves a clause that differs in two signs", () => {
    expect(
      run(
        [
          [1, 2, 3],
          [-1, -2, 3, 4],
        ],
        { subsume: true },
      ),
    ).toMatchObject({ lemmas: [], deleted: [] });
  });

  test("goes on with what it has strengthened, down to the empty clause", () => {
    const everyRow = range(32).map((row) => range(5).map((bit) => ((row >> bit) & 1 ? bit + 1 : -bit - 1)));
    expect(run(everyRow, { subsume: true })).toMatchObject({ status: "unsat", statistics: { decisions: 0 } });
  });
});

describe("elimination", () => {
  test("refutes a ring of equivalences with one twist by resolution alone", () => {
    const ring = range(40).flatMap((index) => {
      const [here, next] = [index + 1, index === 39 ? -1 : index + 2];
      return [
        [-here, next],
        [here, -next],
      ];
    });
    expect(run(ring, { eliminate: true })).toMatchObject({ status: "unsat", statistics: { decisions: 0 } });
  });

  test("leaves a variable whose resolvents would outnumber its clauses", () => {
    const { statistics } = run(randomFormula(1, 30, 600, 4), { eliminate: true }, 0);
    expect(statistics.eliminatedVariables).toBe(0);
  });

  test.each([true, false])(
    "gives removed variables values that satisfy their clauses; gates: %s",
    (eliminateGates) => {
      const totals = { eliminatedVariables: 0, eliminatedGates: 0 };
      for (let seed = 0; seed < 100; seed++) {
        const clauses = [...randomCircuit(seed, 8, 30), ...randomFormula(seed, 38, 12)];
        const { status, statistics } = run(clauses, { eliminate: true, eliminateGates });
        expect(status).toBe(run(clauses).status);
        for (const name in totals) totals[name] += status === "sat" ? statistics[name] : 0;
      }
      expect(totals.eliminatedVariables).toBeGreaterThan(1000);
      expect(totals.eliminatedGates > 0).toBe(eliminateGates);
    },
  );

  test.each(["and", "xor", "ite"])("removes more variables when it knows %s gates", (kind) => {
    const clauses = [...randomCircuit(1, 60, 200, [kind]), ...randomFormula(1, 260, 200)];
    const [knowing, blind] = [true, false].map(
      (eliminateGates) => run(clauses, { eliminate: true, eliminateGates }, 0).statistics,
    );
    expect(knowing.eliminatedGates).toBeGreaterThan(10);
    expect(knowing.eliminatedVariables).toBeGreaterThan(blind.eliminatedVariables);
  });
});

describe("substitution", () => {
  test("leaves one variable of a ring of implications, and gives the others its value", () => {
    const { lemmas, deleted, statistics } = run(RING, { substitute: true });
    expect(statistics.substitutedVariables).toBe(2);
    expect(lemmas).toEqual(
      expect.arrayContaining([
        [1, 4, 5],
        [-4, -1, 5],
      ]),
    );
    expect(deleted).toEqual(expect.arrayContaining([1, 2, 3, 4, 5]));
  });

  test("leaves implications that go one way only", () => {
    expect(run(RING.slice(1), { substitute: true })).toMatchObject({ lemmas: [], deleted: [] });
  });

  test("does not take a literal for its own negation", () => {
    const twisted = [
      [-1, 2],
      [-2, -1],
      [1, 3],
      [-3, 1],
    ];
    expect(run(twisted, { substitute: true })).toMatchObject({ status: "unsat", certified: true });
  });

  test("follows a ring that is deeper than any call stack", () => {
    const ring = range(50_000).map((index) => [-index - 1, ((index + 1) % 50_000) + 1]);
    const { statistics } = solve(ring, { engine: "wasm", options: only({ substitute: true }) });
    expect(statistics.substitutedVariables).toBe(49_999);
  });
});

describe("probing", () => {
  test("derives the negation of a literal that propagates to a conflict", () => {
    const { lemmas, statistics } = run(FAILING, { probe: true }, 0);
    expect([lemmas[0], statistics.failedLiterals]).toEqual([[-1], 1]);
  });

  test("blames the first UIP, which settles the probe too", () => {
    const shifted = sideBySide([[1]], FAILING).slice(1);
    expect(run([[-1, 2], ...shifted], { probe: true }, 0).lemmas.slice(0, 2)).toEqual([[-2], [-1]]);
  });

  test("derives nothing where no literal fails", () => {
    expect(run(FAILING.slice(1), { probe: true }, 0).statistics.proofSteps.failed).toBe(0);
  });
});

describe("congruence closure", () => {
  const mixes = [["xor"], ["ite"], ["and", "xor"], ["wideAnd", "xor"], GATE_KINDS];

  test.each([["and"], ...mixes].map((kinds) => [kinds]))(
    "settles a miter of %j gates without a conflict",
    (kinds) => {
      for (let seed = 0; seed < 5; seed++) {
        // Renamed, so that gates are not met from the inputs up.
        const rename = renaming(seed, 40 + 2 * 400 + 8);
        const clauses = twinMiter(seed, 40, 400, kinds).map((clause) => clause.map(rename));
        const { status, statistics } = run(clauses, { congruence: true }, 0);
        expect([status, statistics.decisions], `seed ${seed}`).toEqual(["unsat", 0]);
      }
    },
  );

  test.each(mixes.map((kinds) => [kinds]))("is what settles that of %j gates", (kinds) => {
    expect(run(twinMiter(0, 40, 400, kinds), {}, 50).status).toBe("unknown");
  });

  test("finds an AND gate once, and not again as a truth table", () => {
    const circuit = new Circuit();
    const last = circuit.word(20).reduce((all, wire) => circuit.and(all, wire));
    expect(run([...circuit.clauses, [-last, 1, 2]], { congruence: true }).statistics.gates).toBe(19);
  });

  test("makes do with the gates that fit its list, and so does circuit sweeping", () => {
    const isFull = vi.spyOn(Gates.prototype, "isFull").mockImplementation(function () {
      return this.end >= 9 * 30;
    });
    onTestFinished(() => isFull.mockRestore());
    const options = only({ congruence: true, fraig: true, substitute: true });
    const answer = solve(twinMiter(0, 10, 60, ["and"]), { options, engine: "js" });
    expect(answer).toMatchObject({ status: "unsat", certified: true });
    expect(answer.statistics.gates).toSatisfy((count) => count > 20 && count < 35);
  });

  test("merges no gates that differ in the sign of one literal", () => {
    const statuses = range(300).map((seed) => {
      const clauses = twinMiter(seed, 4, 4, GATE_KINDS, 2);
      const changed = clauses[seed % clauses.length];
      changed[0] = -changed[0];
      const { status } = run(clauses, { congruence: true, substitute: true });
      expect(status === "sat", `seed ${seed}`).toBe(bruteForce(clauses));
      return status;
    });
    expect(new Set(statuses)).toEqual(new Set(["sat", "unsat"]));
  });
});

describe("sweeping", () => {
  test.each([
    [
      Scope.Neighbourhood,
      [
        [4, 6],
        [0, 3],
      ],
    ],
    [Scope.Centre, [[0, 3]]],
  ])("in scope %i, the literals that agree in all models remain candidates", (scope, expected) => {
    const models = ["10110", "10001", "01111"];
    let model = models[0];
    const partition = new Partition({
      variables: 5,
      isTrue: (literal) => model[literal >> 1] !== `${literal & 1}`,
    });
    partition.begin(scope);
    for (model of models) partition.refine();
    const pairs = [];
    for (; partition.hasPair(); partition.dropSecond()) pairs.push([partition.first(), partition.second()]);
    expect(pairs.toSorted()).toEqual(expected.toSorted());
    expect(partition.constants.size).toBe(0);
  });

  test("fixes a variable that no propagation shows to be fixed", () => {
    const clauses = HIDDEN_UNIT;
    expect(run(clauses, { probe: true }, 0).statistics.failedLiterals).toBe(0);
    const { lemmas, statistics } = run(clauses, { sweep: true }, 0);
    expect([statistics.sweptUnits, statistics.conflicts]).toEqual([1, 0]);
    expect(lemmas).toContainEqual([1]);
  });

  test("merges outputs that are one function of unlike gates, which congruence closure does not", () => {
    const circuit = new Circuit();
    const [a, b, c] = circuit.word(3);
    const outputs = [circuit.and(a, circuit.or(b, c)), circuit.or(circuit.and(a, b), circuit.and(a, c))];
    expect(run(circuit.clauses, { congruence: true }).statistics.congruentVariables).toBe(0);
    const { lemmas, statistics } = run(circuit.clauses, { sweep: true });
    expect(statistics.sweptVariables).toBe(1);
    for (const sign of [1, -1])
      expect(lemmas).toContainEqual(ascending([sign * outputs[0], -sign * outputs[1]]));
  });
});

describe("full vivification", () => {
  /** The first literal of the first clause implies its second, by way of variable 5. */
  const NEEDLESS = [
    [1, 2, 3, 4],
    [-1, 5],
    [-5, 2],
  ];

  test.each([
    ["full", true],
    ["lcm", false],
  ])("under %s, a clause of the formula is shortened: %s", (vivify, isShortened) => {
    const clauses = sideBySide(NEEDLESS, pigeonhole(6));
    const { lemmas, statistics } = run(clauses, {
      simplifyInterval: 20,
      vivify,
      ...(vivify === "lcm" && { vivifyInterval: 20 }),
    });
    expect(statistics.vivifiedClauses).toBeGreaterThan(0);
    expect(lemmas.map(String).includes("2,3,4")).toBe(isShortened);
  });

  test("deletes a clause that the rest of the formula implies, and none of the rest", () => {
    const implied = [1, 2, 3];
    const rest = [
      [1, 2, 4],
      [3, -4, 5],
      [1, -4, -5],
    ];
    const clauses = sideBySide([implied, ...rest], pigeonhole(6));
    const { deleted } = run(clauses, { vivify: "full", simplifyInterval: 20 }, 100);
    expect(deleted.filter((id) => id <= 4)).toEqual([1]);
  });

  test("shortens learned clauses too", () => {
    const clauses = multiplierMiter(5);
    const { status, statistics } = run(clauses, { vivify: "full", simplifyInterval: 100 });
    expect(status).toBe("unsat");
    expect(statistics.vivifiedClauses).toBeGreaterThan(clauses.length / 4);
    expect(statistics.proofSteps.vivified).toBe(statistics.vivifiedClauses);
  });
});

test.each(TECHNIQUES)("%j agrees with brute force", (technique, counter) => {
  let fired = 0;
  for (let seed = 0; seed < 150; seed++) {
    const clauses =
      seed % 2 ? thresholdFormula(seed) : [...randomCircuit(seed, 4, 10), ...randomFormula(seed, 14, 14)];
    const options = only({ ...TINY_DEFAULTS, ...technique, seed });
    const { status, certified, statistics } = solve(clauses, { options });
    expect([status, certified], `seed ${seed}`).toEqual([bruteForce(clauses) ? "sat" : "unsat", true]);
    if (statistics[counter] > 0) fired++;
  }
  expect(fired).toBeGreaterThan(5);
});

test.each([{ simplify: false }, ...PRESET_NAMES.map((preset) => ({ preset }))])(
  "%j runs no simplification",
  (options) => {
    const clauses = sideBySide(GADGETS, pigeonhole(5));
    const counters = TECHNIQUES.map(([, counter]) => counter).filter((name) => name !== "vivifiedClauses");
    const { statistics } = solve(clauses, { options: { ...options, simplifyInterval: 1 } });
    expect(counters.filter((name) => statistics[name] > 0)).toEqual([]);
    for (const [technique, counter] of TECHNIQUES)
      expect(
        run(clauses, { ...technique, simplifyInterval: 1 }, 30).statistics[counter],
        counter,
      ).toBeGreaterThan(0);
  },
);

test.each([{ subsume: true }, { eliminate: true }])(
  "%j does not read a long clause once for each of its variables",
  (technique) => {
    const { literal } = Clauses.prototype;
    let reads = 0;
    // A spy would keep every call.
    Clauses.prototype.literal = function (ref, index) {
      reads++;
      return literal.call(this, ref, index);
    };
    onTestFinished(() => {
      Clauses.prototype.literal = literal;
    });
    const [small, large] = [2000, 8000].map((length) => {
      const long = range(length).map((index) => index + 1);
      const ring = long.flatMap((variable) => [
        [-variable, (variable % length) + 1],
        [variable, -((variable % length) + 1), 1 + ((variable + 6) % length)],
      ]);
      reads = 0;
      // On a formula of this size they run only after some conflicts, which the pigeons give.
      const clauses = sideBySide(SUBSUMED, [long, ...ring], pigeonhole(4));
      const { statistics } = solve(clauses, {
        options: only({ ...technique, simplifyInterval: 1 }),
        check: false,
      });
      expect(statistics.subsumedClauses + statistics.eliminatedVariables).toBeGreaterThan(0);
      return reads;
    });
    expect(large).toBeLessThan(5 * small);
  },
);

test("a technique's share halves while it finds nothing, down to an eighth, and recovers with success", () => {
  const statistics = newStatistics();
  const budget = new Budget(statistics, 0.5);
  statistics.ticks = 1600;
  const earned = [0, 0, 0, 0, 3, 3, 4, 5, 6, 7].map((found) => {
    budget.close(found);
    return budget.earned();
  });
  expect(earned).toEqual([400, 200, 100, 100, 200, 100, 200, 400, 800, 800]);
});

test("elimination leaves a sequential counter alone for long enough to refute its pigeonhole problem", () => {
  const holes = 11;
  const sits = (pigeon, hole) => pigeon * holes + hole + 1;
  const isTaken = (pigeon, hole) => sits(holes + 1 + pigeon, hole);
  const clauses = range(holes + 1).flatMap((pigeon) => [
    range(holes).map((hole) => sits(pigeon, hole)),
    ...range(holes).flatMap((hole) => [
      ...(pigeon < holes ? [[-sits(pigeon, hole), isTaken(pigeon, hole)]] : []),
      ...(pigeon > 0 ? [[-sits(pigeon, hole), -isTaken(pigeon - 1, hole)]] : []),
      ...(pigeon > 0 && pigeon < holes ? [[-isTaken(pigeon - 1, hole), isTaken(pigeon, hole)]] : []),
    ]),
  ]);
  const answer = solve(clauses, { engine: "wasm", options: { rat: true }, conflictLimit: 60_000 });
  expect(answer).toMatchObject({ status: "unsat", certified: true });
});

test("elimination ends early once the occurrence lists have taken too much more memory", () => {
  const clauses = twinMiter(0, 10, 60).slice(0, -1);
  const eliminated = () => {
    const { model, statistics } = solve(clauses, { options: only({ eliminate: true }), engine: "js" });
    expect(satisfies(clauses, model)).toBe(true);
    return statistics.eliminatedVariables;
  };
  const unbounded = eliminated();
  const extent = vi.spyOn(Watches.prototype, "extent").mockImplementation(function () {
    return this.poolEnd * 2 ** 18;
  });
  onTestFinished(() => extent.mockRestore());
  expect(eliminated()).toSatisfy((count) => count > 0 && count < unbounded);
});
