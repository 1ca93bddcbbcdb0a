import Kernel.ModelChecker
import Kernel.ModelTracker
import Kernel.ProofChecker

/-!
What is claimed of the kernel. This file is trusted: it is all that one must read to know what has been proved.
The modules under `Kernel` are translated from `checker/kernel/proved`.
-/

open JS (Words)
open Kernel

/-! ## Satisfiability -/

/-- A truth value for each variable. -/
abbrev Values := Int → Bool

/-- A literal is a variable, or minus a variable for its negation. -/
def Values.Holds (values : Values) (literal : Int) : Prop :=
  if 0 < literal then values literal = true else values (-literal) = false

def Values.Satisfies (values : Values) (formula : List (List Int)) : Prop :=
  ∀ clause ∈ formula, ∃ literal ∈ clause, values.Holds literal

/-- The clauses in a list of words, each closed by 0. -/
def clausesOf : (words : List Int) → (begun : List Int := []) → List (List Int)
  | [], _ => []
  | word :: words, begun => if word = 0 then begun :: clausesOf words [] else clausesOf words (word :: begun)

/-! ## Calls -/

inductive Step where
  | reserve (words indices : Int32)
  | add (slot : Int32) (steps : Words) (start stop hints «end» : Int32)
  | delete (slot : Int32)

/-- Any call of a method of `ProofChecker`, with any arguments. -/
inductive Call where
  | step (step : Step)
  | addInputs (literals codes : Words)
  | wordAt (place : Int32)
  | refute (assumptions steps : Words)
  | refuteConstraint (assumptions constraint steps : Words)

def Step.run (checker : ProofChecker) (checks : Bool) : Step → Option (ProofChecker × Int)
  | .reserve words indices => checker.reserve words.toInt indices.toInt
  | .add slot steps start stop hints «end» => checker.add slot.toInt steps start.toInt stop.toInt hints.toInt «end».toInt checks
  | .delete slot => (checker.delete slot.toInt).bind fun (checker, _) => some (checker, ACCEPTED)

def Call.run (checker : ProofChecker) : Call → Option (ProofChecker × Int)
  | .step each => each.run checker true
  | .addInputs literals codes => checker.addInputs literals codes
  | .wordAt place => checker.wordAt place.toInt
  | .refute assumptions steps => checker.refute assumptions steps
  | .refuteConstraint assumptions constraint steps => checker.refuteConstraint assumptions constraint steps

/-- A new checker after these calls, whether it has accepted or refused them. The latest comes first. -/
def checkerAfter : List Call → Option ProofChecker
  | [] => some ProofChecker.new
  | call :: earlier => (checkerAfter earlier).bind fun checker => (call.run checker).map Prod.fst

/-- All clauses that the calls have given as the formula's. -/
def formulaOf : List Call → List (List Int)
  | [] => []
  | .addInputs literals _ :: earlier => clausesOf literals.toList ++ formulaOf earlier
  | _ :: earlier => formulaOf earlier

/-! ## The claims -/

/-- No sequence of calls reads or writes out of bounds, or lets a number be rounded or cut. -/
def StaysInRange : Prop := ∀ calls, checkerAfter calls ≠ none

/-- If `refute` accepts, no model of the formula holds all assumptions. -/
def RefutationsAreSound : Prop :=
  ∀ calls checker assumptions steps after,
    checkerAfter calls = some checker →
    checker.refute assumptions steps = some (after, ACCEPTED) →
    ¬∃ values : Values, values.Satisfies (formulaOf calls) ∧ ∀ literal ∈ assumptions.toList, values.Holds literal

/-- If `refuteConstraint` accepts, no model of the formula holds all assumptions and a literal of the constraint. -/
def ConstraintsAreSound : Prop :=
  ∀ calls checker assumptions constraint steps after,
    checkerAfter calls = some checker →
    checker.refuteConstraint assumptions constraint steps = some (after, ACCEPTED) →
    ¬∃ values : Values,
      values.Satisfies (constraint.toList :: formulaOf calls) ∧ ∀ literal ∈ assumptions.toList, values.Holds literal

/-- The model is consistent if `take` accepts it, and then satisfies all clauses that `check` accepts. -/
def ModelsAreSound : Prop :=
  ∀ model : Words, ∃ checker fault,
    ModelChecker.new.take model = some (checker, fault) ∧
    (fault = NO_FAULT →
      (∃ values : Values, ∀ literal ∈ model.toList, values.Holds literal) ∧
      ∀ literals, ∃ fault, checker.check literals = some (checker, fault) ∧
        (fault = NO_FAULT → ∀ values : Values,
          (∀ literal ∈ model.toList, values.Holds literal) → values.Satisfies (clausesOf literals.toList)))

/-! ## A model that changes, of a formula that grows -/

/-- A tracker after any calls that it has accepted, with the clauses that it was given and the literals of the open one. -/
inductive Tracks : ModelTracker → List (List Int) → List Int → Prop where
  | new : Tracks .new [] []
  | assign {before after formula begun} (literal : Int32) : Tracks before formula begun →
    before.assign literal.toInt = some (after, true) → Tracks after formula begun
  | addLiteral {before after formula begun} (literal : Int32) : Tracks before formula begun →
    before.addLiteral literal.toInt = some (after, true) → Tracks after formula (literal.toInt :: begun)
  | closeClause {before after formula begun} : Tracks before formula begun →
    before.closeClause = some (after, true) → Tracks after (begun :: formula) []
  | mend {before after formula begun outcome} (most : Int32) : Tracks before formula begun →
    before.mend most.toInt = some (after, outcome) → Tracks after formula begun

/-- The tracker's model is the literals that `literalAt` gives, for the indices from 1 to the count. -/
def Kernel.ModelTracker.Lists (tracker : ModelTracker) (literal : Int) : Prop :=
  literal ≠ 0 ∧ ∃ index, 1 ≤ index ∧ index ≤ tracker.table.count ∧ tracker.literalAt index = some (tracker, literal)

/--
Each call stays in range. The model is consistent, and `holds` tells just its literals. If `mend` says SATISFIED, then
each clause has one of them.
-/
def TrackedModelsAreSound : Prop :=
  ∀ tracker formula begun, Tracks tracker formula begun →
    (∀ number : Int32,
      tracker.assign number.toInt ≠ none ∧ tracker.addLiteral number.toInt ≠ none ∧ tracker.closeClause ≠ none ∧
      tracker.mend number.toInt ≠ none ∧ ∃ literal, tracker.literalAt number.toInt = some (tracker, literal)) ∧
    (∃ values : Values, ∀ literal, tracker.Lists literal → values.Holds literal) ∧
    (∀ literal : Int32, ∃ answer,
      tracker.holds literal.toInt = some (tracker, answer) ∧ (answer = true ↔ tracker.Lists literal.toInt)) ∧
    ∀ (most : Int32) after, tracker.mend most.toInt = some (after, SATISFIED) →
      ∀ clause ∈ formula, ∃ literal ∈ clause, after.Lists literal

/-! ## Checkers that share a proof -/

def Step.IsAccepted (step : Step) (checks : Bool) (before after : ProofChecker) : Prop :=
  step.run before checks = some (after, ACCEPTED) ∨ step.run before checks = some (after, RAT)

/-- A checker that has accepted these steps, the latest first, and may have taken any of them on trust. -/
def HasTaken (loaded : ProofChecker) : List Step → ProofChecker → Prop
  | [], checker => checker = loaded
  | step :: earlier, checker => ∃ checks before, HasTaken loaded earlier before ∧ step.IsAccepted checks before checker

/-- Each step has been checked by some checker that had taken the steps before it. -/
def AreChecked (loaded : ProofChecker) : List Step → Prop
  | [] => True
  | step :: earlier =>
    AreChecked loaded earlier ∧ ∃ before after, HasTaken loaded earlier before ∧ step.IsAccepted true before after

/-- Checkers that start alike need not each check every step. -/
def TeamsAreSound : Prop :=
  ∀ calls loaded steps checker noAssumptions hints after,
    checkerAfter calls = some loaded →
    AreChecked loaded steps →
    HasTaken loaded steps checker →
    noAssumptions.length = 0 →
    checker.refute noAssumptions hints = some (after, ACCEPTED) →
    ¬∃ values : Values, values.Satisfies (formulaOf calls)
