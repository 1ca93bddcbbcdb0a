// Runs the code samples of the README and docs/, each in a folder of its own that has `examples` in it.

import { chmodSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter } from "node:path";
import { format } from "node:util";
import { execa } from "execa";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "./support/command.js";
import { PAGES, PAGES_FOLDER } from "./support/markdown.js";
import { onPath } from "./support/outside-checkers.js";
import { projectPath, QEDSAT } from "./support/paths.js";
import { freePort, hasRedis, kept, printed } from "./support/redis.js";

const ENTRIES = {
  qedsat: "api/index.ts",
  "qedsat/node": "api/node/index.ts",
  "qedsat/logic": "logic/index.ts",
  "qedsat/spec": "spec/index.ts",
};
const OUTSIDE_PROGRAMS = /\b(cc|cadical|kissat|drat-trim|lrat-trim|dsr-trim|cake_lpr|xz)(?= )/g;
/** For samples that speak of the reader's own files. */
const OWN_FILES = "cp examples/odd-ring.cnf formula.cnf && qedsat formula.cnf - | xz > proof.drat.xz";
const CALLS_QEDSAT = /(^|[|;(&] ?)(qedsat|node dist\/qedsat\.js) /m;

/** A block without a language that comes straight after a sample is its output. */
const SAMPLES = PAGES.flatMap((page) => {
  const text = readFileSync(`${PAGES_FOLDER}/${page}`, "utf8");
  const blocks = text.matchAll(/^( *)```(\w*)\n(.*?)\n\1```$(?:\n\n```\n(.*?)\n```$)?/gms);
  return Array.from(blocks, ({ 2: language, 3: code, 4: output, index }) => {
    const place = `${page}:${text.slice(0, index).split("\n").length}`;
    return { place, language, code, output };
  });
});
/** These are the steps of one story, and some of them start servers. */
const REDIS_SAMPLES = SAMPLES.filter(({ language, code }) => language === "sh" && code.includes("redis"));
const samplesIn = (...languages) =>
  SAMPLES.filter((sample) => languages.includes(sample.language) && !REDIS_SAMPLES.includes(sample));

function workplace() {
  const file = scratch();
  for (const folder of ["examples", "dist", "include"]) symlinkSync(projectPath(folder), file(folder));
  return file;
}

/** Returns a function that runs a line of shell, with `qedsat` on its PATH. */
function shellFor(code, skip) {
  // A cross-check needs some outside checker, and names none.
  const missing = code
    .replace(" crosscheck ", " drat-trim ")
    .match(OUTSIDE_PROGRAMS)
    ?.find((program) => !onPath(program));
  if (missing) skip(`${missing} is not on PATH`);
  const file = workplace();
  chmodSync(file("qedsat", '#!/bin/sh\nexec "$SAMPLE_NODE" "$SAMPLE_QEDSAT" "$@"\n'), 0o755);
  const env = {
    PATH: `${file("")}${delimiter}${process.env.PATH}`,
    SAMPLE_NODE: process.execPath,
    SAMPLE_QEDSAT: QEDSAT,
  };
  const options = { cwd: file(""), env, stdin: "ignore", reject: false };
  return (line) => execa("sh", ["-c", `exec 2>&1\n${line}`], options);
}

/** On a busy machine even a tiny run can last until its first line of progress. */
const withoutTimes = (output) => output.replaceAll(/^c +\d+ s: .*\n|[\d.]+ s\b */gm, "").trimEnd();

test("every sample is in a language that is run here, or is data", () => {
  const languages = new Set(SAMPLES.map(({ language }) => language));
  expect([...languages].sort()).toEqual(["", "c", "console", "js", "json", "sh", "ts"]);
});

test.for(samplesIn("js", "ts"))("$place prints what its comments show", async ({ language, code }) => {
  const file = workplace();
  const source = code.replaceAll(
    /from "(qedsat[^"]*)"/g,
    (_, name) => `from "${projectPath(ENTRIES[name])}"`,
  );
  const shown = Array.from(code.matchAll(/console\.log\(.*; \/\/ (.*)$/gm), (match) => match[1]);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const home = process.cwd();
  process.chdir(file(""));
  onTestFinished(() => {
    process.chdir(home);
    log.mockRestore();
  });
  await import(file(`sample.${language}`, source));
  expect(shown).not.toEqual([]);
  expect(log.mock.calls.map((values) => format(...values))).toEqual(shown);
});

test.for(samplesIn("c"))("$place is taken from the example solver", ({ code }) => {
  const unindented = (text) => text.replaceAll(/^ +/gm, "");
  const example = unindented(readFileSync(projectPath("examples/tiny-cdcl.c"), "utf8"));
  for (const part of unindented(code).split("/* ... */")) expect(example).toContain(part.trim());
});

/** The commands that find the fault in the example solver use the files that earlier ones have made. */
const isStep = ({ code }) => /tiny-cdcl|small\.json/.test(code);
const steps = samplesIn("console").filter(isStep);
const TRANSCRIPTS = [
  ...samplesIn("console").filter((sample) => !isStep(sample)),
  { place: steps[0].place, code: steps.map(({ code }) => code).join("\n") },
];

test.for(TRANSCRIPTS)("$place prints what is shown", async ({ code }, { skip }) => {
  const run = shellFor(code, skip);
  const commands = code.split(/^\$ /m).slice(1);
  expect(commands).not.toEqual([]);
  for (const [line, ...shown] of commands.map((command) => command.split("\n")))
    expect(withoutTimes((await run(line)).stdout), line).toBe(withoutTimes(shown.join("\n")));
});

test.for(samplesIn("sh").filter(({ code }) => CALLS_QEDSAT.test(code)))(
  "$place runs without a fault",
  async ({ code, output }, { skip }) => {
    const setup = code.includes("formula.cnf") ? OWN_FILES : "";
    const run = shellFor(`${setup}\n${code}`, skip);
    await run(setup);
    let all = "";
    for (const line of code.replace("npm ci && ", "").split(/\n+/)) {
      const { stdout, exitCode } = await run(line);
      expect([0, 10, 20], `${line}\n${stdout}`).toContain(exitCode);
      expect(stdout, line).not.toContain("qedsat: error");
      all += `${stdout}\n`;
    }
    if (output !== undefined) expect(withoutTimes(all)).toBe(withoutTimes(output));
  },
);

test.skipIf(!hasRedis)("the samples that start Redis and a worker lead to an answer", async () => {
  const run = shellFor("", undefined);
  const port = String(await freePort());
  const [server, worker, solve, ...rest] = REDIS_SAMPLES.map(({ code }) => code.replaceAll("6400", port));
  expect(rest).toEqual([]);
  await printed(kept(run(`exec ${server}`)), "Ready to accept");
  await printed(kept(run(`exec ${worker}`)), "waiting for a run");
  const { stdout, exitCode } = await run(solve);
  expect([withoutTimes(stdout), exitCode]).toEqual([withoutTimes(REDIS_SAMPLES[2].output), 20]);
});

// These build, test, serve or measure the whole project, so a test cannot run them as they stand.
test.for(samplesIn("sh").filter(({ code }) => !CALLS_QEDSAT.test(code)))(
  "$place names scripts and paths that exist",
  ({ code }) => {
    const { scripts } = JSON.parse(readFileSync(projectPath("package.json"), "utf8"));
    const names = Array.from(code.matchAll(/npm (?:run )?([\w:]+)/g), (match) => match[1]);
    const paths = code.match(/\b(?:docs|examples|test)\/\S+/g) ?? [];
    expect([...names, ...paths]).not.toEqual([]);
    expect(names.filter((name) => !(name in scripts))).toEqual([]);
    expect(paths.filter((path) => !existsSync(projectPath(path)))).toEqual([]);
  },
);
