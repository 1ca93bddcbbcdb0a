// What the proof checker says of a step. Every outcome after RAT is a refusal.

export const ACCEPTED = 0;
/** Accepted, as RAT and not as RUP. */
export const RAT = 1;
/** A slot, a code or a range makes no sense. The fault is the encoder's, and not the proof's. */
export const MALFORMED = 2;
export const NOT_LIVE = 3;
export const NOT_UNIT = 4;
export const NO_CONFLICT = 5;
export const NO_CANDIDATE = 6;
export const NO_CONFLICT_FOR_CANDIDATE = 7;
export const MISSED_CANDIDATES = 8;
export const NAMES_PIVOT = 9;
