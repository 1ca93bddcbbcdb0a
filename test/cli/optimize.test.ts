// `qedsat optimize`: the lines and statuses of the competitions.

import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { qedsat, scratch, VERIFIED, verdict } from "../support/command.js";
import { endless } from "../support/formulas.js";

const WCNF = "h 1 2 0\n3 -1 0\n4 -2 0\n";

async function optimize(text, ...flags) {
  const { stdout, exitCode } = await qedsat(["optimize", scratch()("problem", text), ...flags]);
  const lines = stdout.split("\n").filter((line) => /^[osv] /.test(line));
  return [lines.filter((line, index) => line[0] !== "o" || lines[index + 1]?.[0] !== "o"), exitCode];
}

test.each([
  [WCNF, ["o 3", "s OPTIMUM FOUND", "v 10"], 30],
  ["min: +3 x1 +4 x2 ;\n+1 x1 +1 x2 >= 1 ;\n", ["o 3", "s OPTIMUM FOUND", "v x1 -x2"], 30],
  ["+1 x1 +1 ~x2 >= 2 ;\n", ["s SATISFIABLE", "v x1 -x2"], 10],
  ["h 1 0\nh -1 0\n", ["s UNSATISFIABLE"], 20],
])("answers %j", async (text, lines, status) => {
  expect(await optimize(text)).toEqual([lines, status]);
});

test("a limit gives the best model so far, and writes no proof", async () => {
  const file = scratch();
  const hard = endless().map((clause) => `h ${clause.join(" ")} 1000 0\n`);
  const flags = [file("p.drat"), "--encoded", file("e.cnf"), "--conflict-limit", "5000"];
  expect(await optimize(`${hard.join("")}5 -1000 0\n`, ...flags)).toEqual([
    ["o 5", "s SATISFIABLE", expect.stringMatching(/^v [01]{999}1$/)],
    10,
  ]);
  expect([file("p.drat"), file("e.cnf")].filter(existsSync)).toEqual([]);
});

test("a proof refutes the CNF of --encoded, and is not written without it", async () => {
  const file = scratch();
  const problem = file("f.wcnf", WCNF);
  expect((await qedsat(["optimize", problem, file("p.drat")])).stderr).toContain("a proof needs --encoded");
  await qedsat(["optimize", problem, file("p.drat"), "--encoded", file("e.cnf")]);
  expect(verdict(await qedsat(["check", file("e.cnf"), file("p.drat")]))).toEqual(VERIFIED);
});

test("no other problem is written over, as a proof or as the CNF", async () => {
  const file = scratch();
  const refusal = async (proof, cnf) =>
    (await qedsat(["optimize", file("f.wcnf", WCNF), proof, "--encoded", cnf])).stderr;
  for (const text of [WCNF, "min: +3 x1 ;\n"])
    expect(await refusal(file("p.txt", text), file("e.cnf"))).toContain("it holds a formula");
  expect(await refusal(file("p.drat"), file("g.wcnf", WCNF))).toContain("named like a formula");
});

test("the problem is never written over", async () => {
  const problem = scratch()("f.wcnf", WCNF);
  expect((await qedsat(["optimize", problem, "--encoded", problem])).stderr).toContain("itself");
});

test.each([WCNF, "p wcnf 1 1 9\n9 1 0\n", "min: +3 x1 ;\n"])(
  "solve points to optimize for %j",
  async (text) => {
    expect((await qedsat([scratch()("f", text)])).stderr).toContain("qedsat optimize");
  },
);

test("a model without an objective gets no proof", async () => {
  const file = scratch();
  const { stderr } = await qedsat([
    "optimize",
    file("f.opb", "+1 x1 >= 1 ;\n"),
    file("p.drat"),
    "--encoded",
    file("e.cnf"),
  ]);
  expect(stderr).toContain("nothing to refute");
  expect([file("p.drat"), file("e.cnf")].filter(existsSync)).toEqual([]);
});
