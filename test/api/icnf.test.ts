import { existsSync } from "node:fs";
import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { Diagnosis } from "../../checker/diagnosis/diagnosis.js";
import { sealDimacs } from "../../checker/kernel/readers/index.js";
import { everySplit } from "../proof/chunks.js";
import { qedsat, scratch, statusLines } from "../support/command.js";
import { endless } from "../support/formulas.js";
import { runCheck, runCrosscheck } from "../support/in-process.js";

const PLAIN = "p inccnf\n1 2 0\na -1 -2 0\na 0\n-1 0\na 4 0\n";

describe("the reader", () => {
  async function readChunks(chunks) {
    const queries = [];
    const onQueries = async (batch) => {
      for (const query of batch) queries.push([query.clauseCount, query.length, [...query.assumptions()]]);
    };
    const formula = await sealDimacs(
      Readable.from(chunks),
      { onQueries },
      new Diagnosis({ name: "f", strict: true }),
    );
    return { literals: [...formula.words()], declaredVariables: formula.declaredVariables, queries };
  }

  async function read(text) {
    const outcomes = everySplit(text).map((chunks) => readChunks(chunks).catch(({ message }) => message));
    const [whole, ...others] = await Promise.all(outcomes);
    for (const other of others) expect(other).toEqual(whole);
    return whole;
  }

  test.each([
    ["the plain form", PLAIN],
    ["CRLF, and no final newline", PLAIN.trim().replaceAll("\n", "\r\n")],
    ["upper case", PLAIN.toUpperCase()],
    ["UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le")],
    ["any layout", "c a 0\np  inccnf \n1\n2 0 a -1\nc 7\n\t-2 0 a 0 -1 0 a 4 0"],
    ["comments that touch a 0", PLAIN.replaceAll("0\n", "0c a 9 0\n")],
  ])("gives each query the clauses before it, in %s", async (_, text) => {
    expect(await read(text)).toEqual({
      literals: [1, 2, 0, -1, 0],
      declaredVariables: 0,
      queries: [
        [1, 3, [-1, -2]],
        [1, 3, []],
        [2, 5, [4]],
      ],
    });
  });

  test.each([
    ["p inccnf\n1 2\na 1 0\n", 'f:3:1: the clause before this "a" lacks its 0'],
    ["p inccnf\na 1\na 2 0\n", 'f:3:1: expected an assumption but found "a"'],
    ["p inccnf\na 1 cat 0\n", 'f:2:5: expected an assumption but found "cat"'],
    ["p inccnf\na 1", "f:2:3: the last line lacks its 0: the file is probably truncated"],
    ["p inccnf\n1 2", "f:2:3: the last line lacks its 0: the file is probably truncated"],
    ["p inccnf\na -1073741824 0\n", "f:2:3: literal -1073741824 is past the limit of 1073741823 variables"],
    ["p inccnf 2 1\n", `f:1:10: expected the end of the header's line but found "2"`],
    ["p inccnf\np cnf 1 1\n", "f:2:1: a second header"],
    ["p cnf 1 1\n1 0\na 1 0\n", 'f:3:1: expected a literal but found "a"'],
  ])("refuses %j", async (text, message) => {
    expect(await read(text)).toContain(message);
  });

  test.each(["a 2 x 0\n", "a 2", "a 2 ", "a", "3 a 0\n"])(
    "hands over just the whole lines before %j",
    async (rest) => {
      for (const chunks of everySplit(`p inccnf\na 1 0\n${rest}`)) {
        const asked = [];
        const onQueries = async (batch) =>
          void asked.push(...[...batch].map((query) => [...query.assumptions()]));
        await expect(
          sealDimacs(Readable.from(chunks), { onQueries }, new Diagnosis({ name: "f" })),
        ).rejects.toThrow(/^f:3:/);
        expect(asked).toEqual([[1]]);
      }
    },
  );
});

describe("the command line", () => {
  const run = (input, ...flags) => qedsat(["-q", "-", ...flags], { input });
  const guarded = endless().map((clause) => `${clause.join(" ")} 999 0\n`);
  const HARD = `p inccnf\n${guarded.join("")}a 1 -1 0\na -999 0\na 2 -2 0\n`;

  test("answers each line with a model or a core, and exits with 10 if any is satisfiable", async () => {
    expect(await run(`${PLAIN}-2 0\na 4 0\n`)).toMatchObject({
      stdout: expect.stringMatching(
        /^s UNSATISFIABLE\nf -1 -2 0\ns SATISFIABLE\nv -?1 -?2 0\ns SATISFIABLE\nv -1 2 -3 4 0\ns UNSATISFIABLE\nf 0$/,
      ),
      stderr: "",
      exitCode: 10,
    });
  });

  test("refuses `a` lines without a header", async () => {
    expect(await run("a 1 0\n")).toMatchObject({
      stdout: "",
      stderr: expect.stringContaining(":1:1: "),
      exitCode: 1,
    });
  });

  test("prints one JSON object a line, each certified", async () => {
    const { stdout } = await run(PLAIN, "--json");
    expect(stdout.split("\n").map((line) => JSON.parse(line))).toMatchObject([
      { status: "unsat", certified: true, core: [-1, -2] },
      { status: "sat", certified: true },
      { status: "sat", certified: true, model: [-1, 2, -3, 4] },
    ]);
  });

  test("exits with 20 if no line is satisfiable, and notes clauses that no line asks about", async () => {
    expect(await run("p inccnf\n1 0\na -1 0\n2 0\n")).toMatchObject({
      stdout: "s UNSATISFIABLE\nf -1 0",
      stderr: expect.stringContaining('no answer covers the clauses after the last "a" line (1)'),
      exitCode: 20,
    });
  });

  test("goes on after a line's conflict limit, and then exits with 0", async () => {
    const { stdout, exitCode } = await run(HARD, "--conflict-limit", "5");
    expect([statusLines(stdout), exitCode]).toEqual([["s UNSATISFIABLE", "s UNKNOWN", "s UNSATISFIABLE"], 0]);
  });

  test("answers no more lines after an interruption", async () => {
    const child = run(HARD);
    child.stdout.once("data", () => child.kill("SIGINT"));
    const { stdout, exitCode } = await child;
    expect([statusLines(stdout), exitCode]).toEqual([["s UNSATISFIABLE", "s UNKNOWN"], 0]);
  });

  test("writes a proof only if there is no `a` line", async () => {
    const file = scratch();
    expect(await run(PLAIN, file("p"))).toMatchObject({
      stdout: "",
      stderr: expect.stringContaining('has "a" lines, which no single proof can cover'),
      exitCode: 1,
    });
    expect(existsSync(file("p"))).toBe(false);
    expect(await run("p inccnf\n1 0\n-1 0\n", file("p"))).toMatchObject({ stdout: "s UNSATISFIABLE" });
    expect(await runCheck(file("f.cnf", [[1], [-1]]), file("p"))).toMatchObject({ exitCode: 0 });
  });

  test.each([
    ["check", runCheck],
    ["crosscheck", runCrosscheck],
  ])("%s refuses iCNF", async (_, command) => {
    const file = scratch();
    expect(await command(file("f.icnf", PLAIN), file("p", "0\n"))).toMatchObject({
      stderr: expect.stringContaining("this looks like an incremental formula (iCNF)"),
      exitCode: 2,
    });
  });
});
