// Eliminates one variable by clause distribution (Eén and Biere), unless that adds too many clauses.
// If a gate defines the variable, resolvents of two clauses outside it follow from the others.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import type { Bytes } from "../../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes, toByte } from "../../../wasm/target.js";
import type { Clauses } from "../../state/clauses.js";
import { IRREDUNDANT, LITERALS, NO_CLAUSE } from "../../state/clauses.js";
import { negated, positive } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { ReconstructionStack } from "../../state/reconstruction.js";
import type { PerVariable, Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { GateFinder } from "../gates/gate-finder.js";
import { Wanted } from "../gates/gate-finder.js";
import { Gates } from "../gates/gates.js";
import type { Occurrences } from "../occurrences.js";
import type { Prover } from "../prover.js";

const MAX_RESOLVENT_SIZE = 100;
const TAUTOLOGY = -1;

export class Resolver implements PerVariable {
  /** The clauses of each literal. The gate's come first. */
  private readonly positives: IntStack = new IntStack();
  private readonly negatives: IntStack = new IntStack();
  private positivesInGate: i32 = 0;
  private negativesInGate: i32 = 0;
  private readonly gates: Gates = new Gates();
  /** By literal: 1 if it is in the positive clause that is being resolved. */
  private marks: Bytes = newBytes(0);

  constructor(
    private readonly clauses: Clauses,
    trail: Trail,
    private readonly proof: Proof,
    private readonly reconstruction: ReconstructionStack,
    private readonly occurrences: Occurrences,
    private readonly finder: GateFinder,
    private readonly prover: Prover,
    private readonly usesGates: boolean,
    private readonly statistics: Statistics,
  ) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.marks = fittedBytes(this.marks, 2 * variables);
  }

  /** It may add `growth` clauses more than it removes. Returns whether the variable was eliminated. */
  eliminate(variable: i32, growth: i32): boolean {
    const pivot = positive(variable);
    if (ASSERTING)
      invariant(this.reconstruction.mayDeactivate(variable), "no frozen or assigned variable is tried");
    this.occurrences.flush(pivot);
    this.occurrences.flush(negated(pivot));
    if (this.hasOverlongParent(pivot) || this.hasOverlongParent(negated(pivot))) return false;
    this.gates.clear();
    if (this.usesGates) this.finder.find(variable, this.gates, Wanted.First);
    this.positivesInGate = this.collect(pivot, this.positives);
    this.negativesInGate = this.collect(negated(pivot), this.negatives);
    if (ASSERTING)
      invariant(
        this.gates.end === 0 || this.positivesInGate + this.negativesInGate === this.gates.clauseCount(0),
        "each of a gate's clauses holds its output",
      );
    const allowed = this.positives.size + this.negatives.size + growth;
    if (!this.isBounded(pivot, allowed)) return false;

    const listed = this.occurrences.members.size;
    this.addResolvents(pivot);
    if (ASSERTING)
      invariant(this.occurrences.members.size - listed <= allowed, "the resolvents are within the bound");
    if (this.proof.isRefuted) return true;
    this.statistics.eliminatedVariables++;
    if (this.gates.end > 0) this.statistics.eliminatedGates++;
    this.reconstruction.deactivate(variable);
    this.store(this.positives, pivot);
    this.store(this.negatives, negated(pivot));
    if (ASSERTING)
      invariant(this.occurrences.frequency(variable) === 0, "an eliminated variable is in no clause");
    return true;
  }

  /** Tested first, since reading a long clause for each of its variables would take quadratic time. */
  private hasOverlongParent(literal: i32): boolean {
    const occurrences = this.occurrences;
    if (occurrences.count(negated(literal)) === 0) return false;
    for (let index = 0; index < occurrences.length(literal); index++) {
      if (this.clauses.size(occurrences.clause(literal, index)) > MAX_RESOLVENT_SIZE + 1) return true;
    }
    return false;
  }

  /** Puts the gate's clauses first, and returns their number. Without a gate, it counts all the clauses. */
  private collect(literal: i32, into: IntStack): i32 {
    let inGate = 0;
    into.clear();
    for (let index = 0; index < this.occurrences.length(literal); index++) {
      const ref = this.occurrences.clause(literal, index);
      into.push(ref);
      if (this.gates.end > 0 && !this.gates.hasClause(0, ref)) continue;
      into.set(index, into.get(inGate));
      into.set(inGate++, ref);
    }
    return inGate;
  }

  /** How many of the negative clauses the positive clause at this index is resolved with. */
  private partnerCount(index: i32): i32 {
    return index < this.positivesInGate ? this.negatives.size : this.negativesInGate;
  }

  private isBounded(pivot: i32, allowed: i32): boolean {
    let left = allowed;
    for (let index = 0; index < this.positives.size && left >= 0; index++) {
      const ref = this.positives.get(index);
      this.mark(ref, pivot, 1);
      for (let partner = 0; partner < this.partnerCount(index) && left >= 0; partner++) {
        const added = this.addedLiterals(this.negatives.get(partner));
        if (added === TAUTOLOGY) continue;
        // Neither pivot is in the resolvent.
        left = this.clauses.size(ref) + added - 2 > MAX_RESOLVENT_SIZE ? -1 : left - 1;
      }
      this.mark(ref, pivot, 0);
    }
    return left >= 0;
  }

  private addResolvents(pivot: i32): void {
    const prover = this.prover;
    for (let index = 0; index < this.positives.size; index++) {
      const ref = this.positives.get(index);
      this.mark(ref, pivot, 1);
      for (let partner = 0; partner < this.partnerCount(index) && !this.proof.isRefuted; partner++) {
        const other = this.negatives.get(partner);
        if (this.addedLiterals(other) === TAUTOLOGY) continue;
        prover.cite(ref);
        prover.cite(other);
        prover.includeAllBut(ref, pivot);
        prover.includeAllBut(other, negated(pivot));
        const resolvent = prover.conclude(Origin.resolvent, IRREDUNDANT);
        if (ASSERTING)
          invariant(
            resolvent === NO_CLAUSE || this.clauses.size(resolvent) <= MAX_RESOLVENT_SIZE,
            "no resolvent is too long",
          );
        this.occurrences.add(resolvent);
      }
      this.mark(ref, pivot, 0);
    }
  }

  /** How many of its literals are not in the marked clause, or TAUTOLOGY if the resolvent is one. */
  // @inline
  private addedLiterals(ref: i32): i32 {
    const arena = this.clauses.words;
    const marks = this.marks;
    let added = 0;
    this.statistics.ticks++;
    for (let at = ref + LITERALS, end = this.clauses.next(ref); at < end; at++) {
      if (marks[negated(arena[at])] !== 0) return TAUTOLOGY;
      added += 1 - marks[arena[at]];
    }
    return added;
  }

  private mark(ref: i32, pivot: i32, mark: i32): void {
    for (let index = 0, size = this.clauses.size(ref); index < size; index++) {
      this.marks[this.clauses.literal(ref, index)] = toByte(mark);
    }
    this.marks[pivot] = 0;
  }

  private store(refs: IntStack, witness: i32): void {
    for (let index = 0; index < refs.size; index++) {
      this.occurrences.remove(refs.get(index));
      this.reconstruction.store(refs.get(index), witness);
    }
  }
}
