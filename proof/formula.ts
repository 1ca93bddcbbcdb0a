/** A CNF formula exactly as it was given: no clause or literal is dropped, merged or reordered. */
export interface Formula {
  /** Every clause's literals, each clause closed by a 0. Clause number i, counted from 1, has LRAT id i. */
  readonly literals: Int32Array;
  readonly clauseCount: number;
  /** The highest variable that a clause names. */
  readonly maxVariable: number;
  /** The header's count of variables, or 0 without a header. Never size anything by it. */
  readonly declaredVariables: number;
  /** Set if the text may also mean a formula that has no model. It is the error to give in place of a model. */
  readonly modelDoubt?: string | undefined;
}
