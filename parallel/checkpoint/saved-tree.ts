// The tree of cubes as the words of a checkpoint. They begin with the number of closed cubes, and a counted list of the
// depths of the latest. Then come the cubes, each before its halves and the second half first:
//
//   OPEN  |  SPLIT, the second half's literal  |  CLOSED, the id of its clause

import { Refusal } from "../../checker/kernel/index.js";
import type { SplitEstimate } from "../cubes/split-estimate.js";
import type { CubeTree } from "../cubes/tree.js";

const OPEN = 0;
const SPLIT = 1;
const CLOSED = 2;

export function saveTree(tree: CubeTree, { depths }: SplitEstimate): Int32Array {
  const words = [tree.closed, depths.length, ...depths];
  for (const { clause, halves } of tree.cubes()) {
    if (clause) words.push(CLOSED, clause.id);
    else if (halves.length > 0) words.push(SPLIT, halves[1].literal);
    else words.push(OPEN);
  }
  return Int32Array.from(words);
}

/** Where the tree that begins at `start` ends, or a place from `limit` on if it is not whole by then. */
export function endOfTree(wordAt: (index: number) => number, start: number, limit: number): number {
  let at = start + 2 + Math.max(0, wordAt(start + 1));
  for (let awaited = 1; awaited > 0 && at < limit; ) {
    const kind = wordAt(at);
    awaited += kind === SPLIT ? 1 : -1;
    at += kind === OPEN ? 1 : 2;
  }
  return at;
}

/** Grows a new tree to the saved one, or throws a Refusal. Returns the ids of its clauses. */
export function restoreTree(
  words: Int32Array,
  tree: CubeTree,
  estimate: SplitEstimate,
  literalsOf: (id: number) => Int32Array | undefined,
): Set<number> {
  const [closed, depthCount] = words;
  const ids = new Set<number>();
  let at = 2 + depthCount;
  for (const cube of tree.cubes()) {
    const kind = words[at++];
    if (kind === OPEN) continue;
    const operand = words[at++] ?? 0;
    if (kind === SPLIT) {
      tree.split(cube, operand);
      continue;
    }
    const literals = kind === CLOSED && !ids.has(operand) ? literalsOf(operand) : undefined;
    const isLast = !cube.parent || cube.parent.halves.some(({ isClosed }) => isClosed);
    if (
      isLast ||
      !literals?.includes(-cube.literal) ||
      !literals.every((literal) => tree.has(cube, -literal))
    )
      throw new Refusal("its tree of cubes does not fit its steps");
    tree.restore(cube, { id: operand, literals: [...literals] });
    ids.add(operand);
  }
  tree.closed = Math.max(tree.closed, closed);
  for (const depth of words.subarray(2, 2 + depthCount)) estimate.noteRefuted(depth, tree);
  return ids;
}
