// Finds cardinality constraints in the binomial encoding. If every subset of s out of n literals is a clause, then at
// least n - s + 1 of the literals are true. On the negated literals, that is the constraint "at most s - 1".
//
// Clauses are grouped by all their literals but the last, which is the largest. The group for a constraint's s - 1
// smallest literals then has one clause for each of its other literals. So a group gives the candidates, and a
// candidate joins the constraint if all the subsets that it would add are clauses.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap, NO_ENTRY, scramble } from "../../../wasm/multimap.js";
import { Sorter } from "../../../wasm/sorter.js";
import { ASSERTING, invariant, larger, toFloat } from "../../../wasm/target.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { negated } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import type { ConstraintList } from "../sums/constraint-list.js";
import type { ResidualFormula } from "../sums/residual-formula.js";
import type { Resumable } from "../sums/resumable.js";

/** A larger constraint would have too costly a proof. */
export const MAX_LITERALS = 256;
const MAX_SUBSET = 12;
/** The budget grows by this much for each clause that turns out to belong to a constraint. */
const TICKS_PER_SUBSET: f64 = 16;

export class BinomialFinder implements Resumable {
  /** The clauses of three or more literals. Those that belong to a constraint are replaced by NO_CLAUSE. */
  readonly longClauses: IntStack = new IntStack();
  /** From the hash of all but a clause's last literal to its index in `longClauses`. */
  private readonly groups: MultiMap = new MultiMap();
  /** By entry of `groups`: its clause, and that clause's last literal. */
  private readonly refs: IntStack = new IntStack();
  private readonly lasts: IntStack = new IntStack();
  private measured: i32 = 0;
  /** The groups of more than one clause. The largest is tried first, since it shows the most of its constraint. */
  private readonly bySize: Sorter = new Sorter();
  private untried: i32 = 0;
  /**
   * The constraint's literals so far, the size of its clauses, and the entry whose last literal is the next
   * candidate.
   */
  private readonly members: IntStack = new IntStack();
  private subsetSize: i32 = 0;
  private candidate: i32 = NO_ENTRY;
  /** The entries of the constraint's clauses. */
  private readonly found: IntStack = new IntStack();
  /** The indices in `members` of the subset that is being looked up. */
  private readonly combination: IntStack = new IntStack();
  private readonly subset: IntStack = new IntStack();

  /** The constraints go to `into`, each with the least number of its true literals. */
  constructor(
    private readonly into: ConstraintList,
    private readonly residual: ResidualFormula,
    private readonly budget: Budget,
  ) {}

  step(): boolean {
    if (this.residual.hasNext()) this.listNextClause();
    else if (this.measured < this.groups.size) this.measureNextGroup();
    else if (this.candidate !== NO_ENTRY) this.tryCandidate();
    else if (this.untried > 0) this.beginGroup(this.bySize.item(--this.untried));
    else return false;
    return true;
  }

  private listNextClause(): void {
    const ref = this.residual.readNext();
    const literals = this.residual.literals;
    if (ref === NO_CLAUSE || literals.size < 3 || literals.size > MAX_LITERALS) return;
    this.longClauses.push(ref);
    if (literals.size > MAX_SUBSET) return;
    this.groups.add(hashOfGroup(literals), this.longClauses.size - 1);
    this.refs.push(ref);
    this.lasts.push(lastOf(literals));
    this.budget.charge(1);
  }

  private measureNextGroup(): void {
    const entry = this.measured++;
    const size = this.groups.groupSize(entry);
    this.budget.chargeWords(4);
    if (size > 1) this.bySize.add(size, entry);
    if (this.measured < this.groups.size) return;
    this.bySize.sort();
    this.untried = this.bySize.size;
  }

  /** Starts a constraint from the group's first clause that belongs to no constraint yet. */
  private beginGroup(first: i32): void {
    let base = first;
    while (base !== NO_ENTRY && this.longClauses.get(this.groups.value(base)) === NO_CLAUSE)
      base = this.groups.next(base);
    this.budget.charge(1);
    if (base === NO_ENTRY) return;
    this.residual.read(this.refs.get(base));
    this.members.clear();
    this.members.pushAll(this.residual.literals);
    this.subsetSize = this.members.size;
    this.found.clear();
    this.found.push(base);
    this.candidate = first;
  }

  private tryCandidate(): void {
    const members = this.members;
    const literal = this.lasts.get(this.candidate);
    const isNew = members.indexOf(literal) < 0 && members.indexOf(negated(literal)) < 0;
    if (isNew && members.size < MAX_LITERALS && this.hasAllSubsetsWith(literal)) members.push(literal);
    this.candidate = this.groups.next(this.candidate);
    if (this.candidate !== NO_ENTRY || members.size === this.subsetSize) return;
    if (ASSERTING)
      invariant(
        toFloat(this.found.size) === binomialCoefficient(members.size, this.subsetSize),
        "a constraint has a clause for each of its subsets",
      );
    this.into.add(members, members.size - this.subsetSize + 1);
    for (let index = 0; index < this.found.size; index++)
      this.longClauses.set(this.groups.value(this.found.get(index)), NO_CLAUSE);
  }

  /**
   * Whether the literal makes a clause with every s - 1 of the members. If so, those clauses are added to `found`.
   */
  private hasAllSubsetsWith(literal: i32): boolean {
    const combination = this.combination;
    const foundBefore = this.found.size;
    combination.clear();
    for (let index = 0; index < this.subsetSize - 1; index++) combination.push(index);
    do {
      this.subset.clear();
      this.subset.push(literal);
      for (let index = 0; index < combination.size; index++)
        this.subset.push(this.members.get(combination.get(index)));
      const entry = this.entryOfSubset();
      if (entry === NO_ENTRY) {
        this.found.resize(foundBefore);
        return false;
      }
      this.found.push(entry);
    } while (nextCombination(combination, this.members.size));
    this.budget.extend(TICKS_PER_SUBSET * toFloat(this.found.size - foundBefore));
    return true;
  }

  private entryOfSubset(): i32 {
    const last = lastOf(this.subset);
    this.budget.charge(1);
    let entry = this.groups.first(hashOfGroup(this.subset));
    for (; entry !== NO_ENTRY; entry = this.groups.next(entry)) {
      this.budget.chargeWords(1);
      if (this.lasts.get(entry) === last && this.isSubset(this.refs.get(entry))) break;
    }
    return entry;
  }

  private isSubset(ref: i32): boolean {
    const literals = this.residual.literals;
    this.residual.read(ref);
    for (let index = 0; index < literals.size; index++)
      if (this.subset.indexOf(literals.get(index)) < 0) return false;
    return true;
  }
}

function lastOf(literals: IntStack): i32 {
  let last = 0;
  for (let index = 0; index < literals.size; index++) last = larger(last, literals.get(index));
  return last;
}

/** A hash of all literals but the last. That one is mixed in twice, and so cancels. */
function hashOfGroup(literals: IntStack): i32 {
  let hash = scramble(1 + lastOf(literals));
  for (let index = 0; index < literals.size; index++) hash ^= scramble(1 + literals.get(index));
  return hash;
}

/** Steps to the next combination of indices below `count`, in lexicographic order. Returns false after the last. */
function nextCombination(combination: IntStack, count: i32): boolean {
  let at = combination.size - 1;
  while (at >= 0 && combination.get(at) === count - combination.size + at) at--;
  if (at < 0) return false;
  combination.set(at, combination.get(at) + 1);
  for (let later = at + 1; later < combination.size; later++)
    combination.set(later, combination.get(later - 1) + 1);
  return true;
}

function binomialCoefficient(count: i32, chosen: i32): f64 {
  let result: f64 = 1;
  for (let index = 1; index <= chosen; index++)
    result = (result * toFloat(count - chosen + index)) / toFloat(index);
  return result;
}
