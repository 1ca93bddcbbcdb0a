// `npm run test:faults`: shows that the tests bite. It plants each fault in a copy of the source,
// one at a time, and expects a test to fail. An argument picks the faults whose name contains it.

import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { execa } from "execa";
import { requireBuild, runCommand } from "../../bench/common/command-line.js";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import { projectPath } from "../support/paths.js";
import { FAULTS } from "./faults.js";

const COPIED = [
  "api",
  "base",
  "bench",
  "certify",
  "examples",
  "files",
  "io",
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

function plant(filter = ""): Promise<void> {
  requireBuild();
  const faults = FAULTS.filter(({ name }) => name.includes(filter));
  if (faults.length === 0) throw new Error(`no fault's name contains "${filter}"`);
  return withTemporaryFolder(async (copy) => {
    for (const part of COPIED) cpSync(projectPath(part), join(copy, part), { recursive: true });
    symlinkSync(projectPath("node_modules"), join(copy, "node_modules"));
    const unprovoked = await firstFailure(copy, [...new Set(faults.map(({ caughtBy }) => caughtBy))]);
    if (unprovoked) throw new Error(`this fails without any fault: ${unprovoked}`);

    let caught = 0;
    for (const { name, file, change, caughtBy } of faults) {
      const source = readFileSync(projectPath(file), "utf8");
      writeFileSync(join(copy, file), source.split(change[0]).join(change[1]));
      const failure = await firstFailure(copy, [caughtBy]);
      writeFileSync(join(copy, file), source);
      console.log(failure ? `caught  ${name}\n        by: ${failure}` : `MISSED  ${name}`);
      if (failure) caught++;
    }
    console.log(`\n${caught} of ${faults.length} faults were caught.`);
    if (caught < faults.length) process.exitCode = 1;
  });
}

await runCommand(
  new Command("npm run test:faults --").argument("[filter]").action((filter) => plant(filter)),
);
