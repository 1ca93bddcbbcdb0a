import { existsSync, linkSync, lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { writeOutputs } from "../../io/node/outputs.js";
import { NOT_VERIFIED, qedsat, scratch, statusLines, VERIFIED, verdict } from "../support/command.js";
import { caseFiles } from "../support/conformance.js";
import { toDimacs } from "../support/formulas.js";
import { runCheck } from "../support/in-process.js";

const SQUARE = [
  [1, 2],
  [1, -2],
  [-1, 2],
  [-1, -2],
];
const FORMULA = [[3, 4], ...SQUARE];
const PROOFS = { drat: "3 4 5 0\n1 0\n0\n", lrat: "7 3 4 5 0 1 0\n9 1 0 2 3 0\n12 0 9 4 5 0\n" };
const text = (path) => readFileSync(path, "utf8");
const formatOf = async (...files) => {
  const { status, encoding, format } = JSON.parse((await runCheck(...files, "--json")).stdout);
  return `${status} ${encoding} ${format}`;
};

function setUp(proof = PROOFS.drat) {
  const file = scratch();
  return {
    file,
    inputs: [file("f.cnf", FORMULA), file("proof", proof)],
    names: () => readdirSync(file("")).sort(),
  };
}

test.each(["drat", "lrat"])("-c, -l and -L keep only what a %s refutation uses", async (format) => {
  for (const flags of [[], ["-f"]]) {
    const { file, inputs, names } = setUp(PROOFS[format]);
    const run = await runCheck(...inputs, "-c", file("c"), "-l", file("l"), "-L", file("h"), ...flags);
    expect(verdict(run)).toEqual(VERIFIED);
    expect(text(file("c"))).toBe("p cnf 4 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");
    expect(text(file("l"))).toMatch(/^1 0\nd 1 -?2 0\nd 1 -?2 0\n(-?2 0\nd -1 -?2 0\n)?0\n$/);
    expect(text(file("h"))).toMatch(/^5 d 1 0\n6 1 0 [23] [23] 0\n/);
    expect(await formatOf(file("c"), file("l"))).toBe("verified text drat");
    expect(await formatOf(inputs[0], file("h"))).toBe("verified text lrat");
    expect(names()).toEqual(["c", "f.cnf", "h", "l", "proof"]);
  }
});

test("-C makes the proofs binary but not the core, and -l writes LRAT to a file so named", async () => {
  const { file, inputs } = setUp();
  await runCheck(...inputs, "-C", "-c", file("c"), "-l", file("l"), "-L", file("h"));
  await runCheck(...inputs, "-l", file("l.lrat"));
  expect(await formatOf(file("c"), file("l"))).toBe("verified binary drat");
  expect(await formatOf(inputs[0], file("h"))).toBe("verified binary lrat");
  expect(await formatOf(inputs[0], file("l.lrat"))).toBe("verified text lrat");
});

test.each(["drat", "lrat"])(
  "an empty input clause is the whole core, even with an empty %s proof",
  async (format) => {
    const file = scratch();
    await runCheck(file("f.cnf", [[1], [], [2]]), file(`p.${format}`, ""), "-c", file("c"), "-L", file("h"));
    expect([text(file("c")), text(file("h"))]).toEqual(["p cnf 2 1\n0\n", "3 d 1 3 0\n4 0 2 0\n"]);
  },
);

test("a trimmed RAT proof refutes its core, though the formula repeats a clause", async () => {
  const file = scratch();
  const [formula, proof] = caseFiles("drat-rat-existing-variable.drat");
  const repeating = file("f.cnf", `${text(formula).replace("3 8", "3 10")}3 2 1 1 0\n1 2 3 4 0\n`);
  await runCheck(repeating, proof, "-c", file("c"), "-l", file("l"));
  expect(verdict(await runCheck(file("c"), file("l")))).toEqual(VERIFIED);
  expect(verdict(await runCheck(repeating, file("l"), "-f"))).toEqual(VERIFIED);
  expect(text(file("c"))).not.toContain("4 0");
});

test.each([
  ["refused", "0\n", NOT_VERIFIED],
  ["a mere derivation", "3 4 5 0\n", [["s DERIVATION"], 1]],
])("a proof that is %s makes no file and changes none", async (_, proof, expected) => {
  const { file, inputs, names } = setUp(proof);
  const run = await runCheck(...inputs, "-f", "-c", file("old", "kept"), "-l", file("l"), "-L", file("h"));
  expect(verdict(run)).toEqual(expected);
  expect([names(), text(file("old"))]).toEqual([["f.cnf", "old", "proof"], "kept"]);
});

test("no output replaces an input, under any of its names", async () => {
  const { file, inputs } = setUp();
  symlinkSync(inputs[0], file("soft"));
  linkSync(inputs[1], file("hard"));
  for (const flag of ["-c", "-l", "-L"]) {
    for (const path of [...inputs, file("soft"), file("hard")]) {
      const run = await runCheck(...inputs, flag, path);
      expect(verdict(run)).toEqual([[], 2]);
      expect(run.stderr).toMatch(/it is the (formula itself|proof being checked)/);
    }
  }
  expect(inputs.map(text)).toEqual([toDimacs(FORMULA), PROOFS.drat]);
});

test("an output that cannot be written is refused before the proof is judged", async () => {
  const { file, inputs, names } = setUp("0\n");
  symlinkSync("loop", file("loop"));
  for (const [flags, message] of [
    [["-c", file("loop")], "cannot write"],
    [["-c", file("same"), "-L", file("same")], "two outputs"],
    [["-c", file("no/folder")], "no such file or directory"],
    [["-l", file("")], "it is a directory"],
  ]) {
    const run = await runCheck(...inputs, ...flags);
    expect([verdict(run), run.stderr]).toEqual([[[], 2], expect.stringContaining(message)]);
  }
  expect(names()).toEqual(["f.cnf", "loop", "proof"]);
});

test("an output named like an archive is compressed, and LRAT by the name before that", async () => {
  const { file, inputs } = setUp();
  await runCheck(...inputs, "-l", file("p.lrat.gz"), "-L", file("p.lrat"));
  expect(gunzipSync(readFileSync(file("p.lrat.gz")))).toEqual(readFileSync(file("p.lrat")));
});

test("an output goes through a link, whether or not its file exists", async () => {
  const { file, inputs } = setUp();
  symlinkSync(file("old", "stale"), file("to-old"));
  symlinkSync("new", file("to-new"));
  await runCheck(...inputs, "-c", file("to-old"), "-l", file("to-new"));
  expect(["to-old", "to-new"].map((name) => lstatSync(file(name)).isSymbolicLink())).toEqual([true, true]);
  expect(verdict(await runCheck(file("old"), file("new")))).toEqual(VERIFIED);
});

test.skipIf(!existsSync("/dev/full"))(
  "if one output fails, none appears and there is no verdict",
  async () => {
    const { file, inputs, names } = setUp();
    const run = await runCheck(...inputs, "-c", file("c"), "-L", "/dev/full");
    expect([verdict(run), run.stderr]).toEqual([[[], 2], expect.stringContaining("cannot write /dev/full")]);
    expect(names()).toEqual(["f.cnf", "proof"]);
  },
);

test("an abort in the middle of writing leaves the old file", async () => {
  const file = scratch();
  const controller = new AbortController();
  function* chunks() {
    yield Buffer.from("half");
    controller.abort("stop");
    yield Buffer.from("more");
  }
  const outputs = [{ path: file("old", "kept"), chunks: chunks() }];
  await expect(writeOutputs(outputs, controller.signal)).rejects.toBe("stop");
  expect([readdirSync(file("")), text(file("old"))]).toEqual([["old"], "kept"]);
});

test("with an output on standard output, the verdict goes to standard error", async () => {
  const { file, inputs } = setUp();
  await runCheck(...inputs, "-L", file("h"));
  const run = await qedsat(["check", ...inputs, "-L", "-"], { stripFinalNewline: false });
  expect([run.stdout, statusLines(run.stderr), run.exitCode]).toEqual([text(file("h")), ["s VERIFIED"], 0]);
});
