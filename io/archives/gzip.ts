// Unpacks gzip with pako, a port of zlib. DecompressionStream would not do: platforms differ on
// whether they read, refuse or silently drop what follows the first member.

import { Z_BUF_ERROR, Z_NO_FLUSH, Z_OK, Z_STREAM_END, ZStream, zlibInflate, zlibInflateInit2 } from "pako";
import type { ByteReader } from "./byte-reader.js";
import { damaged, truncated } from "./faults.js";

/** zlib's way to ask for a 32 KiB window and a gzip wrapper. */
const GZIP_WINDOW_BITS = 15 + 16;
const OUTPUT_BYTES = 1 << 16;

export async function* unpackGzip(source: ByteReader): AsyncGenerator<Uint8Array> {
  const output = new Uint8Array(OUTPUT_BYTES);
  do {
    const member = new ZStream();
    zlibInflateInit2(member, GZIP_WINDOW_BITS);
    for (let status: number = Z_OK; status !== Z_STREAM_END; ) {
      const input = (await source.read()) ?? new Uint8Array(0);
      Object.assign(member, { input, next_in: 0, avail_in: input.length });
      Object.assign(member, { output, next_out: 0, avail_out: output.length });
      status = zlibInflate(member, Z_NO_FLUSH);
      source.unread(input.subarray(member.next_in));
      yield output.slice(0, member.next_out);
      if (status === Z_BUF_ERROR) throw truncated(source.name, "gzip");
      if (status !== Z_OK && status !== Z_STREAM_END) throw damaged(source.name, "gzip");
    }
  } while (await source.skipPadding());
}
