// Runs tasks one after another, on behalf of whoever waits for one of them.
//
// Invariant: a task that has begun runs to its end before the next begins. A stop is thrown into the one who waits, and
// never into the task, which the next to wait resumes. So the tasks need not leave their state tidy at a pause.

import type { Task } from "../base/task.js";

interface Entry {
  readonly task: Task<unknown>;
  hasBegun: boolean;
  last?: IteratorResult<void, unknown>;
}

export class WorkQueue {
  private readonly entries = new Set<Entry>();
  /** A task that has thrown has left its work half done, so no later one may run. */
  private failure: { readonly error: unknown } | undefined;

  /** Gives the task its place at once, and returns the wait for it. Stopping that withdraws a task that has not begun. */
  add<Result>(task: Task<Result>): Task<Result> {
    const entry = { task, hasBegun: false };
    this.entries.add(entry);
    return this.wait(entry) as Task<Result>;
  }

  private *wait(entry: Entry): Task<unknown> {
    try {
      while (!entry.last?.done) if (!this.advance()) yield;
      return entry.last.value;
    } finally {
      if (!entry.hasBegun) this.entries.delete(entry);
    }
  }

  /** Runs the first task up to its next pause. Returns whether it has ended instead. */
  private advance(): boolean {
    if (this.failure) throw this.failure.error;
    const [first] = this.entries;
    first.hasBegun = true;
    try {
      first.last = first.task.next();
    } catch (error) {
      this.failure = { error };
      throw error;
    }
    return first.last.done === true && this.entries.delete(first);
  }
}
