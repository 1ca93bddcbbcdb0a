// The full assignment of local search, with what each flip must know: the clauses that it leaves broken, and for
// each variable how many a flip would break. Clauses go by their rank in the occurrence lists.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Bytes, Ints } from "../../../wasm/target.js";
import { ASSERTING, fittedBytes, fittedInts, invariant, newBytes, newInts } from "../../../wasm/target.js";
import type { Phases } from "../../search/phases.js";
import type { Clauses } from "../../state/clauses.js";
import { negated, variableOf } from "../../state/literal.js";
import type { Statistics } from "../../statistics.js";
import type { Occurrences } from "../occurrences.js";

// Words of a clause's record.
const TRUE_COUNT = 0;
/** The XOR of the variables of its true literals. If there is none, its position in `broken`. */
const SUPPORT = 1;

function recordOf(rank: i32): i32 {
  return rank << 1;
}

export class Assignment {
  readonly broken: IntStack = new IntStack();
  /** How many clauses have been evaluated. */
  clauseCount: i32 = 0;
  /** By literal. */
  private values: Bytes = newBytes(0);
  /** By variable: how many clauses it alone satisfies. */
  private breakCounts: Ints = newInts(0);
  private readonly records: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly occurrences: Occurrences,
    private readonly statistics: Statistics,
  ) {}

  /** Takes the saved phases. To be followed by `evaluateNext` for each listed clause. */
  begin(phases: Phases, variables: i32): void {
    this.values = fittedBytes(this.values, 2 * variables);
    this.breakCounts = fittedInts(this.breakCounts, variables);
    for (let variable = 0; variable < variables; variable++) {
      this.makeTrue(phases.literalFor(variable, false));
      this.breakCounts[variable] = 0;
    }
    this.clauseCount = 0;
    this.broken.clear();
  }

  /** Returns the clause's size. */
  evaluateNext(): i32 {
    const rank = this.clauseCount++;
    const ref = this.occurrences.members.get(rank);
    const size = this.clauses.size(ref);
    let count = 0;
    let support = 0;
    for (let index = 0; index < size; index++) {
      const literal = this.clauses.literal(ref, index);
      count += this.values[literal];
      support ^= this.isTrue(literal) ? variableOf(literal) : 0;
    }
    this.statistics.ticks++;
    this.records.resize(recordOf(this.occurrences.members.size));
    this.records.set(recordOf(rank) + TRUE_COUNT, count);
    this.records.set(recordOf(rank) + SUPPORT, support);
    if (count === 0) this.noteBroken(rank);
    if (count === 1) this.breakCounts[support]++;
    return size;
  }

  isTrue(literal: i32): boolean {
    return this.values[literal] !== 0;
  }

  breakCount(variable: i32): i32 {
    return this.breakCounts[variable];
  }

  /** Makes a false literal true. */
  flip(literal: i32): void {
    if (ASSERTING) invariant(!this.isTrue(literal), "a flip makes a false literal true");
    const visits = this.occurrences.length(literal) + this.occurrences.length(negated(literal));
    const expected = this.broken.size + this.breakCount(variableOf(literal));
    this.statistics.flips++;
    this.statistics.ticks += 4 + (visits >> 2);
    this.makeTrue(literal);
    this.breakCounts[variableOf(literal)] = 0;
    this.dropSupport(negated(literal));
    if (ASSERTING) invariant(this.broken.size === expected, "a flip breaks as many clauses as were counted");
    this.addSupport(literal);
  }

  private makeTrue(literal: i32): void {
    this.values[literal] = 1;
    this.values[negated(literal)] = 0;
  }

  private dropSupport(literal: i32): void {
    const records = this.records.items;
    const breakCounts = this.breakCounts;
    for (let index = 0, length = this.occurrences.length(literal); index < length; index++) {
      const rank = this.occurrences.tag(literal, index);
      const record = recordOf(rank);
      const count = --records[record + TRUE_COUNT];
      const support = records[record + SUPPORT] ^ variableOf(literal);
      if (ASSERTING) invariant(count >= 0, "a true literal is in its clauses' counts");
      records[record + SUPPORT] = support;
      if (count === 0) this.noteBroken(rank);
      // Written so that it needs no branch, which would often be mispredicted.
      else breakCounts[support & maskIfOne(count)] -= maskIfOne(count);
    }
  }

  private addSupport(literal: i32): void {
    const records = this.records.items;
    const breakCounts = this.breakCounts;
    const variable = variableOf(literal);
    for (let index = 0, length = this.occurrences.length(literal); index < length; index++) {
      const rank = this.occurrences.tag(literal, index);
      const record = recordOf(rank);
      const count = records[record + TRUE_COUNT]++;
      const support = records[record + SUPPORT];
      if (count === 0) {
        this.noteSatisfied(rank);
        records[record + SUPPORT] = variable;
        breakCounts[variable]++;
      } else {
        records[record + SUPPORT] = support ^ variable;
        breakCounts[support & maskIfOne(count)] += maskIfOne(count);
      }
    }
  }

  // @inline
  private noteBroken(rank: i32): void {
    this.records.set(recordOf(rank) + SUPPORT, this.broken.size);
    this.broken.push(rank);
  }

  // @inline
  private noteSatisfied(rank: i32): void {
    const position = this.records.get(recordOf(rank) + SUPPORT);
    if (ASSERTING) invariant(this.broken.get(position) === rank, "a broken clause knows its position");
    const last = this.broken.get(this.broken.size - 1);
    this.broken.set(position, last);
    this.records.set(recordOf(last) + SUPPORT, position);
    this.broken.pop();
  }
}

/** All ones for a count of 1, and 0 for a higher one. */
// @inline
function maskIfOne(count: i32): i32 {
  return (count - 2) >> 31;
}
