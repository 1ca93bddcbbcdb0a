/** A fault that the user can mend. Its message is one line that names the place and the cause. */
export class UserError extends Error {
  // Spelt out in each class, since a user's minifier renames the classes.
  override readonly name: string = "UserError";
}

/** A function of the library was given something that it cannot take. Nothing has changed. */
export class ArgumentError extends UserError {
  override readonly name: string = "ArgumentError";
}

/** A solver was called while it was solving. Nothing has changed. */
export class BusyError extends UserError {
  override readonly name: string = "BusyError";
}

/** The bytes of a formula, proof or solution are not what its format allows. */
export class FormatError extends UserError {
  override readonly name: string = "FormatError";
  /** Whether `relaxed` would read the formula, with no sign that it would misread it. */
  readonly isReadableIfRelaxed: boolean;
  /** The place and the cause. It is the message without the advice to use `relaxed`. */
  readonly problem: string;

  constructor(problem: string, { isReadableIfRelaxed = false } = {}) {
    super(isReadableIfRelaxed ? adviseRelaxed(problem, "relaxed: true") : problem);
    this.isReadableIfRelaxed = isReadableIfRelaxed;
    this.problem = problem;
  }
}

/** `option` is how the user would ask for relaxed reading. */
export const adviseRelaxed = (problem: string, option: string): string =>
  `${problem}; if the formula is whole, ${option} reads it as it is`;

/** The bytes end too soon. */
export class TruncationError extends FormatError {}

/** A file or stream could not be opened, read or written. */
export class FileError extends UserError {
  override readonly name: string = "FileError";
}

/** The work needs more memory, or more of something else, than can be had. */
export class LimitError extends UserError {
  override readonly name: string = "LimitError";
}

/** A limit or a signal has ended a list of models, which would otherwise look complete. */
export class StoppedError extends UserError {
  override readonly name = "StoppedError";

  constructor(readonly reason: "aborted" | "time limit" | "conflict limit") {
    super(`the list of models is not complete: ${reason}`);
  }
}
