// A frame of the journal is a whole state: the steps since the frame before, and the tree of cubes after them. It is
// little-endian 32-bit words:
//
//   the number of step words, the number of tree words, two words of their SHA-256, the steps, the tree

import { createHash } from "node:crypto";
import * as Step from "../../proof/steps/layout.js";
import { endOfTree } from "./saved-tree.js";

export interface Frame {
  readonly header: Int32Array;
  readonly steps: Int32Array;
  readonly tree: Int32Array;
}

export const HEADER_WORDS = 4;

export function headerOf(steps: Int32Array, tree: Int32Array): Int32Array {
  const digest = createHash("sha256").update(Int32Array.of(steps.length)).update(steps).update(tree).digest();
  return Int32Array.of(steps.length, tree.length, digest.readInt32LE(0), digest.readInt32LE(4));
}

/**
 * Whether these words are a part of one frame, with no other after it. A length in the header that reaches past the
 * end does not show that, since it may be damaged. But the steps and the tree tell where they end themselves.
 */
export function isTornFrame(wordAt: (index: number) => number, length: number): boolean {
  const hasRoomForFrame = (at: number): boolean => at + HEADER_WORDS < length;
  if (!hasRoomForFrame(0)) return true;
  const treeStart = HEADER_WORDS + wordAt(0);
  if (treeStart + wordAt(1) < length) return false;
  let at = HEADER_WORDS;
  for (let nextId: number | undefined; at < treeStart && hasRoomForFrame(at); ) {
    const step = new Int32Array(Step.HEADER_WORDS).map((_, index) => wordAt(at + index));
    const id = Step.idOf(step, 0);
    if (Step.isDeletion(step, 0)) at += Step.DELETION_WORDS;
    else if (id !== (nextId ?? id) || !Step.isWholeLemma(step, 0, treeStart - at)) return false;
    else {
      at += Step.lemmaEnd(step, 0);
      nextId = id + 1;
    }
  }
  if (at > treeStart) return false;
  return !hasRoomForFrame(at) || !hasRoomForFrame(endOfTree(wordAt, at, length));
}
