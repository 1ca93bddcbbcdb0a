// An LRAT addition as 32-bit words, as the elaborator makes it and a step buffer keeps it:
//
//   id, number of literals, number of hints, literals..., hints...

export const LITERAL_COUNT = 1;
export const HINT_COUNT = 2;
export const HEADER_WORDS = 3;
