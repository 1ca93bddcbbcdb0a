// Recovers a circuit from the formula: at most one gate for each variable, and an order in which each gate follows
// its inputs. A variable without a gate is an input of the circuit.
//
// The clauses of an XOR define each of its variables by the others, so a gate is taken only once all its inputs have
// their place (Kahn's topological sort). Where that gets stuck, a further variable becomes an input.

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import { variableOf } from "../../state/literal.js";
import type { Statistics } from "../../statistics.js";
import type { GateFinder } from "../gates/gate-finder.js";
import { Wanted } from "../gates/gate-finder.js";
import { AND, Gates, USUAL_INPUTS } from "../gates/gates.js";
import { isParity } from "../gates/truth-table.js";
import type { Occurrences } from "../occurrences.js";

/** The definition of an input. */
export const NO_GATE = -1;
const UNPLACED = -2;
const NO_READER = 0;

/** How likely a variable is to be an input of the circuit that was encoded, likeliest first. */
enum Rank {
  NoGate,
  OnlyXors,
  OtherGate,
}

export class Circuit {
  readonly gates: Gates;
  /** The variables that occur, each after the inputs of its gate. */
  readonly order: IntStack = new IntStack();
  /** By variable: its gate, NO_GATE or UNPLACED. */
  private readonly definitions: IntStack = new IntStack();
  private readonly ranks: IntStack = new IntStack();
  /** Each candidate for a definition is a gate, and the number of its inputs that have no place yet. */
  private readonly candidates: IntStack = new IntStack();
  /** By variable: the first node in its list of candidates that read it. */
  private readonly readers: IntStack = new IntStack();
  /** Each node is a candidate and the next node. A node is known by the offset just after it. */
  private readonly nodes: IntStack = new IntStack();
  /** The readers of so many variables of the order have been told. */
  private announced: i32 = 0;
  private inputRank: i32 = Rank.NoGate;
  private nextInput: i32 = 0;

  /** `expected` is about how many gates there are. */
  constructor(
    private readonly variables: i32,
    expected: i32,
    private readonly occurrences: Occurrences,
    private readonly finder: GateFinder,
    private readonly statistics: Statistics,
  ) {
    this.gates = new Gates(expected);
    this.order.reserve(expected);
    this.ranks.reserve(variables);
    this.candidates.reserve(2 * expected);
    this.nodes.reserve(expected * USUAL_INPUTS * 2);
    this.definitions.refill(variables, UNPLACED);
    this.readers.refill(variables, NO_READER);
  }

  isReady(): boolean {
    return this.inputRank > Rank.OtherGate;
  }

  /** One small step toward `isReady`. The occurrence lists must be built. */
  build(): void {
    if (this.ranks.size < this.variables) this.extract(this.ranks.size);
    else if (this.inputRank > Rank.NoGate && this.announced < this.order.size)
      this.announce(this.order.get(this.announced++));
    else this.considerAsInput();
  }

  gateOf(variable: i32): i32 {
    if (ASSERTING) invariant(this.definitions.get(variable) !== UNPLACED, "the variable is in the circuit");
    return this.definitions.get(variable);
  }

  /** Makes a literal the copy of an earlier one, by two binary clauses. Its own cone then drops out of all others. */
  redefine(output: i32, input: IntStack, refs: IntStack): void {
    this.definitions.set(variableOf(output), this.gates.end);
    this.gates.add(output, AND, input, refs);
  }

  private extract(variable: i32): void {
    const gates = this.gates;
    const first = gates.end;
    let rank: i32 = Rank.NoGate;
    this.finder.find(variable, gates, Wanted.Exact);
    for (let gate = first; gate < gates.end; gate = gates.next(gate)) {
      const table = gates.table(gate);
      const isXor = table !== AND && isParity(table, gates.inputCount(gate));
      rank = isXor && rank !== Rank.OtherGate ? Rank.OnlyXors : Rank.OtherGate;
      this.addCandidate(gate);
    }
    this.ranks.push(rank);
  }

  private addCandidate(gate: i32): void {
    const candidate = this.candidates.size;
    this.candidates.push(gate);
    this.candidates.push(this.gates.inputCount(gate));
    for (let index = 0; index < this.gates.inputCount(gate); index++) {
      const input = variableOf(this.gates.input(gate, index));
      this.nodes.push(candidate);
      this.nodes.push(this.readers.get(input));
      this.readers.set(input, this.nodes.size);
    }
  }

  private announce(variable: i32): void {
    const candidates = this.candidates;
    for (let node = this.readers.get(variable); node !== NO_READER; node = this.nodes.get(node - 1)) {
      const candidate = this.nodes.get(node - 2);
      const gate = candidates.get(candidate);
      const unplaced = candidates.get(candidate + 1) - 1;
      candidates.set(candidate + 1, unplaced);
      this.statistics.ticks += 2;
      if (unplaced === 0) this.place(variableOf(this.gates.output(gate)), gate);
    }
  }

  private considerAsInput(): void {
    const variable = this.nextInput++;
    if (variable === this.variables) {
      this.nextInput = 0;
      this.inputRank++;
    } else if (this.ranks.get(variable) === this.inputRank && this.occurrences.frequency(variable) > 0)
      this.place(variable, NO_GATE);
  }

  private place(variable: i32, gate: i32): void {
    if (this.definitions.get(variable) !== UNPLACED) return;
    this.definitions.set(variable, gate);
    this.order.push(variable);
  }
}
