// Reads a file, compressed or not.

import { FormatError, UserError, unpack } from "qedsat";
import type { Role } from "./messages.js";

const CHUNK_BYTES = 1 << 18;

/** The file cannot be read or unpacked. This says nothing about a proof in it, so it is never a verdict. */
class UnreadableError extends UserError {}

/** `onRead` gets the share of the file that has been read, which for an archive is a share of its packed size. */
export async function* chunksOf(
  file: Blob,
  role: Role,
  onRead?: (share: number) => void,
): AsyncGenerator<Uint8Array> {
  try {
    yield* unpack(storedChunks(file, role, onRead));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    // To `unpack`, every file is the "input".
    throw new UnreadableError(error.message.replace(/^input/, role));
  }
}

/** Stops after the chunk that reaches `enough` bytes. */
export async function bytesOf(chunks: AsyncIterable<Uint8Array>, enough = Infinity): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    size += chunk.length;
    if (size >= enough) break;
  }
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

async function* storedChunks(
  file: Blob,
  role: Role,
  onRead?: (share: number) => void,
): AsyncGenerator<Uint8Array> {
  // The browser's own error would not say which file it means.
  const refuse = (): never => {
    throw new UnreadableError(
      `${role}: the file cannot be read. If it has changed or moved, choose it again.`,
    );
  };
  // A file that is gone has the size 0, and only reading tells it from an empty one.
  if (file.size === 0) await file.arrayBuffer().catch(refuse);
  for (let at = 0; at < file.size; at += CHUNK_BYTES) {
    onRead?.(at / file.size);
    const slice = file.slice(at, at + CHUNK_BYTES);
    yield new Uint8Array(await slice.arrayBuffer().catch(refuse));
  }
}
