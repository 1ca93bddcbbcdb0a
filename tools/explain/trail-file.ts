// Reads a trail file, compressed or not: one JSON value, or a log with one on each line, which is streamed.

import { FormatError, LimitError } from "../../base/errors.js";
import { jsonOrUndefined } from "../../base/json.js";
import { printable } from "../../base/printable.js";
import { inputName } from "../../io/node/input.js";
import type { ParsedCase, Unfinished } from "../trail-case.js";
import { asUnfinished, parseCase } from "../trail-case.js";
import { MAX_CHARACTERS, MAX_SIZE } from "./limits.js";
import { blocksOf } from "./lines.js";

export type Logged = (ParsedCase | Unfinished | { readonly kind: "invalid"; readonly message: string }) & {
  /** The file, and the line or the position in its array. */
  readonly place: string;
  /** How the file holds its cases. */
  readonly layout: "single" | "array" | "lines";
};

const MAX_WARNINGS = 20;
/** The parser that finds the column of an error takes dozens of bytes for a character. */
const MAX_SEARCHED_CHARACTERS = 10_000_000;
const LOG_NAME = /\.(jsonl|ndjson)(\.\w+)?$/i;
const FILLED_LINE = /\S[^\n]*/g;

/**
 * Judges by the first two lines that are not blank, and where those leave it open, by what is expected. One value that
 * is spread over lines has no whole value on its first line, and a whole case on its second only if it is an array.
 */
function isLog([first, second]: readonly string[], isExpected: boolean): boolean {
  const isArray = first.startsWith("[");
  if (second === undefined) return isExpected && !isArray;
  if (jsonOrUndefined(first) !== undefined || (isExpected && !/^[[{]/.test(first))) return true;
  const next: object = Object(jsonOrUndefined(second));
  return !isArray && ("trail" in next || "clauses" in next);
}

/**
 * Yields at least one case, or throws. An invalid case is yielded as such, unless it is the whole file.
 * `onWarning` hears of each unknown key once.
 */
export async function* readCases(
  path: string,
  onWarning: (text: string) => void,
  expectsLog = false,
): AsyncGenerator<Logged> {
  const name = inputName(path);
  const blocks = blocksOf(path);
  const held: string[] = [];
  let heldCharacters = 0;
  function hold(block: string): void {
    held.push(block);
    heldCharacters += block.length;
    if (heldCharacters > MAX_CHARACTERS)
      throw new LimitError(`${name}: it has more than ${MAX_SIZE}: write one trail on each line`);
  }

  const warned = new Set<string>();
  function onUnknownKey(place: string, key: string): void {
    if (warned.size === MAX_WARNINGS || warned.has(key)) return;
    warned.add(key);
    onWarning(`${place}: the key "${key}" is ignored`);
  }

  async function judged(layout: Logged["layout"], place: string, read: () => unknown): Promise<Logged> {
    try {
      const json = await read();
      const unfinished = layout === "single" ? undefined : asUnfinished(json);
      return { ...(unfinished ?? parseCase(json, place, (key) => onUnknownKey(place, key))), place, layout };
    } catch (error) {
      if (!(error instanceof FormatError) || layout === "single") throw error;
      return { kind: "invalid", message: error.message, place, layout };
    }
  }

  const empty = (): FormatError => new FormatError(`${name}: it is empty, so there is nothing to judge`);
  try {
    const filled: string[] = [];
    while (filled.length < 2) {
      const { done, value: block } = await blocks.next();
      if (done) break;
      hold(block);
      for (const [line] of block.matchAll(FILLED_LINE)) if (filled.push(line) === 2) break;
    }
    if (filled.length === 0) throw empty();
    if (isLog(filled, expectsLog || LOG_NAME.test(path))) {
      let number = 0;
      for (const part of [held, blocks]) {
        for await (const block of part) {
          for (const line of block.split("\n")) {
            const before = number++;
            if (line.trim() !== "")
              yield judged("lines", `${name}:${number}`, () => parseJson(line, name, before));
          }
          // What follows the block's last LF is the next block's first line.
          number--;
        }
      }
      return;
    }
    for await (const block of blocks) hold(block);
    const json = await parseJson(held.splice(0).join(""), name, 0);
    if (!Array.isArray(json)) yield judged("single", name, () => json);
    else if (json.length === 0) throw empty();
    else
      for (const [index, item] of json.entries())
        yield judged("array", `${name}, trail ${index + 1}`, () => item);
  } finally {
    await blocks.return(undefined);
  }
}

async function parseJson(text: string, name: string, linesBefore: number): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (text.length > MAX_SEARCHED_CHARACTERS)
      throw new FormatError(
        `${name}:${linesBefore + 1}: not a JSON trail file: ${printable((error as SyntaxError).message)}`,
      );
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
