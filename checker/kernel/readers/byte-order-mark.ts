// Turns text that opens with a byte-order mark into UTF-8 without one. Any other bytes pass untouched.

/** By the first byte of the mark. No format of ours opens with one of these bytes. */
const ENCODINGS: Partial<Record<number, string>> = { 239: "utf-8", 255: "utf-16le", 254: "utf-16be" };

export class MarkedText {
  private hasBegun = false;
  private decoder: InstanceType<typeof TextDecoder> | undefined;

  decode(chunk: Uint8Array): Uint8Array {
    if (!this.hasBegun && chunk.length > 0) {
      this.hasBegun = true;
      const encoding = ENCODINGS[chunk[0]];
      if (encoding !== undefined) this.decoder = new TextDecoder(encoding);
    }
    return this.decoder ? new TextEncoder().encode(this.decoder.decode(chunk, { stream: true })) : chunk;
  }

  /** Whether the text has ended in the middle of a character. Ask once, after the last chunk. */
  isInsideCharacter(): boolean {
    return Boolean(this.decoder?.decode());
  }
}
