import { dirname } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { scratch } from "../support/command.js";
import { projectPath, QEDSAT } from "../support/paths.js";

function replay(answers, ...flags) {
  const file = scratch();
  file("log.answers", answers);
  const folder = dirname(file("log.icnf", "p inccnf\n1 0\na 1 0\na -1 0\n"));
  const args = ["--import", "tsx", projectPath("bench/main.ts"), "calls", folder, ...flags];
  return execa(process.execPath, args, { reject: false });
}

test("right answers get times, ratios and their means", async () => {
  const { stdout, exitCode } = await replay("SU\n", "--build", QEDSAT);
  expect(stdout).toMatch(/^log +2( +\d+\.\d\d){3}\ngeometric mean( +\d+\.\d\d){3}$/m);
  expect(exitCode).toBe(0);
});

test("a wrong or missing answer gets no time, and fails the benchmark", async () => {
  const { stdout, stderr, exitCode } = await replay("SS\n", "--driver", "true");
  expect(stdout).toMatch(/^geometric mean( +-){3}$/m);
  expect(stderr).toMatch(/qedsat: call 2 got U, but S is expected\n.*true: 0 answers to 2 calls/);
  expect(exitCode).toBe(1);
});
