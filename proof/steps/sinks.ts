/** Ids outgrow 32 bits in other people's proofs, so a list of numbers comes in either width. */
export type Numbers = Int32Array | Float64Array;

/** Takes an LRAT proof step by step. The arrays are lent for the duration of the call. */
export interface LratSink {
  /** A negative hint opens the group of hints for one RAT candidate. */
  add(id: number, literals: Int32Array, hints: Numbers): void;
  delete(id: number): void;
}

/** Takes a DRAT proof step by step. The array is lent for the duration of the call. */
export interface DratSink {
  add(literals: Int32Array): void;
  delete(literals: Int32Array): void;
}
