// What the parser of DIMACS expects next, which dialect it has met, and why it has refused a text.

/** A header, or the first number. */
export const OPENING = 0;
export const HEADER_KIND = 1;
export const HEADER_VARIABLES = 2;
export const HEADER_CLAUSES = 3;
export const HEADER_END = 4;
export const LITERALS = 5;
/** The rest of an `a` line or an XOR line. */
export const MARKED_LITERALS = 6;
/** The 0 that SATLIB's files have after their `%`. */
export const TRAILER = 7;
export const NOTHING = 8;
/** More than that has followed the `%`, and is not read. */
export const ANYTHING = 9;

export const PLAIN_CNF = 0;
export const WITH_XORS = 1;
export const INCREMENTAL = 2;

export const WELL_FORMED = 0;
export const STRAY_WORD = 1;
export const HUGE_NUMBER = 2;
export const SHORT_HEADER = 3;
export const LATE_HEADER = 4;
export const OTHER_HEADER = 5;
export const MARK_IN_CLAUSE = 6;
export const EMPTY_XOR = 7;
export const OPEN_XOR = 8;
export const POOL_FULL = 9;

/** The counts of a header that has not been read. */
export const UNDECLARED = -1;
