/** Work that is done in steps of microseconds, so that it can pause and be held to a budget. */
export interface Job {
  /** Returns whether there is more to do. */
  step(): boolean;
}
