// Pipes a long generated LRAT proof into `qedsat check`, to show that memory does not grow with its length.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import { toDimacs } from "../../proof/dimacs/clause-lists.js";
import { QEDSAT } from "../common/paths.js";
import { formatMemory } from "../common/table.js";
import { runTimed } from "../common/timed-run.js";
import { CHAIN, ChainProof } from "./chain-proof.js";

/** Keeps the ids within the 32 bits that the encoder takes. */
const MAX_MEGABYTES = 100_000;
const LIMIT_SECONDS = 86_400;

export async function stream({ megabytes, live }: { megabytes: number; live: number }): Promise<void> {
  if (megabytes > MAX_MEGABYTES) throw new Error(`--megabytes may be at most ${MAX_MEGABYTES}`);
  const proof = new ChainProof();
  const { exitCode, stdout, stderr, seconds, peakMegabytes } = await withTemporaryFolder((scratch) => {
    const formula = join(scratch, "chain.cnf");
    writeFileSync(formula, toDimacs(CHAIN));
    const command = [process.execPath, QEDSAT, "check", formula, "-", "--json"];
    return runTimed(command, LIMIT_SECONDS, proof.chunks(1e6 * megabytes, live));
  });
  if (exitCode !== 0 || (JSON.parse(stdout) as { checkedLemmas: number }).checkedLemmas !== proof.lemmas)
    throw new Error(`qedsat did not verify every lemma: ${stderr || stdout}`);
  console.log(`verified ${proof.bytes} bytes with ${proof.lemmas} lemmas in ${seconds.toFixed(1)} s`);
  console.log(`peak memory: ${peakMegabytes ? formatMemory(peakMegabytes) : "unknown without GNU time"}`);
}
