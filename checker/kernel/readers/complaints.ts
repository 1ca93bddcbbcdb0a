// What a reader does about a flaw in its text: it warns, doubts or refuses.

import { FormatError } from "../../../base/errors.js";
import { printable } from "../../../base/printable.js";
import { isTar, looksLike, TAR_OPENING_BYTES } from "../../../base/wording/look-alikes.js";
import { strayWord } from "../../../base/wording/stray-word.js";
import { MAX_VARIABLE } from "./limits.js";
import type { Cursor } from "./word-reader.js";

export const TRUNCATED = "the file is probably truncated";

export interface Strictness {
  /** What messages call the input. */
  readonly name: string;
  /** Turns each warning into an error. */
  readonly strict?: boolean | undefined;
  /** Reads, with a warning, a text that may be cut short or may mean something else. */
  readonly relaxed?: boolean | undefined;
  readonly onWarning?: ((message: string) => void) | undefined;
}

export class Complaints {
  private readonly opening: number[] = [];

  constructor(
    readonly options: Strictness,
    private readonly cursor: Cursor,
  ) {}

  /** Keeps the first bytes of a formula, to name a tar archive in a refusal. */
  noteOpening(chunk: Uint8Array): void {
    this.opening.push(...chunk.subarray(0, TAR_OPENING_BYTES - this.opening.length));
  }

  place(line = this.cursor.wordLine, column = this.cursor.wordColumn): string {
    return `${printable(this.options.name)}:${line || 1}:${column || 1}`;
  }

  /** For a text that breaks the format and still has one meaning. */
  warn(place: string, cause: string, remedy: string): void {
    if (this.options.strict) this.refuse(cause, place);
    this.options.onWarning?.(`${place}: ${cause}; ${remedy}`);
  }

  /** For a text that may mean something else than `remedy` makes of it. It is harmless if nothing suggests that. */
  doubt(place: string, cause: string, remedy: string, isHarmless = false): void {
    if (!this.options.relaxed) this.refuse(cause, place, isHarmless && !this.options.strict);
    this.warn(place, cause, remedy);
  }

  refuse(cause: string, place = this.place(), isReadableIfRelaxed = false): never {
    // A tar archive opens with a file's name, which may pass for a comment, so it can fail anywhere.
    if (isTar(this.opening))
      throw new FormatError(`${this.place(1, 1)}: this is a tar archive: extract the formula from it first`);
    throw new FormatError(`${place}: ${cause}`, { isReadableIfRelaxed });
  }

  refuseWord(word: string, expected: string, lookAlike?: string): never {
    const guess = lookAlike === undefined ? "" : `: ${looksLike(lookAlike)}`;
    this.refuse(`expected ${expected} but found ${strayWord(word)}${guess}`);
  }

  refuseIfHuge(literal: number, word: string): void {
    if (Math.abs(literal) > MAX_VARIABLE)
      this.refuse(`literal ${word} is past the limit of ${MAX_VARIABLE} variables`);
  }
}
