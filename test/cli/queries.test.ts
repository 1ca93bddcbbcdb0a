// `--all`, `--simplified`, `core` and `check --core-proof`.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkProof, parseDimacs, solveSync } from "../../api/index.js";
import { modelsOfFile } from "../../app/node/models-file.js";
import { fileSettings } from "../../app/node/settings.js";
import { qedsat, scratch, statusLines, VERIFIED, verdict } from "../support/command.js";
import { bruteForce, endless, pigeonhole, randomFormula, satisfies, toDimacs } from "../support/formulas.js";
import { runCheck } from "../support/in-process.js";

const valuesOf = (stdout) => stdout.split("\n").filter((line) => line.startsWith("v "));
const clausesIn = (path) => parseDimacs(readFileSync(path), { strict: true }).clauses;

describe("--all", () => {
  const input = "p cnf 3 1\n1 2 0\n";

  test("lists each model, with the variables that are only declared, and then their number", async () => {
    const { stdout, exitCode } = await qedsat(["--all", scratch()("f.cnf", input)]);
    const models = ["1 2", "1 -2", "-1 2"].flatMap((pair) => [`v ${pair} 3 0`, `v ${pair} -3 0`]);
    expect(valuesOf(stdout).sort()).toEqual(models.sort());
    expect([statusLines(stdout), exitCode]).toEqual([["s SATISFIABLE", "s SOLUTIONS 6"], 10]);
  });

  test("--over tells them apart by some variables, and JSON has a line for each", async () => {
    const { stdout } = await qedsat(["-", "--all", "--over", "2-3", "--json"], { input });
    const lines = stdout.split("\n").map((line) => JSON.parse(line));
    expect(lines.pop()).toEqual({ status: "sat", certified: true, count: 4, complete: true });
    expect(lines.map(({ model }) => model.join()).sort()).toEqual(["-2,-3", "-2,3", "2,-3", "2,3"]);
  });

  test.each([
    [[], ["v -1 -3 0", "v -1 3 0", "v 1 -3 0", "v 1 3 0"]],
    [
      ["--over", "2"],
      ["v -2 0", "v 2 0"],
    ],
  ])("the file's projection counts unless --over is given: %j", async (flags, models) => {
    const { stdout } = await qedsat(["-", "--all", ...flags], { input: `c ind 3 0\n${input}c p show 1 0\n` });
    expect(valuesOf(stdout).sort()).toEqual(models);
  });

  test.each([
    [input, ["--all", "2"], 2, ["s SATISFIABLE"], 10],
    [toDimacs(pigeonhole(3)), ["--all"], 0, ["s UNSATISFIABLE", "s SOLUTIONS 0"], 20],
    [toDimacs(endless()), ["--all", "--conflict-limit", "9"], 0, ["s UNKNOWN"], 0],
  ])("only a complete list has a number (%#)", async (text, flags, count, statuses, status) => {
    const { stdout, exitCode } = await qedsat(["-", ...flags], { input: text });
    expect([valuesOf(stdout).length, statusLines(stdout), exitCode]).toEqual([count, statuses, status]);
  });

  test.each([true, false])("each model says itself if it is certified, with check %s", async (check) => {
    const settings = fileSettings({ check }, new AbortController().signal);
    const models = modelsOfFile(scratch()("f.cnf", input), settings, {}, expect.fail);
    expect((await models.next()).value.conclusion.certified).toBe(check);
    await models.return(undefined);
    const { stdout } = await qedsat(["-", "--all", "1", "--json", check ? "--check" : "--no-check"], {
      input,
    });
    expect(JSON.parse(stdout.split("\n").at(-1))).toMatchObject({ certified: check, complete: false });
  });

  test("a lone clause is counted in the singular", async () => {
    expect((await qedsat(["-", "--all"], { input })).stdout).toContain("c read 1 clause over");
  });

  test.each([
    [["--all", "--jobs", "2"]],
    [["proof.drat", "--all"]],
    [["--over", "1"]],
    [["--all", "--over", "2-1"]],
  ])("%j is refused", async (flags) => {
    const { stderr, exitCode } = await qedsat(["-", ...flags], { input });
    expect([stderr, exitCode]).toEqual([expect.stringMatching(/^qedsat: error: .*--(all|over)/), 1]);
  });
});

test("--all leaves out no declared variable, however many there are", async () => {
  const { stdout, stderr, exitCode } = await qedsat(["-", "-q", "--all"], {
    input: "p cnf 100000001 1\n1 0\n",
  });
  expect([stdout, stderr, exitCode]).toEqual(["", expect.stringContaining("choose some with --over"), 1]);
});

describe("--simplified", () => {
  test("writes a smaller formula, and its proof joins a refutation of that", async () => {
    const file = scratch();
    const clauses = pigeonhole(6);
    const run = await qedsat([
      file("f.cnf", clauses),
      file("p.drat"),
      "--no-binary",
      "--simplified",
      file("s.cnf"),
    ]);
    expect([statusLines(run.stdout), run.exitCode]).toEqual([["s UNKNOWN"], 0]);
    const left = clausesIn(file("s.cnf"));
    expect(left.length).toBeLessThan(clauses.length);
    const { proof } = solveSync(left, { proof: "drat", binary: false, rat: false });
    const sorted = (clause) => clause.toSorted().join(" ");
    const lemmas = readFileSync(file("p.drat"), "utf8").match(/^[^d].*(?= 0$)/gm);
    const known = [...clauses, ...lemmas.map((line) => line.split(" "))].map(sorted);
    expect(known).toEqual(expect.arrayContaining(left.map(sorted)));
    const joined = Buffer.concat([readFileSync(file("p.drat")), proof]);
    expect((await checkProof(clauses, joined, { everyStep: true, rupOnly: true })).status).toBe("verified");
  });

  test("keeps every model of the formula", async () => {
    const file = scratch();
    const clauses = randomFormula(3, 80, 300);
    await qedsat([file("f.cnf", clauses), "--simplified", file("s.cnf")]);
    const left = clausesIn(file("s.cnf"));
    expect(left).not.toEqual([]);
    expect(satisfies(left, solveSync(clauses).model)).toBe(true);
  });

  test("gives the empty clause if that refutes it", async () => {
    const file = scratch();
    const { exitCode } = await qedsat([file("f.cnf", [[1], [-1, 2], [-2]]), "--simplified", file("s.cnf")]);
    expect([exitCode, clausesIn(file("s.cnf"))]).toEqual([20, [[]]]);
  });
});

describe("core", () => {
  test("prints clauses of the formula of which each is needed", async () => {
    const clauses = randomFormula(2, 12, 90);
    const { stdout, exitCode } = await qedsat(["core", "-"], { input: toDimacs(clauses) });
    const core = parseDimacs(stdout, { strict: true }).clauses;
    expect([exitCode, bruteForce(core)]).toEqual([20, false]);
    expect(clauses).toEqual(expect.arrayContaining(core));
    for (const index of core.keys()) expect(bruteForce(core.toSpliced(index, 1))).toBe(true);
  });

  test("a satisfiable formula has none", async () => {
    expect(await qedsat(["core", "-"], { input: "p cnf 1 1\n1 0\n" })).toMatchObject({
      stdout: "",
      exitCode: 10,
    });
  });

  test("when it is stopped, it prints its best and says so", async () => {
    const clauses = randomFormula(2, 60, 400);
    const { conflicts } = solveSync(clauses, { clauseCore: true, rat: true }).statistics;
    const run = await qedsat(["core", "-", "--conflict-limit", `${conflicts + 20}`], {
      input: toDimacs(clauses),
    });
    expect([run.stderr, run.exitCode]).toEqual([expect.stringContaining("may not be minimal"), 20]);
    expect(solveSync(parseDimacs(run.stdout)).status).toBe("unsat");
  });
});

describe("a core with a proof of its own", () => {
  const SQUARE = [
    [1, 2],
    [1, -2],
    [-1, 2],
    [-1, -2],
  ];

  test.each(["lrat", "drat"])(
    "--core-proof as %s refutes the core, whose ids are not the formula's",
    async (format) => {
      const file = scratch();
      const clauses = [[3], ...SQUARE];
      const given = [file("f.cnf", clauses), file("p", solveSync(clauses, { proof: "lrat" }).proof)];
      await runCheck(...given, "-c", file("core.cnf"), "--core-proof", file(`core.${format}`));
      expect(clausesIn(file("core.cnf"))).toEqual(SQUARE);
      expect(verdict(await runCheck(file("core.cnf"), file(`core.${format}`), "--format", format))).toEqual(
        VERIFIED,
      );
    },
  );

  test("a trimmed proof with RAT steps refutes the core of a formula that repeats a clause", async () => {
    const clauses = [[1, 2], ...SQUARE];
    const proof = "6 3 0 0\n7 -3 1 0 1 3 0\n8 1 0 6 7 0\n9 0 8 4 5 0\n";
    const { clauseCore, trimmed } = await checkProof(clauses, proof, { clauseCore: true, trimmed: "drat" });
    const core = clauseCore.map((index) => clauses[index]);
    expect((await checkProof(core, trimmed)).status).toBe("verified");
  });
});

test("an answer to iCNF says that it holds under assumptions", async () => {
  const { stdout } = await qedsat(["-"], { input: "p inccnf\n1 0\na -1 0\n" });
  expect(stdout).toMatch(/^c .*under.*assumptions/m);
});
