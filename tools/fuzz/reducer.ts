// Makes a failing input small, by delta debugging: drop a part, and keep that if it still fails.

import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import type { Symptom } from "./campaign.js";

/** A hang makes each attempt slow, and a larger reproducer is better than a long wait. */
const CAMPAIGN_SECONDS = 30;

export class Reducer<Input> {
  /** Called whenever a candidate has become the input. */
  onChange = async (): Promise<void> => {};
  private readonly deadline: number;

  /** `input` and `fault` are always the smallest failure so far. */
  constructor(
    public input: Input,
    public fault: Symptom,
    private readonly test: (input: Input) => Promise<Symptom | undefined>,
    private readonly signal: AbortSignal,
    seconds = CAMPAIGN_SECONDS,
  ) {
    this.deadline = performance.now() + 1000 * seconds;
  }

  /** Returns whether the candidate fails in the same way, and has become the input. */
  async attempt(candidate: Input | undefined): Promise<boolean> {
    if (candidate === undefined || this.isOver()) return false;
    const fault = await this.test(candidate);
    if (fault?.kind !== this.fault.kind || this.signal.aborted) return false;
    this.input = candidate;
    this.fault = fault;
    await this.onChange();
    return true;
  }

  /** Drops ever smaller runs of parts, but never all. `build` gives undefined for parts that make no valid input. */
  async drop<Part>(
    parts: readonly Part[],
    build: (kept: readonly Part[]) => Input | undefined,
    longestRun = parts.length,
  ): Promise<void> {
    let kept = parts;
    for (
      let size = Math.min(kept.length - 1, longestRun);
      size >= 1;
      size = size === 1 ? 0 : Math.ceil(Math.min(size, kept.length) / 2)
    ) {
      for (let end = kept.length; end > 0 && !this.isOver(); end -= size) {
        const fewer = [...kept.slice(0, Math.max(end - size, 0)), ...kept.slice(end)];
        if (fewer.length > 0 && (await this.attempt(build(fewer)))) kept = fewer;
      }
    }
  }

  /** Drops single literals, and leaves each clause at least one. */
  async dropLiterals(clauses: Clauses, build: (fewer: Clauses) => Input | undefined): Promise<void> {
    let kept = clauses;
    for (const [index, clause] of clauses.entries()) {
      for (let at = clause.length - 1; at >= 0 && kept[index].length > 1 && !this.isOver(); at--) {
        const fewer = kept.with(index, kept[index].toSpliced(at, 1));
        if (await this.attempt(build(fewer))) kept = fewer;
      }
    }
  }

  isOver(): boolean {
    return this.signal.aborted || performance.now() > this.deadline;
  }
}
