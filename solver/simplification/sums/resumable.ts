/** A computation that is done in steps of microseconds, so that its caller can pause it and hold it to a budget. */
export interface Resumable {
  /** Returns whether there is more to do. */
  step(): boolean;
}
