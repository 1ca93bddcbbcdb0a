// Counts true wires in unary, as a tree of sums. It propagates fully.

import type { Task } from "../base/task.js";
import type { Circuit } from "./circuit.js";
import { FALSE_WIRE, TRUE_WIRE } from "./circuit.js";
import type { Term } from "./terms.js";
import { wireCount } from "./terms.js";

/** Gives the wire that says that at most so many of some wires are true. */
type Counter = (count: number) => number;

/** So few wires are counted by a clause for each subset, which needs no variables between. */
const MAX_DIRECT = 5;

const subsets = (wires: readonly number[], size: number): number[][] =>
  size === 0
    ? [[]]
    : wires.flatMap((wire, index) => subsets(wires.slice(0, index), size - 1).map((rest) => [...rest, wire]));

/** Counts some of the `all` wires of a sum that is to be at most `most`. It has only the counts that can matter. */
export function* totalizer(
  circuit: Circuit,
  terms: readonly Term[],
  most: number,
  all: number,
): Task<Counter> {
  const size = wireCount(terms);
  const within =
    (atMost: Counter): Counter =>
    (count) =>
      count < 0 ? FALSE_WIRE : count >= size ? TRUE_WIRE : atMost(count);
  if (terms.length === 1) return within((count) => -terms[0].wires[count]);
  if (size <= MAX_DIRECT && size === terms.length) {
    const negations = terms.map(({ wires }) => -wires[0]);
    const outputs = negations.map((_, count) => circuit.allOf(subsets(negations, count + 1)));
    return within((count) => outputs[count]);
  }
  const half = terms.length >> 1;
  const left = yield* totalizer(circuit, terms.slice(0, half), most, all);
  const right = yield* totalizer(circuit, terms.slice(half), most, all);
  const leftSize = wireCount(terms.slice(0, half));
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
