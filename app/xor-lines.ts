// The XOR lines of a formula. They are solved as clauses, over more variables than the user's model may have.

import { clausesOf } from "../base/clauses.js";
import { LimitError } from "../base/errors.js";
import type { Task } from "../base/task.js";
import type { SealedFormula } from "../checker/kernel/index.js";
import { Refusal } from "../checker/kernel/index.js";
import { MAX_VARIABLE } from "../checker/kernel/readers/index.js";
import { xorClauses } from "../encode/xor.js";
import type { Answer } from "../solver/run/answer.js";

const higher = (variable: number, literal: number): number => Math.max(variable, Math.abs(literal));

export class XorLines {
  /** The file's own variables, once `encoded` has seen its formula. */
  variables = 0;
  private words: Int32Array = new Int32Array(0);

  /** For the reader. */
  readonly onXors = (words: Int32Array): void => {
    this.words = words;
  };

  get isEmpty(): boolean {
    return this.words.length === 0;
  }

  /** The file's clauses, and then those of its XOR lines. No new variable is one of `reserved`. */
  *encoded(clauses: SealedFormula, reserved: ArrayLike<number> = []): Task<SealedFormula> {
    const { words } = this;
    this.variables = words.reduce(higher, Math.max(clauses.declaredVariables, clauses.maxVariable));
    if (this.isEmpty) return clauses;
    const encoded = clauses.with(
      yield* xorClauses(words, Array.from(reserved).reduce(higher, this.variables)),
    );
    if (encoded.maxVariable <= MAX_VARIABLE) return encoded;
    throw new LimitError(`the XOR lines need new variables, past the limit of ${MAX_VARIABLE}`);
  }

  /** A model loses the new variables, and is held to the lines as they were written, so it does not rest on the encoder. */
  decoded(answer: Answer): Answer {
    if (answer.status !== "sat" || this.isEmpty) return answer;
    const own = answer.model.filter((literal) => Math.abs(literal) <= this.variables);
    const trueVariables = new Set(own.filter((literal) => literal > 0));
    let number = 0;
    for (const xor of clausesOf(this.words)) {
      number++;
      const held = xor.filter((literal) => trueVariables.has(Math.abs(literal)) === literal > 0);
      if (held.length % 2 === 0) throw new Refusal(`the model does not satisfy XOR line ${number}`);
    }
    return { ...answer, model: own };
  }
}
