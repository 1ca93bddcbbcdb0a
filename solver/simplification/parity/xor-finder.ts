// Finds the XORs that are encoded directly: k variables, with all 2^(k-1) clauses that forbid the assignments of one
// parity. It groups the clauses by a hash of their variables, and then counts the sign patterns in each group that is
// large enough.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap, NO_ENTRY, scramble } from "../../../wasm/multimap.js";
import { ASSERTING, bitCount, invariant } from "../../../wasm/target.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { isNegative, negated, positive, variableOf } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import { ConstraintList } from "../sums/constraint-list.js";
import type { ResidualFormula } from "../sums/residual-formula.js";
import type { Resumable } from "../sums/resumable.js";

const MAX_SIZE = 12;
const NO_PATTERN = -1;

export class XorFinder implements Resumable {
  /** Their literals are positive, and their bounds are their parities. */
  readonly xors: ConstraintList = new ConstraintList();
  /** How many clauses the residual formula has, and how many of them belong to an XOR. */
  clauses: i32 = 0;
  xorClauses: i32 = 0;
  /** From the hash of a set of variables to the clauses over it. */
  private readonly groups: MultiMap = new MultiMap();
  private nextEntry: i32 = 0;
  /** The variables of the group that is being examined, as positive literals. */
  private readonly members: IntStack = new IntStack();
  /** By pattern of signs: how many of the group's clauses have it. */
  private readonly patterns: IntStack = new IntStack();

  constructor(
    private readonly residual: ResidualFormula,
    private readonly budget: Budget,
  ) {}

  step(): boolean {
    if (this.residual.hasNext()) this.listNextClause();
    else if (this.nextEntry < this.groups.size) this.examine(this.nextEntry++);
    else return false;
    return true;
  }

  private listNextClause(): void {
    const residual = this.residual;
    const literals = residual.literals;
    const ref = residual.readNext();
    if (ref === NO_CLAUSE) return;
    this.clauses++;
    if (literals.size > MAX_SIZE || (literals.size === 2 && !this.mayBeEquivalence())) return;
    let hash = 0;
    for (let index = 0; index < literals.size; index++) hash ^= scramble(1 + variableOf(literals.get(index)));
    this.groups.add(hash, ref);
    this.budget.charge(1);
  }

  /**
   * A filter that keeps most binary clauses out of the hash table. If (a, b) is half of an equivalence, the other
   * half (-a, -b) makes both a and b imply something.
   */
  private mayBeEquivalence(): boolean {
    const residual = this.residual;
    return residual.mayImply(residual.literals.get(0)) && residual.mayImply(residual.literals.get(1));
  }

  private examine(first: i32): void {
    const groups = this.groups;
    const members = this.members;
    const count = groups.groupSize(first);
    this.budget.chargeWords(4);
    if (count < 2) return;
    this.residual.read(groups.value(first));
    const size = this.residual.literals.size;
    if (ASSERTING) invariant(size <= MAX_SIZE, "a clause is as short as when it was grouped");
    if (count < 1 << (size - 1)) return;
    members.clear();
    for (let index = 0; index < size; index++)
      members.push(positive(variableOf(this.residual.literals.get(index))));
    this.patterns.refill(1 << size, 0);
    for (let entry = first; entry !== NO_ENTRY; entry = groups.next(entry)) {
      const pattern = this.patternOf(groups.value(entry));
      if (pattern !== NO_PATTERN) this.patterns.set(pattern, this.patterns.get(pattern) + 1);
    }
    this.budget.charge(count);
    this.addIfForbidden(0);
    this.addIfForbidden(1);
  }

  /**
   * The assignment that the clause forbids, with a bit for each member. NO_PATTERN if the clause has other variables,
   * and is in the group by a hash collision.
   */
  private patternOf(ref: i32): i32 {
    const literals = this.residual.literals;
    this.residual.read(ref);
    if (literals.size !== this.members.size) return NO_PATTERN;
    let pattern = 0;
    for (let index = 0; index < literals.size; index++) {
      const literal = literals.get(index);
      const bit = this.members.indexOf(isNegative(literal) ? negated(literal) : literal);
      if (bit < 0) return NO_PATTERN;
      if (isNegative(literal)) pattern |= 1 << bit;
    }
    return pattern;
  }

  /** If every assignment of this parity is forbidden, adds the XOR that requires the other parity. */
  private addIfForbidden(parity: i32): void {
    let clauses = 0;
    for (let pattern = 0; pattern < this.patterns.size; pattern++) {
      if ((bitCount(pattern) & 1) !== parity) continue;
      if (this.patterns.get(pattern) === 0) return;
      clauses += this.patterns.get(pattern);
    }
    this.xorClauses += clauses;
    if (ASSERTING) invariant(this.xorClauses <= this.clauses, "a clause counts for at most one XOR");
    this.xors.add(this.members, parity ^ 1);
  }
}
