/** The technique that derived a clause. It travels to the live checker, never into a proof file. */
export enum Origin {
  /** An input clause without its repeated literals. */
  input,
  /** A literal propagated at the root level. */
  unit,
  /** A first-UIP clause. If several of the next three shorten it in one step, the last names that step. */
  deduced,
  minimized,
  binaryMinimized,
  shrunk,
  vivified,
  /** A clause without its root-level false literals. */
  strengthened,
  /** A clause without the literal on which another, otherwise its subset, disagrees. */
  selfSubsumed,
  /** A resolvent on a variable that is being eliminated. */
  resolvent,
  /** A binary clause between a literal and the one that will replace it. */
  equivalence,
  /** A clause with literals replaced by equivalent ones. */
  substituted,
  /** The negation of a literal that propagates to a conflict. */
  failed,
  /** What two alike gates, or one that has become trivial, say of their outputs; or a case of that. */
  congruence,
  /** A unit or an implication that sweeping found, or a lemma on the way there. */
  swept,
  /** That one of some pigeons lies beyond the first holes, or a case of that. */
  counted,
  /** The clause that negates the assumptions to blame. */
  assumptions,
  /** The empty clause. */
  refutation,
}

export const ORIGIN_COUNT: i32 = Origin.refutation + 1;
