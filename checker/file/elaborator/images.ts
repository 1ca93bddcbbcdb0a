// Finds the hints for a lemma with a witness. With the lemma false, unit propagation must refute the negated image of
// the lemma, and that of each marked clause which the witness changes. A clause that these hints cite becomes marked,
// and so may have to answer for its own image in turn.
//
// The hints that all groups share give just those literals of the root and of the lemma's negation that a group needs.

import { IntStack } from "../../../wasm/int-stack.js";
import { Sorter } from "../../../wasm/sorter.js";
import type { Bytes, Ints } from "../../../wasm/target.js";
import {
  ASSERTING,
  bitLength,
  fittedBytes,
  fittedInts,
  invariant,
  newBytes,
  newInts,
} from "../../../wasm/target.js";
import { hashOf } from "./clause-index.js";
import type { Clauses } from "./clauses.js";
import { LITERALS, NO_CLAUSE } from "./clauses.js";
import type { Core } from "./core.js";
import { JUSTIFIED } from "./justify.js";
import { negated, variableOf } from "./literal.js";
import type { LiteralSet } from "./literal-set.js";
import type { Propagator } from "./propagate.js";
import type { Steps } from "./steps.js";
import type { Trail } from "./trail.js";

/** What `justify` returns for a lemma that needs no witness. It has then made no step. */
export const IS_RUP = -2;

// The images that are constants.
const TRUE = 0;
const FALSE = 1;

export class ImageJustifier {
  /** Pairs of a literal and its image. */
  readonly witness: IntStack = new IntStack();
  /** By literal: its image, minus itself. All are 0 between steps. */
  private shifts: Ints = newInts(0);
  private rootSize: i32 = 0;
  /** The trail's size once the lemma's negation has been propagated. */
  private sharedSize: i32 = 0;
  /** The clauses whose images are still to be looked at. */
  private readonly pending: IntStack = new IntStack();
  /** By the hash of a pending clause's literals: where it stands. An entry may be overwritten, or be of an earlier step. */
  private places: Ints = newInts(1);
  private mask: i32 = 0;
  private readonly groups: IntStack = new IntStack();
  private readonly hints: IntStack = new IntStack();
  /** By variable: whether the shared hints give its value, or the lemma does. */
  private isShared: Bytes = newBytes(0);
  private readonly shared: IntStack = new IntStack();
  /** By variable: whether the group's conflict rests on it. */
  private isSeen: Bytes = newBytes(0);
  private readonly chain: IntStack = new IntStack();
  private readonly image: IntStack = new IntStack();
  private readonly sorter: Sorter = new Sorter();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly propagator: Propagator,
    private readonly core: Core,
    private readonly steps: Steps,
  ) {}

  grow(variables: i32): void {
    this.shifts = fittedInts(this.shifts, 2 * variables);
    this.isShared = fittedBytes(this.isShared, variables);
    this.isSeen = fittedBytes(this.isSeen, variables);
  }

  /** Returns JUSTIFIED, IS_RUP, or the id of a clause whose image fails, which may be the lemma's own. */
  justify(id: i32, lemma: LiteralSet): i32 {
    const witness = this.witness;
    this.rootSize = this.trail.size;
    let outcome = IS_RUP;
    if (!lemma.isTautology && this.falsify(lemma.literals)) {
      for (let at = 0; at < witness.size; at += 2) this.map(witness.get(at), witness.get(at + 1));
      this.proveMappedUnits();
      outcome = this.findGroups(id, lemma.literals);
      this.collectHints(lemma);
      if (outcome === JUSTIFIED) this.steps.writeByWitness(id, lemma.literals, witness, this.hints);
      for (let at = 0; at < witness.size; at += 2) this.map(witness.get(at), witness.get(at));
    }
    this.trail.backtrack(this.rootSize);
    return outcome;
  }

  /** Returns whether the literals can be false. */
  private falsify(literals: IntStack): boolean {
    const trail = this.trail;
    for (let index = 0; index < literals.size; index++) {
      const literal = literals.get(index);
      if (trail.isTrue(literal)) return false;
      if (!trail.isFalse(literal)) trail.assign(negated(literal), NO_CLAUSE);
    }
    const conflict = this.propagator.propagate(this.rootSize);
    this.sharedSize = trail.size;
    return conflict === NO_CLAUSE;
  }

  private map(literal: i32, image: i32): void {
    this.shifts[literal] = image - literal;
    this.shifts[negated(literal)] = negated(image) - negated(literal);
  }

  private imageOf(literal: i32): i32 {
    return literal + this.shifts[literal];
  }

  /**
   * The unit clause that stands for a root literal is ours and not the proof's, and its image need not be RUP. So that
   * of a mapped variable is proved only after this lemma.
   */
  private proveMappedUnits(): void {
    const sorter = this.sorter;
    sorter.clear();
    for (let at = 0; at < this.witness.size; at += 2) {
      const literal = this.witness.get(at);
      if (this.isOfRoot(literal)) sorter.add(this.trail.position(literal), literal);
    }
    sorter.sort();
    for (let rank = sorter.size - 1; rank >= 0; rank--)
      this.steps.proveUnit(this.trail.literals[sorter.key(rank)]);
  }

  private isOfRoot(literal: i32): boolean {
    return this.trail.values[literal] !== 0 && this.trail.position(literal) < this.rootSize;
  }

  private findGroups(id: i32, lemma: IntStack): i32 {
    const clauses = this.clauses;
    this.groups.clear();
    this.collectChanged();
    this.hashPending();
    for (let index = 0; index < lemma.size; index++) this.isShared[variableOf(lemma.get(index))] = 1;
    if (!this.refutesImage(id, lemma.items, 0, lemma.size)) return id;
    for (let next = 0; next < this.pending.size; next++) {
      const ref = this.pending.get(next);
      if (!this.refutesImage(clauses.id(ref), clauses.words, ref + LITERALS, clauses.next(ref)))
        return clauses.id(ref);
    }
    return JUSTIFIED;
  }

  /** The marked clauses that the witness changes, each once and in the order of their ids. */
  private collectChanged(): void {
    const sorter = this.sorter;
    sorter.clear();
    for (let at = 0; at < this.witness.size; at += 2) {
      const literal = this.witness.get(at);
      if (this.mayHarm(literal)) this.core.collectOccurrences(literal, sorter);
      if (this.mayHarm(negated(literal))) this.core.collectOccurrences(negated(literal), sorter);
    }
    sorter.sort();
    this.pending.clear();
    for (let rank = 0; rank < sorter.size; rank++)
      if (rank === 0 || sorter.key(rank) !== sorter.key(rank - 1)) this.pending.push(sorter.item(rank));
  }

  private mayHarm(literal: i32): boolean {
    return this.shifts[literal] !== 0 && this.imageOf(literal) !== TRUE;
  }

  /** Adds the clause's group, unless the witness satisfies it. Returns whether its negated image has a conflict. */
  private refutesImage(id: i32, literals: Ints, start: i32, end: i32): boolean {
    const trail = this.trail;
    const image = this.image;
    image.clear();
    for (let at = start; at < end; at++) {
      const literal = this.imageOf(literals[at]);
      if (literal === TRUE) return true;
      if (literal !== FALSE) image.push(literal);
    }
    this.groups.push(-id);
    for (let index = 0; index < image.size; index++) {
      const literal = image.get(index);
      if (trail.isFalse(literal)) continue;
      if (!trail.isTrue(literal)) {
        trail.assign(negated(literal), NO_CLAUSE);
        continue;
      }
      if (trail.position(literal) < this.sharedSize) this.share(literal);
      trail.backtrack(this.sharedSize);
      return true;
    }
    const firstImplied = trail.size;
    let conflict = this.findFalseTwin();
    if (conflict === NO_CLAUSE) conflict = this.propagator.propagate(this.sharedSize);
    if (conflict !== NO_CLAUSE) this.traceConflict(conflict, firstImplied);
    trail.backtrack(this.sharedSize);
    return conflict !== NO_CLAUSE;
  }

  private hashPending(): void {
    const clauses = this.clauses;
    this.mask = (8 << bitLength(this.pending.size)) - 1;
    this.places = fittedInts(this.places, this.mask + 1);
    for (let place = 0; place < this.pending.size; place++) {
      const ref = this.pending.get(place);
      this.places[hashOf(clauses.words, ref + LITERALS, clauses.next(ref)) & this.mask] = place;
    }
  }

  /** Under a symmetry, the image of a changed clause is another one. Looking that up is far quicker than propagating. */
  private findFalseTwin(): i32 {
    const place = this.places[hashOf(this.image.items, 0, this.image.size) & this.mask];
    if (place >= this.pending.size) return NO_CLAUSE;
    const ref = this.pending.get(place);
    for (let index = 0; index < this.clauses.size(ref); index++)
      if (!this.trail.isFalse(this.clauses.literal(ref, index))) return NO_CLAUSE;
    return ref;
  }

  private traceConflict(conflict: i32, firstImplied: i32): void {
    const trail = this.trail;
    this.see(conflict);
    for (let position = trail.size - 1; position >= this.sharedSize; position--) {
      const literal = trail.literals[position];
      if (this.isSeen[variableOf(literal)] !== 0 && position >= firstImplied) this.see(trail.reason(literal));
      this.isSeen[variableOf(literal)] = 0;
    }
    while (this.chain.size > 0) this.groups.push(this.cite(this.chain.pop()));
  }

  private see(ref: i32): void {
    this.chain.push(ref);
    for (let index = 0; index < this.clauses.size(ref); index++) {
      const literal = this.clauses.literal(ref, index);
      if (this.trail.position(literal) < this.sharedSize) this.share(literal);
      else this.isSeen[variableOf(literal)] = 1;
    }
  }

  /** Has the shared hints give this literal's variable its value, and so those that it rests on. */
  private share(literal: i32): void {
    if (this.isShared[variableOf(literal)] !== 0) return;
    const shared = this.shared;
    let next = shared.size;
    for (this.noteShared(literal); next < shared.size; next++) {
      if (this.hasUnit(shared.get(next))) continue;
      const reason = this.trail.reason(shared.get(next));
      if (ASSERTING) invariant(reason !== NO_CLAUSE, "only the lemma's own literals lack a reason");
      this.cite(reason);
      for (let index = 0; index < this.clauses.size(reason); index++)
        this.noteShared(this.clauses.literal(reason, index));
    }
  }

  private noteShared(literal: i32): void {
    if (this.isShared[variableOf(literal)] !== 0) return;
    this.isShared[variableOf(literal)] = 1;
    this.shared.push(literal);
  }

  private hasUnit(literal: i32): boolean {
    return this.isOfRoot(literal) && this.shifts[literal] === 0;
  }

  private cite(ref: i32): i32 {
    const clauses = this.clauses;
    for (let index = 0; !clauses.isMarked(ref) && index < clauses.size(ref); index++) {
      if (!this.mayHarm(clauses.literal(ref, index))) continue;
      this.pending.push(ref);
      break;
    }
    return this.steps.cite(ref);
  }

  /** The shared hints in the order of the trail, and then the groups. */
  private collectHints(lemma: LiteralSet): void {
    const sorter = this.sorter;
    sorter.clear();
    while (this.shared.size > 0) {
      const literal = this.shared.pop();
      sorter.add(this.trail.position(literal), literal);
      this.isShared[variableOf(literal)] = 0;
    }
    for (let index = 0; index < lemma.literals.size; index++)
      this.isShared[variableOf(lemma.literals.get(index))] = 0;
    sorter.sort();
    this.hints.clear();
    for (let rank = 0; rank < sorter.size; rank++) {
      const literal = sorter.item(rank);
      this.hints.push(
        this.hasUnit(literal) ? this.steps.citeUnit(literal) : this.clauses.id(this.trail.reason(literal)),
      );
    }
    this.hints.pushAll(this.groups);
  }
}
