// Circuits that hold a weighted sum to a bound, chosen by size: a clause, pairs, a totalizer, a decision diagram, or
// adders. The totalizer and the diagram propagate fully, and the adders grow only with the digits of the weights.

import type { Task } from "../base/task.js";
import type { Circuit } from "./circuit.js";
import { FALSE_WIRE, TRUE_WIRE } from "./circuit.js";

/** A number in unary: `weight` for each true wire, where each wire implies the one before it. */
export interface Term {
  readonly weight: number;
  readonly wires: readonly number[];
}

const MAX_PAIRWISE = 12;
/** The edges that a diagram may have, or the clauses of a totalizer. */
const DIAGRAM_EDGES = 20_000;
const DIAGRAM_EDGES_PER_WIRE = 100;

const totalOf = (terms: readonly Term[]): number =>
  terms.reduce((total, { weight, wires }) => total + weight * wires.length, 0);

const edgesFor = (terms: readonly Term[]): number =>
  terms.reduce((edges, { wires }) => edges + DIAGRAM_EDGES_PER_WIRE * wires.length, DIAGRAM_EDGES);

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
  const most = Math.floor(bound / lightest);
  const width = Math.min(most, wires.length - most);
  // For at most one, the diagram is a chain, which is smaller.
  if (terms[0].weight === lightest && most > 1 && width * wires.length <= edgesFor(terms))
    return (yield* totalizer(circuit, terms, most, wires.length))(most);
  return (yield* diagram(circuit, terms, bound)) ?? (yield* sharedAdders(circuit, terms, bound));
}

/** Gives the wire that says that at most so many of some wires are true. */
type AtMost = (count: number) => number;

/** Counts some of the `all` wires of a sum that is to be at most `most`. It has only the counts that can matter. */
function* totalizer(circuit: Circuit, terms: readonly Term[], most: number, all: number): Task<AtMost> {
  const size = terms.reduce((count, { wires }) => count + wires.length, 0);
  const within =
    (atMost: AtMost): AtMost =>
    (count) =>
      count < 0 ? FALSE_WIRE : count >= size ? TRUE_WIRE : atMost(count);
  if (terms.length === 1) return within((count) => -terms[0].wires[count]);
  const half = terms.length >> 1;
  const left = yield* totalizer(circuit, terms.slice(0, half), most, all);
  const right = yield* totalizer(circuit, terms.slice(half), most, all);
  const leftSize = terms.slice(0, half).reduce((count, { wires }) => count + wires.length, 0);
  const fewest = Math.max(0, most - (all - size));
  const outputs: number[] = [];
  for (let count = fewest; count <= Math.min(most, size - 1); count++) {
    const clauses: number[][] = [];
    // If the left half has so many, the right half has at most the rest.
    for (let some = Math.max(0, count + 1 - (size - leftSize)); some <= Math.min(leftSize, count + 1); some++)
      clauses.push([left(some - 1), right(count - some)]);
    outputs.push(circuit.allOf(clauses));
    if (circuit.isPauseDue(clauses.length)) yield;
  }
  return within((count) => outputs[count - fewest]);
}

/** A node says that the terms from its level on add up to at most its room. Undefined if there would be too many. */
function* diagram(circuit: Circuit, terms: readonly Term[], bound: number): Task<number | undefined> {
  let edgesLeft = edgesFor(terms);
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

/** A sum and its complement get the same adders, so that the two halves of an equation meet in the same digits. */
function* sharedAdders(circuit: Circuit, terms: readonly Term[], bound: number): Task<number> {
  const gateOf = ({ wires }: Term): number => Math.abs(wires[0]);
  const sorted = terms.toSorted(
    (first, second) => second.weight - first.weight || gateOf(first) - gateOf(second),
  );
  if (sorted[0].wires[0] > 0) return yield* adders(circuit, sorted, bound);
  return -(yield* adders(circuit, complement(sorted), totalOf(terms) - bound - 1));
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
