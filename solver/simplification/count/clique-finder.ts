// Looks for a clique with more vertices than colours, which is a pigeonhole problem inside a graph colouring. A
// pigeon is a clause, which gives a vertex some colour. A hole is a colour: one literal from each of several pigeons,
// of which binary clauses allow only one.
//
// Each literal of a first pigeon defines a hole, to which the literals that it excludes belong. The candidates are
// the pigeons that lie wholly within those holes. Two candidates are adjacent if they exclude each other in every
// hole that they share, and a bounded backtracking search looks for a clique among them.
//
// Invariant: no two pigeons share a variable.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Bytes, Ints } from "../../../wasm/target.js";
import {
  ASSERTING,
  fittedBytes,
  fittedInts,
  invariant,
  newBytes,
  newInts,
  toByte,
} from "../../../wasm/target.js";
import type { Clauses } from "../../state/clauses.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { negated } from "../../state/literal.js";
import type { Watches } from "../../state/watches.js";
import type { Budget } from "../budget.js";

const NO_HOLE = -1;
const MAX_CANDIDATES = 256;
const MAX_BRANCHES = 2000;

export class CliqueFinder {
  /** After `find` succeeds: pigeons of which no two can share a hole, one more than there are holes. */
  readonly clique: IntStack = new IntStack();
  /** By literal: the pigeon that contains it, or NO_CLAUSE. */
  private owners: Ints = newInts(0);
  /** By literal: the index of its hole plus 1, or 0 if it has none. */
  private holes: Ints = newInts(0);
  /** The literals that have a hole. */
  private readonly placed: IntStack = new IntStack();
  /** The pigeons that have all their literals in the first one's holes. */
  private readonly candidates: IntStack = new IntStack();
  /** By literal: 1 while the current candidate has a literal in the same hole that excludes it. */
  private isExcluded: Bytes = newBytes(0);
  /** The adjacency matrix of the candidates, above its diagonal: 1 if the two can never be in the same hole. */
  private areExclusive: Bytes = newBytes(0);
  /** For each depth of the search for a clique, the candidates that exclude all those chosen so far. */
  private readonly remaining: IntStack = new IntStack();
  private branchesLeft: i32 = 0;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly budget: Budget,
  ) {}

  reset(variables: i32): void {
    this.owners = fittedInts(this.owners, 2 * variables);
    this.holes = fittedInts(this.holes, 2 * variables);
    this.isExcluded = fittedBytes(this.isExcluded, 2 * variables);
    this.areExclusive = fittedBytes(this.areExclusive, MAX_CANDIDATES * MAX_CANDIDATES);
    this.owners.fill(NO_CLAUSE);
  }

  /**
   * Takes the clause as a pigeon, unless it shares a variable with a pigeon that is no longer than it. Longer pigeons
   * that share a variable are dropped. Short clauses win because some encodings also have a clause for each hole,
   * which says that it is filled. Such a clause overlaps every pigeon, and is longer than they are.
   */
  admit(ref: i32): boolean {
    const size = this.clauses.size(ref);
    if (ASSERTING) invariant(size < 32, "each hole gets a bit of a word");
    for (let index = 0; index < size; index++) {
      const owner = this.ownerOfVariable(this.clauses.literal(ref, index));
      if (owner !== NO_CLAUSE && this.clauses.size(owner) <= size) return false;
    }
    for (let index = 0; index < size; index++) {
      const owner = this.ownerOfVariable(this.clauses.literal(ref, index));
      if (owner !== NO_CLAUSE) this.setOwner(owner, NO_CLAUSE);
    }
    this.setOwner(ref, ref);
    return true;
  }

  private ownerOfVariable(literal: i32): i32 {
    return this.owners[literal] !== NO_CLAUSE ? this.owners[literal] : this.owners[negated(literal)];
  }

  private setOwner(ref: i32, owner: i32): void {
    for (let index = 0; index < this.clauses.size(ref); index++)
      this.owners[this.clauses.literal(ref, index)] = owner;
  }

  holeOf(literal: i32): i32 {
    return this.holes[literal] - 1;
  }

  /** Looks for a clique in the holes that this pigeon defines. Returns whether it found one. */
  find(first: i32): boolean {
    if (this.owners[this.clauses.literal(first, 0)] !== first) return false;
    const holes = this.clauses.size(first);
    this.placeLiterals(first);
    this.collectCandidates(first);
    if (this.candidates.size < holes) return false;
    this.remaining.clear();
    for (let candidate = 0; candidate < this.candidates.size; candidate++) {
      this.noteExclusions(candidate);
      this.remaining.push(candidate);
    }
    this.clique.clear();
    this.clique.push(first);
    this.branchesLeft = MAX_BRANCHES;
    return this.extendClique(0, holes);
  }

  private placeLiterals(first: i32): void {
    while (this.placed.size > 0) this.holes[this.placed.pop()] = 0;
    for (let hole = 0; hole < this.clauses.size(first); hole++) {
      const literal = this.clauses.literal(first, hole);
      const count = this.watches.binaryCount(negated(literal));
      this.budget.charge(1 + count);
      this.place(literal, hole);
      for (let index = 0; index < count; index++) {
        const excluded = negated(this.watches.blocker(negated(literal), index));
        if (this.owners[excluded] !== NO_CLAUSE && this.owners[excluded] !== first)
          this.place(excluded, hole);
      }
    }
  }

  private place(literal: i32, hole: i32): void {
    if (this.holeOf(literal) !== NO_HOLE) return;
    if (ASSERTING) invariant(this.owners[literal] !== NO_CLAUSE, "only the literals of pigeons get a hole");
    this.holes[literal] = hole + 1;
    this.placed.push(literal);
  }

  /** Each pigeon is considered once, at its first literal. */
  private collectCandidates(first: i32): void {
    this.candidates.clear();
    for (let index = 0; index < this.placed.size && this.candidates.size < MAX_CANDIDATES; index++) {
      const literal = this.placed.get(index);
      const ref = this.owners[literal];
      if (ref !== first && this.clauses.literal(ref, 0) === literal && this.isPlaced(ref))
        this.candidates.push(ref);
    }
  }

  /** Whether each literal has a hole of its own. */
  private isPlaced(ref: i32): boolean {
    let taken = 0;
    for (let index = 0; index < this.clauses.size(ref); index++) {
      const hole = this.holeOf(this.clauses.literal(ref, index));
      if (hole === NO_HOLE || ((taken >> hole) & 1) === 1) return false;
      taken |= 1 << hole;
    }
    return true;
  }

  /** Fills the candidate's row of the adjacency matrix. */
  private noteExclusions(candidate: i32): void {
    const clauses = this.clauses;
    const holes = this.markExcluded(this.candidates.get(candidate), 1);
    for (let other = candidate + 1; other < this.candidates.size; other++) {
      const ref = this.candidates.get(other);
      let index = 0;
      for (; index < clauses.size(ref); index++) {
        const literal = clauses.literal(ref, index);
        if (((holes >> this.holeOf(literal)) & 1) === 1 && this.isExcluded[literal] === 0) break;
      }
      this.areExclusive[candidate * MAX_CANDIDATES + other] = index === clauses.size(ref) ? 1 : 0;
    }
    this.budget.charge(this.candidates.size - candidate);
    this.markExcluded(this.candidates.get(candidate), 0);
  }

  /**
   * Sets `isExcluded` to `mark` for all that the pigeon's literals exclude in their own holes. Returns those holes,
   * as bits.
   */
  private markExcluded(ref: i32, mark: i32): i32 {
    let holes = 0;
    for (let at = 0; at < this.clauses.size(ref); at++) {
      const literal = this.clauses.literal(ref, at);
      const count = this.watches.binaryCount(negated(literal));
      if (ASSERTING) invariant(this.holeOf(literal) !== NO_HOLE, "each literal of a candidate has a hole");
      holes |= 1 << this.holeOf(literal);
      this.budget.charge(1 + (count >> 3));
      for (let index = 0; index < count; index++) {
        const excluded = negated(this.watches.blocker(negated(literal), index));
        if (this.holes[excluded] === this.holes[literal]) this.isExcluded[excluded] = toByte(mark);
      }
    }
    return holes;
  }

  /** Adds `missing` candidates to the clique, from those in `remaining` from `start` on. */
  private extendClique(start: i32, missing: i32): boolean {
    if (missing === 0) return true;
    const remaining = this.remaining;
    const end = remaining.size;
    for (let at = start; end - at >= missing && this.branchesLeft-- > 0; at++) {
      const candidate = remaining.get(at);
      this.budget.charge(1 + ((end - at) >> 3));
      for (let later = at + 1; later < end; later++)
        if (this.areExclusive[candidate * MAX_CANDIDATES + remaining.get(later)] === 1)
          remaining.push(remaining.get(later));
      this.clique.push(this.candidates.get(candidate));
      if (this.extendClique(end, missing - 1)) return true;
      this.clique.pop();
      remaining.resize(end);
    }
    return false;
  }
}
