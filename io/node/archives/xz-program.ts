// Unpacks xz through the xz program on PATH.

import type { Writable } from "node:stream";
import type { ByteReader } from "../../archives/byte-reader.js";
import { damaged, truncated, XZ_UNSUPPORTED } from "../../archives/faults.js";
import { fileError } from "../file-errors.js";

export async function* unpackWithXzProgram(source: ByteReader): AsyncGenerator<Uint8Array> {
  // execa takes longer to load than most archives take to unpack.
  const { spawn } = await import("node:child_process");
  const xz = spawn("xz", ["--decompress", "--stdout", "--format=xz"], {
    // In a group of its own, so that Ctrl-C does not pass for a damaged archive.
    detached: process.platform !== "win32",
    // Its messages are matched below, and the user's defaults could change what it writes.
    env: { ...process.env, LC_ALL: "C", XZ_DEFAULTS: "", XZ_OPT: "" },
  });
  let stderr = "";
  xz.stderr.on("data", (text) => (stderr += text));
  xz.stdin.on("error", () => {});
  const exit = new Promise((resolve) => xz.on("error", () => resolve(undefined)).on("close", resolve));
  let readFailure: unknown;
  feed(source, xz.stdin).catch((error: unknown) => {
    readFailure = error;
    xz.kill();
  });
  try {
    yield* xz.stdout;
    const exitCode = await exit;
    if (readFailure !== undefined) throw readFailure;
    if (exitCode === 0) return;
    if (exitCode === undefined)
      throw fileError("read", source.name, `${XZ_UNSUPPORTED}, and xz could not be run from PATH`);
    if (exitCode === null) throw fileError("read", source.name, "xz was killed");
    if (/memory/i.test(stderr)) throw fileError("read", source.name, "xz ran out of memory");
    if (!/unexpected end|not recognized|corrupt|unsupported/i.test(stderr))
      throw fileError("read", source.name, `the xz program on PATH failed with status ${exitCode}`);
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
