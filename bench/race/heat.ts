// A heat is one formula under one seed, which each entrant attempts in turn.

import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Status } from "../common/corpus.js";
import { writeNormalizedCopy } from "../common/outside-checkers.js";
import { readClauses } from "../common/read-clauses.js";
import { runTimed, type TimedRun } from "../common/timed-run.js";
import { type Attempt, type Judgement, judge } from "./judge.js";

export interface Entrant {
  readonly name: string;
  /** Whether it skips the formulas that are known to be satisfiable. */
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
    readonly seed = 0,
  ) {}

  /** Unless `clauses` are given, the file is read again, and only if there is a model to check. */
  async run(entrants: readonly Entrant[], expected?: Status, clauses?: number[][]): Promise<Judgement> {
    const attempts: Attempt[] = [];
    for (const entrant of entrants)
      if (!entrant.onlyRefutes || expected !== "sat") attempts.push(await entrant.attempt(this));
    const anyModel = attempts.some(({ claim }) => claim?.status === "sat");
    return judge(clauses ?? (anyModel ? await readClauses(this.formulaPath) : []), expected, attempts);
  }

  /** Entrants that begin with the same command share one run of it, and each is charged in full. */
  runOnce(command: readonly string[]): Promise<TimedRun> {
    const key = JSON.stringify(command);
    const run = this.runs.get(key) ?? runTimed(command, this.limit);
    this.runs.set(key, run);
    return run;
  }

  /** The formula in the layout that every outside checker reads. Writing it is not timed. */
  async normalizedPath(): Promise<string> {
    const path = join(this.scratch, "normalized.cnf");
    return existsSync(path) ? path : writeNormalizedCopy(this.formulaPath, path);
  }
}

export function installed(entrants: readonly Entrant[]): Entrant[] {
  const present = entrants.filter((entrant) => entrant.isInstalled());
  const missing = entrants.filter((entrant) => !present.includes(entrant)).map(({ name }) => name);
  if (present.length === 0) throw new Error(`not installed: ${missing.join(", ")}`);
  if (missing.length > 0) console.log(`Skipped, not installed: ${missing.join(", ")}\n`);
  return present;
}
