import { existsSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { qedsat, scratch } from "../support/command.js";
import { satisfies, vanDerWaerden } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";

const fixture = (name) => projectPath(`test/fixtures/trails/${name}`);
const parsed = (path) => JSON.parse(readFileSync(path, "utf8"));
const linesOf = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const logOf = (...cases) => cases.map((each) => `${JSON.stringify(each)}\n`).join("");

const INCOMPLETE = parsed(projectPath("examples/trail.json"));
const UNSOUND = parsed(fixture("unsound-trail.json"));
const STRENGTHENED = parsed(fixture("strengthened-reason.json"));

test("each trail of a log is explained", async () => {
  const { stdout, exitCode } = await qedsat(["explain", fixture("two.jsonl")]);
  expect(stdout.match(/^(trail|deduced).*/gm)).toEqual([
    "trail 1",
    "deduced: (-1)",
    "trail 2",
    "deduced: (-1)",
  ]);
  expect(exitCode).toBe(0);
});

test("an unsound clause gets its wrongly dropped literal, a path and a counterexample", async () => {
  const { learned } = JSON.parse((await qedsat(["explain", fixture("unsound-trail.json"), "--json"])).stdout);
  expect(learned).toMatchObject({ sound: false, dropped: -40, path: [-40, 119, 68, -75] });
  const reasons = UNSOUND.trail.flatMap(({ reason }) => (reason ? [reason] : []));
  const negation = UNSOUND.learned.map((literal) => [-literal]);
  const premise = UNSOUND.conflict ?? UNSOUND.clause;
  expect(satisfies([...reasons, premise, ...negation], learned.counterexample)).toBe(true);
});

test.each([
  ["log", logOf, linesOf],
  ["array", (...cases) => JSON.stringify(cases), JSON.parse],
])("a strengthened reason is named as such, and the rest of the %s is judged", async (_, write, read) => {
  const input = write(STRENGTHENED, INCOMPLETE);
  const { stdout, stderr, exitCode } = await qedsat(["explain", "-", "--json"], { input });
  expect(read(stdout)).toMatchObject([{ error: expect.any(String) }, { learned: { redundant: [-4] } }]);
  expect(stderr).toMatch(/^qedsat: error: <stdin>.*1: entry 55 .* on-the-fly strengthening causes this.*$/);
  expect(exitCode).toBe(1);
});

test("--summary reads a compressed pipe, and prints only failures and counts", async () => {
  const input = gzipSync(logOf(INCOMPLETE, STRENGTHENED, UNSOUND, { ...INCOMPLETE, learned: undefined }));
  const { stdout, exitCode } = await qedsat(["explain", "-", "--summary"], { input });
  expect(stdout.match(/^\S.*/gm)).toEqual([
    `<stdin>:3: learned (${UNSOUND.learned.join(" ")})`,
    "3 trails: 1 sound, 1 unsound, 1 incomplete, 1 without a learned clause; 1 more invalid, 1 of them by on-the-fly strengthening",
  ]);
  expect(stdout).toContain("\n  wrongly dropped: -40,");
  expect(exitCode).toBe(1);
});

test.each([
  ["an empty log", "", ["--summary"]],
  ["an empty log", "\n", []],
  ["an empty array", "[]", ["--json"]],
  ["a log without a learned clause", logOf({ ...INCOMPLETE, learned: undefined }), ["--summary"]],
])("%s does not pass, since there is nothing to judge (%j, %j)", async (_, content, flags) => {
  const { stderr, exitCode } = await qedsat(["explain", scratch()("log.jsonl", content), ...flags]);
  expect([stderr, exitCode]).toEqual([expect.stringMatching(/log\.jsonl: .*nothing to judge$/), 1]);
});

test("--summary fails a learned clause that the trail does not make false", async () => {
  const input = logOf({ trail: [{ literal: 1 }], clause: [-1], learned: [-1, 2] });
  const { stdout, exitCode } = await qedsat(["explain", "-", "--summary"], { input });
  expect([stdout, exitCode]).toEqual([expect.stringMatching(/^<stdin>:1: .*\n {2}not conflicting/), 1]);
});

test("--summary reports the first invalid lines, and counts all", async () => {
  const { stdout, stderr } = await qedsat(["explain", "-", "--summary"], { input: "1 2 0\n".repeat(50) });
  expect(stderr.split("\n").slice(20)).toEqual(["qedsat: note: further invalid cases are only counted"]);
  expect(stdout).toBe("0 trails: 0 sound, 0 unsound; 50 more invalid");
});

test("--summary judges a line before its input has ended", async () => {
  const run = qedsat(["explain", "-", "--summary", "--json"], { stdin: "pipe" });
  run.stdin.write(logOf(UNSOUND, INCOMPLETE));
  run.stdout.once("data", () => run.stdin.end());
  const { stdout, exitCode } = await run;
  expect(linesOf(stdout)).toMatchObject([
    { place: "<stdin>:1", dropped: -40 },
    { trails: 2, unsound: 1 },
  ]);
  expect(exitCode).toBe(1);
});

test("--reduced writes the first unsound trail, and --svg marks its fault", async () => {
  const file = scratch();
  const log = file("log.jsonl", logOf(INCOMPLETE, UNSOUND, { ...INCOMPLETE, learned: [-9] }));
  await qedsat(["explain", log, "--summary", "--reduced", file("small.json")]);
  expect(parsed(file("small.json")).trail.map(({ literal }) => literal)).toEqual([
    81, -79, 75, -68, -119, 40,
  ]);

  const { stdout: svg } = await qedsat(["explain", file("small.json"), "--svg", "-"]);
  const captures = (pattern) =>
    Array.from(svg.replaceAll("&#45;", "-").matchAll(pattern), (match) => match[1]);
  expect(captures(/>(-?\d+)<\/text>\n<text[^>]*>wrongly dropped</g)).toEqual(["40"]);
  expect(captures(/>flipped</g)).toHaveLength(4);
  const redArrows = captures(/<title>([^<]*)<\/title>\n<path[^>]*stroke="#d00000"/g);
  expect(redArrows.sort()).toEqual(["-75-&gt;68", "119-&gt;-40", "68-&gt;119"]);
});

test("solve --trails logs each conflict, makes the same search, and all that it learns is sound", async () => {
  const file = scratch();
  const [formula, log] = [file("f.cnf", vanDerWaerden(32, 3, 6)), file("log.jsonl")];
  const [plain, logged] = await Promise.all(
    [[], ["--trails", log]].map(async (flags) =>
      JSON.parse((await qedsat([formula, "--json", ...flags])).stdout),
    ),
  );
  expect(logged).toEqual({ ...plain, engine: "js" });

  const summary = await qedsat(["explain", log, "--summary", "--json", "--reduced", file("small.json")]);
  const { trails, sound } = JSON.parse(summary.stdout);
  expect(trails).toBeGreaterThan(0.9 * plain.statistics.conflicts);
  expect([sound, summary.exitCode, existsSync(file("small.json"))]).toEqual([trails, 0, false]);
});
