// Symmetry and SR proofs through the command: alone, split, resumed, and before outside checkers.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { binaryPigeons, cliqueColouring, ramsey } from "../../spec/symmetric.js";
import { qedsat, scratch, VERIFIED, verdict } from "../support/command.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import { hasShared, sharedPath } from "../support/paths.js";

const HARD = cliqueColouring(12, 8, 7);
const UNSAT = [["s UNSATISFIABLE"], 20];

test.each([[[]], [["--jobs", "2"]]])(
  "a proof named for SR holds the steps that break symmetry: %j",
  async (flags) => {
    const file = scratch();
    const formula = file("f.cnf", HARD);
    for (const proof of [file("p.dsr"), file("p.lsr")]) {
      const { stdout } = await qedsat([formula, proof, "--json", ...flags]);
      expect(JSON.parse(stdout)).toMatchObject({
        status: "unsat",
        certified: true,
        statistics: { brokenOrbits: 13 },
      });
      expect(verdict(await qedsat(["check", formula, proof, "-f"]))).toEqual(VERIFIED);
    }
  },
);

test("a run that writes DRAT or LRAT says in one line what would allow it", async () => {
  const file = scratch();
  const formula = file("f.cnf", cliqueColouring(4, 3, 2));
  const advice = async (...args) =>
    (await qedsat([formula, ...args])).stdout.split("\n").filter((line) => line.includes("would allow"));
  expect(await advice(file("p.drat"))).toEqual([
    "c DRAT cannot hold symmetry breaking; a .dsr or .lsr proof would allow it",
  ]);
  expect(await advice(file("p.lrat"))).toHaveLength(1);
  expect(await advice(file("p.drat"), "--no-symmetry")).toEqual([]);
  expect(await advice(file("p.drat"), "--no-rat")).toEqual([]);
  expect(await advice(file("p.dsr"))).toEqual([]);
});

test("check writes a trimmed proof in the format that it needs, unless the name forbids that", async () => {
  const file = scratch();
  const [formula, proof] = [file("f.cnf", HARD), file("p.dsr")];
  await qedsat([formula, proof]);
  const outputs = [
    "-l",
    file("trimmed"),
    "-L",
    file("hinted"),
    "-c",
    file("core.cnf"),
    "--core-proof",
    file("core.lsr"),
  ];
  expect(verdict(await qedsat(["check", formula, proof, ...outputs]))).toEqual(VERIFIED);
  const formatOf = async (...files) => JSON.parse((await qedsat(["check", ...files, "--json"])).stdout);
  expect(await formatOf(formula, file("trimmed"))).toMatchObject({ status: "verified", format: "dsr" });
  expect(await formatOf(formula, file("hinted"), "--jobs", "2")).toMatchObject({
    status: "verified",
    format: "lsr",
  });
  expect(await formatOf(file("core.cnf"), file("core.lsr"))).toMatchObject({ status: "verified" });
  const refused = await qedsat(["check", formula, proof, "-L", file("p.lrat")]);
  expect([refused.exitCode, refused.stderr]).toEqual([2, expect.stringContaining("have it written as LSR")]);
});

const ALL_EIGHT = [1, -1].flatMap((a) => [2, -2].flatMap((b) => [3, -3].map((c) => [a, b, c])));

test("in LSR, a witness that is the pivot alone still has the groups of SR", async () => {
  const file = scratch();
  const proof = file("p.lsr", "9 1 1 0 -9 -5 1 -6 2 -7 3 -8 4 0\n10 2 0 9 5 6 0\n11 0 9 10 7 8 0\n");
  expect(verdict(await qedsat(["check", file("f.cnf", ALL_EIGHT), proof]))).toEqual(VERIFIED);
});

test("the groups of a trimmed step ascend, though an input that repeats a literal gets a new id", async () => {
  const file = scratch();
  const formula = file("f.cnf", ALL_EIGHT.with(4, [-1, 2, 3, 2]));
  await qedsat(["check", formula, file("p.dsr", "1 1 0\n2 0\n0\n"), "-L", file("t.lsr")]);
  const steps = readFileSync(file("t.lsr"), "utf8").split("\n");
  const groups = steps.map((step) => step.split(" 0 ")[1]?.match(/-\d+/g)).filter(Boolean);
  expect(groups).toEqual([["-6", "-7", "-8", "-9"]]);
});

test.each([
  ["malformed bytes", "1 1 -2 0\ngarbage\n2 0\n"],
  ["an invalid step", "1 1 -2 0\n-3 0\n"],
])("a proof that turns out to have witnesses is refused at %s after one", async (_, steps) => {
  const file = scratch();
  const formula = file("f.cnf", [
    [1, 2],
    [-1, -2],
    [3, 4],
  ]);
  const { stdout } = await qedsat(["check", formula, file("p.txt", steps), "-f", "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ status: "not verified", refusal: { line: 2 } });
});

test("a checkpoint records its SR steps, and goes on only where they are allowed", async () => {
  const file = scratch();
  const [formula, folder] = [file("f.cnf", ramsey(9, 3, 4)), file("checkpoint")];
  const run = (...args) => qedsat([formula, ...args, "--checkpoint", folder]);
  expect((await run("--conflict-limit", "0")).exitCode).toBe(0);
  expect(JSON.parse(readFileSync(join(folder, "checkpoint.json"), "utf8"))).toMatchObject({
    version: 1,
    sr: true,
  });
  const refused = await run(file("p.drat", "earlier"));
  expect([refused.exitCode, refused.stderr]).toEqual([1, expect.stringContaining("it has SR steps")]);
  expect(readFileSync(file("p.drat"), "utf8")).toBe("earlier");
  expect(verdict(await run(file("p.lsr")))).toEqual(UNSAT);
  expect(
    JSON.parse((await qedsat(["check", formula, file("p.lsr"), "--json"])).stdout).ratLemmas,
  ).toBeGreaterThan(10);
});

describe.skipIf(!onPath("dsr-trim") || !onPath("lsr-check"))("outside checkers", () => {
  test.each([
    ["clique colouring", HARD, []],
    ["binary pigeons", binaryPigeons(12, 11), []],
    ["binary pigeons, as text", binaryPigeons(12, 11), ["--no-binary"]],
    ["Ramsey's graphs, split", ramsey(9, 3, 4), ["--jobs", "2"]],
  ])("accept our DSR and LSR for %s", async (_, clauses, flags) => {
    const file = scratch();
    const formula = file("f.cnf", clauses);
    for (const [checker, proof] of [
      ["dsr-trim", file("p.dsr")],
      ["lsr-check", file("p.lsr")],
    ]) {
      await qedsat([formula, proof, ...flags]);
      expect(await runOutsideChecker(checker, formula, proof)).toMatchObject({ verified: true });
    }
  });

  test("are asked by crosscheck, as given and converted, and refuse with us", async () => {
    const file = scratch();
    const [formula, proof] = [file("f.cnf", HARD), file("p.dsr")];
    await qedsat([formula, proof]);
    const rowsFor = async (path) => JSON.parse((await qedsat(["crosscheck", path, proof, "--json"])).stdout);
    const { status, checkers } = await rowsFor(formula);
    expect([status, ...checkers.slice(-2)]).toMatchObject([
      "agree",
      { checker: "dsr-trim", proof: "as given", agrees: true },
      { checker: "lsr-check", proof: "converted", agrees: true },
    ]);
    expect((await rowsFor(file("twin.cnf", HARD.slice(1)))).status).toBe("refused");
  });
});

test.skipIf(!hasShared)("the public clique colourings and relativized pigeons are refuted", async () => {
  const names = readdirSync(sharedPath("symmetric")).filter((name) => /^(cl|rphp_8|bphp)/.test(name));
  expect(names).toHaveLength(6);
  for (const name of names)
    expect(
      verdict(await qedsat([sharedPath(`symmetric/${name}`), "--conflict-limit", "20000"])),
      name,
    ).toEqual(UNSAT);
});
