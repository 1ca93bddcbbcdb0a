// Has `qedsat check` write a core, a trimmed proof and LRAT for each DRAT proof, and has outside programs confirm them.

import { join } from "node:path";
import { execa } from "execa";
import { withUnpacked } from "../common/corpus.js";
import { inParallel } from "../common/in-parallel.js";
import { runOutsideChecker, writeNormalizedCopy } from "../common/outside-checkers.js";
import { QEDSAT } from "../common/paths.js";
import type { StoredProof } from "./check.js";

/** Returns the number of proofs with a fault. */
export async function confirmOutputs(
  all: readonly StoredProof[],
  limit: number,
  jobs: number,
): Promise<number> {
  // The largest go first, so that none is left to run alone at the end.
  const proofs = all.filter(({ format }) => format === "drat").sort((a, b) => b.megabytes - a.megabytes);
  let faulty = 0;
  await inParallel(proofs, jobs, async (proof) => {
    const faults = await faultsOf(proof, limit).catch(({ message }: Error) => [message]);
    console.log(`${proof.name}: ${faults.join("; ") || "confirmed"}`);
    if (faults.length > 0) faulty++;
  });
  console.log(`\n${proofs.length - faulty} of ${proofs.length} proofs had all three outputs confirmed.`);
  return faulty;
}

function faultsOf(proof: StoredProof, limit: number): Promise<string[]> {
  return withUnpacked(proof.formula, async (plainPath, scratch) => {
    const [formula, core, trimmed, lrat] = ["normalized.cnf", "core.cnf", "trimmed.drat", "output.lrat"].map(
      (name) => join(scratch, name),
    );
    await writeNormalizedCopy(plainPath, formula);
    const options = { timeout: 1000 * limit, stdin: "ignore" } as const;
    const outputs = ["-c", core, "-l", trimmed, "-L", lrat, "-C"];
    await execa(process.execPath, [QEDSAT, "check", plainPath, proof.path, ...outputs], options);

    const faults: string[] = [];
    const { exitCode } = await execa("kissat", ["-q", "-n", core], { ...options, reject: false });
    if (exitCode !== 20) faults.push("KISSAT DID NOT REFUTE THE CORE");
    for (const [checker, path] of [
      ["drat-trim", trimmed],
      ["cake_lpr", lrat],
    ] as const) {
      const { verified, output } = await runOutsideChecker(checker, formula, path, { isBinary: true });
      if (!verified) faults.push(`REFUSED by ${checker}: ${output}`);
    }
    return faults;
  });
}
