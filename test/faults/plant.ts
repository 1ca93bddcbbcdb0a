// `npm run test:faults`: shows that the tests bite. It plants each fault in a copy of the source,
// one at a time, and expects a test to fail. An argument picks the faults whose name contains it.
// With --proof it plants the unsound ones, and expects `npm run verify` to fail.

import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { execa } from "execa";
import { requireBuild, runCommand } from "../../bench/common/command-line.js";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import { projectPath } from "../support/paths.js";
import { FAULTS, GAPS } from "./faults.js";

const COPIED = [
  "api",
  "base",
  "bench",
  "app",
  "examples",
  "encode",
  "optimize",
  "io",
  "logic",
  "parallel",
  "tools",
  "checker",
  "cli",
  "dist",
  "lib",
  "proof",
  "solver",
  "spec",
  "test",
  "verify",
  "wasm",
  "package.json",
  "tsconfig.json",
  "vitest.config.ts",
];
const TIMEOUT_MILLISECONDS = 180_000;

/** The title of the first test that fails, if one does. A file that does not load, or hangs, catches nothing. */
async function firstFailure(copy: string, files: readonly string[]): Promise<string | undefined> {
  const report = join(copy, "report.json");
  rmSync(report, { force: true });
  const args = [
    projectPath("node_modules/vitest/vitest.mjs"),
    "run",
    ...files,
    "--bail=1",
    // Threads end with the process, so a test that never returns leaves nothing running.
    "--pool=threads",
    "--reporter=json",
    `--outputFile=${report}`,
  ];
  const { exitCode, timedOut } = await execa(process.execPath, args, {
    cwd: copy,
    reject: false,
    killSignal: "SIGKILL",
    timeout: TIMEOUT_MILLISECONDS,
  });
  if (exitCode === 0) return undefined;
  const results = timedOut ? [] : JSON.parse(readFileSync(report, "utf8")).testResults;
  const failed = results
    .flatMap(({ assertionResults }) => assertionResults)
    .find(({ status }) => status === "failed");
  if (!failed) throw new Error(`${files.join(", ")} did not run to a verdict`);
  return failed.fullName;
}

/** Lean's first complaint, or the translator's, if the proof fails. */
async function firstComplaint(copy: string): Promise<string | undefined> {
  const { failed, stderr } = await execa("npm", ["run", "--silent", "verify"], { cwd: copy, reject: false });
  return failed ? (/^error: .*/m.exec(stderr) ?? stderr.split("\n"))[0] : undefined;
}

function plant(filter = "", { proof = false }): Promise<void> {
  requireBuild();
  const all = proof ? [...GAPS, ...FAULTS.filter(({ isUnsound }) => isUnsound)] : FAULTS;
  const faults = all.filter(({ name }) => name.includes(filter));
  if (faults.length === 0) throw new Error(`no fault's name contains "${filter}"`);
  return withTemporaryFolder(async (copy) => {
    for (const part of COPIED) cpSync(projectPath(part), join(copy, part), { recursive: true });
    symlinkSync(projectPath("node_modules"), join(copy, "node_modules"));
    const failureOf = (some) =>
      proof ? firstComplaint(copy) : firstFailure(copy, [...new Set(some.map(({ caughtBy }) => caughtBy))]);
    const unprovoked = await failureOf(faults);
    if (unprovoked) throw new Error(`this fails without any fault: ${unprovoked}`);

    let caught = 0;
    for (const fault of faults) {
      const { name, file, change } = fault;
      const source = readFileSync(projectPath(file), "utf8");
      writeFileSync(join(copy, file), source.split(change[0]).join(change[1]));
      const failure = await failureOf([fault]);
      writeFileSync(join(copy, file), source);
      console.log(failure ? `caught  ${name}\n        by: ${failure}` : `MISSED  ${name}`);
      if (failure) caught++;
    }
    console.log(`\n${caught} of ${faults.length} faults were caught.`);
    if (caught < faults.length) process.exitCode = 1;
  });
}

await runCommand(
  new Command("npm run test:faults --")
    .argument("[filter]")
    .option("--proof", "plant the unsound faults, and expect the kernel's proof to fail")
    .action(plant),
);
