// What all kinds of fuzzing share.

import fc from "fast-check";
import type { Options } from "../../solver/options.js";
import { seededRandom } from "../../spec/random.js";

/** The flags of `qedsat fuzz`. */
export interface FuzzOptions {
  readonly seed?: number;
  readonly runs: number;
  readonly solver?: string;
  readonly minimizer?: string;
  readonly jobs?: number;
  readonly vary?: readonly string[];
  readonly timeout: number;
  readonly small?: true;
  /** Whether the levels of a trail never interleave. */
  readonly inOrder?: true;
  readonly allowIncomplete?: true;
  readonly timeLimit?: number;
  readonly out: string;
}

export interface Campaign extends FuzzOptions {
  readonly seed: number;
  /** Ends the campaign early, with what it has found. */
  readonly signal: AbortSignal;
  /** Awaited between tests. It must let the event loop turn, so that the signal can fire. */
  pause(tally: Tally): Promise<void>;
  /** Told of an outside solver's fault, before the formula is reduced. */
  onFault(fault: Symptom): void;
}

/** Counts of what was tested, by name. */
export type Tally = Record<string, number>;

export interface Symptom {
  /** A few words, as "wrong answer". Reducing an input keeps the kind. */
  readonly kind: string;
  readonly detail: string;
}

export interface Finding extends Symptom {
  /** The reproducer: a formula, a trail, or trails a line each. */
  readonly ending: ".cnf" | ".json" | ".jsonl";
  readonly text: string;
  /** Whether the reducer was stopped, so that it could gain more. */
  readonly isCutShort?: boolean;
  /** For an outside solver: the varied options that the fault needs. */
  readonly options?: readonly (readonly string[])[];
  /** For qedsat's own faults. */
  readonly settings?: Partial<Options> & Readonly<Record<string, unknown>>;
}

export interface CampaignResult {
  readonly tally: Tally;
  readonly findings: readonly Finding[];
}

export const jsonLines = (values: readonly unknown[]): string =>
  values.map((value) => `${JSON.stringify(value)}\n`).join("");

const BATCH = 100;

/** The same seed gives the same values, whatever their number. Nearby seeds share none. */
export function* batchesOf<Value>(
  arbitrary: fc.Arbitrary<Value>,
  seed: number,
  count: number,
): Generator<Value[]> {
  const nextSeed = seededRandom(seed);
  for (let done = 0; done < count; done += BATCH) {
    yield fc.sample(arbitrary, { seed: (nextSeed() * 2 ** 32) | 0, numRuns: Math.min(BATCH, count - done) });
  }
}

export function* valuesOf<Value>(
  arbitrary: fc.Arbitrary<Value>,
  seed: number,
  count: number,
): Generator<Value> {
  for (const batch of batchesOf(arbitrary, seed, count)) yield* batch;
}
