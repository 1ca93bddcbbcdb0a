// Equivalent-literal substitution: of literals that imply each other through binary clauses, one
// takes the place of the others in every clause, and they are deactivated.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, invariant, newInts, smaller } from "../../../wasm/target.js";
import type { Clauses } from "../../state/clauses.js";
import { FIRST_CLAUSE, IRREDUNDANT, NO_CLAUSE } from "../../state/clauses.js";
import type { Collector } from "../../state/collector.js";
import { negated, variableOf } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { ReconstructionStack } from "../../state/reconstruction.js";
import type { Trail } from "../../state/trail.js";
import type { Watches } from "../../state/watches.js";
import type { Statistics } from "../../statistics.js";
import type { Pass } from "../agenda.js";
import type { Prover } from "../prover.js";
import { Components } from "./components.js";

const ITEMS_PER_STEP = 1024;

export class Substituter implements Pass {
  private readonly components: Components;
  /** By literal: 1 more than the representative of its component, or 0. */
  private representatives: Ints = newInts(0);
  /** By literal: the binary clause by which its representative implies it. */
  private links: Ints = newInts(0);
  /** The literals that have a link, in the order they got it. */
  private readonly linked: IntStack = new IntStack();
  /** The queue of the breadth-first search that makes the links. It is at edge `nextEdge` of `nextSource`. */
  private readonly sources: IntStack = new IntStack();
  private nextSource: i32 = 0;
  private nextEdge: i32 = 0;
  private cursor: i32 = 0;
  private arenaEnd: i32 = 0;
  private nextToDeactivate: i32 = 0;
  private isAnyReplaced: boolean = false;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly collector: Collector,
    private readonly reconstruction: ReconstructionStack,
    private readonly prover: Prover,
    private readonly statistics: Statistics,
  ) {
    this.components = new Components(watches, trail);
  }

  begin(): boolean {
    if (ASSERTING) invariant(this.trail.decisionLevel === 0, "substitution starts at the root");
    const literals = 2 * this.trail.variables;
    this.representatives = newInts(literals);
    this.links = newInts(literals);
    this.linked.clear();
    this.nextToDeactivate = 0;
    this.sources.clear();
    this.nextSource = 0;
    this.isAnyReplaced = false;
    this.components.begin();
    this.collector.suspend();
    this.cursor = FIRST_CLAUSE;
    this.arenaEnd = this.clauses.end;
    return true;
  }

  step(): boolean {
    for (let item = 0; item < ITEMS_PER_STEP && !this.proof.isRefuted; item++) {
      if (this.nextSource < this.sources.size) this.linkNextEdge();
      else if (!this.components.isDone()) {
        this.components.step();
        if (this.components.found.size > 0) this.chooseRepresentative(this.components.found);
      } else if (this.isAnyReplaced && this.cursor < this.arenaEnd) {
        this.rewrite(this.cursor);
        this.cursor = this.clauses.next(this.cursor);
      } else if (this.nextToDeactivate < this.linked.size)
        this.deactivate(this.linked.get(this.nextToDeactivate++));
      else return this.end();
    }
    this.statistics.ticks += ITEMS_PER_STEP >> 1;
    return true;
  }

  /** Leaves the memory of its tables to the next pass. */
  private end(): boolean {
    this.representatives = newInts(0);
    this.links = newInts(0);
    this.components.end();
    this.collector.resume();
    return false;
  }

  /** A component and its mirror image are linked together, when the first of them is found. */
  private chooseRepresentative(component: IntStack): void {
    if (this.representatives[component.get(0)] !== 0) return;
    let representative = component.get(0);
    for (let index = 0; index < component.size; index++)
      representative = smaller(representative, component.get(index));
    for (let index = 0; index < component.size; index++) {
      const literal = component.get(index);
      if (!this.reconstruction.mayDeactivate(variableOf(literal))) representative = literal;
    }
    for (let index = 0; index < component.size; index++)
      this.representatives[component.get(index)] = representative + 1;
    // A component with a literal and its negation is left to the search, which refutes it in one conflict.
    if (this.representatives[negated(representative)] !== 0) return;
    for (let index = 0; index < component.size; index++)
      this.representatives[negated(component.get(index))] = negated(representative) + 1;
    this.sources.push(representative);
    this.sources.push(negated(representative));
  }

  /** A component is linked breadth first, so that each link follows from an earlier one and one edge. */
  private linkNextEdge(): void {
    const prover = this.prover;
    const literal = this.sources.get(this.nextSource);
    const edge = this.nextEdge++;
    if (edge === this.watches.binaryCount(negated(literal))) {
      this.nextSource++;
      this.nextEdge = 0;
      return;
    }
    const representative = this.representatives[literal] - 1;
    const implied = this.watches.blocker(negated(literal), edge);
    if (this.representatives[implied] !== representative + 1) return;
    if (implied === representative || this.links[implied] !== NO_CLAUSE) return;
    if (literal !== representative) prover.cite(this.links[literal]);
    prover.cite(this.watches.clause(negated(literal), edge));
    prover.includeImplication(representative, implied);
    this.links[implied] = prover.conclude(Origin.equivalence, IRREDUNDANT);
    if (ASSERTING) invariant(this.links[implied] !== NO_CLAUSE, "a link is a binary clause");
    this.linked.push(implied);
    this.sources.push(implied);
    if (this.isReplaced(implied)) this.isAnyReplaced = true;
  }

  private isReplaced(literal: i32): boolean {
    return this.links[literal] !== NO_CLAUSE && this.reconstruction.mayDeactivate(variableOf(literal));
  }

  private rewrite(ref: i32): void {
    const clauses = this.clauses;
    const prover = this.prover;
    const size = clauses.size(ref);
    let first = 0;
    while (first < size && !this.isReplaced(clauses.literal(ref, first))) first++;
    if (first === size || clauses.isGarbage(ref)) return;

    for (let index = first; index < size; index++) {
      const literal = clauses.literal(ref, index);
      if (this.isReplaced(literal)) prover.cite(this.links[negated(literal)]);
    }
    prover.cite(ref);
    for (let index = 0; index < size; index++) {
      const literal = clauses.literal(ref, index);
      prover.include(this.isReplaced(literal) ? this.representatives[literal] - 1 : literal);
    }
    prover.conclude(Origin.substituted, clauses.glue(ref));
    if (!this.proof.isRefuted) this.proof.delete(ref);
  }

  /** Deactivates a replaced variable. One that must stay active only loses its links, which are redundant. */
  private deactivate(literal: i32): void {
    if (this.reconstruction.isInactive(variableOf(literal))) return;
    if (!this.isReplaced(literal)) {
      this.proof.delete(this.links[literal]);
      return;
    }
    if (ASSERTING)
      invariant(this.links[negated(literal)] !== NO_CLAUSE, "a replaced variable has both its links");
    this.statistics.substitutedVariables++;
    this.reconstruction.deactivate(variableOf(literal));
    this.reconstruction.store(this.links[literal], literal);
    this.reconstruction.store(this.links[negated(literal)], negated(literal));
  }
}
