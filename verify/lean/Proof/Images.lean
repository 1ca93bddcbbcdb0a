import Proof.Assignment
import Proof.Substitution

/-! How the assignment looks at the image of a clause. -/

open JS

namespace Kernel.Assignment

variable {state : Assignment} {given shifts : Words} {codes start stop : Int}

theorem holdsImage_spec (valid : state.IsValid codes) (maps : IsWitness shifts codes)
    (range : 0 ≤ start ∧ stop ≤ given.length) (areCodes : ∀ code, given.Has start stop code → 0 < code ∧ code < codes) :
    Ensures (state.holdsImage given start stop shifts) fun (after, holds) =>
      after = state ∧ (holds = true → ∀ indices, Agrees indices state.falseUntil' state.now' →
        HasTrueImage indices (imageOf shifts) (given.Has start stop)) := by
  have := valid.sized
  have ⟨_, padding⟩ := maps.sized
  unfold holdsImage
  refine Ensures.loop (fun _ after => after = state) rfl ?_ fun _ _ _ _ _ same => .pure ⟨same, by simp⟩
  rintro index _ low high rfl
  have has : given.Has start stop (given.get index) := ⟨index, low, high, rfl⟩
  have := areCodes _ has
  have := maps.bounded (given.get index) (by omega) (by omega)
  have : given.get index = 1 → shifts.get (given.get index) = 0 := fun one => one ▸ padding
  run
  · exact ⟨trivial, fun _ _ _ => ⟨_, has, by omega, .inl ‹_›⟩⟩
  rw [xor_one (by omega), ← negation.eq_def]
  call isFalse_spec with ⟨_, _⟩ ⟨rfl, isFalse⟩
  run
  have ⟨proper, late⟩ := isFalse ‹_›
  refine ⟨trivial, fun _ indices agrees => ?_⟩
  have := agrees _ proper late
  unfold negation at proper
  exact ⟨_, has, by omega, .inr ⟨by unfold imageOf; omega, by simpa [isTrue_negation] using this⟩⟩

/-- Under a model in which no image of the clause is true, the assumptions can be made. -/
structure Refutes (after before : Assignment) (codes : Int) (shifts : Words) (clause : Int → Prop) (canBeFalse : Bool) : Prop where
  valid : after.IsValid codes
  times : after.now' = before.now' + 1 ∧ after.until' = before.now' + 1
  follows : after.Follows before (before.now' + 1)
  agrees : ∀ indices, Agrees indices before.falseUntil' (before.now' + 1) → ¬HasTrueImage indices (imageOf shifts) clause →
    canBeFalse = true ∧ Agrees indices after.falseUntil' (before.now' + 1)

theorem falsifyImage_spec (valid : state.IsValid codes) (maps : IsWitness shifts codes) (hasTime : state.now' < state.stepEnd')
    (range : 0 ≤ start ∧ stop ≤ given.length) (areCodes : ∀ code, given.Has start stop code → 0 < code ∧ code < codes) :
    Ensures (state.falsifyImage given start stop shifts) fun (after, canBeFalse) =>
      after.Refutes state codes shifts (given.Has start stop) canBeFalse := by
  have ⟨_, _, _⟩ := valid
  have ⟨_, padding⟩ := maps.sized
  unfold falsifyImage MAX_TIME at *
  run
  refine Ensures.loop (fun _ after => after.Refutes state codes shifts (given.Has start stop) true)
    ⟨⟨‹_›, by unfold MAX_TIME; dsimp only; omega, ‹_›⟩, ⟨rfl, rfl⟩, ⟨by simp, by simp⟩, fun _ agrees _ => ⟨rfl, agrees⟩⟩ ?_ fun _ _ _ _ _ holds => .pure holds
  rintro index after low high holds
  have ⟨valid, times, follows, agrees⟩ := holds
  have ⟨sized, later, bounded⟩ := valid
  have ⟨same, assumed⟩ := follows
  have has : given.Has start stop (given.get index) := ⟨index, low, high, rfl⟩
  have := areCodes _ has
  have := maps.bounded (given.get index) (by omega) (by omega)
  have : given.get index = 1 → shifts.get (given.get index) = 0 := fun one => one ▸ padding
  have isFalse indices (none : ¬HasTrueImage indices (imageOf shifts) (given.Has start stop))
      (_ : given.get index + shifts.get (given.get index) ≠ 1) : ¬IsTrueImage indices (given.get index + shifts.get (given.get index)) :=
    fun isTrue => none ⟨_, has, by omega, isTrue⟩
  have negated := @xor_one (given.get index + shifts.get (given.get index)) (by omega)
  run
  · exact holds
  · exact ⟨valid, times, follows, fun indices _ none => absurd (.inl ‹_›) (isFalse indices none ‹_›)⟩
  · refine ⟨valid, times, follows, fun indices before none => absurd (.inr ⟨by omega, ?_⟩) (isFalse indices none ‹_›)⟩
    have := (agrees indices before none).2 (xor (given.get index + shifts.get (given.get index)) 1) (by omega) (by omega)
    simpa [negated, ← negation.eq_def, isTrue_negation] using this
  · rename_i written
    refine ⟨⟨by dsimp only; omega, later, fun code => ?_⟩, times, ⟨same, fun code => ?_⟩, fun indices before none => ⟨rfl, fun code proper => ?_⟩⟩
    · have := bounded code
      simp only [written]
      omega
    · have := assumed code
      simp only [written]
      omega
    · simp only [written]
      split
      · subst code
        exact fun _ isTrue => isFalse indices none ‹_› (.inr ⟨proper, isTrue⟩)
      · exact (agrees indices before none).2 code proper
  · exact holds

end Kernel.Assignment
