// A heat is one formula under one seed, which each entrant attempts in turn.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { writeNormalizedCopy } from "../test/support/outside-checkers.js";
import type { Attempt } from "./judge.js";
import { runTimed, type TimedRun } from "./timed-run.js";

export interface Entrant {
  readonly name: string;
  /** Whether it sits out the formulas that are known to be satisfiable. */
  readonly onlyRefutes: boolean;
  isInstalled(): boolean;
  attempt(heat: Heat): Promise<Attempt>;
}

export class Heat {
  private readonly runs = new Map<string, Promise<TimedRun>>();

  constructor(
    readonly formulaPath: string,
    readonly scratch: string,
    readonly limit: number,
    readonly seed: number,
  ) {}

  /** Entrants that begin with the same command share one run of it, and each is charged in full. */
  runOnce(command: readonly string[]): Promise<TimedRun> {
    const key = JSON.stringify(command);
    const run = this.runs.get(key) ?? runTimed(command, this.limit);
    this.runs.set(key, run);
    return run;
  }

  /** The formula in the layout that every outside checker reads. Nobody is charged for making it. */
  async normalizedPath(): Promise<string> {
    const path = join(this.scratch, "normalized.cnf");
    if (!existsSync(path)) await writeNormalizedCopy(this.formulaPath, path);
    return path;
  }
}

export function installed(entrants: readonly Entrant[]): Entrant[] {
  const present = entrants.filter((entrant) => entrant.isInstalled());
  const missing = entrants.filter((entrant) => !present.includes(entrant)).map(({ name }) => name);
  if (present.length === 0) throw new Error(`not installed: ${missing.join(", ")}`);
  if (missing.length > 0) console.log(`Skipped, not installed: ${missing.join(", ")}\n`);
  return present;
}
