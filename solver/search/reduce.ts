// Deletes learned clauses that are no longer useful. The lower a clause's glue, the
// longer it may go unused; of those unused for longer, the ones with the highest glue and size are deleted.

import { Sorter } from "../../wasm/sorter.js";
import { toFloat, toInt } from "../../wasm/target.js";
import type { Tiers } from "../learning/tiers.js";
import type { Options } from "../options.js";
import type { Clauses } from "../state/clauses.js";
import type { Collector } from "../state/collector.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";

// For how many reductions a clause of each tier is kept without being used.
const CORE_GRACE = 20;
const TIER2_GRACE = 1;

// The share of the candidates that is deleted starts at the first of these, and slowly rises toward the second.
const FIRST_SHARE: f64 = 0.5;
const LAST_SHARE: f64 = 0.9;
const MAX_RANKED = 0x7fff;
/** A search holds about so many learned clauses for each conflict between two reductions. */
const CLAUSES_PER_CONFLICT: f64 = 3;

export class Reducer {
  private dueAtConflict: f64;
  private earlierReductions: f64 = 0;
  private readonly candidates: Sorter = new Sorter();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly collector: Collector,
    private readonly tiers: Tiers,
    private readonly options: Options,
    private readonly statistics: Statistics,
  ) {
    this.dueAtConflict = options.reduceInterval;
  }

  isDue(): boolean {
    return this.statistics.conflicts >= this.dueAtConflict;
  }

  /** Takes the schedule up where a search with so many clauses would be. From its start, it would soon delete them. */
  resume(clauses: i32): void {
    const stretch = toFloat(clauses) / CLAUSES_PER_CONFLICT / this.options.reduceInterval;
    if (stretch <= 1) return;
    this.earlierReductions = stretch * stretch - 1;
    this.dueAtConflict = stretch * this.options.reduceInterval;
  }

  reduce(): void {
    const count = this.earlierReductions + ++this.statistics.reductions;
    this.dueAtConflict = this.statistics.conflicts + Math.sqrt(count + 1) * this.options.reduceInterval;
    if (this.options.dynamicTiers) this.tiers.adapt();
    this.rankCandidates();
    const candidates = this.candidates;
    const kept = toInt((1 - deletedShare(count)) * candidates.size);
    for (let rank = 0; rank < candidates.size - kept; rank++) this.proof.delete(candidates.item(rank));
    this.collector.begin(this.clauses.firstGarbage);
  }

  /** Worst first, and among equals, oldest first. */
  private rankCandidates(): void {
    const clauses = this.clauses;
    this.candidates.clear();
    for (let ref = clauses.firstLearned; ref < clauses.end; ref = clauses.next(ref)) {
      if (!clauses.isLearned(ref) || clauses.isGarbage(ref)) continue;
      if (!this.isProtected(ref)) {
        this.candidates.add((inverted(clauses.glue(ref)) << 15) | inverted(clauses.size(ref)), ref);
      }
      clauses.age(ref);
    }
    this.candidates.sort();
  }

  private isProtected(ref: i32): boolean {
    const clauses = this.clauses;
    const glue = clauses.glue(ref);
    const grace = glue <= this.tiers.coreGlue ? CORE_GRACE : glue <= this.tiers.middleGlue ? TIER2_GRACE : 0;
    return (
      clauses.size(ref) === 2 ||
      clauses.unusedReductions(ref) < grace ||
      this.trail.implies(ref, clauses.literal(ref, 0)) ||
      this.trail.implies(ref, clauses.literal(ref, 1))
    );
  }
}

/** The eighth root is taken by square roots, since `Math.pow` may round differently in the two builds. */
function deletedShare(reductions: f64): f64 {
  return LAST_SHARE - (LAST_SHARE - FIRST_SHARE) / Math.sqrt(Math.sqrt(Math.sqrt(reductions)));
}

function inverted(value: i32): i32 {
  return value < MAX_RANKED ? MAX_RANKED - value : 0;
}
