// One run of circuit sweeping, which builds a functionally reduced circuit, or "fraig". Simulation proposes for each
// gate an earlier literal, or a constant, that it may equal. A local solver proves that in a window of the circuit, or
// finds a pattern that tells them apart and refines the simulation.
//
// Gates are taken from the inputs up, and each merge is used at once. So two circuits that differ only in places are
// compared in small windows, however deep they are.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { scramble } from "../../../wasm/multimap.js";
import { ASSERTING, bitLength } from "../../../wasm/target.js";
import { IRREDUNDANT, NO_CLAUSE } from "../../state/clauses.js";
import { NO_LITERAL, negated, variableOf } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { ReconstructionStack } from "../../state/reconstruction.js";
import type { State } from "../../state/state.js";
import type { Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { Occurrences } from "../occurrences.js";
import type { Prover } from "../prover.js";
import { LemmaLog } from "../sweep/lemma-log.js";
import { GAVE_UP, SATISFIED } from "../sweep/local-solver.js";
import type { Circuit } from "./circuit.js";
import { NO_GATE } from "./circuit.js";
import { Simulation } from "./simulation.js";
import { OUTSIDE, Window } from "./window.js";

/** Most true pairs are proved in the smallest window. Each of the others is so many times as large as the last. */
const SMALLEST_WINDOW = 32;
const WINDOW_GROWTH = 8;
const WINDOWS = 3;
const MAX_CONFLICTS = 1000;
/** A variable is left alone after so many candidates that differ from it. */
const MAX_TRIES = 8;
const MERGED = -1;
const EMPTY = -1;
/**
 * A size of window earns ticks by its own proofs, and a few by any proof, since a merge that a small window misses
 * holds up all the gates above it. An unrolled circuit has many dear equivalences, which do not repay their cost.
 */
const TICKS_PER_OWN_PROOF: f64 = 3000;
const TICKS_PER_PROOF: f64 = 100;
/** What a proof allows the pass as a whole. */
export const REWARD_TICKS: f64 = 1500;

enum Outcome {
  Proved,
  /** The window has a model. */
  Differs,
  Unknown,
}

export class Fraig {
  private readonly trail: Trail;
  private readonly proof: Proof;
  private readonly reconstruction: ReconstructionStack;
  private readonly statistics: Statistics;
  private readonly simulation: Simulation;
  private readonly lemmas: LemmaLog;
  private readonly windows: Window[] = [];
  /** A hash table by signature. It has the first rank of each class, of those before `next`. */
  private readonly representatives: IntStack = new IntStack();
  /** By rank: how often it was told from its candidate, or MERGED. One that was too hard has used up its tries. */
  private readonly tries: IntStack = new IntStack();
  /** The place in the circuit's order. Each refinement starts it over. */
  private next: i32 = 0;
  private proofs: f64 = 0;
  private readonly input: IntStack = new IntStack();
  private readonly refs: IntStack = new IntStack();

  /** `allowance` is what each size of window may spend before it has proved anything. */
  constructor(
    private readonly circuit: Circuit,
    state: State,
    private readonly occurrences: Occurrences,
    private readonly prover: Prover,
    seed: i32,
    private readonly allowance: f64,
  ) {
    const trail = state.trail;
    const lemmas = new LemmaLog(state.proof, prover, Origin.fraig);
    const numbers = new IntStack();
    numbers.refill(trail.variables, OUTSIDE);
    this.trail = trail;
    this.proof = state.proof;
    this.reconstruction = state.reconstruction;
    this.statistics = state.statistics;
    this.lemmas = lemmas;
    this.simulation = new Simulation(circuit, trail.variables, seed, state.statistics);
    for (let size = SMALLEST_WINDOW; this.windows.length < WINDOWS; size *= WINDOW_GROWTH)
      this.windows.push(
        new Window(size, MAX_CONFLICTS, numbers, circuit, state.clauses, trail, lemmas, state.statistics),
      );
    this.tries.refill(circuit.order.size, 0);
    this.startOver();
  }

  /** Returns whether there is more to do. */
  step(): boolean {
    if (this.simulation.isRunning()) this.simulation.step();
    else if (this.next < this.circuit.order.size) this.visit(this.next++);
    else if (this.simulation.refine()) this.startOver();
    else return false;
    return true;
  }

  private startOver(): void {
    this.next = 0;
    this.representatives.refill(2 << bitLength(this.circuit.order.size), EMPTY);
  }

  private visit(rank: i32): void {
    const simulation = this.simulation;
    const variable = this.circuit.order.get(rank);
    this.statistics.ticks++;
    if (this.tries.get(rank) === MERGED || this.trail.isAssigned(variable)) return;
    const isConstant = simulation.signature(rank) === 0;
    const representative = isConstant ? rank : this.representativeOf(rank);
    if (!isConstant && representative === rank) return;
    if (this.tries.get(rank) === MAX_TRIES || this.circuit.gateOf(variable) === NO_GATE) return;
    // A frozen variable would keep its equivalence, to be found again in every run.
    if (!isConstant && !this.reconstruction.mayDeactivate(variable)) return;
    const other = isConstant ? NO_LITERAL : simulation.normalLiteral(representative);
    if (!isConstant && this.trail.isAssigned(variableOf(other))) return;
    const outcome = this.compare(simulation.normalLiteral(rank), other);
    if (outcome === Outcome.Proved) this.tries.set(rank, MERGED);
    else if (outcome === Outcome.Unknown) this.tries.set(rank, MAX_TRIES);
    else {
      this.tries.set(rank, this.tries.get(rank) + 1);
      if (!simulation.endCounterexample()) this.next = this.circuit.order.size;
    }
  }

  /** The rank itself, if it is the first of its class. */
  private representativeOf(rank: i32): i32 {
    const table = this.representatives;
    const signature = this.simulation.signature(rank);
    const mask = table.size - 1;
    let place = scramble(signature) & mask;
    while (table.get(place) !== EMPTY && this.simulation.signature(table.get(place)) !== signature)
      place = (place + 1) & mask;
    if (table.get(place) === EMPTY) table.set(place, rank);
    return table.get(place);
  }

  /** Compares in ever larger windows. With NO_LITERAL for the other, it compares the literal with false. */
  private compare(literal: i32, other: i32): Outcome {
    for (let size = 0; size < WINDOWS; size++) {
      const window = this.windows[size];
      const earned = TICKS_PER_OWN_PROOF * window.proofs + TICKS_PER_PROOF * this.proofs;
      if (window.ticks > this.allowance + earned) break;
      window.open(literal, other === NO_LITERAL ? literal : other);
      const outcome =
        other === NO_LITERAL ? this.proveFalse(window, literal) : this.proveEqual(window, literal, other);
      if (outcome === Outcome.Differs && window.isWhole) window.exportModel(this.simulation);
      window.close();
      if (outcome === Outcome.Proved) {
        this.proofs++;
        window.proofs++;
      }
      if (outcome !== Outcome.Differs || window.isWhole) return outcome;
    }
    return Outcome.Unknown;
  }

  private proveFalse(window: Window, literal: i32): Outcome {
    const result = window.test(literal, literal);
    if (result <= SATISFIED) return outcomeOf(result);
    this.conclude(result, negated(literal), negated(literal));
    if (!this.proof.isRefuted) this.dropGate(variableOf(literal));
    this.statistics.fraigUnits++;
    return Outcome.Proved;
  }

  private proveEqual(window: Window, literal: i32, other: i32): Outcome {
    const forwardId = window.test(literal, negated(other));
    const backwardId = forwardId > SATISFIED ? window.test(negated(literal), other) : forwardId;
    if (backwardId <= SATISFIED) return outcomeOf(backwardId);
    const forward = this.conclude(forwardId, negated(literal), other);
    const backward = this.conclude(backwardId, literal, negated(other));
    this.statistics.fraigVariables++;
    // Otherwise one of them has become a unit, which says more.
    if (forward !== NO_CLAUSE && backward !== NO_CLAUSE) {
      this.input.refill(1, other);
      this.refs.refill(1, forward);
      this.refs.push(backward);
      this.dropGate(variableOf(literal));
      this.circuit.redefine(literal, this.input, this.refs);
    }
    return Outcome.Proved;
  }

  /** Derives the clause of these two literals from the local solver's lemma, which subsumes it. */
  private conclude(id: i32, first: i32, second: i32): i32 {
    const premise = this.lemmas.replay(id);
    if (premise !== NO_CLAUSE) this.prover.cite(premise);
    this.prover.include(first);
    this.prover.include(second);
    const ref = this.prover.conclude(Origin.fraig, IRREDUNDANT);
    if (ASSERTING && ref !== NO_CLAUSE) this.occurrences.unlisted++;
    return ref;
  }

  /**
   * The window's other gates force the value that this one computes, and the new clauses give the variable that same
   * value. So its clauses follow from what remains, and a cone that nothing else reads is left to elimination.
   */
  private dropGate(variable: i32): void {
    const gates = this.circuit.gates;
    const gate = this.circuit.gateOf(variable);
    for (let index = 0; index < gates.clauseCount(gate); index++) {
      this.occurrences.remove(gates.clause(gate, index));
      this.proof.delete(gates.clause(gate, index));
    }
  }
}

function outcomeOf(result: i32): Outcome {
  return result === GAVE_UP ? Outcome.Unknown : Outcome.Differs;
}
