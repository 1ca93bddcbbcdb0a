import Proof.Prefixes
import Proof.Rules

/-! The model checker. Its table need not be a good one: a look-up is a function of the variable, and that is enough. -/

open JS

namespace Kernel.ModelChecker

def IsValid (checker : ModelChecker) : Prop := 0 < checker.literals'.length ∧ checker.literals'.length < 2147483648

/-- The look-up of the literal's variable gives that literal. -/
def Finds (checker : ModelChecker) (literal : Int) : Prop :=
  ∃ place, checker.placeOf' (abs literal) = some (checker, place) ∧ checker.literals'.get place = literal

variable {checker : ModelChecker}

theorem placeOf_spec {literal : Int} (valid : checker.IsValid) (isLiteral : IsInt32 literal) :
    Ensures (checker.placeOf' (abs literal)) fun (after, place) =>
      after = checker ∧ 0 ≤ place ∧ place < checker.literals'.length := by
  obtain ⟨_, _⟩ := valid
  have masked number := @and_mask number (checker.literals'.length - 1) (by omega)
  unfold placeOf'
  run
  refine Ensures.loop (fun _ (after, place) => after = checker ∧ 0 ≤ place ∧ place < checker.literals'.length) (by grind) ?_ ?_
  · rintro _ ⟨_, _⟩ _ _ ⟨rfl, _⟩
    run <;> grind
  · exact fun _ _ _ _ _ known => .pure known

theorem holds_spec {literal : Int} (valid : checker.IsValid) (isLiteral : IsInt32 literal) :
    Ensures (checker.holds literal) fun (after, result) => after = checker ∧ (result = true → checker.Finds literal) := by
  obtain ⟨⟨checker, place⟩, found, rfl, _⟩ := placeOf_spec valid isLiteral
  simp only [holds, found, Option.bind_some]
  run
  · exact ⟨trivial, fun _ => ⟨place, found, ‹_›⟩⟩
  · simp

theorem makeRoom_spec {model : Words} :
    Ensures (checker.makeRoom' model.length) fun (after, _) => after.IsValid ∧ ∀ place, after.literals'.get place = 0 := by
  unfold makeRoom' IsValid
  refine Ensures.loop (fun _ (_, places) => 0 < places ∧ places < 2147483648) (by simp) ?_ ?_
  all_goals intros; run <;> grind

theorem take_spec {model : Words} :
    Ensures (checker.take model) fun (after, fault) =>
      after.IsValid ∧ (∀ place, after.literals'.get place ≠ 0 → after.literals'.get place ∈ model.toList) ∧
      (fault = -1 → ∀ literal ∈ model.toList, after.Finds literal) := by
  unfold take
  call makeRoom_spec with ⟨_, _⟩ ⟨valid, _⟩
  refine Ensures.loop (fun _ after => after.IsValid ∧ ∀ place, after.literals'.get place ≠ 0 → after.literals'.get place ∈ model.toList)
    ⟨valid, by grind⟩ ?_ ?_
  · rintro index _ low high ⟨valid, _⟩
    have := Words.mem_toList.2 ⟨index, low, high, rfl⟩
    run
    call placeOf_spec valid (model.get_range index).1 with ⟨_, _⟩ ⟨rfl, _⟩
    unfold IsValid at *
    run <;> grind
  rintro _ filled _ _ _ ⟨valid, members⟩
  refine Ensures.loop (fun next after => after = filled ∧ ∀ index, 0 ≤ index → index < next → filled.Finds (model.get index))
    ⟨rfl, by omega⟩ ?_ ?_
  · rintro index _ _ _ ⟨rfl, _⟩
    run
    call holds_spec valid (model.get_range index).1 with ⟨_, _⟩ ⟨rfl, _⟩
    run <;> grind
  · rintro _ _ _ _ _ ⟨rfl, found⟩
    refine .pure ⟨valid, members, fun _ literal member => ?_⟩
    obtain ⟨index, low, _, rfl⟩ := Words.mem_toList.1 member
    exact found index low (by omega)

/-- What is found is consistent, since a variable has only one place. -/
theorem exists_values (checker : ModelChecker) : ∃ values : Values, ∀ literal, checker.Finds literal → values.Holds literal := by
  refine ⟨fun «variable» => (checker.placeOf' «variable»).any fun (_, place) => 0 < checker.literals'.get place, ?_⟩
  rintro literal ⟨place, found, stored⟩
  unfold Values.Holds
  split
  · simp [show abs literal = literal by grind] at found
    simp [*]
  · simp [show abs literal = -literal by grind] at found
    simp [*]

/-- Each clause has a literal of the model, or is one of the others. -/
def MeetsAllBut (checker : ModelChecker) (clauses others : List (List Int)) : Prop :=
  ∀ clause ∈ clauses, clause ∈ others ∨ ∃ literal ∈ clause, literal ≠ 0 ∧ checker.Finds literal

theorem check_spec {words : Words} {length start most : Int} (valid : checker.IsValid) (isInt32 : IsInt32 length) :
    Ensures (checker.check words length start most) fun (after, passed) =>
      after = checker ∧ checker.MeetsAllBut (clausesOf (words.between start length)) (clausesOf (words.between passed length)) := by
  unfold check
  run
  iterate 2 exact ⟨trivial, fun _ => .inl⟩
  -- `begun` has the literals of the open clause, which begins at `passed`.
  refine Ensures.loop (fun next (after, passed, isSatisfied) => after = checker ∧ start ≤ passed ∧ passed ≤ next ∧
    checker.MeetsAllBut (clausesOf (words.between start length)) (clausesOf (words.between passed length)) ∧ ∃ begun : List Int,
    (isSatisfied = true → ∃ literal ∈ begun, literal ≠ 0 ∧ checker.Finds literal) ∧
    clausesOf (words.between passed length) = clausesOf (words.between next length) begun)
    ⟨rfl, by omega, by omega, fun _ => .inl, [], by simp, rfl⟩ ?_ ?_
  · rintro index ⟨_, passed, isSatisfied⟩ _ high ⟨rfl, _, _, meets, begun, met, same⟩
    rw [Words.between_cons (index := index) (by omega) high (by omega), clausesOf] at same
    run
    any_goals (with_reducible refine And.intro trivial ?_); with_reducible assumption
    · exact ⟨trivial, ‹_›, by omega, meets, words.get index :: begun, by grind, by grind⟩
    · call holds_spec valid (words.get_range index).1 with ⟨_, _⟩ ⟨rfl, _⟩
      run <;> exact ⟨trivial, ‹_›, by omega, meets, words.get index :: begun, by grind, by grind⟩
    · refine ⟨trivial, by omega, by omega, fun clause member => ?_, [], by simp, rfl⟩
      have := meets clause member
      grind
  · rintro _ ⟨_, _, _⟩ _ _ _ ⟨same, _, _, meets, _⟩
    exact .pure ⟨same, meets⟩

theorem _root_.Passes.spec {formula : List Int} {passed : Int} (passes : Passes checker formula passed) (valid : checker.IsValid) :
    checker.MeetsAllBut (clausesOf formula) (clausesOf (formula.drop passed.toNat)) := by
  induction passes with
  | nothing => exact fun _ => .inl
  | check words length _ _ same ran known =>
    have ⟨_, meets⟩ := (check_spec valid (isInt32_toInt length)).of_eq ran
    simp only [Words.between, same] at meets
    exact fun clause member => (known clause member).elim (meets clause) .inr

end Kernel.ModelChecker
