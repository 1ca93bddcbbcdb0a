/** A fault that the user can mend. Its message is one line that names the place and the cause. */
export class UserError extends Error {
  override readonly name: string = this.constructor.name;
}

/** A function of the library was given something that it cannot take. Nothing has changed. */
export class ArgumentError extends UserError {}

/** A solver was called while it was solving. Nothing has changed. */
export class BusyError extends UserError {}

/** The bytes of a formula, proof or solution are not what its format allows. */
export class FormatError extends UserError {}

/** The bytes end too soon. */
export class TruncationError extends FormatError {}

/** A file or stream could not be opened, read or written. */
export class FileError extends UserError {}

/** The work needs more memory, or more of something else, than can be had. */
export class LimitError extends UserError {}
