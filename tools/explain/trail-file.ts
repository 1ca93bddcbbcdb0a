// Reads a trail file, compressed or not: one JSON value, or a log with one on each line, which is streamed.

import { FormatError, LimitError } from "../../base/errors.js";
import { inputName, readInput } from "../../io/node/input.js";
import { MarkedText } from "../../proof/text/byte-order-mark.js";
import type { ParsedCase } from "../trail-case.js";
import { parseCase } from "../trail-case.js";

export type Logged = (ParsedCase | { readonly kind: "invalid"; readonly message: string }) & {
  /** The file, and the line or the position in its array. */
  readonly place: string;
  /** How the file holds its cases. */
  readonly layout: "single" | "array" | "lines";
};

/** V8 has no longer string. */
const MAX_CHARACTERS = 2 ** 29 - 2 ** 20;
const MAX_WARNINGS = 20;
const LOG_NAME = /\.(jsonl|ndjson)(\.\w+)?$/i;

async function* linesOf(path: string): AsyncGenerator<string> {
  const marked = new MarkedText();
  const decoder = new TextDecoder();
  let rest = "";
  for await (const chunk of readInput(path)) {
    const lines = decoder.decode(marked.decode(chunk), { stream: true }).split("\n");
    if (rest.length > MAX_CHARACTERS) throw tooLong(path);
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    yield* lines;
  }
  yield rest;
}

const tooLong = (path: string): LimitError =>
  new LimitError(`${inputName(path)}: a JSON value may have at most 500 MB: write one trail on each line`);

function wholeValueOf(line: string): object | undefined {
  try {
    return Object(JSON.parse(line));
  } catch {
    return undefined;
  }
}

/**
 * Judges by the first two lines that are not blank, and where those leave it open, by what is expected. One value that
 * is spread over lines has no whole value on its first line, and a whole case on its second only if it is an array.
 */
function isLog([first, second]: readonly string[], isExpected: boolean): boolean {
  if (first === undefined) return isExpected;
  const isArray = /^\s*\[/.test(first);
  if (second === undefined) return isExpected && !isArray;
  if (wholeValueOf(first) || (isExpected && !/^\s*[[{]/.test(first))) return true;
  const next = wholeValueOf(second) ?? {};
  return !isArray && ("trail" in next || "clauses" in next);
}

/** An invalid case is yielded as such, unless it is the whole file. `onWarning` hears of each unknown key once. */
export async function* readCases(
  path: string,
  onWarning: (text: string) => void,
  expectsLog = false,
): AsyncGenerator<Logged> {
  const name = inputName(path);
  const lines = linesOf(path);
  const opening: string[] = [];
  const filled: string[] = [];
  const warned = new Set<string>();
  function onUnknownKey(place: string, key: string): void {
    if (warned.size === MAX_WARNINGS || warned.has(key)) return;
    warned.add(key);
    onWarning(`${place}: the key "${key}" is ignored`);
  }

  async function judged(layout: Logged["layout"], place: string, read: () => unknown): Promise<Logged> {
    try {
      return { ...parseCase(await read(), place, (key) => onUnknownKey(place, key)), place, layout };
    } catch (error) {
      if (!(error instanceof FormatError) || layout === "single") throw error;
      return { kind: "invalid", message: error.message, place, layout };
    }
  }

  try {
    while (filled.length < 2) {
      const { done, value } = await lines.next();
      if (done) break;
      opening.push(value);
      if (value.trim() !== "") filled.push(value);
    }
    if (isLog(filled, expectsLog || LOG_NAME.test(path))) {
      let number = 0;
      for (const part of [opening, lines]) {
        for await (const line of part) {
          const before = number++;
          if (line.trim() !== "")
            yield judged("lines", `${name}:${number}`, () => parseJson(line, name, before));
        }
      }
      return;
    }
    if (filled.length === 0) throw new FormatError(`${name}: it is empty, and holds no trail`);
    let text = opening.join("\n");
    for await (const line of lines) {
      if (text.length + line.length > MAX_CHARACTERS) throw tooLong(path);
      text += `\n${line}`;
    }
    const json = await parseJson(text, name, 0);
    if (!Array.isArray(json)) yield judged("single", name, () => json);
    else
      for (const [index, item] of json.entries())
        yield judged("array", `${name}, trail ${index + 1}`, () => item);
  } finally {
    await lines.return(undefined);
  }
}

async function parseJson(text: string, name: string, linesBefore: number): Promise<unknown> {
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
      const hint = cause === "end of file expected" ? "; a log has each trail on a line of its own" : "";
      throw new FormatError(
        `${name}:${linesBefore + line + 1}:${column + 1}: not a JSON trail file: ${cause}${hint}`,
      );
    };
    try {
      visit(text, { onError }, { disallowComments: true });
    } catch (error) {
      // Very deep nesting overflows the parser's stack.
      if (!(error instanceof RangeError)) throw error;
    }
    throw new FormatError(`${name}:${linesBefore + 1}: not a JSON trail file`);
  }
}
