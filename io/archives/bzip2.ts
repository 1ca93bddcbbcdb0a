// Unpacks bzip2 a block at a time with the decoder of the unbzip2-stream package.
// The package's own stream decodes every block that it holds in one go, which would shut out timers.

import decoder from "unbzip2-stream/lib/bzip2.js";
import type { ByteReader } from "./byte-reader.js";
import { damaged, truncated } from "./faults.js";

const BLOCK_UNIT = 100_000;
/** More than the largest block takes when packed, so a block is rarely decoded twice. */
const READ_AHEAD = 1 << 20;

export async function* unpackBzip2(source: ByteReader): AsyncGenerator<Uint8Array> {
  const input = new BitInput(source);
  do {
    const scratch = new Int32Array(BLOCK_UNIT * (await input.decode(() => decoder.header(input.bits))));
    let checksum: number | null = 0;
    while (checksum !== null) {
      const checksumBefore: number = checksum;
      const output = new ByteOutput(scratch.length);
      checksum = await input.decode(() =>
        decoder.decompress(input.bits, output.write, scratch, scratch.length, checksumBefore),
      );
      yield output.contents();
    }
    input.returnUnused();
  } while (await source.skipPadding());
}

class OutOfBits extends Error {}

class BitInput {
  private bytes: Uint8Array = new Uint8Array(0);
  private position = 0;

  constructor(private readonly source: ByteReader) {}

  readonly bits = (count: number | null): number => {
    const { bytes, position } = this;
    const end = position + (count ?? -position & 7);
    if (end > 8 * bytes.length) throw new OutOfBits();
    let value = 0;
    for (let bit = position; bit < end; bit++) value = (value << 1) | ((bytes[bit >>> 3] >>> (~bit & 7)) & 1);
    this.position = end;
    return value;
  };

  /** Runs a step of the decoder, which cannot wait for input: if it runs out, it starts again with more. */
  async decode<Result>(step: () => Result): Promise<Result> {
    for (let wanted = READ_AHEAD; ; wanted *= 2) {
      const isAtEnd = !(await this.hold(wanted));
      const start = this.position;
      try {
        return step();
      } catch (error) {
        if (!(error instanceof OutOfBits)) throw damaged(this.source.name, "bzip2");
        if (isAtEnd) throw truncated(this.source.name, "bzip2");
        this.position = start;
      }
    }
  }

  returnUnused(): void {
    this.source.unread(this.bytes.subarray(this.position >>> 3));
    this.bytes = new Uint8Array(0);
    this.position = 0;
  }

  /** Reads on until `wanted` unused bytes are at hand. False if the input ends first. */
  private async hold(wanted: number): Promise<boolean> {
    this.source.unread(this.bytes.subarray(this.position >>> 3));
    this.bytes = await this.source.readAtLeast(wanted);
    this.position &= 7;
    return this.bytes.length >= wanted;
  }
}

class ByteOutput {
  private bytes: Uint8Array;
  private size = 0;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  readonly write = (byte: number): void => {
    if (this.size === this.bytes.length) {
      const larger = new Uint8Array(2 * this.size);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes[this.size++] = byte;
  };

  contents(): Uint8Array {
    return this.bytes.subarray(0, this.size);
  }
}
