// Turns DRAT into LRAT by backward checking. It is not trusted: the kernel checks what it makes.
// All that this file imports is compiled for both builds.
//
// It holds only the live clauses; its host remembers the proof. The host first plays the steps
// forward until unit propagation conflicts, then turns around and undoes them one by one. A
// lemma that is in the core when it is undone gets its hints, which may add earlier ones.

import { IntStack } from "../../../wasm/int-stack.js";
import { larger, smaller } from "../../../wasm/target.js";
import { Assignment } from "./assignment.js";
import { ClauseIndex } from "./clause-index.js";
import { Clauses, FIRST_CLAUSE, LITERALS, NO_CLAUSE, State } from "./clauses.js";
import { Core } from "./core.js";
import { Justifier } from "./justify.js";
import { NO_LITERAL, variableOf } from "./literal.js";
import { LiteralSet } from "./literal-set.js";
import { Propagator } from "./propagate.js";
import { Root } from "./root.js";
import { Steps } from "./steps.js";
import { Watches } from "./watches.js";

/** What `delete` returns, other than the id of the deleted clause. */
export const ABSENT = 0;
export const IGNORED = -1;
export const TAUTOLOGY = -2;

const MIN_GARBAGE_WORDS = 1 << 6;
/**
 * Most clauses that a check adds to the core are among the few lemmas just before it. Favouring
 * those spares the check from exhausting the core first.
 */
const FAVOURED_LEMMAS = 8;

export class Elaborator {
  /** Where the host puts the literals of the clause that a call is about. */
  readonly inbox: IntStack = new IntStack();
  readonly steps: Steps;
  private readonly clause: LiteralSet = new LiteralSet();
  private readonly assignment: Assignment;
  private readonly clauses: Clauses;
  private readonly index: ClauseIndex;
  private readonly watches: Watches;
  private readonly core: Core;
  private readonly root: Root;
  private readonly justifier: Justifier;
  /** All variables are below this. */
  private variables: i32 = 0;
  private firstFavouredId: i32 = 0x7fffffff;

  /** With `isAllCore`, every lemma is to be checked, and against all live clauses. */
  constructor(
    private readonly inputClauses: i32,
    inputLiterals: i32,
    private readonly isAllCore: boolean,
  ) {
    const clauses = new Clauses(inputClauses * LITERALS + inputLiterals);
    const assignment = new Assignment();
    const watches = new Watches(clauses, inputClauses);
    const core = new Core(clauses, watches);
    const steps = new Steps(clauses, assignment, core, inputClauses);
    this.steps = steps;
    this.assignment = assignment;
    this.clauses = clauses;
    this.index = new ClauseIndex(clauses, inputClauses);
    this.watches = watches;
    this.core = core;
    this.root = new Root(clauses, watches, assignment, steps);
    this.justifier = new Justifier(
      clauses,
      assignment,
      new Propagator(clauses, watches, assignment),
      core,
      steps,
    );
  }

  /** Adds a clause that is not empty, or undoes its deletion. At a conflict, it writes the empty clause. */
  add(id: i32, size: i32): boolean {
    this.steps.latestId = larger(this.steps.latestId, id);
    this.readInbox(size);
    if (this.clause.isTautology) return false;
    const clauses = this.clauses;
    // Every pass over the arena also costs a pass over the variables.
    if (clauses.garbageWords > (clauses.end >> 2) + 4 * this.variables + MIN_GARBAGE_WORDS) this.compact();
    const isFavoured = this.isAllCore || id >= this.firstFavouredId;
    const ref = clauses.allocate(this.clause.literals, id, isFavoured ? State.Favoured : State.Spare);
    this.index.insert(ref);
    if (this.isAllCore) this.core.use(ref);
    const conflict = this.root.admit(ref);
    if (conflict !== NO_CLAUSE) this.steps.refute(conflict);
    return conflict !== NO_CLAUSE;
  }

  /** `keepsUnits` is operational DRAT: a unit clause, or the reason of a root literal, stays. */
  delete(size: i32, keepsUnits: boolean): i32 {
    this.readInbox(size);
    if (this.clause.isTautology) return TAUTOLOGY;
    const ref = this.index.withLiterals(this.clause);
    if (ref === NO_CLAUSE) return ABSENT;
    if (keepsUnits && (this.clauses.size(ref) === 1 || this.root.impliedBy(ref) !== NO_LITERAL))
      return IGNORED;
    this.discard(ref);
    return this.clauses.id(ref);
  }

  turnAround(): void {
    this.index.isById = true;
    this.compact();
  }

  /** Undoes an addition. Returns whether the lemma needs hints. */
  remove(id: i32): boolean {
    this.favourLemmasBefore(id);
    const ref = this.index.withId(id);
    return ref === NO_CLAUSE ? this.isAllCore : this.discard(ref);
  }

  justify(id: i32, size: i32, allowsRat: boolean): i32 {
    this.readInbox(size);
    return this.justifier.justify(id, this.clause, allowsRat);
  }

  /** To be called once only the formula is left. */
  finish(): void {
    this.steps.proveUnits(0);
  }

  private favourLemmasBefore(id: i32): void {
    const first = larger(id - FAVOURED_LEMMAS, this.inputClauses + 1);
    for (let next = smaller(id, this.firstFavouredId) - 1; next >= first; next--) {
      const ref = this.index.withId(next);
      if (ref !== NO_CLAUSE) this.core.favour(ref);
    }
    this.firstFavouredId = first;
  }

  /** Returns whether the clause was in the core. */
  private discard(ref: i32): boolean {
    const implied = this.root.impliedBy(ref);
    if (implied !== NO_LITERAL) this.root.withdraw(implied);
    const wasCore = this.clauses.isCore(ref);
    this.index.remove(ref);
    this.clauses.setState(ref, State.Garbage);
    if (implied !== NO_LITERAL) this.root.recover();
    return wasCore;
  }

  private readInbox(size: i32): void {
    const items = this.inbox.items;
    this.clause.truncate(0);
    for (let index = 0; index < size; index++) {
      if (variableOf(items[index]) >= this.variables) this.grow(variableOf(items[index]) + 1);
      this.clause.add(items[index]);
    }
  }

  private grow(variables: i32): void {
    this.variables = variables;
    this.clause.grow(variables);
    this.assignment.grow(variables);
    this.watches.grow(variables);
    this.root.grow(variables);
    this.steps.grow(variables);
    this.justifier.grow(variables);
  }

  private compact(): void {
    const clauses = this.clauses;
    let to = FIRST_CLAUSE;
    for (let from = FIRST_CLAUSE, next = from; from < clauses.end; from = next) {
      next = clauses.next(from);
      if (clauses.state(from) === State.Garbage) continue;
      const implied = this.root.impliedBy(from);
      if (implied !== NO_LITERAL) this.assignment.setReason(implied, to);
      if (to !== from) clauses.move(from, to);
      to = clauses.next(to);
    }
    clauses.end = to;
    clauses.garbageWords = 0;
    this.index.rebuild();
    this.watches.rebuild();
    this.core.forgetOccurrences();
  }
}
