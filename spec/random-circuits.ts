// Circuits with every kind of gate that simplification knows. Each is the same for the same arguments.

import { Circuit } from "./circuit.js";
import { below, randomSign, range, seededRandom } from "./random.js";

const MAX_FAN_IN = 6;

const GATES = {
  and: (circuit, [a, b]) => circuit.and(a, b),
  xor: (circuit, [a, b]) => circuit.xor(a, b),
  ite: (circuit, [a, b, c]) => circuit.ite(a, b, c),
  wideAnd: (circuit, wires) => circuit.all(wires),
  copy: (circuit, [a]) => circuit.all([a]),
} satisfies Record<string, (circuit: Circuit, wires: number[]) => number>;

type GateKind = keyof typeof GATES;

export const GATE_KINDS = Object.keys(GATES) as GateKind[];

/** Each gate reads distinct wires, the first of them a recent one. Returns all wires, the inputs first. */
function addGates(
  circuit: Circuit,
  seed: number,
  inputs: number[],
  gates: number,
  kinds: GateKind[],
): number[] {
  const random = seededRandom(seed);
  const wires = [...inputs];
  for (const _ of range(gates)) {
    const read = new Set([wires[wires.length - 1 - below(random, 3)]]);
    while (read.size < Math.min(MAX_FAN_IN, inputs.length)) read.add(wires[below(random, wires.length)]);
    const signed = [...read].map((wire) => randomSign(random, wire));
    wires.push(GATES[kinds[below(random, kinds.length)]](circuit, signed));
  }
  return wires;
}

/** Satisfiable under any value of the inputs, which are the first variables. There must be three or more. */
export function randomCircuit(seed: number, inputs: number, gates: number, kinds = GATE_KINDS): number[][] {
  const circuit = new Circuit();
  addGates(circuit, seed, circuit.word(inputs), gates, kinds);
  return circuit.clauses;
}

/** Its last clause claims that two copies of a random circuit differ in one of their last `outputs` wires: unsatisfiable. */
export function twinMiter(
  seed: number,
  inputs: number,
  gates: number,
  kinds = GATE_KINDS,
  outputs = 8,
): number[][] {
  const circuit = new Circuit();
  const shared = circuit.word(inputs);
  const [left, right] = [0, 1].map(() =>
    addGates(circuit, seed, shared, gates, kinds).slice(-Math.min(outputs, gates)),
  );
  const differences = left.map((wire, index) => circuit.xor(wire, right[index]));
  return [...circuit.clauses, differences];
}
