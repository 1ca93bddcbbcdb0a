// Where fragments wait for the kernel, first in, first out. The few that are next stay in memory,
// and all others go to disk, so workers may run far ahead.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileError } from "../../io/node/file-errors.js";

const MEMORY_BYTES = 1 << 23;

export class Spool<Label> {
  /** Keyed by position in the queue. An entry has no fragment if that is on disk. */
  private readonly entries = new Map<number, { label: Label; fragment?: Int32Array }>();
  private first = 0;
  private bytes = 0;

  constructor(
    private readonly folder: string,
    private readonly memoryBytes = MEMORY_BYTES,
  ) {}

  push(label: Label, fragment: Int32Array): void {
    const position = this.first + this.entries.size;
    if (this.bytes + fragment.byteLength <= this.memoryBytes) {
      this.bytes += fragment.byteLength;
      this.entries.set(position, { label, fragment });
    } else {
      this.onDisk("write", position, (path) => writeFileSync(path, fragment));
      this.entries.set(position, { label });
    }
  }

  shift(): [Label, Int32Array] | undefined {
    const entry = this.entries.get(this.first);
    if (!entry) return undefined;
    const position = this.first++;
    this.entries.delete(position);
    this.bytes -= entry.fragment?.byteLength ?? 0;
    return [entry.label, entry.fragment ?? this.onDisk("read", position, takeFile)];
  }

  private onDisk<Result>(action: "read" | "write", position: number, use: (path: string) => Result): Result {
    const path = join(this.folder, `${position}.fragment`);
    try {
      return use(path);
    } catch (error) {
      throw fileError(action, `${path} (TMPDIR names another place)`, error);
    }
  }
}

function takeFile(path: string): Int32Array {
  // A copy, since Node's buffers need not be aligned.
  const { buffer } = new Uint8Array(readFileSync(path));
  rmSync(path);
  return new Int32Array(buffer);
}
