import { readFileSync } from "node:fs";
import { execa } from "execa";
import { expect, test } from "vitest";
import { compile } from "../support/c-compiler.js";
import { qedsat, scratch } from "../support/command.js";
import { onPath } from "../support/outside-checkers.js";

const PROGRAM = `#include "qedsat_trails.h"
static qedsat_log trails, *const L = &trails;
static void pair(int first, int second) { qedsat_literal(L, first), qedsat_literal(L, second); }
static void write_all(void) {
  qedsat_trail(L), qedsat_unit(L, -5), qedsat_decision(L, 1), qedsat_implied(L, 2), pair(2, -1);
  qedsat_conflict(L), pair(-2, 5), qedsat_learned(L), qedsat_literal(L, -2), qedsat_end(L), qedsat_end(L);
  qedsat_trail(L), qedsat_conflict(L);
  qedsat_clauses(L), qedsat_clause(L), pair(1, -2), qedsat_clause(L);
  qedsat_candidate(L), pair(1, 2), qedsat_vivified(L), qedsat_literal(L, 1);
  qedsat_trail(L), qedsat_decision(L, 1), qedsat_deduced(L), qedsat_literal(L, -1);
}
int main(int count, char **words) {
  write_all();
  if (!qedsat_open(L, words[count - 1])) return 3;
  write_all();
  return qedsat_close(L) ? 0 : 4;
}
`;

test.for([
  ["cc", "c99", "main.c"],
  ["c++", "c++11", "main.cpp"],
])("with %s, the header writes each kind of line, and ends one that was left open", async (way, { skip }) => {
  const [compiler, , name] = way;
  if (!onPath(compiler)) skip(`${compiler} is not on PATH`);
  const file = scratch();
  const program = await compile(file(name, PROGRAM), file("main"), way);
  await execa(program, [file("log")]);
  expect(readFileSync(file("log"), "utf8").split("\n")).toEqual([
    '{"trail":[{"literal":-5,"reason":[-5]},{"literal":1},{"literal":2,"reason":[2,-1]}],"conflict":[-2,5],"learned":[-2]}',
    '{"trail":[],"conflict":[]}',
    '{"clauses":[[1,-2],[]],"clause":[1,2],"vivified":[1]}',
    '{"trail":[{"literal":1}],"clause":[-1]}',
    "",
  ]);
  const statusFor = async (path) => (await execa(program, [path], { reject: false })).exitCode;
  expect(await statusFor(file("absent/log"))).toBe(3);
  if (process.platform === "linux") expect(await statusFor("/dev/full")).toBe(4);
});

const EARLY_RETURNS = `#include "qedsat_trails.h"
static qedsat_log trails, *const L = &trails;
static void analyse(int steps) {
  qedsat_trail(L), qedsat_decision(L, 1);
  if (steps > 1) qedsat_conflict(L), qedsat_literal(L, -1);
  if (steps > 2) qedsat_learned(L), qedsat_literal(L, -1), qedsat_end(L);
}
static void vivify(int steps) {
  qedsat_clauses(L), qedsat_clause(L), qedsat_literal(L, 1);
  if (steps > 1) qedsat_candidate(L), qedsat_literal(L, 1), qedsat_literal(L, 2);
  if (steps > 2) qedsat_vivified(L), qedsat_literal(L, 1), qedsat_end(L);
}
int main(void) {
  trails.file = stdout;
  for (int steps = 1; steps <= 3; steps++) analyse(steps), vivify(steps);
  return !qedsat_close(L);
}
`;

test.skipIf(!onPath("cc"))("explain takes each early return that the header allows (needs cc)", async () => {
  const file = scratch();
  const program = await compile(file("main.c", EARLY_RETURNS), file("main"), ["cc", "c99"]);
  const { stdout: input } = await execa(program);
  expect(await qedsat(["explain", "-", "--summary"], { input })).toMatchObject({
    stdout: "3 trails and 3 vivifications: 2 sound, 0 unsound, 4 without a learned clause",
    exitCode: 0,
  });
  const { stdout, exitCode } = await qedsat(["explain", "-", "--json"], { input });
  expect([stdout.match(/^\{"unfinished":true\}$/gm).length, exitCode]).toEqual([3, 0]);
});
