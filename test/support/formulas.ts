// Formulas for tests, and the plain semantics to judge answers by.
// A generator gives the same clauses for the same arguments, so a seed replays a failure.

import type { Formula } from "../../proof/formula.js";

type Clauses = readonly (readonly number[])[];
type Random = () => number;

/** Numbers in [0, 1), like `Math.random`: a counter put through an integer hash, so near seeds differ at once. */
export function seededRandom(seed: number): Random {
  let counter = scramble(seed);
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    return scramble(counter) / 2 ** 32;
  };
}

function scramble(word: number): number {
  let mixed = word;
  for (let round = 0; round < 3; round++) mixed = Math.imul(mixed ^ (mixed >>> 16), 0x45d9f3b);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

const range = (length: number) => Array.from({ length }, (_, index) => index);
const below = (random: Random, bound: number) => Math.floor(random() * bound);
const randomSign = (random: Random, variable: number) => (random() < 0.5 ? variable : -variable);

function distinctBelow(random: Random, bound: number, count: number): number[] {
  if (count > bound) throw new RangeError(`cannot choose ${count} out of ${bound}`);
  const chosen = new Set<number>();
  while (chosen.size < count) chosen.add(below(random, bound));
  return [...chosen];
}

/** Uniform random clauses of distinct variables. Width 3 is hardest near 4.26 clauses a variable. */
export function randomFormula(seed: number, variables: number, clauses: number, width = 3): number[][] {
  const random = seededRandom(seed);
  return range(clauses).map(() =>
    distinctBelow(random, variables, width).map((index) => randomSign(random, index + 1)),
  );
}

export interface CommunityShape {
  readonly variables: number;
  readonly clauses: number;
  readonly communities: number;
  readonly modularity: number;
}

/** Variables are dealt to the communities in turn. Communities count from 0. */
export const communityOf = (variable: number, communities: number) => (variable - 1) % communities;

/**
 * Ternary clauses by community attachment (Giráldez-Cru and Levy, 2015): with probability
 * modularity + 1 / communities a clause lies within one community, and otherwise it spans three.
 */
export function communityFormula(seed: number, shape: CommunityShape): number[][] {
  const { variables, clauses, communities, modularity } = shape;
  const random = seededRandom(seed);
  const literalsFrom = (community: number, count: number) => {
    const size = Math.ceil((variables - community) / communities);
    return distinctBelow(random, size, count).map((member) =>
      randomSign(random, member * communities + community + 1),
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
  const sits = (pigeon: number, hole: number) => pigeon * holes + hole + 1;
  const pigeons = range(holes + 1);
  const clauses = pigeons.map((pigeon) => range(holes).map((hole) => sits(pigeon, hole)));
  for (const hole of range(holes))
    for (const pigeon of pigeons)
      for (const other of range(pigeon)) clauses.push([-sits(other, hole), -sits(pigeon, hole)]);
  return clauses;
}

/** The Tseitin encoding of a circuit. A wire is a literal; a word is wires, lowest bit first. */
class Circuit {
  readonly clauses: number[][] = [];
  private variables = 0;

  wire(): number {
    return ++this.variables;
  }

  word(bits: number): number[] {
    return range(bits).map(() => this.wire());
  }

  and(a: number, b: number): number {
    const out = this.wire();
    this.clauses.push([-out, a], [-out, b], [out, -a, -b]);
    return out;
  }

  or(a: number, b: number): number {
    return -this.and(-a, -b);
  }

  xor(a: number, b: number): number {
    const out = this.wire();
    this.clauses.push([-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]);
    return out;
  }

  /** Long multiplication, one ripple-carry row for each bit of `b`. */
  multiply(a: number[], b: number[]): number[] {
    const zero = this.wire();
    this.clauses.push([-zero]);
    const product = range(a.length + b.length).map(() => zero);
    for (const row of b.keys()) {
      let carry = zero;
      for (const column of a.keys()) {
        const sum = product[row + column];
        const term = this.and(a[column], b[row]);
        const halfSum = this.xor(sum, term);
        product[row + column] = this.xor(halfSum, carry);
        carry = this.or(this.and(sum, term), this.and(halfSum, carry));
      }
      product[row + a.length] = carry;
    }
    return product;
  }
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

const maxVariableOf = (clauses: Clauses) =>
  clauses.flat().reduce((highest, literal) => Math.max(highest, Math.abs(literal)), 0);

export function toDimacs(clauses: Clauses): string {
  const lines = clauses.map((clause) => `${[...clause, 0].join(" ")}\n`);
  return `p cnf ${maxVariableOf(clauses)} ${clauses.length}\n${lines.join("")}`;
}

export function toFormula(clauses: Clauses): Formula {
  const maxVariable = maxVariableOf(clauses);
  const literals = Int32Array.from(clauses.flatMap((clause) => [...clause, 0]));
  return { literals, clauseCount: clauses.length, maxVariable, declaredVariables: maxVariable };
}

/** Whether `model`, a list of signed literals, is free of contradictions and meets every clause. */
export function satisfies(clauses: Clauses, model: Iterable<number>): boolean {
  const trueLiterals = new Set(model);
  if ([...trueLiterals].some((literal) => trueLiterals.has(-literal))) return false;
  return clauses.every((clause) => clause.some((literal) => trueLiterals.has(literal)));
}

const BRUTE_FORCE_VARIABLES = 24;

/** Whether any assignment satisfies the clauses. Each variable that occurs is one bit of the assignment. */
export function bruteForce(clauses: Clauses): boolean {
  const variables = [...new Set(clauses.flat().map(Math.abs))];
  if (variables.length > BRUTE_FORCE_VARIABLES)
    throw new RangeError(`${variables.length} variables are too many for brute force`);
  const maskOf = (clause: readonly number[], sign: number) =>
    variables.reduce(
      (mask, variable, bit) => (clause.includes(sign * variable) ? mask | (1 << bit) : mask),
      0,
    );
  const positive = clauses.map((clause) => maskOf(clause, 1));
  const negative = clauses.map((clause) => maskOf(clause, -1));

  for (let assignment = 0; assignment < 1 << variables.length; assignment++) {
    let met = 0;
    while (met < clauses.length && (positive[met] & assignment) | (negative[met] & ~assignment)) met++;
    if (met === clauses.length) return true;
  }
  return false;
}
