// Pipes a long generated LRAT proof into `qedsat check`, to show that memory does not follow its length.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { withTemporaryFolder } from "../io/node/temporary-folder.js";
import { toDimacs } from "../test/support/formulas.js";
import { QEDSAT } from "../test/support/paths.js";
import { parseCount, requireBuild, runCommand } from "./command-line.js";
import { CHAIN, StreamProof } from "./stream-proof.js";
import { runTimed } from "./timed-run.js";

/** Keeps the ids within the 32 bits that the encoder takes. */
const MAX_MEGABYTES = 100_000;
const LIMIT_SECONDS = 86_400;

function parseMegabytes(text: string): number {
  if (parseCount(text) > MAX_MEGABYTES) throw new InvalidArgumentError(`Give at most ${MAX_MEGABYTES}.`);
  return Number(text);
}

async function run({ megabytes, live }: { megabytes: number; live: number }): Promise<void> {
  requireBuild();
  const proof = new StreamProof();
  const { exitCode, stdout, stderr, seconds, peakMegabytes } = await withTemporaryFolder((scratch) => {
    const formula = join(scratch, "chain.cnf");
    writeFileSync(formula, toDimacs(CHAIN));
    const command = [process.execPath, QEDSAT, "check", formula, "-", "--json"];
    return runTimed(command, LIMIT_SECONDS, proof.chunks(1e6 * megabytes, live));
  });
  if (exitCode !== 0 || JSON.parse(stdout).checkedLemmas !== proof.lemmas)
    throw new Error(`qedsat did not verify every lemma: ${stderr || stdout}`);
  console.log(`verified ${proof.bytes} bytes with ${proof.lemmas} lemmas in ${seconds.toFixed(1)} s`);
  console.log(
    `peak memory: ${peakMegabytes ? `${peakMegabytes.toFixed(0)} MB` : "unknown without GNU time"}`,
  );
}

await runCommand(
  new Command("npm run bench:stream --")
    .description("Pipe a generated LRAT proof into qedsat check. Exits 1 unless it verifies every lemma.")
    .option("--megabytes <n>", "the proof's least size", parseMegabytes, 4400)
    .option("--live <n>", "how many lemmas stay live", parseCount, 100_000)
    .action(run),
);
