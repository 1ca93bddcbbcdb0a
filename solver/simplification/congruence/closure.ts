// Congruence closure (Biere, Fazekas, Fleury and Froleyks): gates that are the same function of
// equivalent inputs have equivalent outputs. Each merge can make further gates alike, so a miter of
// two copies of a circuit collapses from its inputs up.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, bitLength, invariant, newInts } from "../../../wasm/target.js";
import { NO_LITERAL, negated, variableOf } from "../../state/literal.js";
import type { Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { Budget } from "../budget.js";
import type { GateFinder } from "../gates/gate-finder.js";
import { Wanted } from "../gates/gate-finder.js";
import { expectedGates, Gates, USUAL_INPUTS } from "../gates/gates.js";
import { rowsWith } from "../gates/truth-table.js";
import type { Prover } from "../prover.js";
import { Equivalences } from "./equivalences.js";
import { NormalForm } from "./normal-form.js";

const NONE = 0;

// Words of an entry in the table of normal forms. Its inputs follow.
const NEXT_IN_CHAIN = 0;
const GATE = 1;
const OUTPUT = 2;
const TABLE = 3;
const INPUT_COUNT = 4;
const INPUTS = 5;

export class Closure {
  private readonly gates: Gates;
  private readonly equivalences: Equivalences;
  private readonly form: NormalForm;
  private nextVariable: i32 = 0;
  private seenUnits: i32;
  /** The gates to look at, from `nextPending` on. */
  private readonly pending: IntStack = new IntStack();
  private nextPending: i32 = 0;
  /** By root variable: the first node in the list of its readers, the gates with an input in its class. */
  private readonly readers: Ints;
  /** Each node is a gate and the next node. A node is known by the offset just after it. */
  private readonly nodes: IntStack = new IntStack();
  /** The hash table of normal forms. An entry whose inputs have since been merged stays, but never matches. */
  private readonly entries: IntStack = new IntStack();
  private readonly chains: IntStack = new IntStack();

  constructor(
    private readonly trail: Trail,
    private readonly finder: GateFinder,
    private readonly prover: Prover,
    private readonly budget: Budget,
    private readonly statistics: Statistics,
  ) {
    const expected = expectedGates(trail.unassigned());
    const gates = new Gates(expected);
    const equivalences = new Equivalences(trail.variables, prover);
    this.gates = gates;
    this.equivalences = equivalences;
    this.form = new NormalForm(trail, gates, equivalences);
    this.readers = newInts(trail.variables);
    this.seenUnits = trail.size;
    this.pending.reserve(expected);
    this.nodes.reserve(expected * USUAL_INPUTS * 2);
    this.entries.reserve(expected * (INPUTS + USUAL_INPUTS));
    // No entry lies at NONE.
    this.entries.resize(1);
  }

  /** The occurrence lists must be built. Returns whether there is more to do. */
  step(): boolean {
    if (this.nextVariable < this.trail.variables && !this.budget.isSpent()) this.extract(this.nextVariable++);
    else if (this.seenUnits < this.trail.size)
      this.wakeReaders(variableOf(this.trail.literals[this.seenUnits++]));
    else if (this.nextPending < this.pending.size && !this.budget.isSpent())
      this.visit(this.pending.get(this.nextPending++));
    else return false;
    return true;
  }

  private extract(variable: i32): void {
    const gates = this.gates;
    const first = gates.end;
    this.finder.find(variable, gates, Wanted.All);
    for (let gate = first; gate < gates.end; gate = gates.next(gate)) {
      this.statistics.gates++;
      this.pending.push(gate);
      for (let index = 0; index < gates.inputCount(gate); index++) {
        const input = variableOf(gates.input(gate, index));
        this.nodes.push(gate);
        this.nodes.push(this.readers[input]);
        this.readers[input] = this.nodes.size;
      }
    }
  }

  /** Schedules the variable's readers to be visited again. Returns the last node of their list, or NONE. */
  private wakeReaders(variable: i32): i32 {
    let last = NONE;
    for (let node = this.readers[variable]; node !== NONE; node = this.nodes.get(node - 1)) {
      this.pending.push(this.nodes.get(node - 2));
      this.statistics.ticks++;
      last = node;
    }
    return last;
  }

  private visit(gate: i32): void {
    const form = this.form;
    this.statistics.ticks += 4 + this.gates.inputCount(gate);
    form.normalize(gate);
    if (ASSERTING)
      invariant(
        form.inputs.size > 1 || form.table === (form.inputs.size === 0 ? 0 : rowsWith(0, true)),
        "a normal form of under two inputs is false, or equals its input",
      );
    if (form.inputs.size === 0) this.falsify(form.output, gate);
    else if (form.inputs.size === 1) this.merge(form.inputs.get(0), form.output, gate, gate);
    else {
      const duplicate = this.findOrInsert(gate);
      if (duplicate !== NONE)
        this.merge(
          this.entries.get(duplicate + OUTPUT),
          form.output,
          this.entries.get(duplicate + GATE),
          gate,
        );
    }
  }

  private falsify(output: i32, gate: i32): void {
    const root = this.equivalences.root(output);
    if (this.trail.isFalse(root)) return;
    this.cite(gate);
    this.prover.include(negated(root));
    this.prover.conclude(Origin.congruence, 1);
  }

  private merge(first: i32, second: i32, firstGate: i32, secondGate: i32): void {
    const firstRoot = this.equivalences.root(first);
    const secondRoot = this.equivalences.root(second);
    if (firstRoot === secondRoot) return;
    this.cite(firstGate);
    if (secondGate !== firstGate) this.cite(secondGate);
    const child = this.equivalences.join(firstRoot, secondRoot);
    if (child === NO_LITERAL) return;

    this.statistics.congruentVariables++;
    const parent = variableOf(this.equivalences.root(child));
    const last = this.wakeReaders(variableOf(child));
    if (last === NONE) return;
    this.nodes.set(last - 1, this.readers[parent]);
    this.readers[parent] = this.readers[variableOf(child)];
  }

  private cite(gate: i32): void {
    const gates = this.gates;
    this.equivalences.citePath(gates.output(gate));
    for (let index = 0; index < gates.clauseCount(gate); index++) this.prover.cite(gates.clause(gate, index));
    for (let index = 0; index < gates.inputCount(gate); index++)
      this.equivalences.citePath(gates.input(gate, index));
  }

  /** Returns the entry with the same normal form, or inserts this one and returns NONE. */
  private findOrInsert(gate: i32): i32 {
    const entries = this.entries;
    const form = this.form;
    if (this.chains.size === 0) this.chains.refill(1 << bitLength(this.pending.size), NONE);
    const chain = form.hash() & (this.chains.size - 1);
    for (let entry = this.chains.get(chain); entry !== NONE; entry = entries.get(entry + NEXT_IN_CHAIN)) {
      if (this.matches(entry)) return entry;
    }
    const entry = entries.size;
    entries.push(this.chains.get(chain));
    entries.push(gate);
    entries.push(form.output);
    entries.push(form.table);
    entries.push(form.inputs.size);
    entries.pushAll(form.inputs);
    this.chains.set(chain, entry);
    return NONE;
  }

  private matches(entry: i32): boolean {
    const entries = this.entries;
    const inputs = this.form.inputs;
    if (entries.get(entry + TABLE) !== this.form.table || entries.get(entry + INPUT_COUNT) !== inputs.size)
      return false;
    for (let index = 0; index < inputs.size; index++)
      if (entries.get(entry + INPUTS + index) !== inputs.get(index)) return false;
    return true;
  }
}
