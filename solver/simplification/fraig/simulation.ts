// Simulates the circuit on 32 patterns at a time, one in each bit of a word, and keeps a signature of each variable's
// values. Literals that are equivalent have the same signature. The converse only holds often, so it takes a proof.
//
// A signature is that of the variable's literal that is false in the very first pattern. So a variable and the
// negation of another meet in one class, and all constants have the signature of false.
//
// Here a variable is known by its rank in the circuit's order, so that a round reads and writes memory in sequence.

import { IntStack } from "../../../wasm/int-stack.js";
import { scramble } from "../../../wasm/multimap.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, invariant, newInts, smaller } from "../../../wasm/target.js";
import { Random } from "../../search/random.js";
import { positive, variableOf } from "../../state/literal.js";
import type { Statistics } from "../../statistics.js";
import { AND, USUAL_INPUTS } from "../gates/gates.js";
import type { Circuit } from "./circuit.js";
import { NO_GATE } from "./circuit.js";

const PATTERNS_PER_ROUND = 32;
const RANDOM_ROUNDS = 16;
const RANKS_PER_STEP = 4096;

// Words of an instruction. Its inputs follow, each as a literal over ranks. An input of the circuit has none.
/** Twice the number of inputs, plus 1 if the output is negated. */
const SHAPE = 0;
const TABLE = 1;
const INPUTS = 2;

export class Simulation {
  /** By variable. */
  private readonly ranks: Ints;
  /** An instruction for each rank. */
  private readonly program: IntStack = new IntStack();
  private compiled: i32 = 0;
  /** By rank: its values in this round. */
  private readonly words: Ints;
  private readonly signatures: Ints;
  /** By rank: all ones if it is true in the first pattern. */
  private readonly firstValues: Ints;
  private readonly random: Random;
  private rounds: i32 = 0;
  private roundsWanted: i32 = RANDOM_ROUNDS;
  /** How far the round has come. */
  private nextRank: i32 = 0;
  private nextInstruction: i32 = 0;
  /** The counterexamples that wait for the next round. Their values are in the words of the inputs. */
  private counterexamples: i32 = 0;

  constructor(
    private readonly circuit: Circuit,
    variables: i32,
    seed: i32,
    private readonly statistics: Statistics,
  ) {
    this.random = new Random(seed);
    this.ranks = newInts(variables);
    this.words = newInts(circuit.order.size);
    this.signatures = newInts(circuit.order.size);
    this.firstValues = newInts(circuit.order.size);
    this.program.reserve(circuit.order.size * (INPUTS + USUAL_INPUTS));
  }

  isRunning(): boolean {
    return this.rounds < this.roundsWanted;
  }

  /** 0 for a variable that has been constant. */
  signature(rank: i32): i32 {
    return this.signatures[rank];
  }

  /** The literal that the signature is of. */
  normalLiteral(rank: i32): i32 {
    return positive(this.circuit.order.get(rank)) | (this.firstValues[rank] & 1);
  }

  /** Gives an input of the circuit its value in the counterexample that is being put together. */
  setInput(variable: i32, value: boolean): void {
    if (ASSERTING) invariant(this.circuit.gateOf(variable) === NO_GATE, "only inputs are set");
    const rank = this.ranks[variable];
    const bit = 1 << this.counterexamples;
    this.words[rank] = value ? this.words[rank] | bit : this.words[rank] & ~bit;
  }

  /** Returns whether there is room for another. */
  endCounterexample(): boolean {
    return ++this.counterexamples < PATTERNS_PER_ROUND;
  }

  /** Begins a round on the counterexamples so far. Returns false if there are none. */
  refine(): boolean {
    if (this.counterexamples === 0) return false;
    this.counterexamples = 0;
    this.roundsWanted++;
    return true;
  }

  step(): void {
    const size = this.circuit.order.size;
    const end = smaller(this.nextRank + RANKS_PER_STEP, size);
    const start = this.nextInstruction;
    while (this.compiled < end) this.compile(this.compiled++);
    while (this.nextRank < end) this.simulate(this.nextRank++);
    this.statistics.ticks += 1 + ((this.nextInstruction - start) >> 3);
    if (end < size) return;
    this.rounds++;
    this.nextRank = 0;
    this.nextInstruction = 0;
  }

  private compile(rank: i32): void {
    const gates = this.circuit.gates;
    const variable = this.circuit.order.get(rank);
    const gate = this.circuit.gateOf(variable);
    const inputs = gate === NO_GATE ? 0 : gates.inputCount(gate);
    this.ranks[variable] = rank;
    this.statistics.ticks += 2 + inputs;
    this.program.push(gate === NO_GATE ? 0 : 2 * inputs + (gates.output(gate) & 1));
    this.program.push(gate === NO_GATE ? 0 : gates.table(gate));
    for (let index = 0; index < inputs; index++) {
      const input = gates.input(gate, index);
      if (ASSERTING)
        invariant(
          this.circuit.order.get(this.ranks[variableOf(input)]) === variableOf(input),
          "inputs come first",
        );
      this.program.push(positive(this.ranks[variableOf(input)]) | (input & 1));
    }
  }

  // @inline
  private simulate(rank: i32): void {
    const program = this.program.items;
    const at = this.nextInstruction;
    const inputs = program[at + SHAPE] >> 1;
    const table = program[at + TABLE];
    this.nextInstruction = at + INPUTS + inputs;
    if (inputs > 0) {
      const output =
        table === AND ? this.conjunction(at + INPUTS, inputs) : this.lookUp(table, at + INPUTS, inputs);
      this.words[rank] = output ^ -(program[at + SHAPE] & 1);
    } else if (this.rounds < RANDOM_ROUNDS) this.words[rank] = this.randomWord();
    if (this.rounds === 0) this.firstValues[rank] = -(this.words[rank] & 1);
    this.signatures[rank] = scramble(this.signatures[rank]) ^ this.words[rank] ^ this.firstValues[rank];
  }

  // @inline
  private inputWord(at: i32): i32 {
    const literal = this.program.items[at];
    return this.words[variableOf(literal)] ^ -(literal & 1);
  }

  // @inline
  private conjunction(first: i32, inputs: i32): i32 {
    let word = -1;
    for (let at = first; at < first + inputs; at++) word &= this.inputWord(at);
    return word;
  }

  /** Expands the table by its last input, whose value chooses between the table's two halves. */
  private lookUp(table: i32, first: i32, inputs: i32): i32 {
    const last = this.inputWord(first + inputs - 1);
    if (inputs === 1) return (last & -((table >> 1) & 1)) | (~last & -(table & 1));
    const whereTrue = this.lookUp(table >> (1 << (inputs - 1)), first, inputs - 1);
    return (last & whereTrue) | (~last & this.lookUp(table, first, inputs - 1));
  }

  /** Wide gates hardly ever change under even odds, so half of the rounds lean toward false or toward true. */
  private randomWord(): i32 {
    const word = this.random.word();
    if ((this.rounds & 2) === 0) return word;
    const sparse = word & this.random.word() & this.random.word();
    return (this.rounds & 1) === 0 ? sparse : ~sparse;
  }
}
