// What the readers accept. A number past its limit is refused where it stands; none wraps.

import { MAX_VARIABLE } from "../proved/word.js";

export { MAX_VARIABLE };

/** With these two, a formula and four words of header for each clause stay within 32-bit offsets. */
export const MAX_CLAUSES = 250_000_000;
export const MAX_LITERALS = 1_000_000_000;

// A small archive can unpack to gigabytes. The next limits end such input early, in little memory.

/** The literals of one clause or lemma, and the hints of one step. */
export const MAX_LIST_LENGTH = 30_000_000;
/** Literals and closing zeros in the clauses that no header counts. */
export const MAX_UNDECLARED_NUMBERS = 60_000_000;
/** The `a` lines that are held at once, as cubes and those of an archive are, and the literals in them together. */
export const MAX_QUERIES = 2_000_000;
export const MAX_ASSUMPTIONS = 60_000_000;
/** The variables in all `c ind` and `c p show` lines together. */
export const MAX_PROJECTED = 10_000_000;
/** How many more literals a model may list than the formula has variables. */
export const MAX_SPARE_LITERALS = 2_000_000;

/** The binary encoding doubles an id, and the result must be exact in a double. */
export const MAX_ID = 2 ** 52 - 1;

export const isLiteral = (value: unknown): value is number =>
  typeof value === "number" && (value | 0) === value && value !== 0 && Math.abs(value) <= MAX_VARIABLE;

/** Those of a WCNF or OPB file. A model is printed for every one up to the highest. */
export const MAX_PROBLEM_VARIABLES = 10_000_000;
