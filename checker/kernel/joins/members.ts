// How a call of the solver asks about the members of a core, which are either assumptions or clauses.
// The formula's constraint is no member: it always holds.

import { SealedFormula } from "../formula.js";
import { Refusal } from "../refusal.js";
import { constraintClause, GrowingFormula } from "./growing-formula.js";

export interface Members {
  /** For each member, the literal that assumes it. */
  readonly literals: readonly number[];
  /** A clause for each member, and then the clauses that always hold. */
  clauses(): SealedFormula;
  /** A formula that is satisfiable just if the members that are left are so without this open one. */
  without(member: number, left: ReadonlySet<number>, open: ReadonlySet<number>): SealedFormula;
  /** Hears that a member is no longer open. */
  settle(member: number, isLeft: boolean): void;
}

export class AssumptionMembers implements Members {
  readonly literals: number[];
  readonly #formula: SealedFormula;
  readonly #background: readonly number[];

  constructor(formula: SealedFormula, failed: Int32Array, background: readonly number[]) {
    const assumed = new Set(formula.assumptions());
    const stray = background.find((literal) => !assumed.has(literal));
    if (stray !== undefined) throw new Refusal(`the background holds ${stray}, which is not assumed`);
    const isBackground = new Set(background);
    this.literals = [...new Set(failed)].filter((literal) => !isBackground.has(literal));
    this.#formula = formula;
    this.#background = [...background];
  }

  clauses(): SealedFormula {
    const members = SealedFormula.empty().with(unitClauses(this.literals));
    const clauses = members.with(this.#formula.words()).with(constraintClause(this.#formula));
    return clauses.with(unitClauses(this.#background));
  }

  without(member: number, left: ReadonlySet<number>): SealedFormula {
    const assumptions = this.#background.concat(others(this, left, member));
    return this.#formula.assuming(Int32Array.from(assumptions), this.#formula.constraint());
  }

  settle(): void {}
}

/** Each clause gains the negation of its selector. A unit clause fixes the selector once the member is settled. */
export class ClauseMembers implements Members {
  readonly literals: number[];
  readonly #clauses: SealedFormula;
  readonly #selected: GrowingFormula;

  /** The formula's assumptions always hold. */
  constructor(formula: SealedFormula, indices: readonly number[]) {
    const assumed = SealedFormula.empty()
      .with(constraintClause(formula))
      .with(unitClauses(formula.assumptions() ?? []));
    const clauses = clausesAt(formula, indices);
    const plain = new GrowingFormula();
    for (const clause of clauses) plain.add(clause);
    this.#clauses = plain.sealed().with(assumed.words());
    this.#selected = new GrowingFormula(assumed, this.#clauses.maxVariable);
    this.literals = clauses.map(() => this.#selected.newVariable());
    for (const [member, clause] of clauses.entries()) this.#selected.add([...clause, -this.literals[member]]);
  }

  clauses(): SealedFormula {
    return this.#clauses;
  }

  without(member: number, _left: ReadonlySet<number>, open: ReadonlySet<number>): SealedFormula {
    const assumptions = [-this.literals[member]].concat(others(this, open, member));
    return this.#selected.sealed().assuming(Int32Array.from(assumptions));
  }

  settle(member: number, isLeft: boolean): void {
    this.#selected.add([isLeft ? this.literals[member] : -this.literals[member]]);
  }
}

const unitClauses = (literals: Iterable<number>): Int32Array =>
  Int32Array.from([...literals].flatMap((literal) => [literal, 0]));

function others({ literals }: Members, members: ReadonlySet<number>, omitted: number): number[] {
  const assumed: number[] = [];
  for (const member of members) if (member !== omitted) assumed.push(literals[member]);
  return assumed;
}

function clausesAt(formula: SealedFormula, indices: readonly number[]): number[][] {
  const clauses: number[][] = [];
  let clause: number[] = [];
  let index = 0;
  for (const word of formula.words()) {
    if (word !== 0) clause.push(word);
    else {
      if (index++ === indices[clauses.length]) clauses.push(clause);
      clause = [];
    }
  }
  if (clauses.length < indices.length)
    throw new Refusal("the core does not list the formula's clauses in order");
  return clauses;
}
