// Claim: the members of a core cannot all hold, and without any one of them the others can.
//
// The members are assumptions or clauses, known by their indices. A member is open until a refutation drops it, or a
// model shows that it is necessary.
//
// Invariant: the members that are left have been refuted together. Each of them that is not open has a model of the
// others, which stays one as more members are dropped.

import type { Task } from "../../../base/task.js";
import type { SealedFormula } from "../formula.js";
import { NecessityChecker } from "../necessity.js";
import { Refusal } from "../refusal.js";
import type { Members } from "./members.js";
import { AssumptionMembers, ClauseMembers } from "./members.js";
import type { Evidence } from "./premises.js";
import { Premises } from "./premises.js";

export interface CoreConclusion {
  readonly certified: boolean;
  /** False if a member is still open. */
  readonly minimal: boolean;
  /** The failed assumptions. */
  readonly core: Int32Array;
  /** The indices of the clauses in the formula, if the members are clauses. */
  readonly clauseCore?: number[];
}

export class MinimalCore {
  readonly #formula: SealedFormula;
  readonly #kind: Members;
  readonly #premises: Premises;
  readonly #left: Set<number>;
  readonly #open: Set<number>;
  /** The failed assumptions of the last refutation. */
  #failed: Int32Array;
  /** For a core of clauses: their indices, and what was concluded of the assumptions. */
  #origin: { readonly indices: readonly number[]; readonly assumptions: CoreConclusion } | undefined;
  #rotationChecker: NecessityChecker | undefined;

  private constructor(formula: SealedFormula, kind: Members, premises: Premises, failed: Int32Array) {
    this.#formula = formula;
    this.#kind = kind;
    this.#premises = premises;
    this.#left = new Set(kind.literals.keys());
    this.#open = new Set(kind.literals.keys());
    this.#failed = failed;
  }

  /** The members are the assumptions that the refutation uses, but for those of `background`, which always hold. */
  static ofAssumptions(
    formula: SealedFormula,
    evidence: Evidence,
    background: readonly number[],
  ): MinimalCore {
    const premises = new Premises();
    const failed = premises.core(evidence, formula);
    return new MinimalCore(formula, new AssumptionMembers(formula, failed, background), premises, failed);
  }

  /**
   * Goes on from a core of assumptions to one of the clauses at these indices, given those assumptions. Fewer clauses
   * need no fewer assumptions, so those stay minimal. `refute` gets just the clauses, then the constraint, and then a
   * unit for each assumption.
   */
  *withClauses(
    indices: readonly number[],
    refute: (clauses: SealedFormula) => Task<Evidence>,
  ): Task<MinimalCore> {
    const origin = { indices: [...indices], assumptions: this.conclusion };
    const question = this.#formula.assuming(origin.assumptions.core, this.#formula.constraint());
    const kind = new ClauseMembers(question, origin.indices);
    const clauses = kind.clauses();
    const failed = this.#premises.core(yield* refute(clauses), clauses);
    const core = new MinimalCore(this.#formula, kind, this.#premises, failed);
    core.#origin = origin;
    return core;
  }

  get members(): number[] {
    return [...this.#left];
  }

  get conclusion(): CoreConclusion {
    const { certified } = this.#premises;
    const minimal = this.#open.size === 0;
    if (!this.#origin) return { certified, minimal, core: this.#failed.slice() };
    const { indices, assumptions } = this.#origin;
    const clauseCore = this.members.map((member) => indices[member]);
    return { certified, minimal: minimal && assumptions.minimal, core: assumptions.core.slice(), clauseCore };
  }

  isOpen(member: number): boolean {
    return this.#open.has(member);
  }

  /** The formula and the assumptions that ask for a model of all members but this one. */
  without(member: number): SealedFormula {
    if (!this.isOpen(member)) throw new Refusal("that member of the core is not open");
    return this.#kind.without(member, this.#left, this.#open);
  }

  /** Takes a refutation of `without(member)`. Drops the open members that it does not use, and returns them. */
  shrink(member: number, evidence: Evidence): number[] {
    this.#failed = this.#premises.core(evidence, this.without(member));
    const used = new Set(this.#failed);
    const dropped = [...this.#open].filter((other) => !used.has(this.#kind.literals[other]));
    for (const other of dropped) {
      this.#left.delete(other);
      this.#rotationChecker?.drop(other);
      this.#close(other);
    }
    return dropped;
  }

  /** Takes a model of `without(member)`. */
  keep(member: number, evidence: Evidence): void {
    this.#premises.model(evidence, this.without(member));
    this.#close(member);
  }

  /** Prepares for `assign` and `keepRotated`. Returns a clause for each member, and then those that always hold. */
  *startRotation(): Task<SealedFormula> {
    const clauses = this.#kind.clauses();
    if (this.#premises.certified) this.#rotationChecker = yield* NecessityChecker.of(clauses);
    return clauses;
  }

  /** Makes the literal true in the rotated model. */
  assign(literal: number): void {
    this.#rotationChecker?.assign(literal);
  }

  /** The rotated model must satisfy all clauses but this member's. */
  keepRotated(member: number): void {
    if (!this.isOpen(member)) return;
    if (this.#premises.certified && !this.#rotationChecker?.failsOnly(member))
      throw new Refusal("a rotated model does not show that its member of the core is necessary");
    this.#close(member);
  }

  #close(member: number): void {
    this.#open.delete(member);
    this.#kind.settle(member, this.#left.has(member));
  }
}
