// Local search for phases, by ProbSAT (Balint and Schöning): from the current phases, flip a literal
// of a broken clause, the likelier the fewer clauses that breaks. The best assignment met is saved.

import { IntStack } from "../../wasm/int-stack.js";
import type { Bytes, Floats } from "../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes, newFloats, smaller, toInt } from "../../wasm/target.js";
import type { Phases } from "../search/phases.js";
import { Phase } from "../search/phases.js";
import { Random } from "../search/random.js";
import type { Clauses } from "../state/clauses.js";
import { negated, positive, variableOf } from "../state/literal.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import type { Pass } from "./agenda.js";
import { TICKS_PER_STEP } from "./agenda.js";
import { Budget } from "./budget.js";
import type { Occurrences } from "./occurrences.js";
import { Tag } from "./occurrences.js";

const SHARE: f64 = 0.05;
const MIN_TICKS: f64 = 1e4;
const MAX_BREAKS = 63;

/** Each clause that a flip breaks makes it this many times less likely. It grows with the clause size. */
function baseFor(meanSize: f64): f64 {
  return meanSize < 3.5 ? 2.5 : meanSize < 4.5 ? 2.85 : meanSize < 5.5 ? 3.7 : meanSize < 6.5 ? 5.1 : 7.4;
}

export class Walker implements Pass {
  private readonly budget: Budget;
  private readonly random: Random;
  /** By literal. */
  private isTrue: Bytes = newBytes(0);
  /** By rank of a clause: how many of its literals are true, and if none is, its position in `broken`. */
  private readonly trueCounts: IntStack = new IntStack();
  private readonly positions: IntStack = new IntStack();
  private readonly broken: IntStack = new IntStack();
  private fewestBroken: i32 = 0;
  /** The variables that were flipped since the phases were last saved. */
  private readonly unsaved: IntStack = new IntStack();
  private isUnsaved: Bytes = newBytes(0);
  private literalCount: f64 = 0;
  /** By number of breaks. */
  private readonly weights: Floats = newFloats(MAX_BREAKS + 1);
  private readonly breaks: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly occurrences: Occurrences,
    private readonly phases: Phases,
    seed: i32,
    private readonly statistics: Statistics,
  ) {
    this.budget = new Budget(statistics, SHARE);
    this.random = new Random(seed);
  }

  /** No clause may have an assigned literal. */
  begin(): boolean {
    const variables = this.trail.variables;
    if (this.budget.earned() + MIN_TICKS < 0.5 * this.occurrences.cost()) return false;
    this.statistics.walks++;
    this.isTrue = fittedBytes(this.isTrue, 2 * variables);
    this.isUnsaved = fittedBytes(this.isUnsaved, variables);
    for (let variable = 0; variable < variables; variable++) {
      const literal = this.phases.literalFor(variable, false);
      this.isTrue[literal] = 1;
      this.isTrue[negated(literal)] = 0;
    }
    this.trueCounts.clear();
    this.positions.clear();
    this.broken.clear();
    this.literalCount = 0;
    this.budget.open(MIN_TICKS);
    this.occurrences.begin(Tag.Rank);
    return true;
  }

  step(): boolean {
    if (!this.occurrences.isReady()) {
      this.occurrences.build();
      return true;
    }
    const lastTick = this.statistics.ticks + TICKS_PER_STEP;
    while (this.statistics.ticks < lastTick) {
      if (this.trueCounts.size < this.occurrences.members.size) this.evaluateNext();
      else if (this.broken.size > 0 && !this.budget.isSpent()) this.flip(this.pickLiteral());
      else {
        while (this.unsaved.size > 0) this.isUnsaved[this.unsaved.pop()] = 0;
        this.phases.aimAtSaved();
        this.occurrences.end();
        return false;
      }
    }
    return true;
  }

  private evaluateNext(): void {
    const rank = this.trueCounts.size;
    const ref = this.occurrences.members.get(rank);
    let count = 0;
    for (let index = 0; index < this.clauses.size(ref); index++)
      count += this.isTrue[this.clauses.literal(ref, index)];
    this.statistics.ticks++;
    this.literalCount += this.clauses.size(ref);
    this.trueCounts.push(count);
    this.positions.push(0);
    if (count === 0) this.noteBroken(rank);
    if (this.trueCounts.size < this.occurrences.members.size) return;

    this.fewestBroken = this.broken.size;
    // Every other walk is less greedy.
    const base =
      (toInt(this.statistics.walks) & 1) === 0 ? 2 : baseFor(this.literalCount / this.trueCounts.size);
    this.weights[0] = 1;
    for (let breaks = 1; breaks <= MAX_BREAKS; breaks++)
      this.weights[breaks] = this.weights[breaks - 1] / base;
  }

  private pickLiteral(): i32 {
    const ref = this.occurrences.members.get(this.broken.get(this.random.below(this.broken.size)));
    const size = this.clauses.size(ref);
    let total: f64 = 0;
    this.breaks.resize(size);
    for (let index = 0; index < size; index++) {
      this.breaks.set(index, this.breaksOf(this.clauses.literal(ref, index)));
      total += this.weights[this.breaks.get(index)];
    }
    let rest = total * this.random.fraction();
    let index = 0;
    for (; index < size - 1; index++) {
      rest -= this.weights[this.breaks.get(index)];
      if (rest < 0) break;
    }
    return this.clauses.literal(ref, index);
  }

  /** The break count: how many clauses become false if the literal is made true. */
  private breaksOf(literal: i32): i32 {
    const occurrences = this.occurrences;
    const trueCounts = this.trueCounts.items;
    const length = occurrences.length(negated(literal));
    let breaks = 0;
    for (let index = 0; index < length; index++)
      breaks += trueCounts[occurrences.tag(negated(literal), index)] === 1 ? 1 : 0;
    this.statistics.ticks += 1 + (length >> 2);
    return smaller(breaks, MAX_BREAKS);
  }

  private flip(literal: i32): void {
    const occurrences = this.occurrences;
    const trueCounts = this.trueCounts.items;
    const falsified = negated(literal);
    if (ASSERTING) invariant(this.isTrue[literal] === 0, "a flip makes a false literal true");
    this.statistics.flips++;
    this.statistics.ticks += 2 + ((occurrences.length(literal) + occurrences.length(falsified)) >> 2);
    this.isTrue[literal] = 1;
    this.isTrue[falsified] = 0;
    for (let index = 0, length = occurrences.length(literal); index < length; index++) {
      const rank = occurrences.tag(literal, index);
      if (trueCounts[rank]++ === 0) this.noteSatisfied(rank);
    }
    for (let index = 0, length = occurrences.length(falsified); index < length; index++) {
      const rank = occurrences.tag(falsified, index);
      if (ASSERTING) invariant(trueCounts[rank] > 0, "a true literal is in its clauses' counts");
      if (--trueCounts[rank] === 0) this.noteBroken(rank);
    }
    if (this.isUnsaved[variableOf(literal)] === 0) this.unsaved.push(variableOf(literal));
    this.isUnsaved[variableOf(literal)] = 1;
    if (this.broken.size < this.fewestBroken) this.savePhases();
  }

  private noteBroken(rank: i32): void {
    this.positions.set(rank, this.broken.size);
    this.broken.push(rank);
  }

  private noteSatisfied(rank: i32): void {
    if (ASSERTING)
      invariant(this.broken.get(this.positions.get(rank)) === rank, "a broken clause knows its position");
    const last = this.broken.pop();
    if (last === rank) return;
    this.broken.set(this.positions.get(rank), last);
    this.positions.set(last, this.positions.get(rank));
  }

  private savePhases(): void {
    this.fewestBroken = this.broken.size;
    while (this.unsaved.size > 0) {
      const variable = this.unsaved.pop();
      this.isUnsaved[variable] = 0;
      this.phases.set(variable, this.isTrue[positive(variable)] !== 0 ? Phase.True : Phase.False);
    }
  }
}
