import Kernel.CoreBound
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

/-! ## Lower bounds -/

/-- How many terms of a core are true. -/
def trueTerms (value : Int → Nat) (core : List Int) : Nat := core.countP (value · ≠ 0)

/--
A bound after calls that it has accepted, with what the given sum costs if the terms have these values. Each core has a
true term, and its excess and the successors of its terms have the values that they stand for.
-/
inductive Relaxes (value : Int → Nat) : CoreBound → Int → Prop where
  | new : Relaxes value .new 0
  | addTerm {before after cost} (high low : Int32) : Relaxes value before cost →
    before.addTerm high.toInt low.toInt = some (after, true) →
    Relaxes value after (cost + (BASE * high.toInt + low.toInt) * value before.terms)
  | relax {before after cost} (core successors : Words) (cheapest excess : Int32) : Relaxes value before cost →
    value excess.toInt + 1 = trueTerms value core.toList →
    (∀ index, 0 ≤ index → index < core.length → successors.get index ≠ NO_TERM →
      value (successors.get index) = value (core.get index) - 1) →
    before.relax core successors cheapest.toInt excess.toInt = some (after, true) → Relaxes value after cost

/-- The cost is at least the lower bound, and higher by the weight of any term that is true. Each call stays in range. -/
def BoundsFollowFromCores : Prop :=
  ∀ value bound cost, Relaxes value bound cost →
    bound.lowerBound ≤ cost ∧
    (∀ term, ∃ weight, bound.weightOf term = some (bound, weight) ∧ (value term ≠ 0 → bound.lowerBound + weight ≤ cost)) ∧
    ∀ core successors (first second : Int32),
      bound.addTerm first.toInt second.toInt ≠ none ∧ bound.relax core successors first.toInt second.toInt ≠ none
