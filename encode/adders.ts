// A bound on a sum in binary. It grows only with the digits of the weights, but propagates little.

import type { Task } from "../base/task.js";
import type { Circuit } from "./circuit.js";
import { FALSE_WIRE, TRUE_WIRE } from "./circuit.js";
import type { AtMost, Term } from "./terms.js";
import { negation, totalOf } from "./terms.js";

/** A sum and its complement get the same adders, so that the two halves of an equation meet in the same digits. */
export function* sharedAdders(circuit: Circuit, { terms, bound }: AtMost): Task<number> {
  const gateOf = ({ wires }: Term): number => Math.abs(wires[0]);
  const sorted = terms.toSorted(
    (first, second) => second.weight - first.weight || gateOf(first) - gateOf(second),
  );
  if (sorted[0].wires[0] > 0) return yield* adders(circuit, { terms: sorted, bound });
  return -(yield* adders(circuit, negation({ terms: sorted, bound })));
}

/** Adds the weights digit by digit, and compares the sum with the bound from the lowest digit up. */
function* adders(circuit: Circuit, { terms, bound }: AtMost): Task<number> {
  // A gate in many sums would have so many clauses that the solver no longer recognizes it.
  const family = circuit.family(terms.map(({ weight, wires }) => `${weight}*${wires}`).join("+"));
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
      column.push(circuit.xor(inputs, family));
      carries.push(
        third === undefined ? circuit.and(inputs) : circuit.majority([first, second, third], family),
      );
      if (circuit.isPauseDue(inputs.length)) yield;
    }
    const digit = column.at(-1) ?? FALSE_WIRE;
    isWithin = hasDigit(bound) ? circuit.or([-digit, isWithin]) : circuit.and([-digit, isWithin]);
  }
  return isWithin;
}
