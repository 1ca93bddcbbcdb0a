// Clauses back to back, each known by its index. Their literals are in the engine's form.

import { IntList } from "../../base/int-list.js";

export class ClauseList {
  readonly literals = new IntList();
  /** By clause: where it begins. One more entry ends the last. */
  readonly starts = new IntList();

  constructor() {
    this.starts.push(0);
  }

  get count(): number {
    return this.starts.size - 1;
  }

  start(clause: number): number {
    return this.starts.items[clause];
  }

  end(clause: number): number {
    return this.starts.items[clause + 1];
  }

  size(clause: number): number {
    return this.end(clause) - this.start(clause);
  }

  /** The literals that have been pushed since the last clause become one. Returns its index. */
  close(): number {
    this.starts.push(this.literals.size);
    return this.count - 1;
  }

  /** Drops those literals instead. */
  discard(): void {
    this.literals.size = this.start(this.count);
  }
}
