// Unpacks xz with the built-in decoder, or with the xz program where the archive needs more than that has.

import type { ByteReader } from "../../archives/byte-reader.js";
import { isSupported, unpackXz } from "../../archives/xz.js";
import { unpackWithXzProgram } from "./xz-program.js";

export async function* unpackAnyXz(source: ByteReader): AsyncGenerator<Uint8Array> {
  yield* (await isSupported(source)) ? unpackXz(source) : unpackWithXzProgram(source);
}
