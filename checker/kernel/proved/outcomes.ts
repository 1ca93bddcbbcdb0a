// What the proof checker says of a step. Every outcome after RAT is a refusal.

export const ACCEPTED = 0;
/** Accepted, but not as RUP: as RAT or, if it has a witness, as SR. */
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
export const NO_CONFLICT_FOR_IMAGE = 10;
export const MISSED_IMAGE = 11;
