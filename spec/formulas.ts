// Families of formulas. Each gives the same clauses for the same arguments.

import { Circuit } from "./circuit.js";
import { below, distinctBelow, randomSign, range, seededRandom } from "./random.js";

/** Uniform random clauses of distinct variables. Width 3 is hardest near 4.26 clauses a variable. */
export function randomFormula(seed: number, variables: number, clauses: number, width = 3): number[][] {
  const random = seededRandom(seed);
  return range(clauses).map(() =>
    distinctBelow(random, variables, width).map((index) => randomSign(random, index + 1)),
  );
}

interface CommunityShape {
  readonly variables: number;
  readonly clauses: number;
  readonly communities: number;
  readonly modularity: number;
}

/** Variables are dealt to the communities in turn. Communities count from 0. */
export const communityOf = (variable: number, communities: number): number => (variable - 1) % communities;

/**
 * Ternary clauses by community attachment (Giráldez-Cru and Levy, 2015): with probability
 * modularity + 1 / communities a clause lies within one community, and otherwise it spans three.
 */
export function communityFormula(seed: number, shape: CommunityShape): number[][] {
  const { variables, clauses, communities, modularity } = shape;
  const random = seededRandom(seed);
  const literalsFrom = (community: number, count: number): number[] => {
    const size = Math.ceil((variables - community) / communities);
    return distinctBelow(random, size, count).map((index) =>
      randomSign(random, index * communities + community + 1),
    );
  };
  return range(clauses).map(() =>
    random() < modularity + 1 / communities
      ? literalsFrom(below(random, communities), 3)
      : distinctBelow(random, communities, 3).flatMap((community) => literalsFrom(community, 1)),
  );
}

/** One pigeon more than there are holes: unsatisfiable, and exponentially hard for resolution. */
export function pigeonhole(holes: number): number[][] {
  const sits = (pigeon: number, hole: number): number => pigeon * holes + hole + 1;
  const pigeons = range(holes + 1);
  const clauses = pigeons.map((pigeon) => range(holes).map((hole) => sits(pigeon, hole)));
  for (const hole of range(holes))
    for (const pigeon of pigeons)
      for (const other of range(pigeon)) clauses.push([-sits(other, hole), -sits(pigeon, hole)]);
  return clauses;
}

/**
 * Colours 1 to `numbers` in two colours, so that the first has no arithmetic progression of `first` numbers and the
 * second none of `second`. It is unsatisfiable from the van der Waerden number w(2; first, second) on.
 */
export function vanDerWaerden(numbers: number, first: number, second: number): number[][] {
  return [first, second].flatMap((length, colour) =>
    range(numbers).flatMap((start) =>
      range(length < 2 ? 1 : Math.floor((numbers - 1 - start) / (length - 1))).map((gap) =>
        range(length).map((index) => (colour === 0 ? -1 : 1) * (start + index * (gap + 1) + 1)),
      ),
    ),
  );
}

/** Colours 1 to `numbers` so that no a, b and a + b are alike. Three colours reach 13, and four reach 44. */
export function schur(numbers: number, colours: number): number[][] {
  const has = (number: number, colour: number): number => (number - 1) * colours + colour + 1;
  return range(numbers).flatMap((index) => [
    range(colours).map((colour) => has(index + 1, colour)),
    ...range((index + 1) >> 1).flatMap((less) =>
      range(colours).map((colour) =>
        [...new Set([less + 1, index - less, index + 1])].map((each) => -has(each, colour)),
      ),
    ),
  ]);
}

/** Two XOR chains over the same variables in different orders, required to agree or else to differ. */
export function parity(seed: number, variables: number, satisfiable: boolean): number[][] {
  const circuit = new Circuit();
  const inputs = circuit.word(variables);
  const shuffled = distinctBelow(seededRandom(seed), variables, variables).map((index) => inputs[index]);
  const [first, second] = [inputs, shuffled].map((order) => order.reduce((a, b) => circuit.xor(a, b)));
  return [...circuit.clauses, [first], [satisfiable ? second : -second]];
}

/** Claims that a * b and b * a differ in some bit: unsatisfiable, and much harder with every bit. */
export function multiplierMiter(bits: number): number[][] {
  const circuit = new Circuit();
  const [a, b] = [circuit.word(bits), circuit.word(bits)];
  const [left, right] = [circuit.multiply(a, b), circuit.multiply(b, a)];
  const differences = left.map((wire, bit) => circuit.xor(wire, right[bit]));
  return [...circuit.clauses, differences];
}

/**
 * Satisfiable exactly when `product` is a * b with both factors above 1 and below 2 ** bits.
 * Variables 1 to `bits` spell a, lowest bit first, and the next `bits` spell b.
 */
export function factoring(product: number | bigint, bits: number): number[][] {
  const target = BigInt(product);
  if (target >> BigInt(2 * bits) !== 0n) throw new RangeError(`${product} does not fit ${2 * bits} bits`);
  const circuit = new Circuit();
  const [a, b] = [circuit.word(bits), circuit.word(bits)];
  const outputs = circuit.multiply(a, b).map((wire, bit) => [(target >> BigInt(bit)) & 1n ? wire : -wire]);
  return [...circuit.clauses, ...outputs, a.slice(1), b.slice(1)];
}

/** Claims that two copies of a random circuit differ. With `isFaulty`, one gate of a copy is of another kind. */
export function circuitMiter(seed: number, inputs: number, gates: number, isFaulty: boolean): number[][] {
  const circuit = new Circuit();
  const shared = circuit.word(inputs);
  const outputs = [-1, isFaulty ? seed % gates : -1].map((faultyGate) => {
    const random = seededRandom(seed);
    const wires = [...shared];
    for (const gate of range(gates)) {
      const kind = (["and", "or", "xor"] as const)[(below(random, 3) + Number(gate === faultyGate)) % 3];
      const [recent, any] = [
        wires.length - 1 - below(random, Math.min(inputs, 3)),
        below(random, wires.length),
      ];
      wires.push(circuit[kind](randomSign(random, wires[recent]), randomSign(random, wires[any])));
    }
    return wires[wires.length - 1];
  });
  const differ = circuit.xor(outputs[0], outputs[1]);
  return [...circuit.clauses, [differ]];
}
