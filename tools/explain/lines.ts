// Reads a text file, compressed or not, in blocks of whole lines. A line ends with LF, CRLF or CR.

import { FormatError, LimitError } from "../../base/errors.js";
import { MarkedText } from "../../checker/kernel/readers/index.js";
import { inputName, readInput } from "../../io/node/input.js";
import { MAX_CHARACTERS, MAX_SIZE, MAX_STRAY_CHARACTERS } from "./limits.js";

const LF = 10;
const CR = 13;

/** Each block but the last ends with LF, which also stands for the other line ends. */
export async function* blocksOf(path: string): AsyncGenerator<string> {
  let line = 1;
  let rest = "";
  /** The first character of the line that is not blank. Searching `rest` for it would copy all of that. */
  let lead: string | undefined;
  for await (const text of textOf(path)) {
    const end = text.lastIndexOf("\n") + 1;
    if (end > 0) {
      yield rest + text.slice(0, end);
      line += countLineEnds(text);
      [rest, lead] = ["", undefined];
    }
    const tail = text.slice(end);
    rest += tail;
    lead ??= tail.trimStart().at(0);
    if (rest.length > MAX_STRAY_CHARACTERS && lead !== undefined && !"{[".includes(lead))
      throw new FormatError(`${inputName(path)}:${line}: not a JSON trail file: a trail begins with "{"`);
    if (rest.length > MAX_CHARACTERS)
      throw new LimitError(
        `${inputName(path)}:${line}: the line has more than ${MAX_SIZE}: write one trail on each line`,
      );
  }
  yield rest;
}

async function* textOf(path: string): AsyncGenerator<string> {
  const marked = new MarkedText();
  const decoder = new TextDecoder();
  let isAfterCr = false;
  for await (const chunk of readInput(path)) {
    const bytes = marked.decode(chunk);
    if (bytes.length === 0) continue;
    // A CRLF may be split between two chunks.
    const fresh = bytes.subarray(isAfterCr && bytes[0] === LF ? 1 : 0);
    isAfterCr = bytes.at(-1) === CR;
    yield decoder.decode(fresh.includes(CR) ? withLfOnly(fresh) : fresh, { stream: true });
  }
}

/** A regular expression would take many times as long on a file of short lines. */
function withLfOnly(bytes: Uint8Array): Uint8Array {
  const result = new Uint8Array(bytes.length);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    result[size++] = byte === CR ? LF : byte;
    if (byte === CR && bytes[at + 1] === LF) at++;
  }
  return result.subarray(0, size);
}

function countLineEnds(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) === LF) count++;
  return count;
}
