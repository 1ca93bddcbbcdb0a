// XORs as clauses. A long one is cut into a chain of short ones, each with all its clauses, which is the form that the
// engine's Gaussian elimination finds. Each new variable is a function of the old ones, so no model is counted twice.

import { IntList } from "../base/int-list.js";

/** An XOR of four variables takes eight clauses. Wider links take more clauses, and narrower ones more variables. */
const LINK_SIZE = 4;

/** Each list of literals, closed by 0, says that an odd number of them hold. New variables follow `variables`. */
export function xorClauses(xors: Int32Array, variables: number): Int32Array {
  const clauses = new IntList();
  let latest = variables;
  for (const xor of listsOf(xors)) {
    const { members, parity } = withoutPairs(xor);
    while (members.length > LINK_SIZE) {
      addDirectly(clauses, [...members.splice(1 - LINK_SIZE), ++latest], 0);
      members.push(latest);
    }
    addDirectly(clauses, members, parity);
  }
  return clauses.view();
}

export function* listsOf(words: Int32Array): Generator<Int32Array, void, void> {
  for (let start = 0; start < words.length; ) {
    const end = words.indexOf(0, start);
    yield words.subarray(start, end);
    start = end + 1;
  }
}

/** A variable that occurs twice cancels out, and each negation flips the parity. */
function withoutPairs(xor: Int32Array): { members: number[]; parity: number } {
  const members = new Set<number>();
  let parity = 1;
  for (const literal of xor) {
    if (literal < 0) parity ^= 1;
    if (!members.delete(Math.abs(literal))) members.add(Math.abs(literal));
  }
  return { members: [...members], parity };
}

/** One clause against each assignment of the wrong parity. */
function addDirectly(clauses: IntList, members: readonly number[], parity: number): void {
  for (let assignment = 0; assignment < 1 << members.length; assignment++) {
    const isTrue = members.map((_, index) => ((assignment >> index) & 1) === 1);
    if (isTrue.filter(Boolean).length % 2 === parity) continue;
    for (const [index, variable] of members.entries()) clauses.push(isTrue[index] ? -variable : variable);
    clauses.push(0);
  }
}
