import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runToEnd } from "../../base/task.js";
import { checkModel, Refusal, SealedFormula } from "../../checker/kernel/index.js";
import { Assignment, CONFLICT } from "../../checker/kernel/proved/assignment.js";
import { Ledger } from "../../checker/kernel/proved/ledger.js";
import { LiveCheck } from "../../checker/live/live-check.js";
import { DELETION } from "../../proof/steps/layout.js";
import { Origin } from "../../proof/steps/origin.js";
import { bruteForce, pigeonhole, satisfies, seededRandom, toFormula } from "../support/formulas.js";
import { isAccepted } from "../support/refusal.js";
import { thresholdFormula } from "../support/small-formulas.js";
import { ENCODINGS, parseLrat, solve, TINY_INTERVALS } from "../support/solving.js";
import { StepChecker } from "../support/step-checker.js";

function checkLive(clauses, log) {
  const check = new LiveCheck();
  check.extend(SealedFormula.of(toFormula(clauses)), 1);
  check.take(log);
  runToEnd(check.finish());
}

const load = (clauses) => new StepChecker(toFormula(clauses));
const add = (kernel, id, lemma, hints) => kernel.add(id, Int32Array.from(lemma), Int32Array.from(hints));

const refutes = (clauses, steps) =>
  isAccepted(() => {
    const kernel = load(clauses);
    for (const { id, lemma, hints, deleted } of steps) {
      if (deleted) for (const gone of deleted) kernel.delete(gone);
      else add(kernel, id, lemma, hints);
    }
    kernel.refute();
  });

const proofOf = (clauses) =>
  parseLrat(solve(clauses, { options: TINY_INTERVALS, proof: ENCODINGS[2] }).proof);

const SQUARE = [
  [1, 2],
  [-1, 2],
  [1, -2],
  [-1, -2],
];

test("a clause that has just served as a hint is gone once it is deleted", () => {
  const kernel = load([[1]]);
  add(kernel, 2, [1], [1]);
  kernel.delete(1);
  expect(() => add(kernel, 3, [1], [1])).toThrow("no live clause has that id");
});

describe("a refusal names the step, the hint and the reason", () => {
  test.each([
    [5, [2], [1, 9], "step 5, hint 9: no live clause has that id"],
    [5, [], [1], "step 5, hint 1: it is not unit: 2 of its literals are not false"],
    [5, [], [], "step 5: the hints end without a conflict"],
    [
      5,
      [2],
      [1],
      "step 5, hint 1: the hints end without a conflict, and RAT on 2 misses 2 of the clauses with -2",
    ],
    [5, [2], [-1], "step 5, hint -1: it is no RAT candidate: it does not hold -2"],
    [5, [2], [-3], "step 5, hint -3: the hints for this RAT candidate end without a conflict"],
    [5, [2], [-3, 1, -3, 1], "misses 1 of the clauses with -2"],
    [4, [2], [1, 2], "step 4: its id belongs to a live clause"],
  ])("%j %j %j", (id, lemma, hints, message) => {
    expect(() => add(load(SQUARE), id, lemma, hints)).toThrow(message);
  });

  test("and, live, the technique", () => {
    const log = Int32Array.of(Origin.shrunk, 5, 1, 2, 2, 1, 9);
    expect(() => checkLive(SQUARE, log)).toThrow("hint 9: no live clause has that id (technique: shrunk)");
    expect(() => checkLive(SQUARE, Int32Array.of(DELETION, 1, DELETION, 1))).toThrow("not live");
  });
});

describe("valid steps are accepted", () => {
  test("a hint is unit even if it repeats its last literal", () => {
    const steps = [
      { id: 4, lemma: [2, 2], hints: [1, 2] },
      { id: 5, lemma: [], hints: [4, 3] },
    ];
    expect(refutes([[1, 1], [-1, 2, 2, -1], [-2]], steps)).toBe(true);
  });

  test("a deleted clause is no RAT candidate", () => {
    const kernel = load([[-1, 2]]);
    expect(isAccepted(() => add(kernel, 2, [1], []))).toBe(false);
    kernel.delete(1);
    expect(isAccepted(() => add(kernel, 2, [1], []))).toBe(true);
  });

  test("a lemma's first literals stay false while its later ones make the arrays grow", () => {
    const newVariables = Array.from({ length: 20_000 }, (_, index) => 3 + index);
    expect(isAccepted(() => add(load(SQUARE), 5, [2, ...newVariables], [1, 2]))).toBe(true);
  });
});

test("every clause of a formula that is loaded in batches has its id, and is a RAT candidate", () => {
  const clauses = Array.from({ length: 40_000 }, (_, index) => [index + 1]);
  const kernel = load(clauses);
  const lemmaId = clauses.length + 1;
  const isLoaded = ([variable], index) =>
    !isAccepted(() => add(kernel, lemmaId, [-variable], [])) &&
    isAccepted(() => add(kernel, lemmaId, [variable], [index + 1])) &&
    kernel.delete(lemmaId);
  expect(clauses.findIndex((clause, index) => !isLoaded(clause, index))).toBe(-1);
});

describe("damaged proofs", () => {
  const clauses = pigeonhole(4);
  const steps = proofOf(clauses);
  const withStep = (index, change) => steps.with(index, { ...steps[index], ...change });
  const additions = [...steps.keys()].filter((index) => steps[index].lemma);

  test("the undamaged one is accepted", () => expect(refutes(clauses, steps)).toBe(true));

  test("every hint is needed", () => {
    for (const index of additions) {
      const { hints } = steps[index];
      for (const dropped of hints.keys()) {
        expect(refutes(clauses, withStep(index, { hints: hints.toSpliced(dropped, 1) }))).toBe(false);
      }
    }
  });

  test("no literal can be flipped", () => {
    for (const index of additions) {
      const { lemma } = steps[index];
      for (const [at, literal] of lemma.entries()) {
        expect(refutes(clauses, withStep(index, { lemma: lemma.with(at, -literal) }))).toBe(false);
      }
    }
  });

  test("no hint can be deleted first", () => {
    for (const index of additions) {
      expect(refutes(clauses, steps.toSpliced(index, 0, { deleted: [steps[index].hints[0]] }))).toBe(false);
    }
  });

  test("the empty clause cannot be left out", () => expect(refutes(clauses, steps.slice(0, -1))).toBe(false));
});

describe("a satisfiable formula is never refuted", () => {
  test("by the proof of a formula that differs in one literal", () => {
    let attempts = 0;
    for (let seed = 0; seed < 300; seed++) {
      const clauses = thresholdFormula(seed);
      if (bruteForce(clauses)) continue;
      const steps = proofOf(clauses);
      for (const [index, clause] of clauses.slice(0, 20).entries()) {
        const changed = clauses.with(index, clause.with(0, -clause[0]));
        if (!bruteForce(changed)) continue;
        attempts++;
        expect(refutes(changed, steps), `seed ${seed}`).toBe(false);
      }
    }
    expect(attempts).toBeGreaterThan(100);
  });

  test("by random steps: whatever is accepted keeps the live clauses satisfiable", () => {
    const accepted = { implied: 0, onlyRat: 0, ratWithCandidates: 0 };
    for (let seed = 0; seed < 1000; seed++) {
      const random = seededRandom(seed);
      const pick = (items) => items[Math.floor(random() * items.length)];
      const some = (most, make) => Array.from({ length: Math.floor(random() * (most + 1)) }, make);
      const literal = () => pick([1, 2, 3, 1_000_000]) * pick([1, -1]);
      const clauses = some(6, () => [literal(), ...some(2, literal)]);
      if (!bruteForce(clauses)) continue;
      const kernel = load(clauses);
      const live = new Map(clauses.map((clause, index) => [index + 1, clause]));
      const anyId = () => pick([1, 2, 3, 4, 5, 6, 7, 2 ** 18 + 1, 2 ** 31 - 1]);
      for (let attempt = 0; attempt < 100; attempt++) {
        const [id, lemma] = [anyId(), some(3, literal)];
        if (random() < 0.1) expect(kernel.delete(id)).toBe(live.delete(id));
        const candidates = [...live.keys()].filter(
          (other) => live.get(other).includes(-lemma[0]) && random() < 0.9,
        );
        const hints = [...some(1, anyId), ...candidates.flatMap((other) => [-other, ...some(1, anyId)])];
        if (!isAccepted(() => add(kernel, id, lemma, hints))) continue;
        const isImplied = !bruteForce([...live.values(), ...lemma.map((member) => [-member])]);
        accepted[isImplied ? "implied" : candidates.length > 0 ? "ratWithCandidates" : "onlyRat"]++;
        live.set(id, lemma);
        expect(bruteForce([...live.values()]), `seed ${seed}`).toBe(true);
      }
      expect(() => kernel.refute()).toThrow(Refusal);
    }
    expect(Math.min(...Object.values(accepted))).toBeGreaterThan(100);
  });
});

describe("what a step assumes", () => {
  test("is gone by the next step, also when the kernel's clock starts over", () => {
    const assignment = new Assignment();
    const store = Int32Array.of(-3, 2, 4);
    const hints = Int32Array.of(0);
    assignment.reserve(6);
    for (let turn = 0; turn < 20; turn++) {
      // The clock moves on by the number of candidates that a step could have.
      assignment.beginStep(2, 2 ** 28);
      assignment.falsifyClause(store, 1, 3);
      expect(assignment.propagate(store, hints, 0, 1)).toBe(CONFLICT);
      assignment.beginStep(0, turn % 2 === 0 ? 1 : 2 ** 29);
      expect([assignment.propagate(store, hints, 0, 1), assignment.openLiterals]).toEqual([0, 2]);
    }
  });

  test("for one RAT candidate is gone by the next", () => {
    const kernel = load([
      [-9, 1],
      [-9, 2],
      [1, 3],
      [1, -3],
    ]);
    expect(() => add(kernel, 5, [9], [-1, 3, 4, -2, 3, 4])).toThrow("not unit");
  });

  test("for all RAT candidates stays, even if the hints of one imply it again", () => {
    const kernel = load([
      [-9, 1],
      [-9, 2],
      [1, -4],
      [1, 4],
      [2, 4],
    ]);
    add(kernel, 6, [9, 4], [-1, 3, 4, -2, 5]);
    expect(kernel.ratLemmas).toBe(1);
  });

  test("never includes 0, which would be the negation of a clause's padding", () => {
    expect(() => add(load(SQUARE), 5, [0], [])).toThrow("it holds 0 as a literal");
  });
});

test("a model is accepted exactly if it is consistent and meets every clause", () => {
  const literal = fc.constantFrom(1, -1, 2, -2, 3, -3, 900_000_000, -900_000_000);
  const verdicts = new Set();
  const property = fc.property(
    fc.array(fc.array(literal, { maxLength: 4 }), { maxLength: 4 }),
    fc.array(literal, { maxLength: 5 }),
    (clauses, model) => {
      const verdict = isAccepted(() => runToEnd(checkModel(toFormula(clauses), Int32Array.from(model))));
      verdicts.add(verdict);
      return verdict === satisfies(clauses, model);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(verdicts.size).toBe(2);
});

describe("the kernel gives no evidence", () => {
  test("once its last empty clause is deleted", () => {
    const kernel = load([[], [1], [-1]]);
    add(kernel, 4, [], [2, 3]);
    kernel.delete(1);
    expect(isAccepted(() => kernel.refute())).toBe(true);
    kernel.delete(4);
    expect(() => kernel.refute()).toThrow("without the empty clause");
  });

  test("for a formula whose last clause is not closed", () => {
    const formula = { ...toFormula([[1], [-1]]), literals: Int32Array.of(1, 0, -1) };
    expect(() => runToEnd(checkModel(formula, Int32Array.of(1)))).toThrow("lacks its 0");
    expect(() => new StepChecker(formula)).toThrow("lacks its 0");
  });

  test.each([Number.NaN, 0.5, -7, undefined])(
    "because the highest variable is given as %d",
    (maxVariable) => {
      const kernel = new StepChecker({
        ...toFormula([
          [1, 2],
          [-1, 2],
        ]),
        maxVariable,
      });
      expect(() => add(kernel, 3, [], [1, 2])).toThrow("not unit");
      expect(() => kernel.refute()).toThrow(Refusal);
    },
  );
});

test.each([0, 1, 2])("a team's ledger is incomplete while batch %i of three is unchecked", (missing) => {
  const ledger = new Ledger();
  for (const batch of [0, 1, 2]) {
    ledger.give();
    ledger.accept(batch === missing ? 3 : batch);
  }
  expect(ledger.isComplete()).toBe(false);
  ledger.accept(missing);
  expect(ledger.isComplete()).toBe(true);
});
