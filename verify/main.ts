// `npm run verify`: translates the kernel's source into Lean, and checks the proof of its soundness.

import { fileURLToPath } from "node:url";
import which from "which";
import { buildModules, LEAN_FOLDER, PROVED_FOLDER, translateKernel } from "./prover.js";
import { OutsideSubset } from "./translator/subset.js";

const PROJECT = fileURLToPath(new URL("..", import.meta.url));
const NO_PROVER = `Lean 4.33 is needed, but its \`lake\` is not on PATH. One way to install it:
  micromamba create --prefix ~/lean4 --channel conda-forge lean4=4.33
  export PATH="$PATH:$HOME/lean4/bin"`;

async function findFailure(): Promise<string | undefined> {
  if (!which.sync("lake", { nothrow: true })) return NO_PROVER;
  try {
    translateKernel(PROJECT);
  } catch (error) {
    if (!(error instanceof OutsideSubset)) throw error;
    return `${error.message}\nThe kernel must keep to the subset in docs/certified.md.`;
  }
  console.log(`Translated ${PROVED_FOLDER}. Lean is checking the proof.`);
  const complaints = await buildModules(PROJECT, "Audit");
  return complaints && `${complaints}\nThe proof does not hold for this kernel. It is written for Lean 4.33.`;
}

const failure = await findFailure();
if (failure) {
  console.error(`verify: ${failure}`);
  process.exitCode = 1;
} else console.log(`All claims that ${LEAN_FOLDER}/Audit.lean lists are proved.`);
