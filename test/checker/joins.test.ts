// The search is made to lie to each join. That may cost the answer, but never certify a wrong one.

import { afterEach, describe, expect, test, vi } from "vitest";
import { Solver, solveSync } from "../../api/index.js";
import { CheckedRun } from "../../app/checked-run.js";
import { runToEnd } from "../../base/task.js";
import { checkModel, MinimalCore, ModelList, Optimum, SealedFormula } from "../../checker/kernel/index.js";
import { TrimmedProof } from "../../checker/trim/trim.js";
import { CoreSearch } from "../../optimize/minimize.js";
import { Rotation } from "../../optimize/rotation.js";
import { Series } from "../../optimize/series.js";
import { Run } from "../../solver/run/run.js";
import { toFormula } from "../support/formulas.js";
import { StepChecker } from "../support/step-checker.js";

afterEach(() => vi.restoreAllMocks());

const ints = (...numbers) => Int32Array.from(numbers);
const sealed = (clauses) => SealedFormula.of(toFormula(clauses));

/** The lie gets the honest method before the arguments. */
function plant(owner, method, lie) {
  const honest = owner[method];
  vi.spyOn(owner, method).mockImplementation(function (...args) {
    return lie.call(this, honest.bind(this), ...args);
  });
}

function solverOf(clauses, options) {
  const solver = new Solver(options);
  solver.addClauses(clauses);
  return solver;
}

describe("a list of models", () => {
  async function endOfList() {
    const models = solverOf([[1, 2]]).models();
    for (;;) {
      const { done, value } = await models.next();
      if (done) return value;
    }
  }

  test("does not end on a refutation with an extra blocking clause", async () => {
    plant(Run.prototype, "solveBlocked", function (_, formula, call) {
      return this.solve(formula.with(ints(1, 0, -1, 0)), call);
    });
    // The single answer goes unchecked too, so that only the join is left to notice.
    plant(CheckedRun.prototype, "certify", function* (honest, formula, claim) {
      if (claim.status === "sat") return yield* honest(formula, claim);
      this.evidence = yield* this.check.refute(claim.core, claim.id);
    });
    await expect(endOfList()).rejects.toThrow("not about this formula");
  });

  test("is not certified if one step rests on the engine's word", async () => {
    plant(CheckedRun.prototype, "certify", function* (honest, formula, claim) {
      yield* honest(formula, claim);
      if (claim.status === "sat" && this.value(-1)) this.evidence = ints(-1, 2);
    });
    expect(await endOfList()).toMatchObject({ count: 3, certified: false });
  });

  test("takes no model of another formula, and no forged one", () => {
    const list = new ModelList(sealed([[1]]), ints(1));
    const other = runToEnd(checkModel(sealed([[-1]]), ints(-1)));
    for (const evidence of [other, {}])
      expect(() => list.add(evidence)).toThrow("not a model of this formula");
  });
});

describe("an optimum", () => {
  const objective = [
    [5, 1],
    [4, 2],
  ];
  const minimize = () => solverOf([[1, 2]]).minimize(objective);

  /** The search finds the model that costs 5, and then goes on as the lie says. */
  function afterDearModel(lie) {
    plant(CoreSearch.prototype, "run", function* () {
      yield* this.solve(this.assuming([1, -2]));
      const { optimum, series } = this;
      yield* lie(optimum, function* (question) {
        yield* series.solve(question);
        return series.evidence;
      });
      return "done";
    });
  }

  test("has the weights that were given, whatever the search writes", async () => {
    plant(CoreSearch.prototype, "run", function (honest) {
      for (const term of this.objectives[0]) term[0] = 1;
      for (const entry of this.optimum.weights()) entry[1] = 1;
      return honest();
    });
    expect(await minimize()).toMatchObject({ status: "optimal", cost: 4, model: [-1, 2] });
  });

  test("must meet its lower bound", async () => {
    afterDearModel(function* (optimum, evidenceOf) {
      optimum.relax([1, 2], yield* evidenceOf(optimum.formula.assuming(ints(-1, -2))));
    });
    await expect(minimize()).rejects.toThrow("does not meet the lower bound");
  });

  test.each([
    ["an extra assumption", (formula) => formula.assuming(ints(-1, -2)), "is not assumed"],
    ["an extra clause", (formula) => formula.with(ints(1, 0)).assuming(ints(-1)), "not about this"],
  ])("does not rest on a wrong core that %s makes true", async (_, question, refusal) => {
    afterDearModel(function* (optimum, evidenceOf) {
      optimum.relax([1], yield* evidenceOf(question(optimum.formula)));
    });
    await expect(minimize()).rejects.toThrow(refusal);
  });

  test("has no bound that rests on the engine's word", async () => {
    afterDearModel(function* (optimum) {
      yield;
      optimum.relax([1], ints(-1));
    });
    await expect(minimize()).rejects.toThrow("without evidence");
  });

  test("lets no encoder of the search add a clause", async () => {
    const encoder = vi.fn();
    afterDearModel(function* (optimum) {
      yield* optimum.boundLinearly(encoder).addConstraint([[1, 1]], 1);
    });
    await expect(minimize()).rejects.toThrow("does not meet the lower bound");
    expect(encoder).not.toHaveBeenCalled();
  });

  test("takes no core with a literal that has no weight", async () => {
    afterDearModel(function* (optimum, evidenceOf) {
      optimum.relax([1, 2, -2], yield* evidenceOf(optimum.formula.assuming(ints(-1, -2))));
    });
    await expect(minimize()).rejects.toThrow("not a set of weighted literals");
  });

  test("is not certified in an unchecked run", async () => {
    const result = await solverOf([[1, 2]], { check: false }).minimize(objective);
    expect(result).toMatchObject({ status: "optimal", certified: false, cost: 4 });
  });
});

describe("a minimal core", () => {
  const clauses = [[-1, -2, -3]];
  const options = { assumptions: [1, 2, 3], minimal: true };
  const withoutRotation = () => plant(Rotation.prototype, "from", function* () {});

  test("is not called so if the search skips a member", () => {
    withoutRotation();
    plant(Series.prototype, "solve", function* (honest, formula, ...rest) {
      if (formula.assumptions().includes(2)) return yield* honest(formula, ...rest);
      return { status: "unknown", reason: "conflict limit" };
    });
    expect(solveSync(clauses, options)).toMatchObject({ core: [1, 2, 3], minimal: false });
  });

  test("keeps no member on a model that was found for another", () => {
    withoutRotation();
    plant(Series.prototype, "solve", function* (honest, ...args) {
      return this.lastAnswer?.status === "sat" ? this.lastAnswer : yield* honest(...args);
    });
    expect(() => solveSync(clauses, options)).toThrow("does not hold the assumption");
  });

  test("drops no member on a refutation that uses it", () => {
    plant(Series.prototype, "solve", (honest, formula) => honest(formula.assuming(ints(1, 2, 3))));
    expect(() => solveSync(clauses, options)).toThrow("is not assumed");
  });

  test("lets no clause be tried again once it is kept, which would refute its own selector", () => {
    plant(Rotation.prototype, "from", function (_, _model, member) {
      this.core.without(member);
      return [];
    });
    expect(() => solveSync([[1], [-1]], { minimal: true, clauseCore: true })).toThrow("is not open");
  });

  test("has clauses that the kernel has refuted by themselves", () => {
    const formula = sealed([[1], []]);
    const evidence = new StepChecker(formula).refute();
    const ofFirstClause = MinimalCore.ofAssumptions(formula, evidence, []).withClauses([0], function* () {
      yield;
      return evidence;
    });
    expect(() => runToEnd(ofFirstClause)).toThrow("not about this formula");
    plant(TrimmedProof.prototype, "core", (honest) => honest().subarray(1));
    expect(() => solveSync([[1], [-1, 2], [-2]], { minimal: true, clauseCore: true })).toThrow("refused");
  });

  test("is not certified in an unchecked run", () => {
    const result = solveSync(clauses, { ...options, check: false });
    expect(result).toMatchObject({ certified: false, minimal: true, core: [1, 2, 3] });
  });
});

test("an optimum takes no weights whose sums could be rounded", () => {
  const optimumOf = (weight) => () =>
    runToEnd(
      Optimum.of(sealed([[1]]), [
        [
          [weight, 1],
          [1, 2],
        ],
      ]),
    );
  expect(optimumOf(2 ** 53)).toThrow("add up to more");
  expect(optimumOf(0.1)).toThrow("a whole number");
});

test("a minimal core rests on no background that was not assumed", () => {
  const formula = sealed([[1], []]);
  const evidence = new StepChecker(formula).refute();
  expect(() => MinimalCore.ofAssumptions(formula, evidence, [-1])).toThrow("-1, which is not assumed");
});
