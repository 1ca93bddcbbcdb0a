// Makes a failing input small, by delta debugging: drop a part, and keep that if it still fails.

import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import { toDimacs } from "../../proof/dimacs/clause-lists.js";
import type { Clause, Entry } from "../../spec/trail.js";
import type { Fault, Finding } from "./campaign.js";

export interface Deduction {
  readonly trail: readonly Entry[];
  readonly clause: Clause;
}

/** A hang makes each attempt slow, and a larger reproducer is better than a long wait. */
const BUDGET_MILLISECONDS = 20_000;

export class Reducer<Input> {
  private readonly deadline = performance.now() + BUDGET_MILLISECONDS;

  /** `input` and `fault` are always the smallest failure so far. */
  constructor(
    public input: Input,
    public fault: Fault,
    private readonly test: (input: Input) => Promise<Fault | undefined>,
    private readonly signal: AbortSignal,
  ) {}

  /** Returns whether the candidate fails in the same way, and has become the input. */
  async attempt(candidate: Input | undefined): Promise<boolean> {
    if (candidate === undefined || this.isOver()) return false;
    const fault = await this.test(candidate);
    if (fault?.kind !== this.fault.kind || this.signal.aborted) return false;
    this.input = candidate;
    this.fault = fault;
    return true;
  }

  /** Drops ever smaller runs of parts, but never all. `build` gives undefined for parts that make no valid input. */
  async drop<Part>(
    parts: readonly Part[],
    build: (kept: readonly Part[]) => Input | undefined,
  ): Promise<void> {
    let kept = parts;
    for (
      let size = kept.length - 1;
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

  private isOver(): boolean {
    return this.signal.aborted || performance.now() > this.deadline;
  }
}

/** Numbers the variables from 1, in the order given. */
function compactNames(variables: readonly number[]): (literal: number) => number {
  const names = new Map([...new Set(variables)].map((variable, index) => [variable, index + 1]));
  return (literal) => Math.sign(literal) * (names.get(Math.abs(literal)) as number);
}

/** Returns the smallest formula found that still fails, as a reproducer. */
export async function reduceFormula(reducer: Reducer<Clauses>): Promise<Finding> {
  await reducer.drop(reducer.input, (clauses) => clauses);
  await reducer.dropLiterals(reducer.input, (clauses) => clauses);
  await reducer.drop(reducer.input, (clauses) => clauses);
  const variables = reducer.input.flat().map(Math.abs);
  const rename = compactNames(variables.sort((a, b) => a - b));
  await reducer.attempt(reducer.input.map((clause) => clause.map(rename)));
  return { ...reducer.fault, ending: ".cnf", text: toDimacs(reducer.input) };
}

/** Applies `change` to the clause, to each reason and to each assigned literal. */
function rewritten({ trail, clause }: Deduction, change: (clause: Clause) => Clause): Deduction {
  const entries = trail.map(({ literal, reason }) => ({
    literal: change([literal])[0],
    reason: reason && change(reason),
  }));
  return { trail: entries, clause: change(clause) };
}

/** Every candidate is a valid trail with a false clause. `isAllowed` may ask for more. */
export async function reduceTrail(
  reducer: Reducer<Deduction>,
  isAllowed: (candidate: Deduction) => boolean,
): Promise<void> {
  const ifAllowed = (candidate: Deduction): Deduction | undefined =>
    isAllowed(candidate) ? candidate : undefined;

  function dropEntries({ trail, clause }: Deduction): Promise<void> {
    return reducer.drop(trail, (kept) => {
      const variables = new Set(kept.map(({ literal }) => Math.abs(literal)));
      const isKept = (literal: number): boolean => variables.has(Math.abs(literal));
      return ifAllowed(rewritten({ trail: kept, clause }, (some) => some.filter(isKept)));
    });
  }

  await dropEntries(reducer.input);
  const { trail, clause } = reducer.input;
  await reducer.dropLiterals([clause, ...trail.map(({ reason }) => reason ?? [])], ([fewer, ...reasons]) => {
    const entries = trail.map(({ literal, reason }, index) => ({
      literal,
      reason: reason && reasons[index],
    }));
    const isValid = entries.every(({ literal, reason }) => !reason || reason.includes(literal));
    return isValid ? ifAllowed({ trail: entries, clause: fewer }) : undefined;
  });
  await dropEntries(reducer.input);
  const rename = compactNames(reducer.input.trail.map(({ literal }) => Math.abs(literal)));
  await reducer.attempt(rewritten(reducer.input, (some) => some.map(rename)));
}
