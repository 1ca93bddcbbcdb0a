// The clauses around one variable, breadth first, handed to the local solver.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts } from "../../../wasm/target.js";
import type { Clauses } from "../../state/clauses.js";
import { negated, positive, variableOf } from "../../state/literal.js";
import type { PerVariable, Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { Occurrences } from "../occurrences.js";
import type { LemmaLog } from "./lemma-log.js";
import type { LocalSolver } from "./local-solver.js";

const CLAUSES_PER_VARIABLE = 4;
const MAX_OCCURRENCES = 500;

export class Neighbourhood implements PerVariable {
  /** By local number: the engine's variable. The centre is the first. */
  readonly variables: IntStack = new IntStack();
  /** By variable: 1 more than its local number, or 0. */
  private numbers: Ints = newInts(0);
  private readonly literals: IntStack = new IntStack();
  private clausesLeft: i32 = 0;

  constructor(
    private readonly clauses: Clauses,
    trail: Trail,
    private readonly occurrences: Occurrences,
    private readonly solver: LocalSolver,
    private readonly lemmas: LemmaLog,
    private readonly statistics: Statistics,
  ) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.numbers = fittedInts(this.numbers, variables);
  }

  /** No listed clause may have an assigned literal. */
  gather(centre: i32, maxVariables: i32): void {
    const variables = this.variables;
    while (variables.size > 0) this.numbers[variables.pop()] = 0;
    this.solver.clear();
    this.clausesLeft = CLAUSES_PER_VARIABLE * maxVariables;
    this.numberOf(centre);
    for (let next = 0; next < variables.size && this.clausesLeft > 0; next++) {
      if (this.isHub(variables.get(next))) continue;
      this.takeClauses(positive(variables.get(next)), next, maxVariables);
      this.takeClauses(negated(positive(variables.get(next))), next, maxVariables);
    }
  }

  /** The engine's literal for a local one. */
  engineLiteral(literal: i32): i32 {
    return positive(this.variables.get(variableOf(literal))) | (literal & 1);
  }

  /** A hub is in so many clauses that they would crowd out those that say something about the centre. */
  isHub(variable: i32): boolean {
    return this.occurrences.frequency(variable) > MAX_OCCURRENCES;
  }

  private takeClauses(literal: i32, expanded: i32, maxVariables: i32): void {
    const occurrences = this.occurrences;
    occurrences.flush(literal);
    for (let index = 0; index < occurrences.length(literal) && this.clausesLeft > 0; index++) {
      const ref = occurrences.clause(literal, index);
      this.statistics.ticks++;
      if (this.fits(ref, expanded, maxVariables - this.variables.size)) this.take(ref);
    }
  }

  /** A clause is left out if it has too many new variables, or was considered for an earlier variable. */
  private fits(ref: i32, expanded: i32, room: i32): boolean {
    let left = room;
    for (let index = 0, size = this.clauses.size(ref); index < size && left >= 0; index++) {
      const number = this.numbers[variableOf(this.clauses.literal(ref, index))] - 1;
      if (number < 0) left--;
      else if (number < expanded && !this.isHub(this.variables.get(number))) return false;
    }
    return left >= 0;
  }

  private take(ref: i32): void {
    if (ASSERTING) invariant(!this.clauses.isGarbage(ref), "the local solver gets live clauses only");
    this.literals.clear();
    for (let index = 0, size = this.clauses.size(ref); index < size; index++) {
      const literal = this.clauses.literal(ref, index);
      this.literals.push(positive(this.numberOf(variableOf(literal))) | (literal & 1));
    }
    this.statistics.ticks += 6;
    this.clausesLeft--;
    this.solver.addClause(this.literals);
    this.lemmas.noteInput(ref);
  }

  private numberOf(variable: i32): i32 {
    if (this.numbers[variable] === 0) {
      this.variables.push(variable);
      this.numbers[variable] = this.solver.addVariable(variable + 1) + 1;
    }
    return this.numbers[variable] - 1;
  }
}
