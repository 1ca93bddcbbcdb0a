// A solver, and how much of a circuit's clauses it has been given.

import { Solver } from "../api/solver.js";
import type { SolverOptions } from "../app/options.js";
import type { Task } from "../base/task.js";

const WORDS_BETWEEN_PAUSES = 1 << 16;

export class Loader {
  readonly solver: Solver;
  private loaded = 0;

  constructor(options: SolverOptions) {
    this.solver = new Solver(options);
  }

  /** `words` must begin with those of the call before. After a stop, the next call goes on from there. */
  *load(words: Int32Array): Task<void> {
    while (this.loaded < words.length) {
      const end = words.indexOf(0, Math.min(this.loaded + WORDS_BETWEEN_PAUSES, words.length - 1)) + 1;
      this.solver.addClauses(words.subarray(this.loaded, end));
      this.loaded = end;
      yield;
    }
  }
}
