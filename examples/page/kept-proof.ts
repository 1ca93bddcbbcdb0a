// Keeps a proof as it is written. The browser can move Blobs to disk, so a long one need not fit in memory.

export class KeptProof {
  /** Undefined once the proof is discarded. */
  private parts: Blob[] | undefined = [];
  private bytes = 0;

  readonly stream = new WritableStream<Uint8Array>({
    write: (chunk) => {
      this.parts?.push(new Blob([chunk.slice()]));
      this.bytes += chunk.length;
    },
  });

  get size(): number | undefined {
    return this.parts && this.bytes;
  }

  discard(): void {
    this.parts = undefined;
  }

  async toFile(name: string, warn: (text: string) => void): Promise<File | undefined> {
    if (!this.parts) return undefined;
    const file = new File(this.parts, name);
    try {
      // A browser that has no room for a Blob says so only when it is read.
      await file.slice(-1).arrayBuffer();
      return file;
    } catch {
      warn("The browser had no room to keep the proof.");
      return undefined;
    }
  }
}
