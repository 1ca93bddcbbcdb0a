import Proof.Rules
import Specification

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
  · exact fun _ _ _ _ _ holds => .pure holds

theorem isTrue_spec {literal : Int} (valid : checker.IsValid) (isLiteral : IsInt32 literal) :
    Ensures (checker.isTrue' literal) fun (after, result) => after = checker ∧ (result = true → checker.Finds literal) := by
  obtain ⟨⟨checker, place⟩, found, rfl, _⟩ := placeOf_spec valid isLiteral
  simp only [isTrue', found, Option.bind_some]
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
    call isTrue_spec valid (model.get_range index).1 with ⟨_, _⟩ ⟨rfl, _⟩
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

theorem check_spec {literals : Words} (valid : checker.IsValid) :
    Ensures (checker.check literals) fun (after, fault) =>
      after = checker ∧ (fault = -1 → ∀ clause ∈ clausesOf literals.toList, ∃ literal ∈ clause, literal ≠ 0 ∧ checker.Finds literal) := by
  unfold check
  -- `begun` has the literals of the open clause, and the clauses before it are all met.
  refine Ensures.loop (fun next (after, isSatisfied) => after = checker ∧ ∃ begun : List Int,
    (isSatisfied = true → ∃ literal ∈ begun, literal ≠ 0 ∧ checker.Finds literal) ∧
    ∀ clause ∈ clausesOf literals.toList,
      clause ∈ clausesOf (literals.suffix next) begun ∨ ∃ literal ∈ clause, literal ≠ 0 ∧ checker.Finds literal)
    ⟨rfl, [], by simp, fun _ => .inl⟩ ?_ ?_
  · rintro index ⟨_, isSatisfied⟩ low high ⟨rfl, begun, met, covered⟩
    rw [Words.suffix_cons low high, clausesOf] at covered
    run
    · exact ⟨trivial, literals.get index :: begun, by grind, by grind⟩
    · call isTrue_spec valid (literals.get_range index).1 with ⟨_, _⟩ ⟨rfl, _⟩
      run <;> exact ⟨trivial, literals.get index :: begun, by grind, by grind⟩
    · exact ⟨trivial, [], by simp, by grind⟩
    · exact ⟨trivial, by omega⟩
  · rintro index ⟨_, _⟩ _ past _ ⟨rfl, _, _, covered⟩
    exact .pure ⟨rfl, fun _ => by simpa [Words.suffix_end past, clausesOf] using covered⟩

end Kernel.ModelChecker
