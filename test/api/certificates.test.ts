import { describe, expect, test } from "vitest";
import { Solver } from "../../api/index.js";
import { scratch } from "../support/command.js";
import { pigeonhole } from "../support/formulas.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import { TINY_INTERVALS } from "../support/solving.js";

const text = (bytes) => new TextDecoder().decode(bytes);

/** One result of each kind, with clauses added between them. */
function refutations() {
  const solver = new Solver({ ...TINY_INTERVALS, keepProofs: true });
  const [first, second] = [100, 101];
  const guarded = pigeonhole(5).map((clause, index) => [...clause, index % 2 ? -first : -second]);
  const calls = [
    [[], [7, -7]],
    [[[200], [201, 201], [202, -202]], [-200]],
    [[], [-201]],
    [[[-200, 203, 204, 203]], [-203, 5, -204]],
    [guarded.slice(0, 50), [-200]],
    [guarded.slice(50), [first, 300, second]],
    [[[first]], [second]],
    [[[second]], []],
    [[[]], [1]],
  ];
  const results = calls.map(([clauses, assumptions]) => {
    solver.addClauses(clauses);
    return solver.solveSync({ assumptions });
  });
  return { solver, results };
}

test("a core holds only the assumptions to blame", () => {
  const cores = refutations().results.map(({ core }) => core);
  expect(cores).toEqual([[7, -7], [-200], [-201], [-203, -204], [-200], [100, 101], [101], [], []]);
});

test("opposite assumptions export as two unit clauses", () => {
  const solver = new Solver({ keepProofs: true });
  solver.addClause([1, 2]);
  const result = solver.solveSync({ assumptions: [-5, 1, 5], clauseCore: true });
  expect(result).toMatchObject({ certified: true, core: [-5, 5], clauseCore: [] });
  const { formula, proof } = solver.certificate(result, { format: "lrat", binary: false });
  expect(text(formula)).toBe("p cnf 5 3\n1 2 0\n-5 0\n5 0\n");
  expect(text(proof)).toBe("3 d 1 0\n4 0 2 3 0\n");
});

test("a certificate does not follow what the caller does to the result", () => {
  const { solver, results } = refutations();
  const before = solver.certificate(results[3]);
  results[3].core.pop();
  expect(solver.certificate(results[3])).toEqual(before);
});

for (const [checker, format] of [
  ["drat-trim", "drat"],
  ["lrat-trim", "lrat"],
  ["cake_lpr", "lrat"],
]) {
  describe.skipIf(!onPath(checker))(checker, () => {
    test.each(["text", "binary"])(`accepts each call's certificate as %s ${format}`, async (encoding) => {
      const file = scratch();
      const { solver, results } = refutations();
      const isBinary = encoding === "binary";
      for (const result of results) {
        const { formula, proof } = solver.certificate(result, { format, binary: isBinary });
        const paths = [file("f.cnf", formula), file("proof", proof)];
        const verdict = await runOutsideChecker(checker, ...paths, { checkEveryStep: true, isBinary });
        expect(verdict.verified, `core ${result.core}: ${verdict.output}`).toBe(true);
      }
    });
  });
}
