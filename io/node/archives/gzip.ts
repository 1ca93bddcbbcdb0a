// Unpacks gzip with Node's zlib, which works on another thread while the caller parses.

import { UserError } from "../../../base/errors.js";
import type { ByteReader } from "../../archives/byte-reader.js";
import { damaged, truncated } from "../../archives/faults.js";
import { CHUNK_BYTES } from "../byte-source.js";

export async function* unpackGzip(source: ByteReader): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import("node:zlib");
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  let bytesRead = 0;
  let contentEnd = 0;

  async function feed(): Promise<void> {
    for (let bytes = await source.read(); bytes !== undefined; bytes = await source.read()) {
      const lastContent = bytes.findLastIndex((byte) => byte !== 0);
      if (lastContent >= 0) contentEnd = bytesRead + lastContent + 1;
      // zlib takes a zero byte after a stream for the end of the file, and would drop what follows.
      const hasStopped = gunzip.bytesWritten < bytesRead;
      bytesRead += bytes.length;
      if (!hasStopped) await new Promise((resolve) => gunzip.write(bytes, resolve));
    }
    gunzip.end();
  }

  const feeding = feed();
  // A read can fail after the output has ended, when the iterator no longer listens. `feeding` reports it.
  gunzip.on("error", () => {});
  feeding.catch((error: Error) => gunzip.destroy(error));
  try {
    yield* gunzip.iterator({ destroyOnReturn: false });
    await feeding;
  } catch (error) {
    if (error instanceof UserError) throw error;
    const endsEarly = (error as NodeJS.ErrnoException).code === "Z_BUF_ERROR";
    throw (endsEarly ? truncated : damaged)(source.name, "gzip");
  } finally {
    gunzip.destroy();
  }
  if (contentEnd > gunzip.bytesWritten) throw damaged(source.name, "gzip");
}
