// XORs as clauses. A long one is cut into a chain of short ones, each with all its clauses, which is the form that the
// engine's Gaussian elimination finds. Each new variable is a function of the old ones, so no model is counted twice.

import { clausesOf } from "../base/clauses.js";
import { IntList } from "../base/int-list.js";
import type { Task } from "../base/task.js";

/** An XOR of four variables takes eight clauses. Wider links take more clauses, and narrower ones more variables. */
const LINK_SIZE = 4;
const LINKS_BETWEEN_PAUSES = 4096;

/** Each list of literals, closed by 0, says that an odd number of them hold. New variables follow `variables`. */
export function* xorClauses(xors: Int32Array, variables: number): Task<Int32Array> {
  const clauses = new IntList();
  let [latest, links] = [variables, 0];
  for (const xor of clausesOf(xors)) {
    const { members, parity } = withoutPairs(xor);
    while (members.length > LINK_SIZE) {
      addDirectly(clauses, [...members.splice(1 - LINK_SIZE), ++latest], 0);
      members.push(latest);
      if (++links % LINKS_BETWEEN_PAUSES === 0) yield;
    }
    addDirectly(clauses, members, parity);
    if (++links % LINKS_BETWEEN_PAUSES === 0) yield;
  }
  return clauses.view();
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
    let sum = 0;
    for (let index = 0; index < members.length; index++) sum ^= (assignment >> index) & 1;
    if (sum === parity) continue;
    for (let index = 0; index < members.length; index++)
      clauses.push((assignment >> index) & 1 ? -members[index] : members[index]);
    clauses.push(0);
  }
}
