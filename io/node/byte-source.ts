// The raw bytes of a file, a pipe or standard input.
// No call here blocks on a silent writer, so `close` always ends a wait and lets the process exit.

import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import type { Readable } from "node:stream";
import { fileError } from "./file-errors.js";

export const CHUNK_BYTES = 256 * 1024;
const STANDARD_INPUT = 0;
const DEVICE_POLL_MS = 10;

export class ByteSource {
  /** They are never empty, and are the caller's to keep until `reuseBuffer` is called. */
  readonly chunks: AsyncGenerator<Uint8Array>;
  private readonly name: string;
  private release: (() => void) | undefined;
  private isClosed = false;
  private reusesBuffer = false;

  /** Opens nothing until the first read. */
  constructor(path: string, name: string) {
    this.name = name;
    this.chunks = this.chunksOf(path);
  }

  /** From now on a chunk may overwrite the one before. Those of a large file would linger as garbage. */
  reuseBuffer(): void {
    this.reusesBuffer = true;
  }

  close(): void {
    this.isClosed = true;
    this.release?.();
    this.release = undefined;
  }

  private async *chunksOf(path: string): AsyncGenerator<Uint8Array> {
    try {
      if (this.isClosed) return;
      // Opening /dev/stdin fails when it is a socket, as it is for a child of Node.
      yield* path === "-" || path === "/dev/stdin" ? this.standardInput() : this.file(path);
    } catch (cause) {
      throw fileError("read", this.name, cause);
    }
  }

  private standardInput(): AsyncIterable<Uint8Array> {
    const status = fstatSync(STANDARD_INPUT);
    const neverWaits = status.isFile() || status.isDirectory();
    return neverWaits ? this.descriptor(STANDARD_INPUT) : this.stream(process.stdin);
  }

  private async *file(path: string): AsyncGenerator<Uint8Array> {
    // Without O_NONBLOCK, opening a named pipe waits for its writer and cannot be interrupted.
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    this.release = () => closeSync(fd);
    if (!fstatSync(fd).isFIFO()) return yield* this.descriptor(fd);
    const { Socket } = await import("node:net");
    if (!this.isClosed) yield* this.stream(new Socket({ fd, readable: true, writable: false }));
  }

  private stream(stream: Readable): AsyncIterable<Uint8Array> {
    this.release = () => stream.destroy();
    return stream;
  }

  private async *descriptor(fd: number): AsyncGenerator<Uint8Array> {
    let buffer: Uint8Array | undefined;
    while (!this.isClosed) {
      if (!buffer || !this.reusesBuffer) buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
      const count = readIfReady(fd, buffer);
      if (count === 0) return;
      if (count === undefined) await new Promise((resolve) => setTimeout(resolve, DEVICE_POLL_MS));
      else yield buffer.subarray(0, count);
    }
  }
}

/** Undefined when a device, such as a terminal, has nothing yet. */
function readIfReady(fd: number, buffer: Uint8Array): number | undefined {
  try {
    return readSync(fd, buffer);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EAGAIN") return undefined;
    throw error;
  }
}
