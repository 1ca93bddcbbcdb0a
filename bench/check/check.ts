// Races `qedsat check` against other checkers on other solvers' proofs. With --outputs it
// times nothing, and has outside programs confirm the cores and proofs that `check` writes.

import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { type CorpusFormula, listCorpus } from "../common/corpus.js";
import type { BenchOptions } from "../common/options.js";
import { onPath } from "../common/outside-checkers.js";
import { confirmOutputs } from "./outputs.js";
import { peersFor, raceCheckers } from "./timing.js";

export interface StoredProof {
  readonly name: string;
  readonly path: string;
  readonly format: "drat" | "lrat";
  readonly megabytes: number;
  readonly formula: CorpusFormula;
}

/** A proof is called FORMULA.SOLVER.drat or FORMULA.SOLVER.lrat. */
function listProofs(folder: string, corpus: readonly CorpusFormula[]): StoredProof[] {
  if (!existsSync(folder)) throw new Error(`${folder} does not exist`);
  const proofs = readdirSync(folder)
    .sort()
    .flatMap((name) => {
      const [, formulaName, format] = /^(.+)\.[^.]+\.(drat|lrat)$/.exec(name) ?? [];
      const formula = corpus.find((candidate) => candidate.name === formulaName);
      if (!formula) return [];
      const path = join(folder, name);
      return { name, path, format: format as "drat" | "lrat", megabytes: statSync(path).size / 1e6, formula };
    });
  if (proofs.length === 0) throw new Error(`${folder} has no file called FORMULA.SOLVER.drat or .lrat`);
  return proofs;
}

export async function check(folder: string, proofFolder: string, options: BenchOptions): Promise<void> {
  const proofs = listProofs(proofFolder, listCorpus(folder, options.filter));
  const needed = options.outputs ? ["kissat", "drat-trim", "cake_lpr"] : peersFor(proofs);
  const missing = needed.filter((name) => !onPath(name));
  if (missing.length > 0) throw new Error(`not on PATH: ${missing.join(", ")}`);
  const faults = options.outputs
    ? await confirmOutputs(proofs, options.limit, options.jobs)
    : await raceCheckers(proofs, options.limit, options.threads);
  if (faults > 0) process.exitCode = 1;
}
