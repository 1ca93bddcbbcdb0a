import Kernel.Ledger
import Kernel.ModelChecker
import Kernel.ModelTracker
import Kernel.ProofChecker

/-!
What is claimed of the kernel. This file is trusted: with `Verdicts.lean`, which goes on from here to files, it says what
has been proved. The modules under `Kernel` are translated from `checker/kernel/proved`.
-/

open JS (Words)
open Kernel

/-! ## Satisfiability -/

/-- A truth value for each variable. -/
abbrev Values := Int → Bool

/-- A literal is a variable, or minus a variable for its negation. -/
def Values.Holds (values : Values) (literal : Int) : Prop :=
  if 0 < literal then values literal = true else values (-literal) = false

def Values.Extend (values : Values) (model : Words) : Prop := ∀ literal ∈ model.toList, values.Holds literal

def Values.Satisfies (values : Values) (formula : List (List Int)) : Prop :=
  ∀ clause ∈ formula, ∃ literal ∈ clause, values.Holds literal

/-- The clauses in a list of words, each closed by 0. -/
def clausesOf : (words : List Int) → (begun : List Int := []) → List (List Int)
  | [], _ => []
  | word :: words, begun => if word = 0 then begun :: clausesOf words [] else clausesOf words (word :: begun)

/-- The first so many words of an array. -/
def JS.Words.upTo (words : Words) (size : Int) : List Int := words.toList.take size.toNat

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

/-- The clauses of the formula have passed up to this word, in any number of calls. -/
inductive Passes (checker : ModelChecker) (formula : List Int) : Int → Prop where
  | nothing : Passes checker formula 0
  | check {start passed after} (words : Words) (length most : Int32) : Passes checker formula start →
    words.upTo length.toInt = formula → checker.check words length.toInt start most.toInt = some (after, passed) →
    Passes checker formula passed

/--
The model is consistent if `take` accepts it. No later call changes the checker. The model then has each literal that
`holds` accepts, and satisfies a formula that passes to its end.
-/
def ModelsAreSound : Prop :=
  ∀ model : Words, ∃ checker fault,
    ModelChecker.new.take model = some (checker, fault) ∧
    (fault = NO_FAULT →
      (∃ values : Values, values.Extend model) ∧
      (∀ literal : Int32, ∃ answer, checker.holds literal.toInt = some (checker, answer) ∧
        (answer = true → literal.toInt ≠ 0 → literal.toInt ∈ model.toList)) ∧
      (∀ words (length start most : Int32), ∃ passed,
        checker.check words length.toInt start.toInt most.toInt = some (checker, passed)) ∧
      ∀ formula, Passes checker formula formula.length →
        ∀ values : Values, values.Extend model → values.Satisfies (clausesOf formula))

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

/-- Each step of the batch has been checked by some checker that had taken all steps before it. -/
def IsChecked (loaded : ProofChecker) (earlier : List Step) : List Step → Prop
  | [] => True
  | step :: batch =>
    IsChecked loaded earlier batch ∧
    ∃ before after, HasTaken loaded (batch ++ earlier) before ∧ step.IsAccepted true before after

/-- A ledger of these batches, the latest first. It has been told to accept a batch only once that was checked. -/
inductive Records (loaded : ProofChecker) : Ledger → List (List Step) → Prop where
  | new : Records loaded .new []
  | give {before after batches} (batch) : Records loaded before batches → before.give = some (after, true) →
    Records loaded after (batch :: batches)
  | accept {before after later batch earlier} : Records loaded before (later ++ batch :: earlier) →
    IsChecked loaded earlier.flatten batch → before.accept earlier.length = some (after, ()) →
    Records loaded after (later ++ batch :: earlier)

/--
After these calls, a refutation without assumptions has been accepted. Before it, a team of checkers that were alike
may have shared some batches of steps. A checker on its own is the case of no batch.
-/
def Refutes (calls : List Call) : Prop :=
  ∃ loaded ledger batches checker noAssumptions hints after,
    checkerAfter calls = some loaded ∧
    Records loaded ledger batches ∧ ledger.isComplete = some (ledger, true) ∧
    HasTaken loaded batches.flatten checker ∧
    noAssumptions.length = 0 ∧ checker.refute noAssumptions hints = some (after, ACCEPTED)

/-- Checkers that start alike need not each check every step. -/
def TeamsAreSound : Prop := ∀ calls, Refutes calls → ¬∃ values : Values, values.Satisfies (formulaOf calls)
