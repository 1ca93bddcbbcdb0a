// The file of a checkpoint's steps, which is a sequence of frames. It only grows, except that a frame whose writing
// was cut short is dropped from its end.

import { createHash } from "node:crypto";
import {
  closeSync,
  constants,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  writeSync,
} from "node:fs";
import { FileError } from "../../base/errors.js";
import { LogBuilder } from "../../checker/feed/log-builder.js";
import { fileError } from "../../io/node/file-errors.js";
import type { Frame } from "./frame.js";
import { HEADER_WORDS, headerOf, isTornFrame } from "./frame.js";

const WORD_BYTES = 4;
const HEADER_BYTES = HEADER_WORDS * WORD_BYTES;
const WORDS_PER_READ = 1 << 14;
/** A power cut costs about this much more than a kill. */
const FLUSH_MILLISECONDS = 1000;

const bytesOf = ({ steps, tree }: Frame): number => HEADER_BYTES + steps.byteLength + tree.byteLength;

export class Journal {
  /** The steps for the next frame. */
  readonly steps = new LogBuilder();
  private readonly descriptor: number;
  /** The end of the last whole frame that has been read or written. */
  private end = 0;
  private readonly headersRead = createHash("sha256");
  /** When the oldest frame that may not be on the disk was written. */
  private unflushedSince: number | undefined;

  constructor(private readonly path: string) {
    this.descriptor = this.attempt("write", () => openSync(path, constants.O_RDWR | constants.O_CREAT));
  }

  /** In bytes. */
  get size(): number {
    return this.attempt("read", () => fstatSync(this.descriptor).size);
  }

  /** The whole frames, from the first. Throws if anything follows them but one torn frame. */
  *frames(): Generator<Frame> {
    const { size } = this;
    for (let frame = this.frameAt(0, size); frame; frame = this.frameAt(this.end, size)) {
      this.end += bytesOf(frame);
      this.headersRead.update(frame.header);
      yield frame;
    }
    const wordAt = (index: number): number => this.read(this.end + index * WORD_BYTES, 1)[0];
    if (!isTornFrame(wordAt, this.writtenWordsAfterEnd(size)))
      throw new FileError(
        `${this.path} is damaged in the frame at byte ${this.end} of ${size}, and is left as it is: restore it from a copy, or cut it to ${this.end} bytes to go on from there`,
      );
  }

  /** To be called after `frames`. Throws at the end unless these were the same. */
  *framesAgain(): Generator<Frame> {
    const headers = createHash("sha256");
    for (let at = 0, frame = this.frameAt(at, this.end); frame; frame = this.frameAt(at, this.end)) {
      at += bytesOf(frame);
      headers.update(frame.header);
      yield frame;
    }
    if (!headers.digest().equals(this.headersRead.digest()))
      throw new FileError(`${this.path} has changed since its steps were checked`);
  }

  /** To be called after `frames`. Returns how many bytes followed the last. */
  dropTornEnd(): number {
    const torn = this.size - this.end;
    if (torn > 0) this.attempt("write", () => ftruncateSync(this.descriptor, this.end));
    return torn;
  }

  commit(tree: Int32Array): void {
    const steps = this.steps.view();
    for (const words of [headerOf(steps, tree), steps, tree]) {
      for (let done = 0; done < words.byteLength; )
        done += this.attempt("write", () =>
          writeSync(this.descriptor, words, done, words.byteLength - done, this.end + done),
        );
      this.end += words.byteLength;
    }
    this.steps.size = 0;
    this.unflushedSince ??= performance.now();
  }

  /** Has the frames written to the disk, if one of them has waited for so long. */
  flush(patience = FLUSH_MILLISECONDS): void {
    if (this.unflushedSince === undefined || performance.now() - this.unflushedSince < patience) return;
    this.unflushedSince = undefined;
    this.attempt("write", () => fdatasyncSync(this.descriptor));
  }

  close(): void {
    try {
      this.flush(0);
    } finally {
      closeSync(this.descriptor);
    }
  }

  /** Undefined unless the frame is whole, and ends by `limit`. */
  private frameAt(position: number, limit: number): Frame | undefined {
    const header = this.read(position, HEADER_WORDS);
    const [stepWords, treeWords] = header;
    const start = position + HEADER_BYTES;
    if (stepWords < 0 || treeWords < 0 || start + (stepWords + treeWords) * WORD_BYTES > limit)
      return undefined;
    const words = this.read(start, stepWords + treeWords);
    const [steps, tree] = [words.subarray(0, stepWords), words.subarray(stepWords)];
    return headerOf(steps, tree).every((word, index) => word === header[index])
      ? { header, steps, tree }
      : undefined;
  }

  /** After a power cut, a file can end in zeros where its data never reached the disk. Those do not count. */
  private writtenWordsAfterEnd(size: number): number {
    for (let left = Math.floor((size - this.end) / WORD_BYTES); left > 0; left -= WORDS_PER_READ) {
      const start = Math.max(0, left - WORDS_PER_READ);
      const last = this.read(this.end + start * WORD_BYTES, left - start).findLastIndex((word) => word !== 0);
      if (last >= 0) return start + last + 1;
    }
    return 0;
  }

  /** Words past the end of the file are 0. */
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
