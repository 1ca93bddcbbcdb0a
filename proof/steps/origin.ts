/** The technique that derived a clause. It never enters a proof file, but checkpoints store it, so a new one goes last. */
export enum Origin {
  /** An input clause without its repeated literals. */
  input,
  /** A literal propagated at the root level. */
  unit,
  /** A first-UIP clause. If several of the next three shorten it, the step has the origin of the last. */
  deduced,
  minimized,
  binaryMinimized,
  shrunk,
  vivified,
  /** A clause without its root-level false literals. */
  strengthened,
  /** A clause strengthened by self-subsuming resolution, in subsumption or on the fly in conflict analysis. */
  selfSubsumed,
  /** A resolvent on a variable that is being eliminated. */
  resolvent,
  /** A binary clause between a literal and the one that will replace it. */
  equivalence,
  /** A clause with literals replaced by equivalent ones. */
  substituted,
  /** The negation of a literal that propagates to a conflict. */
  failed,
  /** A clause on the outputs of two congruent gates or of a trivial one, or a case split on the way there. */
  congruence,
  /** A unit or an implication that sweeping found, or a lemma on the way there. */
  swept,
  /** A pigeonhole lemma (one of some pigeons lies beyond the first holes), or a case split on the way there. */
  counted,
  /** A clause with the extension variable that variable addition introduces. It is RAT on that. */
  factored,
  /** A definition or a lemma in the proof of a sum of parity or cardinality constraints, or what follows from it. */
  summed,
  /** A copy of another engine's lemma. Its last hint is that lemma's id in the stitched proof. */
  imported,
  /** The clause that negates the failed assumptions. */
  assumptions,
  /** The empty clause. */
  refutation,
  /** A unit or an implication that circuit sweeping found, or a lemma on the way there. */
  fraig,
  /** A binary clause or a unit that breaks a symmetry. It is SR, and its witness is that symmetry. */
  symmetry,
}

export const ORIGIN_COUNT: i32 = Origin.symmetry + 1;
