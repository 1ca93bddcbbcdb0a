// Jobs whose time should be in proportion to their size.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { toDimacs } from "../../proof/dimacs/clause-lists.js";
import { projectPath, QEDSAT } from "../common/paths.js";
import type { Refuted } from "./formulas.js";
import { chain, definitions, failedLiterals, gateChain, ring, sharedLiteral } from "./formulas.js";

export interface SizedJob {
  readonly name: string;
  /** Large enough that quadratic growth would show beside Node's start-up. */
  readonly size: number;
  /** What a right run prints. */
  readonly answer: RegExp;
  /** Writes the inputs into the folder, and returns Node's arguments. */
  prepare(size: number, folder: string): Promise<string[]>;
}

const VERIFIED = /^s VERIFIED$/m;

export function written(folder: string, name: string, text: string | Uint8Array): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const lines = (lists: number[][], opening = ""): string =>
  lists.map((literals) => `${opening}${[...literals, 0].join(" ")}\n`).join("");

const checkJob = (name: string, refuted: (size: number) => Refuted, ...flags: string[]): SizedJob => ({
  name,
  size: 20_000,
  answer: VERIFIED,
  async prepare(size, folder) {
    const { clauses, lemmas } = refuted(size);
    const formula = written(folder, "f.cnf", toDimacs(clauses));
    return [QEDSAT, "check", formula, written(folder, "p.drat", lines(lemmas)), ...flags];
  },
});

const coreJob = (name: string, clauses: (size: number) => number[][], size: number): SizedJob => ({
  name: `core: ${name}`,
  size,
  answer: /^p cnf /m,
  prepare: async (size, folder) => [QEDSAT, "core", written(folder, "f.cnf", toDimacs(clauses(size)))],
});

const logicLoop = (name: string, loop: string, answer: RegExp): SizedJob => ({
  name: `logic: ${name}`,
  size: 10_000,
  answer,
  prepare: async (size) => [projectPath("bench/linearity/logic-loop.js"), loop, `${size}`],
});

export const JOBS: readonly SizedJob[] = [
  {
    name: "check: our own DRAT of a ring",
    size: 20_000,
    answer: VERIFIED,
    async prepare(size, folder) {
      const [formula, proof] = [written(folder, "f.cnf", toDimacs(ring(size))), join(folder, "p.drat")];
      const { exitCode } = await execa(process.execPath, [QEDSAT, "-q", formula, proof], { reject: false });
      if (exitCode !== 20) throw new Error(`qedsat did not refute the ring of ${size}`);
      return [QEDSAT, "check", formula, proof];
    },
  },
  checkJob("check: lemmas that share a literal", sharedLiteral),
  checkJob("check: RAT lemmas that share one", definitions),
  checkJob("check: the same on two threads", definitions, "--jobs", "2"),
  coreJob("a chain", chain, 10_000),
  coreJob("a chain of AND gates", gateChain, 3000),
  {
    name: "--cubes: one literal each",
    size: 1000,
    answer: /^s SATISFIABLE$/m,
    async prepare(size, folder) {
      const { clauses, cubes } = failedLiterals(size);
      const formula = written(folder, "f.cnf", toDimacs(clauses));
      return [QEDSAT, "-q", formula, "--cubes", written(folder, "cubes.txt", lines(cubes, "a "))];
    },
  },
  logicLoop("a sum built in a loop", "sum", /^sat$/m),
  logicLoop("gates built in a loop", "gates", /^sat$/m),
  logicLoop("rules that extend the last", "rules", /^sat$/m),
  logicLoop("explain a chain of rules", "explain", /^minimal$/m),
];
