// The pass of `--vivify full`: the three tiers of learned clauses and then the formula's own, each
// with its part of the budget. Literals are falsified most frequent first, and clauses are sorted
// by their first literals, so that neighbours share decisions. Untried clauses go first.

import { IntStack } from "../../../wasm/int-stack.js";
import { Sorter } from "../../../wasm/sorter.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts, toInt } from "../../../wasm/target.js";
import type { Tiers } from "../../learning/tiers.js";
import type { Clauses } from "../../state/clauses.js";
import { FIRST_CLAUSE, IRREDUNDANT, NO_CLAUSE } from "../../state/clauses.js";
import type { Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { Pass } from "../agenda.js";
import { Budget } from "../budget.js";
import type { Vivifier } from "./vivifier.js";

const SHARE: f64 = 0.1;
const MIN_TICKS: f64 = 1e5;
/** No more candidates are sorted than the budget could pay for at this price. */
const MIN_TICKS_PER_CLAUSE: f64 = 50;
const MAX_CANDIDATES: f64 = 65536;
const CLAUSES_PER_STEP = 4096;
const SORTED_LITERALS = 3;
const MAX_RANK = 0x7fffffff;

enum Tier {
  Core,
  Middle,
  Local,
  Formula,
}

/** A tier's part of the budget that the tiers before it have left. */
function portionOf(tier: Tier): f64 {
  return tier === Tier.Core ? 0.3 : tier === Tier.Middle ? 0.45 : tier === Tier.Local ? 0.25 : 1;
}

export class TierVivifier implements Pass {
  private readonly budget: Budget;
  private tier: Tier = Tier.Core;
  /** The ticks that are kept for the later tiers. */
  private reserved: f64 = 0;
  /** Whether all of the tier's clauses had been tried, so that they are being tried again. */
  private hasStartedOver: boolean = false;
  /** While candidates are being collected, the next clause of the arena; otherwise NO_CLAUSE. */
  private cursor: i32 = NO_CLAUSE;
  private wanted: i32 = 0;
  private readonly candidates: IntStack = new IntStack();
  private next: i32 = 0;
  /** By literal: how many candidates hold it. */
  private counts: Ints = newInts(0);
  private readonly literals: IntStack = new IntStack();
  private readonly keys: IntStack = new IntStack();
  private readonly order: IntStack = new IntStack();
  private readonly sorter: Sorter = new Sorter();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly tiers: Tiers,
    private readonly vivifier: Vivifier,
    private readonly statistics: Statistics,
  ) {
    this.budget = new Budget(statistics, SHARE);
  }

  begin(): boolean {
    this.statistics.vivifyRounds++;
    this.counts = fittedInts(this.counts, 2 * this.trail.variables);
    this.budget.open(MIN_TICKS);
    this.enter(Tier.Core);
    return true;
  }

  step(): boolean {
    const hasTime = this.budget.left() > this.reserved;
    if (this.cursor !== NO_CLAUSE) this.collectSome();
    else if (hasTime && this.next < this.order.size) {
      const ref = this.candidates.get(this.order.get(this.next++));
      this.clauses.markVivified(ref);
      this.sortLiterals(ref);
      this.vivifier.vivify(ref, this.literals);
    } else if (hasTime && !this.hasStartedOver) this.beginCollecting();
    else if (this.tier !== Tier.Formula) this.enter(this.tier + 1);
    else {
      this.trail.backtrack(0);
      return false;
    }
    return true;
  }

  private enter(tier: Tier): void {
    this.tier = tier;
    this.reserved = (1 - portionOf(tier)) * this.budget.left();
    this.hasStartedOver = false;
    this.order.clear();
    this.next = 0;
  }

  private beginCollecting(): void {
    const affordable = Math.max(this.budget.left() - this.reserved, 0) / MIN_TICKS_PER_CLAUSE;
    this.wanted = toInt(Math.min(affordable + 1, MAX_CANDIDATES));
    this.cursor = this.tier === Tier.Formula ? FIRST_CLAUSE : this.clauses.firstLearned;
    this.candidates.clear();
  }

  private collectSome(): void {
    const first = this.cursor;
    const known = this.candidates.size;
    for (let count = 0; count < CLAUSES_PER_STEP && this.hasMoreToCollect(); count++) {
      this.collect(this.cursor);
      this.cursor = this.clauses.next(this.cursor);
    }
    this.budget.charge(((this.cursor - first) >> 5) + 4 * (this.candidates.size - known));
    if (this.hasMoreToCollect()) return;
    if (this.candidates.size === 0 && !this.hasStartedOver) {
      this.hasStartedOver = true;
      this.beginCollecting();
      return;
    }
    this.countLiterals();
    this.sortCandidates();
    this.cursor = NO_CLAUSE;
    this.next = 0;
  }

  private hasMoreToCollect(): boolean {
    return this.cursor < this.clauses.end && (this.hasStartedOver || this.candidates.size < this.wanted);
  }

  /** Binary clauses are left out, since propagation cannot set one aside. */
  private collect(ref: i32): void {
    const clauses = this.clauses;
    if (clauses.size(ref) === 2 || clauses.isGarbage(ref) || this.tierOf(ref) !== this.tier) return;
    if (this.hasStartedOver) clauses.forgetVivified(ref);
    if (!clauses.isVivified(ref) && this.candidates.size < this.wanted) this.candidates.push(ref);
  }

  private tierOf(ref: i32): Tier {
    const glue = this.clauses.glue(ref);
    if (glue === IRREDUNDANT) return Tier.Formula;
    return glue <= this.tiers.coreGlue ? Tier.Core : glue <= this.tiers.middleGlue ? Tier.Middle : Tier.Local;
  }

  private countLiterals(): void {
    this.counts.fill(0);
    for (let index = 0; index < this.candidates.size; index++) {
      const ref = this.candidates.get(index);
      for (let at = 0; at < this.clauses.size(ref); at++) this.counts[this.clauses.literal(ref, at)]++;
    }
  }

  /** Frequent literals come first. The low bits of the literal break ties alike in every clause. */
  private rankOf(literal: i32): i32 {
    if (ASSERTING) invariant(this.counts[literal] >> 17 === 0, "a count fits its bits of the rank");
    return MAX_RANK - ((this.counts[literal] << 14) | (literal & 0x3fff));
  }

  private sortLiterals(ref: i32): void {
    const sorter = this.sorter;
    sorter.clear();
    for (let index = 0; index < this.clauses.size(ref); index++) {
      const literal = this.clauses.literal(ref, index);
      sorter.add(this.rankOf(literal), literal);
    }
    sorter.sortInto(this.literals);
  }

  /** Sorts by the first few literals, one stable sort for each, from the last of them to the first. */
  private sortCandidates(): void {
    const order = this.order;
    order.clear();
    this.keys.clear();
    for (let index = 0; index < this.candidates.size; index++) {
      order.push(index);
      this.sortLiterals(this.candidates.get(index));
      for (let at = 0; at < SORTED_LITERALS; at++) this.keys.push(this.rankOf(this.literals.get(at)));
    }
    for (let at = SORTED_LITERALS - 1; at >= 0; at--) {
      this.sorter.clear();
      for (let rank = 0; rank < order.size; rank++) {
        this.sorter.add(this.keys.get(SORTED_LITERALS * order.get(rank) + at), order.get(rank));
      }
      this.sorter.sortInto(order);
    }
  }
}
