// Joins the small chunks of a writer into a whole byte array for a caller.

import type { Task } from "../base/task.js";

/** Collects a copy of each chunk, since the writer reuses its buffer. */
export class ByteCollector {
  private readonly chunks: Uint8Array[] = [];
  private size = 0;

  readonly write = (bytes: Uint8Array): void => {
    this.chunks.push(bytes.slice());
    this.size += bytes.length;
  };

  *join(): Task<Uint8Array> {
    const whole = new Uint8Array(this.size);
    let at = 0;
    for (const chunk of this.chunks) {
      whole.set(chunk, at);
      at += chunk.length;
      yield;
    }
    return whole;
  }
}

export function* joining(chunks: Iterable<Uint8Array>): Task<Uint8Array> {
  const collector = new ByteCollector();
  for (const chunk of chunks) yield collector.write(chunk);
  return yield* collector.join();
}
