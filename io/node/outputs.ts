// The files that a check writes. Each is made under another name and renamed once all are whole,
// so that a failure or an abort leaves every path as it was.

import type { Stats } from "node:fs";
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  existsSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { FileError } from "../../base/errors.js";
import { eventLoopTurn } from "../../base/turn.js";
import { fileError } from "./file-errors.js";
import { openOutputFile, tryCompressor } from "./output-file.js";
import type { OutputKind } from "./output-path.js";
import { checkOutputPath, examine, isStandardOutput } from "./output-path.js";

export interface OutputPath {
  readonly path: string;
  readonly kind: OutputKind;
}

/** A pipe or a device cannot be replaced, and is written as it is. */
const isWrittenInPlace = (path: string): boolean =>
  isStandardOutput(path) || examine(path, 1)?.isFile() === false;

/** Where the bytes will lie, behind any links, even one to a file that does not exist yet. */
function destinationOf(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })) return realpathSync(path);
  const folder = realpathSync(dirname(path));
  const isLink = lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  return isLink ? destinationOf(resolve(folder, readlinkSync(path))) : join(folder, basename(path));
}

/** Refuses, before the work begins, what could not be written or must not be. */
export async function checkOutputs(
  outputs: readonly OutputPath[],
  inputPaths: readonly string[],
): Promise<void> {
  const taken = new Set<string>();
  for (const { path, kind } of outputs) {
    await checkOutputPath(path, kind, inputPaths);
    await tryCompressor(path);
    if (examine(path, 1)?.isCharacterDevice() && path !== "-") continue;
    let destination = isStandardOutput(path) ? "-" : path;
    try {
      if (examine(path, 1)?.isDirectory() || /[\\/]$|^$/.test(path)) throw new Error("it is a directory");
      if (!isWrittenInPlace(path)) {
        destination = destinationOf(path);
        accessSync(dirname(destination), constants.W_OK);
        // Renaming would replace even a file that is read-only.
        if (existsSync(destination)) accessSync(destination, constants.W_OK);
      }
    } catch (error) {
      throw fileError("write", path, error);
    }
    if (taken.has(destination)) throw new FileError(`will not write two outputs to ${path}`);
    taken.add(destination);
  }
}

export async function writeOutputs(
  outputs: readonly { readonly path: string; readonly chunks: Iterable<Uint8Array> }[],
  signal: AbortSignal | undefined,
): Promise<void> {
  const drafts = new Map<string, string>();
  try {
    for (const { path, chunks } of outputs) {
      const destination = isWrittenInPlace(path) ? undefined : destinationOf(path);
      const draft = destination && join(dirname(destination), `.qedsat-${crypto.randomUUID()}`);
      if (draft && destination) {
        drafts.set(draft, destination);
        startDraft(draft, destination);
      }
      await writeChunks(draft ?? path, chunks, signal, path);
    }
    for (const [draft, destination] of drafts) {
      try {
        renameSync(draft, destination);
      } catch (error) {
        throw fileError("write", destination, error);
      }
    }
  } finally {
    for (const draft of drafts.keys()) rmSync(draft, { force: true });
  }
}

/** A draft gets the owner and permissions of the file that it will replace, before it has any content. */
function startDraft(draft: string, destination: string): void {
  const earlier = statSync(destination, { throwIfNoEntry: false });
  if (!earlier) return;
  try {
    writeFileSync(draft, "", { flag: "wx", mode: 0o600 });
    chmodSync(draft, earlier.mode & (takesOwner(draft, earlier) ? 0o777 : 0o707));
  } catch (error) {
    throw fileError("write", destination, error);
  }
}

/** False if we may not give the file away. The earlier group's rights then must not pass to ours. */
function takesOwner(draft: string, { uid, gid }: Stats): boolean {
  try {
    chownSync(draft, uid, gid);
    return true;
  } catch {
    return statSync(draft).gid === gid;
  }
}

export async function writeChunks(
  path: string,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  signal: AbortSignal | undefined,
  shownPath = path,
): Promise<void> {
  const file = await openOutputFile(path, signal, shownPath);
  try {
    for await (const chunk of chunks) {
      file.write(chunk);
      await file.ready().then(eventLoopTurn);
      signal?.throwIfAborted();
    }
  } finally {
    await file.close();
  }
  signal?.throwIfAborted();
}
