// Unpacks xz with the xz-decompress package, or with the xz program where the package cannot serve.
// The package reads concatenated streams, and ends only when its input does.

import { FormatError, UserError } from "../../../proof/errors.js";
import type { ByteSource } from "../byte-source.js";
import { damaged, truncated } from "./faults.js";
import { unpackWithXzProgram } from "./xz-program.js";

// The package's errors end in a status code of its decoder, XZ Embedded.
const OPTIONS_ERROR = "error code 6";
const BUFFER_ERROR = "error code 8";

const UNSUPPORTED = "the xz archive uses a filter or checksum that the built-in decoder lacks";

export async function* unpackXz(source: ByteSource): AsyncGenerator<Uint8Array> {
  if (!hasWebAssemblyMemory()) return yield* unpackWithXzProgram(source, "WebAssembly memory is unavailable");
  const { XzReadableStream } = await loadPrivateCopy();
  // Until the first output, the input is kept so that the program can start over with it.
  let replay: Uint8Array[] | undefined = [];
  const compressed = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const bytes = await source.read();
        if (bytes === undefined) return controller.close();
        replay?.push(bytes);
        controller.enqueue(bytes);
      },
    },
    { highWaterMark: 0 },
  );
  const reader = new XzReadableStream(compressed).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (next.value.length > 0) replay = undefined;
      yield next.value;
    }
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (String(error).endsWith(BUFFER_ERROR)) throw truncated(source.name, "xz");
    if (!String(error).endsWith(OPTIONS_ERROR)) throw damaged(source.name, "xz");
    if (replay === undefined)
      throw new FormatError(`${source.name}: ${UNSUPPORTED}; unpack it with xz first`);
    for (const bytes of replay.reverse()) source.unread(bytes);
    yield* unpackWithXzProgram(source, UNSUPPORTED);
  }
}

/** It takes gigabytes of address space, which `ulimit -v` may deny. */
function hasWebAssemblyMemory(): boolean {
  try {
    return new WebAssembly.Memory({ initial: 1 }).buffer.byteLength > 0;
  } catch {
    return false;
  }
}

/** One copy of the package unpacks one archive at a time, so two open files sharing it would deadlock. */
async function loadPrivateCopy(): Promise<typeof import("xz-decompress")> {
  const { createRequire } = await import("node:module");
  const load = createRequire(import.meta.url);
  const path = load.resolve("xz-decompress");
  delete load.cache[path];
  return load(path);
}
