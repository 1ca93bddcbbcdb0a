import { expect, test } from "vitest";
import { maxVariableOf } from "../../proof/dimacs/clause-lists.js";
import { randomEdit } from "../../tools/fuzz/formula-edits.js";
import { reduceFormula } from "../../tools/fuzz/reduce-formula.js";
import { Reducer } from "../../tools/fuzz/reducer.js";
import { bruteForce, pigeonhole, randomFormula, seededRandom } from "../support/formulas.js";
import { untidyFormula } from "../support/small-formulas.js";

/** `kindOf` gives the kind of fault that a formula shows, if any. */
async function reduced(clauses, kindOf) {
  const faultOf = async (some) => (kindOf(some) ? { kind: kindOf(some), detail: "" } : undefined);
  const reducer = new Reducer(
    clauses,
    await faultOf(clauses),
    faultOf,
    new AbortController().signal,
    Infinity,
  );
  await reduceFormula(reducer);
  return reducer.input;
}

test("clauses and literals go, and the variables are renumbered", async () => {
  const hasLongClause = (clauses) => clauses.some((clause) => new Set(clause).size > 3) && "crash";
  const [clause, ...others] = await reduced(
    [...randomFormula(1, 50, 200), [60, 70, 80, 90, 1e9]],
    hasLongClause,
  );
  expect([clause, others]).toEqual([[1, 2, 3, 4], []]);
});

test("variables go where no single clause can", async () => {
  const clauses = await reduced(pigeonhole(2), (some) => !bruteForce(some) && "wrong answer");
  expect(clauses.flat().sort()).toEqual([-1, 1]);
});

test("a formula that shows another kind of fault is not taken", async () => {
  const clauses = await reduced(randomFormula(1, 20, 50), ({ length }) => (length < 10 ? "hang" : "crash"));
  expect(clauses).toHaveLength(10);
});

test("the walk gets on where nothing can be dropped", async () => {
  // Each clause is needed until the first has moved, and so is each literal and variable.
  const start = Array.from({ length: 8 }, (_, index) => [index + 1]);
  const isStuck = (clauses) => clauses[0]?.[0] === 1;
  const fails = (clauses) => (isStuck(clauses) ? clauses.length === 8 : hasMoved);
  let hasMoved = false;
  const clauses = await reduced(start, (some) => {
    hasMoved ||= some.length === 8 && !isStuck(some);
    return fails(some) && "crash";
  });
  expect(clauses).toHaveLength(1);
});

test("an edit adds no clause and no variable, and leaves its input alone", () => {
  const random = seededRandom(1);
  for (let seed = 0; seed < 2000; seed++) {
    const clauses = [...untidyFormula(seed), seed % 2 === 0 ? [] : [1]].map(Object.freeze);
    const edited = randomEdit(Object.freeze(clauses), random) ?? clauses;
    expect(edited.length).toBeLessThanOrEqual(clauses.length);
    expect(maxVariableOf(edited)).toBeLessThanOrEqual(maxVariableOf(clauses));
    expect(edited.flat().filter((literal) => !literal)).toEqual([]);
  }
});
