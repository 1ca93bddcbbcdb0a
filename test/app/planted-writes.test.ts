// Each untrusted part that sees the formula is made to write to it. That may cost the answer, but never falsify it.

import { afterEach, describe, expect, test, vi } from "vitest";
import { checkProof, Refusal, Solver, solve, solveSync } from "../../api/index.js";
import { checkProofFile, solveFile } from "../../api/node/index.js";
import { runToEnd } from "../../base/task.js";
import { Renaming } from "../../checker/file/renaming.js";
import {
  certifiedModel,
  certifiedRefutation,
  checkModel,
  clausesAt,
  Kernel,
  SealedFormula,
  verifiedProof,
} from "../../checker/kernel/index.js";
import { InputClauses } from "../../checker/trim/input-clauses.js";
import { Coordinator } from "../../parallel/cubes/coordinator.js";
import { Numbering } from "../../solver/host/numbering.js";
import { scratch } from "../support/command.js";
import { toFormula } from "../support/formulas.js";
import { runCrosscheck } from "../support/in-process.js";
import { solveLocally } from "../support/local-pool.js";
import { StepChecker } from "../support/step-checker.js";

afterEach(() => vi.restoreAllMocks());

/** Making its last literal negative, or positive, turns each into the other. */
const SAT = [[1], [2], [-1, 2]];
const UNSAT = [[1], [2], [-1, -2]];
const ints = (...numbers) => Int32Array.from(numbers);

/** Writes through to the whole buffer, as a stray write into a view could. */
function lie(words, truth) {
  const whole = new Int32Array(words.buffer);
  const at = whole.findLastIndex((word, index) => Math.abs(word) === 2 && whole[index - 1] === -1);
  if (at >= 0) whole[at] = truth === SAT ? -2 : 2;
}

function before(prototype, method, write) {
  const honest = prototype[method];
  return vi.spyOn(prototype, method).mockImplementation(function (...args) {
    write.apply(this, args);
    return honest.apply(this, args);
  });
}

/** What every part but the kernel gets is a copy made by `copy`, so this stands for a write in any of them. */
function inEveryCopy(truth) {
  const { copy } = SealedFormula.prototype;
  vi.spyOn(SealedFormula.prototype, "copy").mockImplementation(function () {
    const formula = copy.call(this);
    lie(formula.literals, truth);
    return formula;
  });
}

const SOLVING = {
  solve: (clauses) => solve(clauses),
  "an incremental call": async (clauses) => {
    const solver = new Solver();
    solver.solveSync();
    solver.addClauses(clauses);
    return solver.solve();
  },
  solveFile: (clauses) => solveFile(scratch()("f.cnf", clauses)),
};

describe.each([
  ["satisfiable", SAT],
  ["unsatisfiable", UNSAT],
])("a %s formula", (_, truth) => {
  test.each(Object.keys(SOLVING))("gets no answer from %s if the numbering writes to it", async (way) => {
    for (const method of ["extend", "translate"])
      before(Numbering.prototype, method, (words) => lie(words, truth));
    await expect(SOLVING[way](truth)).rejects.toThrow(Refusal);
  });

  test("gets no answer from workers whose copy was written to", async () => {
    inEveryCopy(truth);
    const { answer, warnings } = await solveLocally(truth, { signal: AbortSignal.timeout(1000) });
    expect([answer.status, warnings.length > 0]).toEqual(["unknown", true]);
  });
});

test("a split run certifies the formula that was asked about, whichever one the stitcher holds", async () => {
  inEveryCopy(UNSAT);
  before(Coordinator.prototype, "solve", function () {
    this.work.stitcher.formula = SealedFormula.of(toFormula(SAT));
  });
  const { answer } = await solveLocally(UNSAT, { signal: AbortSignal.timeout(1000) });
  expect(answer.status).toBe("unknown");
});

test("a write to the assumptions costs the answer", () => {
  before(Numbering.prototype, "translate", (words) => words.length === 1 && words.fill(-words[0]));
  expect(() => solveSync([[1]], { assumptions: [1] })).toThrow("which is not assumed");
  expect(() => solveSync([[1]], { assumptions: [-1] })).toThrow("does not hold the assumption -1");
});

describe.each([
  ["the renaming", () => before(Renaming.prototype, "encode", (words) => lie(words, SAT))],
  [
    "the index of clauses",
    () =>
      before(InputClauses.prototype, "range", function () {
        lie(this.literals, SAT);
      }),
  ],
  ["whoever gets a copy", () => inEveryCopy(SAT)],
])("if %s writes to a satisfiable formula", (_, plant) => {
  const OWN_HINTS = "the kernel refused qedsat's own hints";

  test("checkProof and checkProofFile verify nothing", async () => {
    plant();
    const file = scratch();
    await expect(checkProof(SAT, "0\n", { clauseCore: true })).rejects.toThrow(OWN_HINTS);
    await expect(checkProofFile(file("f.cnf", SAT), file("p.drat", "0\n"))).rejects.toThrow(OWN_HINTS);
    expect(await checkProof(SAT, "4 0 1 2 3 0\n", { trimmed: "lrat" })).toMatchObject({
      status: "not verified",
    });
  });

  test("crosscheck gives no verdict", async () => {
    plant();
    const file = scratch();
    const run = await runCrosscheck(
      file("f.cnf", SAT),
      file("p.drat", "0\n"),
      "--drat-trim",
      process.execPath,
    );
    expect(run).toMatchObject({ stdout: "", stderr: expect.stringContaining(OWN_HINTS), exitCode: 2 });
  });
});

describe("the seal", () => {
  test("keeps no array that it was given, and gives out none that it keeps", () => {
    const [plain, more, assumptions] = [toFormula(SAT), ints(3, 0), ints(4)];
    const formula = SealedFormula.of(plain).with(more).assuming(assumptions);
    const arrays = [
      plain.literals,
      more,
      assumptions,
      formula.words(),
      formula.read(0, new Int32Array(9)),
      ...formula.batches(2),
      formula.copy().literals,
      formula.assumptions(),
    ];
    for (const array of arrays) new Int32Array(array.buffer).fill(7);
    expect([formula.words(), formula.assumptions()]).toEqual([ints(1, 0, 2, 0, -1, 2, 0, 3, 0), ints(4)]);
  });

  test("gives a kernel only what begins at a clause, and in memory of its own", () => {
    const formula = SealedFormula.of(toFormula([[1, -2], [3]]));
    expect(clausesAt(formula, ints(3, 0), 4)).toEqual(ints(3, 0, 1, -2));
    new Int32Array(clausesAt(formula, ints(0), 9).buffer).fill(7);
    expect(formula.words()).toEqual(ints(1, -2, 0, 3, 0));
    for (const start of [-1, 1, 2, 4, 6])
      expect(() => clausesAt(formula, ints(start), 9)).toThrow("begin with a clause");
  });

  test("shows its words to no method of the buffer that it reads into", () => {
    const formula = SealedFormula.of(toFormula([[1]]));
    formula.read(0, Object.assign(new Int32Array(2), { set: (words) => words.fill(7) }));
    expect(formula.words()).toEqual(ints(1, 0));
  });

  test("lets nobody change a count of the formula, or reach a kernel's state", () => {
    const formula = SealedFormula.of(toFormula(SAT));
    expect(() => Object.assign(formula, { length: 2 })).toThrow(TypeError);
    expect(Reflect.ownKeys(new Kernel(formula))).toEqual([]);
  });

  test("keeps a formula as it was when another grows out of it", () => {
    const first = SealedFormula.of(toFormula([[1]]));
    const second = first.with(ints(2, 0));
    expect(() => first.with(ints(-1, 0))).toThrow("already grown");
    expect([first.words(), second.words()]).toEqual([ints(1, 0), ints(1, 0, 2, 0)]);
  });
});

describe("evidence counts only", () => {
  const formula = SealedFormula.of(toFormula([[1], []]));
  const kernel = new StepChecker(formula);

  test("for the formula that the kernel had", () => {
    const other = SealedFormula.of(toFormula([[1], [1]]));
    expect(verifiedProof(formula, kernel.refute())).toEqual({ status: "verified" });
    expect(() => verifiedProof(other, kernel.refute())).toThrow("not about this formula");
    expect(() => certifiedRefutation(other, kernel.refute())).toThrow("not about this formula");
    expect(() => runToEnd(kernel.extend(other, 3))).toThrow("has not grown out of");
  });

  test("if the kernel made it", () => {
    for (const forged of [{}, Object.create(kernel.refute())])
      expect(() => certifiedRefutation(formula, forged)).toThrow(Refusal);
  });

  test("under the assumptions that were made, and never for a proof", () => {
    const evidence = kernel.refute(ints(-1), 1);
    expect(() => certifiedRefutation(formula, evidence)).toThrow("not assumed");
    expect(() => verifiedProof(formula.assuming(ints(-1)), evidence)).toThrow("rests on assumptions");
  });

  test("for a model in order, and the answer has the copy that was checked", () => {
    const [satisfiable, model] = [SealedFormula.of(toFormula(SAT)), ints(1, 2)];
    const answer = certifiedModel(satisfiable, runToEnd(checkModel(satisfiable, model)));
    model.fill(0);
    expect(answer.model).toEqual(ints(1, 2));
    expect(() => certifiedModel(satisfiable, runToEnd(checkModel(satisfiable, ints(2, 1))))).toThrow(
      "in order",
    );
  });
});
