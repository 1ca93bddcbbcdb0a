// What the readers accept. A number past its limit is refused where it stands; none wraps.

/** Twice a variable, plus a sign bit, must fit a signed 32-bit word. */
export const MAX_VARIABLE = 2 ** 30 - 1;

/** With these two, a formula and four words of header for each clause stay within 32-bit offsets. */
export const MAX_CLAUSES = 250_000_000;
export const MAX_LITERALS = 1_000_000_000;

/** The binary encoding doubles an id, and the result must be exact in a double. */
export const MAX_ID = 2 ** 52 - 1;

export const isLiteral = (value: unknown): value is number =>
  typeof value === "number" && (value | 0) === value && value !== 0 && Math.abs(value) <= MAX_VARIABLE;
