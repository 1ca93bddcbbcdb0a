// Where a proof's bytes go. A file is written at once and only ever holds whole steps. A pipe is
// written without blocking, so that a reader who stalls cannot hold up a time limit or a signal.

import { closeSync, constants, fstatSync, ftruncateSync, openSync, statSync, writeSync } from "node:fs";
import type { Writable } from "node:stream";
import { fileError } from "./file-errors.js";
import { isStandardOutput } from "./output-path.js";

export interface OutputFile {
  write(bytes: Uint8Array): void;
  /** Settles once the writer may go on. Like `write` and `close`, it throws if bytes were lost. */
  ready(): Promise<void>;
  close(): Promise<void>;
}

const STANDARD_OUTPUT = 1;
const READER_POLL_MILLISECONDS = 10;
/** How long after an abort a pipe's reader still gets to take the last steps. */
const GRACE_MILLISECONDS = 50;
const MAX_QUEUED_BYTES = 1 << 22;

/** Whether an abort has left bytes in the queue of standard output. They keep the process alive until it calls `exit`. */
export let isStandardOutputAbandoned = false;

/** The bytes are compressed if `shownPath` is named like an archive. */
export async function openOutputFile(
  path: string,
  signal: AbortSignal | undefined,
  shownPath = path,
): Promise<OutputFile> {
  const name = path === "-" ? "<stdout>" : shownPath;
  return openPacked(name, () => openPlain(path, signal, name));
}

/** Throws if the name is that of an archive, and its program does not work. */
export async function tryCompressor(name: string): Promise<void> {
  const nowhere: OutputFile = { write() {}, async ready() {}, async close() {} };
  await (await openPacked(name, async () => nowhere)).close();
}

async function openPacked(name: string, openFile: () => Promise<OutputFile>): Promise<OutputFile> {
  const ending = /\.(gz|xz|lzma|bz2)$/i.exec(name)?.[1].toLowerCase();
  if (ending === undefined) return openFile();
  const { openCompressed } = await import("./compressed-file.js");
  return openCompressed(ending, name, openFile);
}

async function openPlain(path: string, signal: AbortSignal | undefined, name: string): Promise<OutputFile> {
  try {
    const descriptor = isStandardOutput(path) ? STANDARD_OUTPUT : await open(path, signal);
    const file = fstatSync(descriptor);
    if (!file.isFIFO() && !file.isSocket()) return new DiskFile(name, descriptor);
    if (descriptor === STANDARD_OUTPUT) return new Pipe(name, process.stdout, signal);
    // A file stream would block in a write until the reader takes it, and then not even an exit could end it.
    const { Socket } = await import("node:net");
    return new Pipe(name, new Socket({ fd: descriptor, readable: false }), signal);
  } catch (error) {
    throw error === signal?.reason ? error : fileError("write", name, error);
  }
}

/** A blocking open of a named pipe would wait for its reader, deaf to signals. */
async function open(path: string, signal: AbortSignal | undefined): Promise<number> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFIFO()) return openSync(path, "w");
  for (;;) {
    try {
      return openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENXIO") throw error;
    }
    signal?.throwIfAborted();
    await new Promise((resolve) => setTimeout(resolve, READER_POLL_MILLISECONDS));
  }
}

class DiskFile implements OutputFile {
  private size = 0;

  constructor(
    private readonly name: string,
    private readonly descriptor: number,
  ) {}

  write(bytes: Uint8Array): void {
    try {
      for (let written = 0; written < bytes.length; ) written += writeSync(this.descriptor, bytes, written);
      this.size += bytes.length;
    } catch (error) {
      this.dropPartialWrite();
      throw fileError("write", this.name, error);
    }
  }

  async ready(): Promise<void> {}

  async close(): Promise<void> {
    try {
      if (this.descriptor !== STANDARD_OUTPUT) closeSync(this.descriptor);
    } catch (error) {
      throw fileError("write", this.name, error);
    }
  }

  private dropPartialWrite(): void {
    try {
      // Standard output may be appending to something that is not ours.
      if (this.descriptor !== STANDARD_OUTPUT) ftruncateSync(this.descriptor, this.size);
    } catch {
      // A device cannot be truncated, and the failed write is the error to report.
    }
  }
}

class Pipe implements OutputFile {
  private failure: unknown;
  private lastWrite: Promise<void> = Promise.resolve();
  private readonly givenUp: Promise<void>;

  constructor(
    private readonly name: string,
    private readonly stream: Writable,
    signal: AbortSignal | undefined,
  ) {
    stream.on("error", (error) => {
      this.failure ??= error;
    });
    this.givenUp = new Promise((resolve) => {
      const giveUpSoon = (): unknown => setTimeout(resolve, GRACE_MILLISECONDS).unref();
      if (signal?.aborted) giveUpSoon();
      else signal?.addEventListener("abort", giveUpSoon, { once: true });
    });
  }

  write(bytes: Uint8Array): void {
    this.throwIfFailed();
    if (bytes.length === 0) return;
    this.lastWrite = new Promise((resolve) => {
      this.stream.write(bytes.slice(), (error) => {
        if (error) this.failure ??= error;
        resolve();
      });
    });
  }

  async ready(): Promise<void> {
    if (this.stream.writableLength > MAX_QUEUED_BYTES) await Promise.race([this.lastWrite, this.givenUp]);
    this.throwIfFailed();
  }

  async close(): Promise<void> {
    await Promise.race([this.lastWrite, this.givenUp]);
    // Dropping what is still queued fails those writes, which after an abort is no error.
    const failure = this.failure;
    if (this.stream !== process.stdout) this.stream.destroy();
    else isStandardOutputAbandoned ||= this.stream.writableLength > 0;
    if (failure) throw fileError("write", this.name, failure);
  }

  private throwIfFailed(): void {
    if (this.failure) throw fileError("write", this.name, this.failure);
  }
}
