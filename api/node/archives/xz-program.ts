// Unpacks xz through the xz program on PATH.

import type { Writable } from "node:stream";
import type { ByteReader } from "../../archives/byte-reader.js";
import { damaged, truncated, XZ_UNSUPPORTED } from "../../archives/faults.js";
import { fileError } from "../file-errors.js";

export async function* unpackWithXzProgram(source: ByteReader): AsyncGenerator<Uint8Array> {
  const { execa } = await import("execa");
  const xz = execa("xz", ["--decompress", "--stdout", "--format=xz"], {
    buffer: { stdout: false },
    reject: false,
    // Its messages are matched below, and the user's defaults could change what it writes.
    env: { LC_ALL: "C", XZ_DEFAULTS: "", XZ_OPT: "" },
  });
  let readFailure: unknown;
  feed(source, xz.stdin).catch((error: unknown) => {
    readFailure = error;
    xz.kill();
  });
  try {
    yield* xz.stdout;
    const { exitCode, stderr } = await xz;
    if (readFailure !== undefined) throw readFailure;
    if (exitCode === 0) return;
    if (exitCode === undefined)
      throw fileError("read", source.name, `${XZ_UNSUPPORTED}, and xz could not be run from PATH`);
    if (/memory/i.test(stderr)) throw fileError("read", source.name, "xz ran out of memory");
    // The opening bytes are known to be right, so xz fails to recognize them only if they are too few.
    throw (/unexpected end|not recognized/i.test(stderr) ? truncated : damaged)(source.name, "xz");
  } finally {
    xz.kill();
  }
}

async function feed(source: ByteReader, input: Writable): Promise<void> {
  for (let bytes = await source.read(); bytes !== undefined; bytes = await source.read()) {
    // A write fails only when xz has stopped, and its exit status then says why.
    if (await new Promise((resolve) => input.write(bytes, resolve))) return;
  }
  input.end();
}
