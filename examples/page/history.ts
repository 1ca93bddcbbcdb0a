// Undo and Redo. Unlike an editor's, a new step does not clear what Redo leads to, so undoing loses nothing.

/** A state can hold a large proof, so old ones are let go. */
const MAX_STEPS = 30;

export class History<State> {
  private readonly past: State[] = [];
  private readonly future: State[] = [];

  constructor(public present: State) {}

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Makes the present a state that Undo returns to. */
  save(): void {
    if (this.past.push(this.present) > MAX_STEPS) this.past.shift();
  }

  undo(): void {
    this.move(this.past, this.future);
  }

  redo(): void {
    this.move(this.future, this.past);
  }

  private move(from: State[], to: State[]): void {
    const state = from.pop();
    if (state === undefined) return;
    to.push(this.present);
    this.present = state;
  }
}
