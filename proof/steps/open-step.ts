// A step of a DRAT or LRAT proof while its numbers arrive. The decoders of both encodings fill it.

import { FormatError, LimitError, TruncationError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { MAX_LIST_LENGTH, MAX_VARIABLE } from "../../checker/kernel/readers/index.js";

type Part = "between steps" | "id" | "literals" | "hints" | "skipped id" | "deletions";

/** Takes plain steps from the start of the bytes, of which the first has that place. Returns how much it has taken. */
export type Shortcut = (
  bytes: Uint8Array,
  place: number,
) => { readonly bytes: number; readonly lines: number };

export abstract class OpenStep {
  /** Whether an addition starts with an id. */
  abstract readonly isNumbered: boolean;
  part: Part = "between steps";
  /** A hot loop may itself append to `list` any non-zero number whose magnitude is at most `listLimit`, while it has room. */
  list = new IntList();
  listLimit = 0;

  abstract openAddition(): void;
  /** With `skipsId`, the first number of a numbered step is passed over. */
  abstract openDeletion(skipsId?: boolean): void;
  /** Takes the next number. The one that completes the step hands it to the sink. */
  abstract take(number: number): void;

  /** The list never has room past the limit, so a hot loop need not count. */
  protected append(number: number): void {
    const { list } = this;
    if (list.size === list.items.length)
      list.reserve(Math.min(2 * checkedLength(list.size), MAX_LIST_LENGTH));
    list.items[list.size++] = number;
  }

  protected openList(part: Part, list: IntList, limit: number): void {
    this.part = part;
    this.list = list;
    this.listLimit = limit;
    list.size = 0;
  }
}

export function checkedLiteral(literal: number): number {
  if (Math.abs(literal) <= MAX_VARIABLE) return literal;
  throw new FormatError(`a literal is past the limit of ${MAX_VARIABLE} variables`);
}

/** The length of a list that is about to grow. A longer step may be valid, so it gets no verdict. */
export function checkedLength(length: number): number {
  if (length < MAX_LIST_LENGTH) return length;
  throw new LimitError(`a step of the proof is past the limit of ${MAX_LIST_LENGTH} literals or hints`);
}

export const cutShort = (): FormatError =>
  new TruncationError("the proof ends inside a step: the file is probably truncated");
