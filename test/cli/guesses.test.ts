// No answer is certified that holds for only one of a text's two readings.

import { describe, expect, test } from "vitest";
import { FormatError, parseDimacs, Solver, solve } from "../../api/index.js";
import { readDimacs } from "../../api/node/index.js";
import { qedsat, scratch } from "../support/command.js";

describe("a lone 0 after the declared clauses may be the empty clause", () => {
  const SAT = "p cnf 1 1\n1 0\n0\n";
  const DOUBT = /:3:1: a lone 0 follows the declared clauses: they have a model, but/;

  test.each([[[]], [["--no-check"]], [["--jobs", "2"]], [["--all"]]])(
    "so %j gives no model",
    async (flags) => {
      const path = scratch()("f.cnf", SAT);
      const { exitCode, stdout, stderr } = await qedsat([...flags, path]);
      expect(stderr).toMatch(DOUBT);
      expect([exitCode, /^[sv] /m.test(stdout)]).toEqual([1, false]);
      expect((await qedsat(["--relaxed", ...flags, path])).exitCode).toBe(10);
    },
  );

  test("so no solution is verified", async () => {
    const file = scratch();
    const words = ["check", file("f.cnf", SAT), "--model", file("model", "v 1 0\n")];
    expect(await qedsat(words)).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(DOUBT) });
    expect((await qedsat([...words, "--relaxed"])).exitCode).toBe(0);
  });

  test("so the library gives no model of the clauses that it has read", async () => {
    await expect(solve(parseDimacs(SAT))).rejects.toThrow(FormatError);
    await expect(solve((await readDimacs(scratch()("f.cnf", SAT))).clauses)).rejects.toThrow(DOUBT);
    const solver = new Solver();
    solver.addClauses(parseDimacs(SAT).clauses);
    solver.addClause([2]);
    await expect(solver.solve()).rejects.toThrow(DOUBT);
    await expect(solver.minimize([[1, 2]])).rejects.toThrow(DOUBT);
    expect(await solve(parseDimacs(SAT, { relaxed: true }))).toMatchObject({
      status: "sat",
      certified: true,
    });
  });

  test("but a refutation holds either way", async () => {
    const text = "p cnf 1 2\n1 0\n-1 0\n0\n";
    const { exitCode, stderr } = await qedsat([scratch()("f.cnf", text)]);
    expect([exitCode, stderr]).toEqual([20, expect.stringContaining("ignoring it")]);
    expect(await solve(parseDimacs(text))).toMatchObject({ status: "unsat", certified: true });
  });
});
