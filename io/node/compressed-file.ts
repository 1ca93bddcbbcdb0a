// Compresses what is written to a file: gzip with Node's zlib, the others with their programs. The fastest levels
// keep up with the search. Whatever stops the run, closing ends the archive properly.

import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable, Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { fileError } from "./file-errors.js";
import type { OutputFile } from "./output-file.js";

const PROGRAMS: Readonly<Record<string, readonly string[]>> = {
  xz: ["xz", "--stdout", "-1"],
  lzma: ["xz", "--stdout", "-1", "--format=lzma"],
  bz2: ["bzip2", "--stdout", "-1"],
};
/** Kept small, because a run that is stopped must wait until the compressor has taken the queued bytes. */
const MAX_QUEUED_BYTES = 1 << 18;

interface Compressor {
  readonly input: Writable;
  readonly output: Readable;
  /** Rejects if it has failed. */
  readonly ended: Promise<unknown>;
}

/** The compressor starts first, so that without it an earlier file stays as it was. */
export async function openCompressed(
  ending: string,
  name: string,
  openFile: () => Promise<OutputFile>,
): Promise<OutputFile> {
  const compressor = ending === "gz" ? startGzip() : await startProgram(PROGRAMS[ending], name);
  try {
    return new CompressedFile(compressor, await openFile());
  } catch (error) {
    compressor.ended.catch(() => {});
    compressor.input.destroy();
    compressor.output.destroy();
    throw error;
  }
}

function startGzip(): Compressor {
  const gzip = createGzip({ level: 1, chunkSize: MAX_QUEUED_BYTES });
  return { input: gzip, output: gzip, ended: finished(gzip) };
}

async function startProgram([program, ...words]: readonly string[], name: string): Promise<Compressor> {
  const child = spawn(program, words, {
    stdio: ["pipe", "pipe", "ignore"],
    // In a group of its own, so that Ctrl-C lets it finish.
    detached: process.platform !== "win32",
    // The user's defaults could change what it writes.
    env: { ...process.env, XZ_DEFAULTS: "", XZ_OPT: "", BZIP: "", BZIP2: "" },
  });
  await once(child, "spawn").catch(() => {
    throw fileError(
      "write",
      name,
      `${program} could not be run from PATH; a name that ends in .gz needs no program`,
    );
  });
  const ended = once(child, "close").then(([status, signal]) => {
    if (status !== 0)
      throw fileError("write", name, `${program} failed with ${signal ?? `status ${status}`}`);
  });
  return { input: child.stdin, output: child.stdout, ended };
}

class CompressedFile implements OutputFile {
  private failure: unknown;
  private lastWrite: Promise<unknown> = Promise.resolve();
  private readonly copying: Promise<void>;

  constructor(
    private readonly compressor: Compressor,
    private readonly file: OutputFile,
  ) {
    // A write fails only when the compressor has ended, and `ended` then says why.
    compressor.input.on("error", () => {});
    compressor.ended.catch(() => {});
    this.copying = this.copy().catch((error) => {
      this.failure = error;
      compressor.input.destroy();
    });
  }

  write(bytes: Uint8Array): void {
    if (this.failure) throw this.failure;
    if (bytes.length > 0)
      this.lastWrite = new Promise((resolve) => this.compressor.input.write(Buffer.from(bytes), resolve));
  }

  async ready(): Promise<void> {
    if (this.compressor.input.writableLength > MAX_QUEUED_BYTES)
      await Promise.race([this.lastWrite, this.copying]);
    if (this.failure) throw this.failure;
  }

  async close(): Promise<void> {
    this.compressor.input.end();
    await this.copying;
    await this.file.close();
    if (this.failure) throw this.failure;
  }

  private async copy(): Promise<void> {
    for await (const bytes of this.compressor.output) {
      this.file.write(bytes);
      await this.file.ready();
    }
    await this.compressor.ended;
  }
}
