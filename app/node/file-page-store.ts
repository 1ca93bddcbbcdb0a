// Keeps a step buffer's first pages in memory and the rest in a temporary file. The file is
// unlinked as soon as it is open, so nothing is left behind however the process ends.

import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PageStore } from "../../checker/trim/step-buffer.js";
import { fileError } from "../../io/node/file-errors.js";

const MEMORY_BYTES = 1 << 23;

export class FilePageStore extends PageStore {
  private bytesInMemory = 0;
  private pagesInMemory = 0;
  private descriptor: number | undefined;
  /** In words: where each page of the file starts, and where the last one ends. */
  private readonly bounds = [0];
  private buffer = new Int32Array(0);

  override add(page: Int32Array): void {
    if (this.bytesInMemory < MEMORY_BYTES) {
      super.add(page);
      this.bytesInMemory += page.byteLength;
      this.pagesInMemory++;
      return;
    }
    const start = this.bounds[this.bounds.length - 1];
    this.transfer("write", page, start);
    this.bounds.push(start + page.length);
  }

  override get(index: number): Int32Array {
    if (index < this.pagesInMemory) return super.get(index);
    const [start, end] = this.bounds.slice(index - this.pagesInMemory, index - this.pagesInMemory + 2);
    if (this.buffer.length < end - start) this.buffer = new Int32Array(2 * (end - start));
    const page = this.buffer.subarray(0, end - start);
    this.transfer("read", page, start);
    return page;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private transfer(action: "read" | "write", page: Int32Array, start: number): void {
    try {
      this.descriptor ??= openUnlinked();
      for (let done = 0; done < page.byteLength; ) {
        const count =
          action === "read"
            ? readSync(this.descriptor, page, done, page.byteLength - done, 4 * start + done)
            : writeSync(this.descriptor, page, done, page.byteLength - done, 4 * start + done);
        if (count === 0) throw new Error("it ends too soon");
        done += count;
      }
    } catch (error) {
      throw fileError(
        action,
        `the temporary file of hints in ${tmpdir()} (TMPDIR names another folder)`,
        error,
      );
    }
  }
}

function openUnlinked(): number {
  const folder = mkdtempSync(join(tmpdir(), "qedsat-"));
  try {
    return openSync(join(folder, "hints"), "w+");
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
