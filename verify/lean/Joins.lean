import Verdicts

/-! What is claimed of the joining of several answers into one. This file is trusted. -/

open JS (Words)
open Kernel

/-! ## Lists of models -/

/-- A pool that has grown by blocking these assignments. -/
inductive Blocks (base : ClausePool) : ClausePool → List Words → Prop where
  | nothing : Blocks base base []
  | block {before after listed} (chosen : Words) : Blocks base before listed → before.block chosen = some (after, true) →
    Blocks base after (chosen :: listed)

/-- Once the formula is refuted with its blocking clauses, each of its models extends one of the listed assignments. -/
def ListsAreComplete : Prop :=
  ∀ base pool listed, IsSealed base → Blocks base pool listed →
    (∀ chosen, pool.block chosen ≠ none) ∧
    ∀ calls, IsLoadedFrom pool calls → Refutes calls →
      ∀ values : Values, values.Satisfies (clausesOf base.list) → ∃ chosen ∈ listed, values.Extend chosen
