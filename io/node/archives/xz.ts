// Unpacks xz with the built-in decoder or with the xz program. The program knows every filter and checksum,
// and is faster on all but a small archive.

import type { ByteReader } from "../../archives/byte-reader.js";
import { unpackXz } from "../../archives/xz.js";
import { unpackWithXzProgram } from "./xz-program.js";

/** An archive is large if its first chunk has this size. That is judged without waiting for a pipe. */
const LARGE_BYTES = 1 << 17;

export async function* unpackAnyXz(source: ByteReader): AsyncGenerator<Uint8Array> {
  const atHand = await source.readAtLeast(1);
  source.unread(atHand);
  const prefersProgram = atHand.length >= LARGE_BYTES && (await hasXzProgram());
  yield* prefersProgram ? unpackWithXzProgram(source) : unpackXz(source, unpackWithXzProgram);
}

/** Loading the package takes as long as unpacking a small archive. */
async function hasXzProgram(): Promise<boolean> {
  const { default: which } = await import("which");
  return which.sync("xz", { nothrow: true }) !== null;
}
