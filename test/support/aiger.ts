// Small sequential circuits, their AIGER files, and their answers by explicit-state search.

import { below, range, seededRandom } from "../../spec/random.js";

/** Numbers its variables as a binary file must: inputs, latches, gates. A reset is 0, 1 or "free". */
export class Circuit {
  gates = [];
  bad = [];
  constraints = [];

  constructor(inputs, resets) {
    this.inputs = range(inputs).map((i) => 2 * (i + 1));
    this.latches = resets.map((_, i) => 2 * (inputs + i + 1));
    this.resets = resets;
    this.next = [];
  }

  get variables() {
    return this.inputs.length + this.latches.length + this.gates.length;
  }

  and(left, right) {
    this.gates.push([2 * (this.variables + 1), Math.max(left, right), Math.min(left, right)]);
    return 2 * this.variables;
  }

  xor(left, right) {
    return this.and(this.and(left, right) ^ 1, this.and(left ^ 1, right ^ 1) ^ 1);
  }

  /** True when the latches spell the number, lowest bit first. */
  spells(number) {
    return this.latches.reduce((all, latch, i) => this.and(all, latch ^ (~(number >> i) & 1)), 1);
  }
}

/** Counts from 0 to `last` and round again, whenever its input is on. It is bad at `target`. */
export function counter(bits, last, target) {
  const circuit = new Circuit(1, Array(bits).fill(0));
  let [carry] = circuit.inputs;
  const wraps = circuit.and(carry, circuit.spells(last));
  for (const latch of circuit.latches) {
    circuit.next.push(circuit.and(circuit.xor(latch, carry), wraps ^ 1));
    carry = circuit.and(latch, carry);
  }
  circuit.bad = [circuit.spells(target)];
  return circuit;
}

/** Shifts its input in, and is bad when all latches are on. */
export function shiftRegister(resets) {
  const circuit = new Circuit(1, resets);
  circuit.next = [...circuit.inputs, ...circuit.latches.slice(0, -1)];
  circuit.bad = [circuit.spells(-1)];
  return circuit;
}

export function randomCircuit(seed) {
  const random = seededRandom(seed);
  const pick = (items) => items[below(random, items.length)];
  const resets = range(3 + below(random, 5)).map(() => pick([0, 0, 0, 1, 1, "free"]));
  const circuit = new Circuit(below(random, 3), resets);
  const signals = [0, ...circuit.inputs, ...circuit.latches];
  const signal = () => pick(signals) ^ below(random, 2);
  for (const _ of range(12)) signals.push(circuit[pick(["and", "xor", "xor"])](signal(), signal()));
  circuit.next = resets.map(signal);
  const rare = () => circuit.and(circuit.spells(below(random, 128)), pick([1, 1, signal()]));
  circuit.bad = range(1 + below(random, 2)).map(rare);
  circuit.constraints = range(below(random, 3)).map(() => circuit.and(signal(), signal()) ^ 1);
  return circuit;
}

/** The fewest transitions to a bad step, by breadth-first search. It is undefined for a safe circuit. */
export function shortestDepth({ inputs, latches, resets, next, gates, bad, constraints }) {
  const bit = (word, i) => (word >> i) & 1;
  const isInitial = (state) => resets.every((reset, i) => reset === "free" || reset === bit(state, i));
  const initial = range(2 ** latches.length).filter(isInitial);
  const depths = new Map(initial.map((state) => [state, 0]));
  for (const [state, depth] of depths) {
    for (const input of range(2 ** inputs.length)) {
      const values = [0, ...inputs.map((_, i) => bit(input, i)), ...latches.map((_, i) => bit(state, i))];
      const value = (literal) => values[literal >> 1] ^ (literal & 1);
      for (const [, left, right] of gates) values.push(value(left) & value(right));
      if (!constraints.every(value)) continue;
      if (bad.some(value)) return depth;
      const successor = next.reduce((word, literal, i) => word | (value(literal) << i), 0);
      if (!depths.has(successor)) depths.set(successor, depth + 1);
    }
  }
  return undefined;
}

const lines = (rows) => rows.map((row) => `${[row].flat().join(" ")}\n`).join("");
const sevenBits = (number) => (number < 128 ? [number] : [128 | (number & 127), ...sevenBits(number >> 7)]);

/** The ASCII form has its gates backwards, which it allows. */
export function toAiger(circuit, form) {
  const { variables, inputs, latches, resets, next, gates, bad, constraints } = circuit;
  const counts = [inputs, latches, [], gates, bad, constraints].map(({ length }) => length);
  const header = [form, variables, ...counts];
  const rows = latches.map((latch, i) => [latch, next[i], { 0: [], 1: 1, free: latch }[resets[i]]].flat());
  if (form === "aag")
    return Buffer.from(lines([header, ...inputs, ...rows, ...bad, ...constraints, ...gates.toReversed()]));
  const text = lines([header, ...rows.map((row) => row.slice(1)), ...bad, ...constraints]);
  const deltas = gates.flatMap(([gate, left, right]) => [gate - left, left - right]);
  return Buffer.concat([Buffer.from(text), Buffer.from(deltas.flatMap(sevenBits))]);
}
