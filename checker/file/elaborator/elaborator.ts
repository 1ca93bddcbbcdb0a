// Turns DRAT into LRAT, and DSR into LSR, by backward checking. It is not trusted: the kernel checks what it makes.
// All that this file imports is compiled for both builds, and each public method is a call of both.
//
// It holds only the live clauses; its host remembers the proof. The host first plays the steps
// forward until unit propagation conflicts, then turns around and undoes them one by one. A
// lemma that is marked when it is undone gets its hints, and the clauses that they cite are marked.

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant, larger, smaller } from "../../../wasm/target.js";
import type { IntView } from "../../../wasm/views.js";
import { viewInts } from "../../../wasm/views.js";
import { ClauseIndex } from "./clause-index.js";
import { Clauses, FIRST_CLAUSE, LITERALS, NO_CLAUSE, State } from "./clauses.js";
import { Core } from "./core.js";
import { ImageJustifier, IS_RUP } from "./images.js";
import { Justifier } from "./justify.js";
import { NO_LITERAL, variableOf } from "./literal.js";
import { LiteralSet } from "./literal-set.js";
import { Neighbourhood } from "./neighbourhood.js";
import { Propagator } from "./propagate.js";
import { Root } from "./root.js";
import { checkState } from "./state-check.js";
import { Steps } from "./steps.js";
import { Trail } from "./trail.js";
import { Watches } from "./watches.js";

/** What `delete` returns, other than the id of the deleted clause. */
export const ABSENT = 0;
export const IGNORED = -1;
export const TAUTOLOGY = -2;

const MIN_GARBAGE_WORDS = 1 << 6;
/**
 * Most clauses that a check marks are among the few lemmas just before it. Watching those as core ahead of
 * time spares the check from propagating the whole core before it reaches them.
 */
const LEMMAS_WATCHED_AS_CORE = 8;

export class Elaborator {
  /** The inbox: where the host puts the literals of the clause that a call is about. */
  private readonly input: IntStack = new IntStack();
  private readonly steps: Steps;
  private readonly clause: LiteralSet = new LiteralSet();
  private readonly trail: Trail;
  private readonly clauses: Clauses;
  private readonly index: ClauseIndex;
  private readonly watches: Watches;
  private readonly core: Core;
  private readonly neighbourhood: Neighbourhood;
  private readonly root: Root;
  private readonly justifier: Justifier;
  private readonly images: ImageJustifier;
  /** All variables are below this. */
  private variables: i32 = 0;
  /** The arrays have room for the variables below this. */
  private variableRoom: i32 = 0;
  /** The first clause that `storeInputs` has stored and `addInputs` has not added. */
  private nextInput: i32 = FIRST_CLAUSE;
  private firstIdWatchedAsCore: i32 = 0x7fffffff;

  /** With `marksAll`, every lemma is to be checked, and against all live clauses. */
  constructor(
    private readonly inputClauses: i32,
    inputLiterals: i32,
    private readonly marksAll: boolean,
  ) {
    const clauses = new Clauses(inputClauses * LITERALS + inputLiterals);
    const trail = new Trail();
    const watches = new Watches(clauses, inputClauses);
    const core = new Core(clauses, watches);
    core.keepsNews = !marksAll;
    const steps = new Steps(clauses, trail, core, inputClauses);
    const propagator = new Propagator(clauses, watches, trail);
    const neighbourhood = new Neighbourhood(clauses, trail);
    this.steps = steps;
    this.trail = trail;
    this.clauses = clauses;
    this.index = new ClauseIndex(clauses, inputClauses);
    this.watches = watches;
    this.core = core;
    this.neighbourhood = neighbourhood;
    this.root = new Root(clauses, watches, trail, steps);
    this.justifier = new Justifier(clauses, trail, propagator, neighbourhood, core, steps);
    this.images = new ImageJustifier(clauses, trail, propagator, core, steps);
  }

  /** Has room for at least `size` literals. Its length seldom changes, so the host seldom needs a new view. */
  inbox(size: i32): IntView {
    this.input.resize(size);
    return viewInts(this.input.items, this.input.items.length);
  }

  /** Makes room for the variables below this, and for a few that a proof may introduce. */
  reserve(variables: i32): void {
    if (variables <= this.variableRoom) return;
    const room = variables + (variables >> 4);
    this.variableRoom = room;
    this.clause.grow(room);
    this.trail.grow(room);
    this.watches.grow(room);
    this.neighbourhood.grow(room);
    this.root.grow(room);
    this.steps.grow(room);
    this.justifier.grow(room);
  }

  /**
   * Stores clauses of the formula, each closed by NO_LITERAL and none empty. They are watched only once all are
   * stored, so that each watch list is placed once, at its size.
   */
  storeInputs(firstId: i32, size: i32): void {
    const items = this.input.items;
    const state = this.marksAll ? State.Core : State.NonCore;
    for (let id = firstId, start = 0, end = 0; start < size; id++, start = ++end) {
      while (items[end] !== NO_LITERAL) end++;
      this.readInbox(start, end);
      if (this.clause.isTautology) continue;
      this.watches.expect(this.clauses.allocate(this.clause.literals, id, state));
    }
  }

  /** Like `add`, for the stored clauses up to this id. A conflict drops the rest. */
  addInputs(lastId: i32): boolean {
    const clauses = this.clauses;
    const start = this.nextInput;
    let ref = start;
    let isRefuted = false;
    for (; !isRefuted && ref < clauses.end && clauses.id(ref) <= lastId; ref = clauses.next(ref)) {
      if (ref === FIRST_CLAUSE) this.watches.layOut();
      isRefuted = this.activate(ref);
    }
    this.index.insertAll(start, ref);
    this.nextInput = ref;
    if (isRefuted) clauses.end = ref;
    return isRefuted;
  }

  /** Adds a clause that is not empty, or undoes its deletion. At a conflict, it writes the empty clause. */
  add(id: i32, size: i32): boolean {
    if (ASSERTING)
      invariant(!this.index.isById || this.index.withId(id) === NO_CLAUSE, "a deletion is undone only once");
    this.steps.latestId = larger(this.steps.latestId, id);
    this.readInbox(0, size);
    if (this.clause.isTautology) return false;
    const clauses = this.clauses;
    // Compaction also visits the watch lists of all variables, so the garbage has to pay for those too.
    if (clauses.garbageWords > (clauses.end >> 2) + 4 * this.variables + MIN_GARBAGE_WORDS) this.compact();
    const state = this.marksAll || id >= this.firstIdWatchedAsCore ? State.Core : State.NonCore;
    const ref = clauses.allocate(this.clause.literals, id, state);
    this.index.insert(ref);
    return this.activate(ref);
  }

  /** With `keepsUnits` (operational DRAT), a unit clause or the reason of a root literal is not deleted. */
  delete(size: i32, keepsUnits: boolean): i32 {
    this.readInbox(0, size);
    if (this.clause.isTautology) return TAUTOLOGY;
    const ref = this.index.withLiterals(this.clause);
    if (ref === NO_CLAUSE) return ABSENT;
    if (keepsUnits && (this.clauses.size(ref) === 1 || this.root.impliedBy(ref) !== NO_LITERAL))
      return IGNORED;
    this.discard(ref);
    return this.clauses.id(ref);
  }

  /** Its units will take every `idStride`-th id after `latestId`. */
  turnAround(latestId: i32, idStride: i32): void {
    if (ASSERTING) invariant(!this.index.isById, "the elaborator turns around once");
    this.steps.latestId = latestId;
    this.steps.idStride = idStride;
    this.core.keepsNews = idStride > 1 && !this.marksAll;
    this.index.isById = true;
    this.compact();
  }

  /** Undoes an addition. Returns whether the lemma needs hints. */
  remove(id: i32): boolean {
    if (ASSERTING) invariant(id > this.inputClauses, "only lemmas are undone");
    this.watchRecentLemmasAsCore(id);
    const ref = this.index.withId(id);
    return ref === NO_CLAUSE ? this.marksAll : this.discard(ref);
  }

  justify(id: i32, size: i32, allowsRat: boolean): i32 {
    this.readInbox(0, size);
    return this.justifier.justify(id, this.clause, allowsRat);
  }

  /** The inbox has pairs of a literal and its image, which is NO_LITERAL for true. */
  takeWitness(size: i32): void {
    const witness = this.images.witness;
    witness.clear();
    for (let index = 0; index < size; index++) {
      const variable = variableOf(this.input.get(index));
      if (variable >= this.variables) this.grow(variable + 1);
      witness.push(this.input.get(index));
    }
  }

  /** Like `justify`, with the witness that was taken last. */
  justifyByWitness(id: i32, size: i32): i32 {
    this.readInbox(0, size);
    // Most proofs have no witness, and so need no room for one.
    this.images.grow(this.variableRoom);
    const outcome = this.images.justify(id, this.clause);
    return outcome === IS_RUP ? this.justifier.justify(id, this.clause, false) : outcome;
  }

  /** Whether it would be wasteful to justify the next lemma without RAT first. */
  expectsRat(): boolean {
    return this.justifier.expectsRat();
  }

  /** For a clause that another elaborator has marked. It need not be live. */
  mark(id: i32): void {
    const ref = this.index.withId(id);
    if (ref !== NO_CLAUSE) this.core.mark(ref);
  }

  /** The id of a clause that has been marked, each once, or 0 if none is left. */
  takeMark(): i32 {
    return this.core.news.size > 0 ? this.core.news.pop() : 0;
  }

  latestId(): i32 {
    return this.steps.latestId;
  }

  /** How many words `takeSteps` would give. */
  stepWords(): i32 {
    return this.steps.log.words.size;
  }

  /** The words of the steps made since it was last called. */
  takeSteps(): IntView {
    const words = this.steps.log.words.view();
    this.steps.log.words.clear();
    return words;
  }

  /** To be called once only the formula is left. */
  finish(): void {
    this.steps.proveUnits(0);
    if (ASSERTING) checkState(this.clauses, this.index, this.watches, this.trail);
  }

  /** Watches a stored clause. Returns whether propagation reaches a conflict. */
  private activate(ref: i32): boolean {
    this.neighbourhood.add(ref);
    if (this.marksAll) this.core.mark(ref);
    const conflict = this.root.add(ref);
    if (conflict !== NO_CLAUSE) this.steps.refute(conflict);
    return conflict !== NO_CLAUSE;
  }

  private watchRecentLemmasAsCore(id: i32): void {
    const first = larger(id - LEMMAS_WATCHED_AS_CORE, this.inputClauses + 1);
    for (let next = smaller(id, this.firstIdWatchedAsCore) - 1; next >= first; next--) {
      const ref = this.index.withId(next);
      if (ref !== NO_CLAUSE) this.core.watchAsCore(ref);
    }
    this.firstIdWatchedAsCore = first;
  }

  /** Returns whether the clause was marked. */
  private discard(ref: i32): boolean {
    const implied = this.root.impliedBy(ref);
    if (implied !== NO_LITERAL) this.root.removeReason(implied);
    this.index.remove(ref);
    this.neighbourhood.remove(ref);
    this.clauses.setState(ref, State.Garbage);
    if (implied !== NO_LITERAL) this.root.repropagate();
    return this.clauses.isMarked(ref);
  }

  private readInbox(start: i32, end: i32): void {
    if (ASSERTING) invariant(end <= this.input.size, "the inbox holds the whole clause");
    const items = this.input.items;
    this.clause.truncate(0);
    for (let index = start; index < end; index++) {
      if (ASSERTING) invariant(variableOf(items[index]) > 0, "variables count from 1");
      if (variableOf(items[index]) >= this.variables) this.grow(variableOf(items[index]) + 1);
      this.clause.add(items[index]);
    }
  }

  private grow(variables: i32): void {
    this.variables = variables;
    this.reserve(variables);
  }

  private compact(): void {
    const clauses = this.clauses;
    let to = FIRST_CLAUSE;
    for (let from = FIRST_CLAUSE, next = from; from < clauses.end; from = next) {
      next = clauses.next(from);
      if (clauses.state(from) === State.Garbage) continue;
      const implied = this.root.impliedBy(from);
      if (implied !== NO_LITERAL) this.trail.setReason(implied, to);
      if (to !== from) clauses.move(from, to);
      to = clauses.next(to);
    }
    clauses.end = to;
    clauses.garbageWords = 0;
    this.index.rebuild();
    this.watches.rebuild();
    this.core.forgetOccurrences();
    this.neighbourhood.forgetOccurrences();
    if (ASSERTING) checkState(clauses, this.index, this.watches, this.trail);
  }
}
