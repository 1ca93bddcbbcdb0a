// Reads a stream of chunks with a way to look ahead and to put bytes back.

import { concat } from "../../base/concat.js";

export class ByteReader {
  private readonly putBack: Uint8Array[] = [];

  /** `name` is what messages call the input. Chunks must not be empty, nor change afterwards. */
  constructor(
    readonly name: string,
    private readonly chunks: AsyncIterator<Uint8Array, void>,
  ) {}

  /** The next chunk, which is never empty and which the caller may keep, or undefined at the end. */
  async read(): Promise<Uint8Array | undefined> {
    return this.putBack.pop() ?? (await this.chunks.next()).value ?? undefined;
  }

  unread(bytes: Uint8Array): void {
    if (bytes.length > 0) this.putBack.push(bytes);
  }

  /** `count` bytes or more, and fewer only if the input ends. */
  async readAtLeast(count: number): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    let length = 0;
    while (length < count) {
      const more = await this.read();
      if (more === undefined) break;
      parts.push(more);
      length += more.length;
    }
    return parts.length === 1 ? parts[0] : concat(Uint8Array, parts);
  }

  /** The next `count` bytes, or all that remain if fewer. */
  async take(count: number): Promise<Uint8Array> {
    const bytes = await this.readAtLeast(count);
    this.unread(bytes.subarray(count));
    return bytes.subarray(0, count);
  }

  /** Like `take`, but leaves the bytes to be read again. */
  async peek(count: number): Promise<Uint8Array> {
    const bytes = await this.readAtLeast(count);
    this.unread(bytes);
    return bytes.subarray(0, count);
  }

  /** Passes over zero bytes. True if anything follows them. */
  async skipPadding(): Promise<boolean> {
    for (let bytes = await this.read(); bytes !== undefined; bytes = await this.read()) {
      const next = bytes.findIndex((byte) => byte !== 0);
      if (next < 0) continue;
      this.unread(bytes.subarray(next));
      return true;
    }
    return false;
  }
}
