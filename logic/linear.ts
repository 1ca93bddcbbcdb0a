// Circuits that hold a weighted sum to a bound, chosen by size: a clause, pairs, a decision diagram, or adders. The
// diagram propagates best, and the adders grow only with the digits of the weights.

import type { Task } from "../base/task.js";
import type { Circuit } from "./circuit.js";
import { FALSE_WIRE, TRUE_WIRE } from "./circuit.js";

/** A number in unary: `weight` for each true wire, where each wire implies the one before it. */
export interface Term {
  readonly weight: number;
  readonly wires: readonly number[];
}

const MAX_PAIRWISE = 12;
/** The edges that a diagram may have. */
const DIAGRAM_EDGES = 20_000;
const DIAGRAM_EDGES_PER_WIRE = 100;

const totalOf = (terms: readonly Term[]): number =>
  terms.reduce((total, { weight, wires }) => total + weight * wires.length, 0);

/** The sum's distance from its greatest value. */
const complement = (terms: readonly Term[]): Term[] =>
  terms.map(({ weight, wires }) => ({ weight, wires: wires.map((wire) => -wire).reverse() }));

/** The wire that says that the terms add up to at most `bound`. Weights may be negative. */
export function atMostWire(circuit: Circuit, signed: readonly Term[], signedBound: number): number {
  const negative = signed
    .filter(({ weight }) => weight < 0)
    .map(({ weight, wires }) => ({ weight: -weight, wires }));
  const terms = [...signed.filter(({ weight }) => weight > 0), ...complement(negative)]
    .filter(({ wires }) => wires.length > 0)
    .sort((first, second) => second.weight - first.weight);
  const [bound, total] = [signedBound + totalOf(negative), totalOf(terms)];
  if (bound < 0 || bound >= total) return bound < 0 ? FALSE_WIRE : TRUE_WIRE;
  if (terms.length === 1) return -terms[0].wires[Math.floor(bound / terms[0].weight)];
  return circuit.sides(
    `${terms.map(({ weight, wires }) => `${weight}*${wires}`).join("+")}<=${bound}`,
    () => build(circuit, terms, bound),
    () => build(circuit, complement(terms), total - bound - 1),
  );
}

/** Weights are positive and descending, and the bound is neither trivial nor impossible. */
function* build(circuit: Circuit, terms: readonly Term[], bound: number): Task<number> {
  const lightest = terms[terms.length - 1].weight;
  const wires = terms.flatMap((term) => term.wires);
  if (bound < lightest) return circuit.and(wires.map((wire) => -wire));
  if (totalOf(terms) - lightest <= bound)
    return -circuit.and(terms.map((term) => term.wires[term.wires.length - 1]));
  const isAtMostOne = wires.length === terms.length && terms[0].weight <= bound && bound < 2 * lightest;
  if (isAtMostOne && wires.length <= MAX_PAIRWISE)
    return circuit.and(
      wires.flatMap((wire, index) => wires.slice(0, index).map((other) => circuit.or([-wire, -other]))),
    );
  return (yield* diagram(circuit, terms, bound)) ?? (yield* adders(circuit, terms, bound));
}

/** A node says that the terms from its level on add up to at most its room. Undefined if there would be too many. */
function* diagram(circuit: Circuit, terms: readonly Term[], bound: number): Task<number | undefined> {
  let edgesLeft = terms.reduce(
    (edges, { wires }) => edges + DIAGRAM_EDGES_PER_WIRE * wires.length,
    DIAGRAM_EDGES,
  );
  let rest = totalOf(terms);
  const levels = [new Set([bound])];
  for (const { weight, wires } of terms) {
    const [above, below] = [levels[levels.length - 1], new Set<number>()];
    rest -= weight * wires.length;
    edgesLeft -= above.size * (wires.length + 1);
    if (edgesLeft < 0) return undefined;
    for (const room of above) {
      for (let left = room, count = 0; count <= wires.length && left >= 0; left -= weight, count++)
        if (left < rest) below.add(left);
      if (circuit.isPauseDue(wires.length)) yield;
    }
    levels.push(below);
  }

  let nodes = new Map<number, number>();
  for (let level = terms.length - 1; level >= 0; level--) {
    const [{ weight, wires }, below] = [terms[level], nodes];
    const child = (room: number): number => (room < 0 ? FALSE_WIRE : (below.get(room) ?? TRUE_WIRE));
    const nodeFor = (room: number): number =>
      circuit.and([
        child(room),
        ...wires
          .slice(0, Math.floor(room / weight) + 1)
          .map((wire, index) => circuit.or([-wire, child(room - weight * (index + 1))])),
      ]);
    nodes = new Map();
    for (const room of levels[level]) {
      nodes.set(room, nodeFor(room));
      if (circuit.isPauseDue(wires.length)) yield;
    }
  }
  return nodes.get(bound);
}

/** Adds the weights digit by digit, and compares the sum with the bound from the lowest digit up. */
function* adders(circuit: Circuit, terms: readonly Term[], bound: number): Task<number> {
  let isWithin = TRUE_WIRE;
  let carries: number[] = [];
  const total = totalOf(terms);
  for (let place = 1; place <= total; place *= 2) {
    const hasDigit = (number: number): boolean => Math.floor(number / place) % 2 === 1;
    const column = [...terms.flatMap(({ weight, wires }) => (hasDigit(weight) ? wires : [])), ...carries];
    carries = [];
    for (let next = 0; next + 1 < column.length; ) {
      const inputs = column.slice(next, next + 3);
      const [first, second, third] = inputs;
      next += inputs.length;
      column.push(circuit.xor(inputs));
      carries.push(third === undefined ? circuit.and(inputs) : circuit.majority([first, second, third]));
      if (circuit.isPauseDue(inputs.length)) yield;
    }
    const digit = column.at(-1) ?? FALSE_WIRE;
    isWithin = hasDigit(bound) ? circuit.or([-digit, isWithin]) : circuit.and([-digit, isWithin]);
  }
  return isWithin;
}
