// The file of a checkpoint's steps. It is a sequence of frames, each a whole state: the steps since the frame before,
// and the tree of cubes after them. A frame is little-endian 32-bit words:
//
//   the number of step words, the number of tree words, two words of their SHA-256, the steps, the tree

import { createHash } from "node:crypto";
import { closeSync, constants, fstatSync, ftruncateSync, openSync, readSync, writeSync } from "node:fs";
import { LogBuilder } from "../../checker/feed/log-builder.js";
import { fileError } from "../../io/node/file-errors.js";

export interface Frame {
  readonly steps: Int32Array;
  readonly tree: Int32Array;
}

const HEADER_WORDS = 4;
const WORD_BYTES = 4;

function checksumOf({ steps, tree }: Frame): [number, number] {
  const digest = createHash("sha256").update(Int32Array.of(steps.length)).update(steps).update(tree).digest();
  return [digest.readInt32LE(0), digest.readInt32LE(WORD_BYTES)];
}

export class Journal {
  /** The steps for the next frame. */
  readonly steps = new LogBuilder();
  private readonly descriptor: number;
  /** The end of the last whole frame that has been read or written. */
  private end = 0;

  constructor(private readonly path: string) {
    this.descriptor = this.attempt("write", () => openSync(path, constants.O_RDWR | constants.O_CREAT));
  }

  /** In bytes. */
  get size(): number {
    return this.attempt("read", () => fstatSync(this.descriptor).size);
  }

  /** The frames up to the first that is torn or damaged. */
  *frames(): Generator<Frame> {
    const { size } = this;
    while (this.end + HEADER_WORDS * WORD_BYTES <= size) {
      const [stepWords, treeWords, ...checksum] = this.read(this.end, HEADER_WORDS);
      const start = this.end + HEADER_WORDS * WORD_BYTES;
      const end = start + (stepWords + treeWords) * WORD_BYTES;
      if (stepWords < 0 || treeWords < 0 || end > size) return;
      const words = this.read(start, stepWords + treeWords);
      const frame = { steps: words.subarray(0, stepWords), tree: words.subarray(stepWords) };
      if (checksumOf(frame).some((word, index) => word !== checksum[index])) return;
      this.end = end;
      yield frame;
    }
  }

  /** To be called after `frames`. Returns how many bytes followed the last. */
  dropTornEnd(): number {
    const torn = this.size - this.end;
    if (torn > 0) this.attempt("write", () => ftruncateSync(this.descriptor, this.end));
    return torn;
  }

  commit(tree: Int32Array): void {
    const steps = this.steps.view();
    for (const words of [
      Int32Array.of(steps.length, tree.length, ...checksumOf({ steps, tree })),
      steps,
      tree,
    ]) {
      for (let done = 0; done < words.byteLength; )
        done += this.attempt("write", () =>
          writeSync(this.descriptor, words, done, words.byteLength - done, this.end + done),
        );
      this.end += words.byteLength;
    }
    this.steps.size = 0;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private read(position: number, length: number): Int32Array {
    const words = new Int32Array(length);
    for (let done = 0, got = 1; done < words.byteLength && got > 0; done += got)
      got = this.attempt("read", () =>
        readSync(this.descriptor, words, done, words.byteLength - done, position + done),
      );
    return words;
  }

  private attempt<Result>(action: "read" | "write", use: () => Result): Result {
    try {
      return use();
    } catch (error) {
      throw fileError(action, this.path, error);
    }
  }
}
