// A reduced decision diagram for a bound on a sum. A node says that the terms from its level on add up to at most its room.
// It stands for the whole interval of rooms that say the same, as in Abío and others (2012), so the time to build the
// diagram follows its reduced size.

import type { Task } from "../base/task.js";
import type { Circuit } from "./circuit.js";
import { FALSE_WIRE, TRUE_WIRE } from "./circuit.js";
import type { AtMost } from "./terms.js";

interface Node {
  readonly leastRoom: number;
  readonly mostRoom: number;
  /** By how many wires of the level's term are true. */
  readonly children: readonly Node[];
  wire: number;
}

const FALSE_NODE: Node = { leastRoom: -Infinity, mostRoom: -1, children: [], wire: FALSE_WIRE };

/** The nodes must be in ascending order. */
function firstReaching(nodes: readonly Node[], room: number): number {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nodes[middle].mostRoom < room) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** By level, with the two constant nodes at the ends. Undefined if there would be too many edges. */
function* nodesOf(circuit: Circuit, { terms, bound }: AtMost, mostEdges: number): Task<Node[][] | undefined> {
  const rests = [0];
  for (const { weight, wires } of terms.toReversed())
    rests.push(rests[rests.length - 1] + weight * wires.length);
  const levels = rests
    .reverse()
    .map((rest): Node[] => [
      FALSE_NODE,
      { leastRoom: rest, mostRoom: Infinity, children: [], wire: TRUE_WIRE },
    ]);
  const path = [{ room: bound, children: [] as Node[] }];
  for (let edges = 0; path.length > 0; ) {
    const level = path.length - 1;
    const [{ room, children }, { weight, wires }] = [path[level], terms[level]];
    if (children.length <= wires.length && children.at(-1) !== FALSE_NODE) {
      const left = room - weight * children.length;
      const child = levels[level + 1][firstReaching(levels[level + 1], left)];
      if (child.leastRoom <= left) children.push(child);
      else path.push({ room: left, children: [] });
      continue;
    }
    edges += children.length;
    if (edges > mostEdges) return undefined;
    const leastRoom = Math.max(...children.map((child, count) => child.leastRoom + count * weight));
    const mostRoom = Math.min(...children.map((child, count) => child.mostRoom + count * weight));
    levels[level].splice(firstReaching(levels[level], room), 0, { leastRoom, mostRoom, children, wire: 0 });
    path.pop();
    if (circuit.isPauseDue(children.length)) yield;
  }
  return levels;
}

/** The bound must be neither trivial nor impossible. Undefined if there would be too many edges. */
export function* diagram(circuit: Circuit, sum: AtMost, mostEdges: number): Task<number | undefined> {
  const levels = yield* nodesOf(circuit, sum, mostEdges);
  if (!levels) return undefined;
  for (let level = sum.terms.length - 1; level >= 0; level--)
    for (const node of levels[level].slice(1, -1)) {
      const [none, ...more] = node.children;
      const cases = more.map((child, index) =>
        child === node.children[index] ? TRUE_WIRE : circuit.or([-sum.terms[level].wires[index], child.wire]),
      );
      node.wire = circuit.and([none.wire, ...cases]);
      if (circuit.isPauseDue(cases.length)) yield;
    }
  return levels[0][1].wire;
}
