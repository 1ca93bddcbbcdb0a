// Bounded variable addition (Manthey, Heule and Biere). A grid of m·n clauses (factor ∨ quotient) becomes the
// m + n clauses (x ∨ factor) and (¬x ∨ quotient), over a new extension variable x. It undoes what eliminating x
// would do, so it asks for a greater saving than elimination may spend.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { Sorter } from "../../../wasm/sorter.js";
import type { Ints } from "../../../wasm/target.js";
import { fittedInts, newInts, smaller, toFloat } from "../../../wasm/target.js";
import type { Clauses } from "../../state/clauses.js";
import { IRREDUNDANT } from "../../state/clauses.js";
import { negated, positive } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { PerVariable, Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { Pass } from "../agenda.js";
import { Budget } from "../budget.js";
import type { Eliminator } from "../eliminate/eliminate.js";
import type { Occurrences } from "../occurrences.js";
import { Tag } from "../occurrences.js";
import { GridFinder } from "./grid.js";

const SHARE: f64 = 0.05;
/** The first pass gets this many ticks for each word of the arena, since no search has earned it any yet. */
const FIRST_TICKS_PER_WORD: f64 = 50;
const MAX_FIRST_TICKS: f64 = 2e7;
const MIN_TICKS: f64 = 1e6;
const LITERALS_PER_STEP = 8192;
/** A grid of one row saves nothing. */
const MIN_OCCURRENCES = 2;

export class Factorer implements Pass, PerVariable {
  private readonly budget: Budget;
  private readonly finder: GridFinder;
  private isFirst: boolean = true;
  /** The next literal to rank. */
  private ranked: i32 = 0;
  /** The literals of this round, the most frequent last. */
  private readonly candidates: Sorter = new Sorter();
  private untried: i32 = 0;
  /** By literal: how often it occurred when it last led to no grid. */
  private failedWith: Ints = newInts(0);
  private readonly lemma: IntStack = new IntStack();
  private readonly hints: IntStack = new IntStack();
  private readonly dividerIds: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly occurrences: Occurrences,
    private readonly eliminator: Eliminator,
    private readonly statistics: Statistics,
  ) {
    this.budget = new Budget(statistics, SHARE);
    this.finder = new GridFinder(clauses, proof, occurrences, statistics);
  }

  grow(variables: i32): void {
    this.failedWith = fittedInts(this.failedWith, 2 * variables);
    this.finder.grow(variables);
  }

  begin(): boolean {
    if (!this.isFirst && this.budget.earned() < this.occurrences.cost()) return false;
    const firstTicks = Math.min(FIRST_TICKS_PER_WORD * toFloat(this.clauses.end), MAX_FIRST_TICKS);
    this.budget.open(MIN_TICKS + (this.isFirst ? firstTicks : 0));
    // Not earlier, so that a run that never gets here is spared the arrays.
    if (this.isFirst) this.trail.track(this);
    this.isFirst = false;
    this.occurrences.begin(Tag.Signature);
    this.beginRound();
    return true;
  }

  step(): boolean {
    if (!this.occurrences.isReady()) this.occurrences.build();
    else if (this.budget.isSpent()) return this.end();
    else if (this.untried > 0) this.tryNext();
    else if (this.ranked < 2 * this.trail.variables) this.rankSome();
    else return this.end();
    return true;
  }

  private beginRound(): void {
    this.candidates.clear();
    this.ranked = 0;
    this.untried = 0;
  }

  private rankSome(): void {
    const end = smaller(this.ranked + LITERALS_PER_STEP, 2 * this.trail.variables);
    for (let literal = this.ranked; literal < end; literal++) {
      const count = this.occurrences.count(literal);
      if (count >= MIN_OCCURRENCES && count !== this.failedWith[literal]) this.candidates.add(count, literal);
    }
    this.budget.charge((end - this.ranked) >> 3);
    this.ranked = end;
    if (end < 2 * this.trail.variables) return;
    this.candidates.sort();
    this.untried = this.candidates.size;
  }

  private tryNext(): void {
    const rankedCount = this.candidates.key(--this.untried);
    const literal = this.candidates.item(this.untried);
    // A literal that has lost clauses since it was ranked waits for the next round.
    if (this.occurrences.count(literal) >= rankedCount) {
      if (this.finder.find(literal, this.eliminator.growth)) this.replaceGrid();
      else this.failedWith[literal] = this.occurrences.count(literal);
    }
    if (this.untried === 0) this.beginRound();
  }

  /** No clause has ¬x yet, so the dividers need no hints. A quotient's resolvents with them are its row. */
  private replaceGrid(): void {
    const factors = this.finder.factors;
    const grid = this.finder.grid;
    const extension = positive(this.proof.variables.addExtension());
    this.statistics.factoredVariables++;
    this.hints.clear();
    this.dividerIds.clear();
    for (let column = 0; column < factors.size; column++) {
      this.lemma.push(extension);
      this.lemma.push(factors.get(column));
      this.dividerIds.push(this.addLemma());
    }
    for (let row = 0; row < grid.size; row += factors.size) {
      this.hints.clear();
      for (let column = 0; column < factors.size; column++) {
        this.hints.push(-this.dividerIds.get(column));
        this.hints.push(this.clauses.id(grid.get(row + column)));
      }
      this.lemma.push(negated(extension));
      for (let index = 0, ref = grid.get(row); index < this.clauses.size(ref); index++) {
        const literal = this.clauses.literal(ref, index);
        if (literal !== factors.get(0)) this.lemma.push(literal);
      }
      this.addLemma();
    }
    for (let index = 0; index < grid.size; index++) this.finder.delete(grid.get(index));
    this.budget.charge(2 * grid.size);
  }

  private addLemma(): i32 {
    const id = this.proof.deriveRat(this.lemma, this.hints, Origin.factored);
    this.occurrences.add(this.clauses.allocate(this.lemma, id, IRREDUNDANT));
    this.lemma.clear();
    return id;
  }

  private end(): boolean {
    this.budget.close(this.statistics.factoredVariables);
    this.occurrences.end();
    return false;
  }
}
