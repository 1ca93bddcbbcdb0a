// Reads a trail file, compressed or not.

import { FormatError } from "../../base/errors.js";
import { inputName, readInput } from "../../io/node/input.js";
import { MarkedText } from "../../proof/text/byte-order-mark.js";
import type { TrailCase } from "../trail-case.js";
import { parseTrailCase } from "../trail-case.js";

export async function readTrailFile(
  path: string,
  onWarning: (text: string) => void,
): Promise<TrailCase | TrailCase[]> {
  const name = inputName(path);
  const marked = new MarkedText();
  const chunks: Uint8Array[] = [];
  for await (const chunk of readInput(path)) chunks.push(Uint8Array.from(marked.decode(chunk)));
  const json = await parseJson(Buffer.concat(chunks).toString(), name);
  if (!Array.isArray(json)) return parseTrailCase(json, name, onWarning);
  return json.map((item, index) => parseTrailCase(item, `${name}, trail ${index + 1}`, onWarning));
}

async function parseJson(text: string, name: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    // Node's own message often lacks the place.
    const { printParseErrorCode, visit } = await import("jsonc-parser");
    const onError = (code: number, offset: number, _length: number, line: number, column: number): never => {
      const cause =
        offset >= text.trimEnd().length
          ? "it ends too early"
          : printParseErrorCode(code)
              .replace(/\B[A-Z]/g, " $&")
              .toLowerCase();
      throw new FormatError(`${name}:${line + 1}:${column + 1}: not a JSON trail file: ${cause}`);
    };
    try {
      visit(text, { onError }, { disallowComments: true });
    } catch (error) {
      // Very deep nesting overflows the parser's stack.
      if (!(error instanceof RangeError)) throw error;
    }
    throw new FormatError(`${name}: not a JSON trail file`);
  }
}
