import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { quote } from "shell-quote";
import { describe, expect, test } from "vitest";
import { explain } from "../../tools/explain/stages.js";
import { qedsat, scratch } from "../support/command.js";
import { bruteForce } from "../support/formulas.js";
import { onPath } from "../support/outside-checkers.js";
import { projectPath, QEDSAT } from "../support/paths.js";
import { readClauses } from "../support/read-clauses.js";

/** Runs in a folder of its own. `script` is the body of a program under test, for the shell or for Node. */
async function fuzz(flags, { role, script, name = "under test.sh", files = [] } = {}) {
  const file = scratch();
  const cwd = dirname(file("any"));
  const program = script
    ? [role, quote([name.endsWith(".sh") ? "sh" : process.execPath, file(name, script), ...files])]
    : [];
  const result = await qedsat(["fuzz", "--seed", "1", ...flags, ...program], { cwd });
  const saved = readdirSync(cwd).filter((each) => each.startsWith("fuzz-"));
  const kinds = Array.from(result.stdout.matchAll(/^([a-z ]+): .*\n {2}reproducer: /gm), ([, kind]) => kind);
  return { ...result, cwd, kinds, saved: saved.map((each) => join(cwd, each)) };
}

const solver = (script, ...flags) => fuzz(["--runs", "40", ...flags], { role: "--solver", script });

/** `answer` is an expression over `trail`, `clause` and the line's `index`. */
function minimizer(answer, ...flags) {
  const script = `const lines = require("fs").readFileSync(0, "utf8").trim().split("\\n");
    lines.map((line) => JSON.parse(line)).forEach(({ trail, clause }, index) => console.log(${answer}));`;
  return fuzz(["--runs", "100", ...flags], { role: "--minimizer", script, name: "minimizer.cjs" });
}

test("qedsat passes its own campaign, and a seed repeats it", async () => {
  const [first, second] = await Promise.all([1, 2].map(() => fuzz(["--runs", "150"])));
  expect(first).toMatchObject({ exitCode: 0, saved: [] });
  const ending = ({ stdout }) => stdout.split("\n").slice(-2).join("\n");
  expect(ending(first)).toMatch(
    /^c 150 formulas, [1-9]\d+ sat, [1-9]\d+ unsat, .* 1500 trails\nno fault found$/,
  );
  expect(ending(second)).toBe(ending(first));
});

describe("--solver", () => {
  test("passes a right solver, and checks its models", async () => {
    const { exitCode, stdout } = await fuzz(["--runs", "6", "--solver", quote([process.execPath, QEDSAT])]);
    expect(stdout).toMatch(/^c 6 formulas, ([1-9]) sat, .* \1 models$/m);
    expect(exitCode).toBe(0);
  });

  test.skipIf(!onPath("cadical"))("passes CaDiCaL", async () => {
    expect((await fuzz(["--runs", "60", "--solver", "cadical -q"])).exitCode).toBe(0);
  });

  test("catches one that always says UNSAT, with a tiny formula and a command that replays it", async () => {
    const { exitCode, kinds, saved, stdout, cwd } = await solver(
      'test -f "$1" && echo s UNSATISFIABLE; exit 20',
    );
    expect({ exitCode, kinds }).toEqual({ exitCode: 1, kinds: ["wrong answer"] });
    const clauses = await readClauses(saved[0]);
    expect(clauses.flat().length).toBeLessThanOrEqual(1);
    expect(bruteForce(clauses)).toBe(true);
    const replayed = await execa("sh", ["-c", /replay: (.*)/.exec(stdout)[1]], { cwd, reject: false });
    expect(replayed.stdout).toBe("s UNSATISFIABLE");
  });

  test.each([
    ["wrong model", `${quote([process.execPath, QEDSAT])} "$1" | grep ^s; echo v 0`],
    ["wrong answer", "echo s SATISFIABLE; exit 20"],
    ["crash", "kill -SEGV $$"],
    ["crash", "echo out of cheese >&2; exit 3"],
    ["no answer", "echo hello"],
    ["hang", "sleep 60 & sleep 60", "--timeout", "0.1"],
  ])("reports a %s as such", async (kind, script, ...flags) => {
    expect(await solver(script, ...flags)).toMatchObject({ exitCode: 1, kinds: [kind] });
  });
});

describe("--solver with {proof}", () => {
  /** The script gets its options, and the proof's path as $proof. */
  const proving = (script, ...flags) =>
    fuzz(["--runs", "20", "--small", ...flags], {
      role: "--solver",
      script: `for proof; do :; done; ${script}`,
      files: ["{formula}", "{proof}"],
    });

  test("an invalid step is a fault, and the printed commands show it again", async () => {
    const { exitCode, kinds, stdout, stderr, cwd } = await proving('echo 0 > "$proof"; echo s UNKNOWN');
    expect({ exitCode, kinds, stderr }).toEqual({ exitCode: 1, kinds: ["invalid proof"], stderr: "" });
    await execa("sh", ["-c", /replay: (.*)/.exec(stdout)[1]], { cwd });
    const checked = await qedsat(/check: qedsat (.*)/.exec(stdout)[1].split(" "), { cwd });
    expect(checked.stdout).toContain("s NOT VERIFIED");
  });

  test("--vary finds a fault that needs two options, and the replay has only those", async () => {
    const script = 'case "$*" in *"-b 2"*" -d "*) exit 3;; esac; echo s UNKNOWN';
    const { stdout } = await proving(
      script,
      "--runs",
      "99",
      "--vary",
      "-a '-b 2'",
      "--vary",
      "-c",
      "--vary",
      "-d",
    );
    expect(stdout).toMatch(/^ {2}replay: .*\.sh' -b 2 -d fuzz-1-crash\.cnf fuzz-1-crash\.proof$/m);
  });

  test("without it, a note says what is missed", async () => {
    expect((await solver("exit 3")).stderr).toMatch(
      /^qedsat: note: only answers .* put \{proof\} in the command/,
    );
  });
});

test("a child that the solver leaves running is no hang, and is killed", async () => {
  const pidFile = scratch()("pid");
  const result = await solver(`sleep 60 & echo $! > ${quote([pidFile])}; echo s UNKNOWN`, "--runs", "1");
  expect(result.stdout).toContain("1 unknown");
  const { stdout: state } = await execa("ps", ["-o", "stat=", "-p", readFileSync(pidFile, "utf8").trim()], {
    reject: false,
  });
  // Without an init process to collect it, it stays as a zombie.
  expect(state.trim()).toMatch(/^(Z.*)?$/);
});

describe("--minimizer", () => {
  test("passes the example", async () => {
    const example = quote([process.execPath, projectPath("examples/minimizer.js")]);
    const { exitCode, stdout } = await fuzz(["--runs", "300", "--minimizer", example]);
    expect(stdout).toContain("c 300 trails, 0 unsound, 0 incomplete");
    expect(exitCode).toBe(0);
  });

  const reproducer = (path) => JSON.parse(readFileSync(path, "utf8"));

  test("catches one that drops a needed literal, with a tiny trail", async () => {
    const { exitCode, kinds, saved } = await minimizer(
      "JSON.stringify(clause.slice(1))",
      "--allow-incomplete",
    );
    expect({ exitCode, kinds }).toEqual({ exitCode: 1, kinds: ["unsound"] });
    expect(reproducer(saved[0]).trail).toHaveLength(1);
    expect(explain(reproducer(saved[0])).learned.sound).toBe(false);
  });

  test("tells an incomplete one apart, and can allow it", async () => {
    const unchanged = '[...clause, 0].join(" ")';
    const { exitCode, kinds, saved } = await minimizer(unchanged);
    expect({ exitCode, kinds }).toEqual({ exitCode: 1, kinds: ["incomplete"] });
    expect(reproducer(saved[0]).trail.length).toBeLessThanOrEqual(4);
    expect(explain(reproducer(saved[0])).learned).toMatchObject({
      sound: true,
      redundant: [expect.any(Number)],
    });
    expect((await minimizer(unchanged, "--allow-incomplete")).exitCode).toBe(0);
  });

  test("keeps the earlier lines when a fault needs them", async () => {
    const { kinds, saved } = await minimizer("JSON.stringify(index < 2 ? clause : [])", "--allow-incomplete");
    expect(kinds).toEqual(["unsound"]);
    expect(readFileSync(saved[0], "utf8").trim().split("\n")).toHaveLength(3);
  });

  test.each([
    ["crash", "exit 1"],
    ["no answer", "true"],
    ["no answer", "while read -r line; do echo maybe; done"],
  ])("reports a %s as such", async (kind, script) => {
    expect(await fuzz(["--runs", "20"], { role: "--minimizer", script })).toMatchObject({
      exitCode: 1,
      kinds: [kind],
    });
  });
});

test.each([
  [["--solver", "./absent"], "cannot run ./absent: no such program"],
  [["--solver", "a | b"], 'the command "a | b" needs a shell: put it in a script'],
  [["--solver", "sh -c 'echo s UNKNOWN'", "--runs", "2"], "no answer was tested"],
  [["--vary", "-a"], "--vary has no effect without --solver"],
  [["--in-order"], "--in-order has no effect without --minimizer"],
])("%j could not run", async (flags, message) => {
  expect(await fuzz(flags)).toMatchObject({ exitCode: 2, stderr: `qedsat: error: ${message}`, saved: [] });
});

test("a folder that cannot take a reproducer is refused before the campaign", async () => {
  const out = join(scratch()("a file", ""), "folder");
  expect(await solver("exit 3", "--out", out)).toMatchObject({
    exitCode: 2,
    stdout: "",
    stderr: expect.stringContaining(`cannot write ${out}`),
  });
});
