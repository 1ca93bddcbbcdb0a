import Proof.Calls

/-! From single calls to sequences of them, of one checker and of a team. -/

open JS Kernel ProofChecker

variable {checker after loaded : ProofChecker} {codes : Int}

theorem Step.run_spec (step : Step) (valid : checker.IsValid codes) :
    Ensures (step.run checker true) fun (after, _) =>
      (∃ codes, after.IsValid codes) ∧ ∀ values, checker.Admits values → after.Admits values := by
  cases step with
  | reserve words indices =>
    exact (reserve_spec valid ⟨isInt32_toInt words, isInt32_toInt indices⟩).weaken fun _ _ ⟨valid, _, admits⟩ => ⟨valid, admits⟩
  | add slot =>
    refine (add_spec valid (isInt32_toInt slot)).weaken fun (after, _) _ ⟨valid, added⟩ => ⟨⟨_, valid⟩, fun values admits => ?_⟩
    rw [Admits, added.inserted]
    split
    · exact (added.reaches values admits).addLemma (added.redundant rfl ‹_›) _
    · exact added.reaches values admits
  | delete slot =>
    call delete_spec valid with ⟨_, _⟩ ⟨valid, sameNames, removed⟩
    exact .pure ⟨⟨_, valid⟩, fun _ admits => by simpa only [Admits, sameNames, removed] using admits.remove _⟩

/-- The invariant: the checker admits each model of its formula. -/
theorem checkerAfter_spec (calls : List Call) :
    Ensures (checkerAfter calls) fun checker =>
      (∃ codes, checker.IsValid codes) ∧ ∀ values : Values, values.Satisfies (formulaOf calls) → checker.Admits values := by
  induction calls with
  | nil => exact .pure ⟨⟨_, new_isValid⟩, fun values _ => new_admits values⟩
  | cons last earlier before =>
    rw [checkerAfter]
    call before with checker ⟨⟨_, valid⟩, admits⟩
    rw [Option.map_eq_bind]
    cases last with
    | step each =>
      call each.run_spec valid with _ ⟨valid, keeps⟩
      exact .pure ⟨valid, fun values satisfies => keeps values (admits values satisfies)⟩
    | addInputs =>
      call addInputs_spec valid with _ ⟨valid, keeps⟩
      refine .pure ⟨⟨_, valid⟩, fun values satisfies => ?_⟩
      have ⟨new, old⟩ := List.forall_mem_append.1 satisfies
      exact keeps values new (admits values old)
    | wordAt =>
      call wordAt_spec with ⟨_, _⟩ rfl
      exact .pure ⟨⟨_, valid⟩, admits⟩
    | refute =>
      call refute_spec valid with _ ⟨valid, keeps, _⟩
      exact .pure ⟨⟨_, valid⟩, fun values satisfies => keeps values (admits values satisfies)⟩
    | refuteConstraint =>
      call refuteConstraint_spec valid with _ ⟨valid, keeps, _⟩
      exact .pure ⟨⟨_, valid⟩, fun values satisfies => keeps values (admits values satisfies)⟩

/-- What an accepted step does to the live clauses, checked or not. -/
def Step.apply (clauses : Clauses) : Step → Clauses
  | .reserve .. => clauses
  | .add slot steps start stop .. => clauses.insert slot.toInt (steps.Has start.toInt stop.toInt)
  | .delete slot => clauses.remove slot.toInt

def Clauses.AreSatisfiable (clauses : Clauses) : Prop := ∃ indices, clauses.AreTrue indices

theorem Step.IsAccepted.spec {step : Step} {checks : Bool} (accepted : step.IsAccepted checks checker after)
    (valid : checker.IsValid codes) :
    (∃ codes, after.IsValid codes) ∧ after.clauses = step.apply checker.clauses ∧
      (checks = true → checker.clauses.AreSatisfiable → after.clauses.AreSatisfiable) := by
  obtain ⟨outcome, isAccepted, ran⟩ : ∃ outcome ≤ 1, step.run checker checks = some (after, outcome) :=
    accepted.elim (⟨_, by decide, ·⟩) (⟨_, by decide, ·⟩)
  cases step with
  | reserve words indices =>
    have ⟨valid, same, _⟩ := (reserve_spec valid ⟨isInt32_toInt words, isInt32_toInt indices⟩).of_eq ran
    exact ⟨valid, same, fun _ => same ▸ id⟩
  | add slot =>
    have ⟨valid, added⟩ := (add_spec valid (isInt32_toInt slot)).of_eq ran
    rw [added.inserted, if_pos isAccepted]
    exact ⟨⟨_, valid⟩, rfl, fun checks ⟨_, model⟩ => ((added.redundant checks isAccepted).model model _).imp fun _ => And.left⟩
  | delete slot =>
    obtain ⟨⟨_, _⟩, deleted, valid, _, removed⟩ := delete_spec (slot := slot.toInt) valid
    simp only [Step.run, deleted, Option.bind_some, Option.some.injEq, Prod.mk.injEq] at ran
    rw [← ran.1, removed]
    exact ⟨⟨_, valid⟩, rfl, fun _ ⟨_, model⟩ => ⟨_, model.remove _⟩⟩

/-- All checkers that have taken the same steps have the same clauses. -/
theorem HasTaken.spec {steps : List Step} (taken : HasTaken loaded steps checker) (valid : loaded.IsValid codes) :
    (∃ codes, checker.IsValid codes) ∧ checker.clauses = steps.foldr (fun step => step.apply) loaded.clauses := by
  induction steps generalizing checker with
  | nil => exact (show loaded = checker from taken.symm) ▸ ⟨⟨_, valid⟩, rfl⟩
  | cons step earlier ih =>
    obtain ⟨_, _, taken, accepted⟩ := taken
    have ⟨⟨_, valid⟩, before⟩ := ih taken
    have ⟨valid, applied, _⟩ := accepted.spec valid
    exact ⟨valid, by rw [applied, before, List.foldr_cons]⟩

/-- Each step has been checked by some checker that had taken the steps before it. -/
def AreChecked (loaded : ProofChecker) : List Step → Prop
  | [] => True
  | step :: earlier =>
    AreChecked loaded earlier ∧ ∃ before after, HasTaken loaded earlier before ∧ step.IsAccepted true before after

theorem areChecked_flatten {batches : List (List Step)}
    (checked : ∀ batch earlier, batch :: earlier <:+ batches → IsChecked loaded earlier.flatten batch) : AreChecked loaded batches.flatten := by
  induction batches with
  | nil => trivial
  | cons batch earlier known =>
    have before := known fun _ _ isSuffix => checked _ _ (isSuffix.trans (List.suffix_cons ..))
    have isChecked := checked batch earlier (List.suffix_refl _)
    clear checked
    induction batch with
    | nil => exact before
    | cons step batch known => exact ⟨known isChecked.1, isChecked.2⟩

theorem AreChecked.spec {steps : List Step} (checked : AreChecked loaded steps) (valid : loaded.IsValid codes)
    (satisfiable : loaded.clauses.AreSatisfiable) : (steps.foldr (fun step => step.apply) loaded.clauses).AreSatisfiable := by
  induction steps with
  | nil => exact satisfiable
  | cons step earlier ih =>
    obtain ⟨checked, _, _, taken, accepted⟩ := checked
    have ⟨⟨_, valid⟩, before⟩ := taken.spec valid
    have ⟨_, applied, keeps⟩ := accepted.spec valid
    rw [List.foldr_cons, ← before, ← applied]
    exact keeps rfl (before ▸ ih checked)
