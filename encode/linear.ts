// Chooses the circuit that holds a weighted sum to a bound: a clause, pairs, a totalizer, a decision diagram, or adders.
//
// All but the adders propagate fully. Yet a large totalizer or diagram gets adders beside it. They cost little, and the
// solver soon proves two copies of them equal, which it must before a linear bound may rest on the sum.

import type { Task } from "../base/task.js";
import { sharedAdders } from "./adders.js";
import type { Circuit, Side } from "./circuit.js";
import { FALSE_WIRE, TRUE_WIRE } from "./circuit.js";
import { diagram } from "./diagram.js";
import type { AtMost, Term } from "./terms.js";
import { negation, normalForm, totalOf, wireCount } from "./terms.js";
import { totalizer } from "./totalizer.js";

const MAX_PAIRWISE = 12;
/** In clauses and in edges. The solver refutes such a circuit with its negation in some thousands of conflicts. */
const SMALL_TOTALIZER = 4000;
const SMALL_DIAGRAM = 5000;
/** The edges that a diagram may have, or the clauses of a totalizer. */
const DIAGRAM_EDGES = 20_000;
const DIAGRAM_EDGES_PER_WIRE = 100;

const edgesFor = (terms: readonly Term[]): number =>
  DIAGRAM_EDGES + DIAGRAM_EDGES_PER_WIRE * wireCount(terms);

/** The wire that says that the terms add up to at most `bound`. Weights may be negative. A lean one has no large circuit. */
export function atMostWire(
  circuit: Circuit,
  signed: readonly Term[],
  signedBound: number,
  isLean = false,
): number {
  const sum = normalForm(signed, signedBound);
  const { terms, bound } = sum;
  if (bound < 0 || bound >= totalOf(terms)) return bound < 0 ? FALSE_WIRE : TRUE_WIRE;
  if (terms.length === 1) return -terms[0].wires[Math.floor(bound / terms[0].weight)];
  return circuit.sides(
    `${terms.map(({ weight, wires }) => `${weight}*${wires}`).join("+")}<=${bound}`,
    sideOf(circuit, sum, isLean),
    sideOf(circuit, negation(sum), isLean),
  );
}

function sideOf(circuit: Circuit, sum: AtMost, isLean: boolean): Side {
  const { terms, bound } = sum;
  return {
    meaning: () => ({
      terms: terms.flatMap(({ weight, wires }) => wires.map((wire) => [weight, -wire] as const)),
      least: totalOf(terms) - bound,
    }),
    build: () => build(circuit, sum, isLean),
  };
}

/** The sum is in normal form, and its bound is neither trivial nor impossible. */
function* build(circuit: Circuit, sum: AtMost, isLean: boolean): Task<number> {
  const { terms, bound } = sum;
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
  const small = yield* propagating(circuit, sum, SMALL_TOTALIZER, SMALL_DIAGRAM);
  if (small !== undefined) return small;
  const large = isLean ? undefined : yield* propagating(circuit, sum, edgesFor(terms), edgesFor(terms));
  return circuit.and([large ?? TRUE_WIRE, yield* sharedAdders(circuit, sum)]);
}

/** A totalizer or a diagram, unless it would be larger than this. */
function* propagating(
  circuit: Circuit,
  sum: AtMost,
  mostClauses: number,
  mostEdges: number,
): Task<number | undefined> {
  const { terms, bound } = sum;
  const [{ weight }, size] = [terms[0], wireCount(terms)];
  const isCount = terms[terms.length - 1].weight === weight;
  const most = Math.floor(bound / weight);
  // For at most one, the diagram is a chain, which is smaller.
  if (!isCount || most === 1) return yield* diagram(circuit, sum, isCount ? Infinity : mostEdges);
  if (Math.min(most, size - most) * size > mostClauses) return undefined;
  return (yield* totalizer(circuit, terms, most, size))(most);
}
