// A step of a DRAT or LRAT proof while its numbers arrive. The decoders of both encodings fill it.

import { FormatError, TruncationError } from "../../base/errors.js";
import type { IntList } from "../../base/int-list.js";
import { MAX_VARIABLE } from "../limits.js";

export interface OpenStep {
  /** Whether an addition starts with an id. */
  readonly isNumbered: boolean;
  readonly part: "between steps" | "id" | "literals" | "hints" | "deletions";
  /** A hot loop may itself append to `list` any non-zero number whose magnitude is at most `listLimit`. */
  readonly list: IntList;
  readonly listLimit: number;
  openAddition(): void;
  openDeletion(): void;
  /** Takes the next number. The one that completes the step hands it to the sink. */
  take(number: number): void;
}

export function checkedLiteral(literal: number): number {
  if (Math.abs(literal) <= MAX_VARIABLE) return literal;
  throw new FormatError(`a literal is past the limit of ${MAX_VARIABLE} variables`);
}

export const cutShort = (): FormatError =>
  new TruncationError("the proof ends inside a step: the file is probably truncated");
