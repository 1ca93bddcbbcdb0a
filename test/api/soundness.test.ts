// What the kernel refuses in an incremental run, by itself and behind a lying engine.

import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Refusal, Solver } from "../../api/index.js";
import { runToEnd } from "../../base/task.js";
import { checkModel, SealedFormula } from "../../checker/kernel/index.js";
import { Engine } from "../../solver/engine.js";
import { Assumptions } from "../../solver/search/assume.js";
import { Search, SearchResult } from "../../solver/search-loop.js";
import { Loader } from "../../solver/state/loader.js";
import { Proof } from "../../solver/state/proof.js";
import { range } from "../../spec/random.js";
import { bruteForce, toFormula } from "../support/formulas.js";
import { forAll } from "../support/property.js";
import { isAccepted } from "../support/refusal.js";
import { StepChecker } from "../support/step-checker.js";

const ints = (literals) => Int32Array.from(literals);
const loaded = new WeakMap();
function load(clauses) {
  const formula = SealedFormula.of(toFormula(clauses));
  const kernel = new StepChecker(formula);
  loaded.set(kernel, formula);
  return kernel;
}
const extending = (kernel, clauses, firstId) =>
  kernel.extend(loaded.get(kernel).with(toFormula(clauses).literals), firstId);
const add = (kernel, id, lemma, hints) => kernel.add(id, ints(lemma), ints(hints));

describe("the kernel", () => {
  test("concludes exactly when the assumptions are opposite or falsify the clause", () => {
    const literals = fc.array(fc.constantFrom(1, -1, 2, -2, 3, -3, 2 ** 29, -(2 ** 29)), { maxLength: 4 });
    const verdicts = new Set();
    forAll(fc.tuple(literals, literals), 500, ([clause, assumptions]) => {
      const kernel = load([[4]]);
      runToEnd(extending(kernel, [clause], 7));
      const isDenied = (literal) => assumptions.includes(-literal);
      const verdict = isAccepted(() => kernel.refute(ints(assumptions), 7));
      expect(verdict).toBe(assumptions.some(isDenied) || clause.every(isDenied));
      verdicts.add(verdict);
    });
    expect(verdicts.size).toBe(2);
  });

  test.each([1, 0, -2, 3, Number.NaN])("concludes nothing from the id %d, which is not live", (id) => {
    const kernel = load([[1], [1]]);
    kernel.delete(1);
    expect(() => kernel.refute(ints([-1]), id)).toThrow(Refusal);
  });

  test("lets no assumption outlast its conclusion, nor a refused lemma its step", () => {
    const kernel = load([[1, 2]]);
    kernel.refute(ints([-1, -2]), 1);
    expect(() => add(kernel, 2, [], [1])).toThrow("it is not unit");
    expect(() => add(kernel, 2, [1, 2], [9])).toThrow("no live clause");
    expect(() => kernel.refute(ints([3]), 1)).toThrow(Refusal);
  });

  test("keeps variables apart when the formula grows to reach a large one", () => {
    const large = 9000;
    const kernel = load([[large]]);
    const others = Array.from({ length: large - 1 }, (_, index) => index + 1);
    runToEnd(extending(kernel, [[...others, large]], 2));
    const refuted = [...others, large].filter((variable) =>
      isAccepted(() => kernel.refute(ints([-variable]), 1)),
    );
    expect(refuted).toEqual([large]);
  });

  test("takes no new clause under the id of a live one", () => {
    const kernel = load([[1]]);
    add(kernel, 3, [1, 2], [1]);
    expect(() => runToEnd(extending(kernel, [[2], [3]], 2))).toThrow("step 3: its id belongs to a live");
  });

  test.each([3, -3])("takes no clause or assumption with %d after a RAT step on 3", (literal) => {
    const kernel = load([[1, 2]]);
    add(kernel, 2, [3], []);
    expect(() => kernel.refute(ints([-1, -2, literal]), 1)).toThrow("an assumption names 3, the pivot");
    expect(() => runToEnd(extending(kernel, [[1], [literal]], 3))).toThrow("a new clause names 3, the pivot");
  });

  test("takes no clause with the pivot of a RAT step in a pause of their loading", () => {
    const kernel = load([[1, 2]]);
    const task = extending(kernel, [...Array(20_000).fill([1]), [-3]], 10);
    expect(task.next().done).toBe(false);
    add(kernel, 2, [3], []);
    expect(() => runToEnd(task)).toThrow("a new clause names 3, the pivot");
  });

  test("refutes no satisfiable query, whatever RAT steps and later clauses it has accepted", () => {
    const literal = fc.constantFrom(1, -1, 2, -2, 3, -3, 2 ** 30, -(2 ** 30));
    const clause = fc.uniqueArray(literal, { minLength: 1, maxLength: 2, selector: Math.abs });
    const moves = fc.array(fc.tuple(fc.constantFrom("input", "blocked", "query"), clause), {
      size: "medium",
    });
    let refutedAfterRat = 0;
    forAll(moves, 1000, (played) => {
      const kernel = load([]);
      let formula = loaded.get(kernel);
      const inputs = [];
      let latestId = 0;
      for (const [move, literals] of played) {
        if (move === "blocked") isAccepted(() => add(kernel, ++latestId, literals, []));
        else if (move === "input") {
          formula = formula.with(ints([...literals, 0]));
          inputs.push(literals);
          isAccepted(() => runToEnd(kernel.extend(formula, ++latestId)));
        } else if (range(latestId).some((id) => isAccepted(() => kernel.refute(ints(literals), id + 1)))) {
          const query = [...inputs, ...literals.map((assumed) => [assumed])];
          const small = query.map((each) => each.map((one) => Math.max(-4, Math.min(one, 4))));
          expect(bruteForce(small)).toBeFalsy();
          if (kernel.ratLemmas > 0) refutedAfterRat++;
        }
      }
    });
    expect(refutedAfterRat).toBeGreaterThan(50);
  });

  test.each([[-1], [2], [2 ** 29]])("refuses a model that does not hold the assumption %d", (literal) => {
    const check = (assumptions) =>
      runToEnd(checkModel(SealedFormula.of(toFormula([[1, 2]])).assuming(ints(assumptions)), ints([1, 9])));
    expect(() => check([9, 1])).not.toThrow();
    expect(() => check([1, literal])).toThrow(`the model does not hold the assumption ${literal}`);
  });
});

describe("no answer comes of an engine that", () => {
  afterEach(() => vi.restoreAllMocks());

  function after(prototype, method, lie) {
    const honest = prototype[method];
    vi.spyOn(prototype, method).mockImplementation(function (...args) {
      return lie.call(this, honest.apply(this, args));
    });
  }

  test.each([
    [
      "leaves an assumption out of the core",
      () =>
        after(Assumptions.prototype, "fail", function () {
          this.failed.pop();
        }),
      [1, -3],
      "the assumptions do not falsify the clause",
    ],
    [
      "blames no assumption",
      () =>
        after(Assumptions.prototype, "fail", function () {
          this.failed.clear();
        }),
      [1, -3],
      "the proof ends without the empty clause",
    ],
    [
      "cites another clause",
      () => after(Engine.prototype, "finalId", () => 1),
      [1, -3],
      "the assumptions do not falsify the clause",
    ],
    [
      "calls the formula unsatisfiable when only the assumptions fail",
      () =>
        after(Search.prototype, "run", (end) =>
          end === SearchResult.Failed ? SearchResult.Unsatisfiable : end,
        ),
      [1, -3],
      "the proof ends without the empty clause",
    ],
    [
      "ignores the assumptions",
      () => vi.spyOn(Assumptions.prototype, "isDue").mockReturnValue(false),
      [1, -3],
      "the model does not hold the assumption",
    ],
    [
      "ignores a later clause",
      () => vi.spyOn(Loader.prototype, "read").mockReturnValue(undefined),
      [2, -3],
      "the model does not satisfy clause 2",
    ],
    [
      "gives a later clause the id of an earlier one",
      () => after(Proof.prototype, "reserveIds", () => 1),
      [],
      "its id belongs to a live clause",
    ],
  ])("%s", (_, plant, assumptions, reason) => {
    const solver = new Solver({ engine: "js" });
    solver.addClause([-1, 2]);
    solver.solveSync();
    solver.addClause([-2, 3]);
    plant();
    expect(() => solver.solveSync({ assumptions })).toThrow(
      expect.objectContaining({ name: "Refusal", message: expect.stringContaining(reason) }),
    );
    vi.restoreAllMocks();
    expect(solver.solveSync({ assumptions: [1, -3] })).toMatchObject({ certified: true, core: [1, -3] });
  });
});
