// How much of a trail file is held at once.

/** For one JSON value, which has to be held whole. V8 has no longer string. */
export const MAX_CHARACTERS = 2 ** 29 - 2 ** 20;
export const MAX_SIZE = "500 MB";
/** A line of other output may stand in a log. A longer one shows that the file is something else. */
export const MAX_STRAY_CHARACTERS = 1_000_000;
