// What the laboratory runs: builds of qedsat with their flags, and Kissat.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import which from "which";
import * as z from "zod";
import type { BenchOptions } from "../common/options.js";
import { QEDSAT } from "../common/paths.js";
import { KISSAT, qedsat, type Solver } from "../race/solvers.js";

/** `seconds` is there if the solver reports its own processor time. */
const Counters = z.object({ conflicts: z.number(), ticks: z.number(), seconds: z.number().optional() });

export interface Contender extends Solver {
  /** With the limits. */
  readonly flags: readonly string[];
  /** Reads the program's files afresh on each call. */
  hashProgram(): string;
  /** Missing if the claim's statistics lack them. */
  readCounters(statistics: unknown): z.infer<typeof Counters> | undefined;
}

export function hashFiles(paths: readonly string[]): string {
  const hash = createHash("sha256");
  for (const path of paths) hash.update(readFileSync(path));
  return hash.digest("hex").slice(0, 16);
}

/** The command embeds the engine, and so does the worker beside it that `--jobs` starts. */
function filesOfBuild(build: string): string[] {
  const workers = readdirSync(dirname(build)).filter((file) => file.endsWith("-worker.js"));
  return [build, ...workers.sort().map((file) => join(dirname(build), file))];
}

export function qedsatContender(
  { conflicts, limit }: BenchOptions,
  build = QEDSAT,
  ownFlags = "",
): Contender {
  const words = ownFlags.match(/\S+/g) ?? [];
  const name = [build === QEDSAT ? "qedsat" : build, ...words].join(" ");
  const flags = ["--no-check", `--conflict-limit=${conflicts}`, `--time-limit=${limit}`, ...words];
  return {
    ...qedsat(name, flags, build),
    flags,
    hashProgram: () => hashFiles(filesOfBuild(build)),
    readCounters: (statistics) => Counters.omit({ seconds: true }).safeParse(statistics).data,
  };
}

/** Missing if Kissat is not on PATH. */
export function kissatContender({ conflicts, limit }: BenchOptions): Contender | undefined {
  const program = which.sync("kissat", { nothrow: true });
  if (!program) return undefined;
  const flags = ["--statistics", `--conflicts=${conflicts}`, `--time=${Math.ceil(limit)}`];
  return {
    ...KISSAT,
    flags,
    command: (formulaPath, _resultPath, seed = 0) => [program, ...flags, `--seed=${seed}`, formulaPath],
    readClaim: (stdout, resultPath) => ({
      ...KISSAT.readClaim(stdout, resultPath),
      statistics: readKissatStatistics(stdout),
    }),
    hashProgram: () => hashFiles([program]),
    readCounters: (statistics) => Counters.safeParse(statistics).data,
  };
}

/** Kissat's ticks are another unit than ours, so they are not read. */
function readKissatStatistics(stdout: string) {
  const figure = (name: string) => Number(stdout.match(new RegExp(`^c ${name}: +([\\d.]+)`, "m"))?.[1]);
  return { conflicts: figure("conflicts"), ticks: 0, seconds: figure("process-time") };
}
