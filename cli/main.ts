#!/usr/bin/env node

// The `qedsat` command.

import { Command } from "commander";
import { isStandardOutputAbandoned } from "../io/node/output-file.js";
import manifest from "../package.json" with { type: "json" };
import { checkCommand } from "./check.js";
import { coreCommand } from "./core.js";
import { crosscheckCommand } from "./crosscheck.js";
import { explainCommand } from "./explain.js";
import { printFailure } from "./failure.js";
import { fuzzCommand } from "./fuzz.js";
import { optimizeCommand } from "./optimize.js";
import { reduceCommand } from "./reduce.js";
import { solveCommand } from "./solve.js";
import { respell } from "./spellings.js";
import { printNow } from "./terminal.js";
import { workerCommand } from "./worker.js";

/** Node's own status for a top-level await that never settles. */
const STALLED_STATUS = 13;

const solve = solveCommand();
const program = new Command("qedsat")
  .configureOutput({ writeOut: (text) => printNow(text, 1) })
  .description("A SAT solver whose every answer is checked before it is given.")
  .usage(
    [
      "[solve] FORMULA [PROOF]",
      "check FORMULA PROOF|--model SOLUTION",
      "core FORMULA",
      "crosscheck FORMULA [PROOF]",
      "explain TRAILS",
      "fuzz",
      "optimize PROBLEM [PROOF]",
      "reduce FORMULA --solver COMMAND --out FILE",
      "worker --redis URL",
    ]
      .map((form) => `${form} [options]`)
      .join("\n       qedsat "),
  )
  .version(manifest.version)
  .addCommand(solve, { isDefault: true })
  .addCommand(checkCommand())
  .addCommand(coreCommand())
  .addCommand(crosscheckCommand())
  .addCommand(explainCommand())
  .addCommand(fuzzCommand())
  .addCommand(optimizeCommand())
  .addCommand(reduceCommand())
  .addCommand(workerCommand())
  .addHelpText(
    "after",
    `
Examples:
  qedsat formula.cnf                   solve, and check the answer
  qedsat formula.cnf proof.lrat        also write the proof
  qedsat -t 60 --json formula.cnf.xz   give up after a minute; answer in JSON
  qedsat --jobs 8 formula.cnf          split it over eight threads
  qedsat check formula.cnf proof.drat  check a proof, from any solver
  qedsat crosscheck formula.cnf        have outside checkers judge our proof
  qedsat fuzz --solver ./my-solver     test another solver

"qedsat help COMMAND" lists a command's options.`,
  );

/** Node would otherwise exit with 0, which from `check` means "verified". */
function reportStall(): void {
  printFailure(new Error("the command ended without finishing"));
  process.exitCode = STALLED_STATUS;
}

async function run(words: readonly string[]): Promise<void> {
  const isOther = program.commands.some((command) => command !== solve && command.name() === words[0]);
  await program.parseAsync(isOther ? words : respell(words, solve), { from: "user" });
}

// The bundle is CommonJS, which has no top-level await.
process.once("beforeExit", reportStall);
void run(process.argv.slice(2)).finally(() => {
  process.off("beforeExit", reportStall);
  if (isStandardOutputAbandoned) process.exit();
});
