import { existsSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { quoteCommand } from "../../tools/fuzz/split-command.js";
import { qedsat, scratch } from "../support/command.js";
import { randomFormula, toDimacs } from "../support/formulas.js";
import { readClauses } from "../support/read-clauses.js";

const CLAUSES = [...randomFormula(1, 30, 20), [40, 50, 60, 70, 80], ...randomFormula(2, 30, 20)];
const HAS_LONG_CLAUSE = `grep -Eq '^(-?[0-9]+ ){4,}0' "$1"`;

/** `script` is the solver. Its second argument is a file that it may make, to show how far it has come. */
function reduce(script, ...flags) {
  const file = scratch();
  const [formula, out, mark] = [file("f.cnf.gz", gzipSync(toDimacs(CLAUSES))), file("out.cnf"), file("mark")];
  const solver = quoteCommand(["sh", file("solver.sh", script), "{formula}", mark]);
  // A process that is killed cannot remove its temporary folder.
  const env = { TMPDIR: file("") };
  return { out, mark, run: qedsat(["reduce", formula, "--solver", solver, "--out", out, ...flags], { env }) };
}

test("it writes the least formula that still fails", async () => {
  const { out, run } = reduce(`${HAS_LONG_CLAUSE} && exit 3; echo s UNKNOWN`, "--json");
  const { stdout, exitCode } = await run;
  expect(readFileSync(out, "utf8")).toBe("p cnf 4 1\n1 2 3 4 0\n");
  expect([JSON.parse(stdout), exitCode]).toEqual([
    { fault: "crash", detail: "exit status 3", clauses: 1, variables: 4, stopped: false },
    0,
  ]);
});

test.each(["SIGINT", "SIGKILL"])("after %s, the file holds the best so far", async (signal) => {
  // It fails on the formula and on one smaller, and then waits for as long as the reducer lives.
  const script = `${HAS_LONG_CLAUSE} || exit 0
    echo >> "$2.count"; test $(wc -l < "$2.count") -le 2 && cp "$1" "$2.best" && exit 3
    touch "$2"; while kill -0 $PPID; do sleep 0.05; done`;
  const { out, mark, run } = reduce(script);
  while (!existsSync(mark)) await setTimeout(10);
  run.kill(signal);
  const { stdout, exitCode } = await run;
  const best = await readClauses(`${mark}.best`);
  expect(best.length).toBeLessThan(CLAUSES.length);
  expect(await readClauses(out)).toEqual(best);
  if (signal === "SIGKILL") return;
  expect(stdout).toContain(`c stopped by SIGINT\ncrash: exit status 3\n  wrote ${best.length} clauses`);
  expect(exitCode).toBe(0);
});

test("a solver that does not fail gives the status 1, and no file", async () => {
  const { out, run } = reduce("echo s UNKNOWN");
  expect(await run).toMatchObject({ exitCode: 1, stdout: expect.stringContaining("does not fail") });
  expect(existsSync(out)).toBe(false);
});

test("a time limit before the first failure is an error", async () => {
  expect(await reduce("sleep 60", "-t", "0.5").run).toMatchObject({
    exitCode: 2,
    stderr: "qedsat: error: stopped by time limit, before the solver had failed",
  });
});

test("it does not overwrite its input", async () => {
  const formula = scratch()("f.cnf", CLAUSES);
  const { exitCode } = await qedsat(["reduce", formula, "--solver", "false", "--out", formula]);
  expect([exitCode, await readClauses(formula)]).toEqual([2, CLAUSES]);
});
