import Kernel.Substitution
import Proof.Clauses
import Proof.Rules

/-! The witness of an SR step. -/

open JS

abbrev imageOf (shifts : Words) (code : Int) : Int := code + shifts.get code

/-- The shifts map the codes below the limit among themselves, keep the padding, and agree with negation. -/
structure IsWitness (shifts : Words) (codes : Int) : Prop where
  sized : codes ≤ shifts.length ∧ shifts.get 1 = 0
  bounded : ∀ code, 0 ≤ code → code < codes → 0 ≤ code + shifts.get code ∧ code + shifts.get code < codes
  negates : ∀ code, negation code + shifts.get (negation code) = negation (code + shifts.get code)
  beyond : ∀ code, codes ≤ code → shifts.get code = 0

namespace Kernel.Substitution

structure IsValid (witness : Substitution) : Prop where
  size : 0 ≤ witness.size ∧ witness.size ≤ witness.changed.length
  listed : ∀ code, witness.shifts.get code ≠ 0 → witness.changed.Has 0 witness.size code
  inRange : ∀ code, witness.changed.Has 0 witness.size code → 0 ≤ code ∧ code < witness.shifts.length

structure IsLoaded (witness : Substitution) (codes : Int) : Prop where
  maps : IsWitness witness.shifts codes
  proper : ∀ code, witness.changed.Has 0 witness.size code → 2 ≤ code ∧ code < codes

variable {witness : Substitution} {codes : Int}

theorem isValid_of_empty (isEmpty : witness.size = 0) (zero : ∀ code, witness.shifts.get code = 0) : witness.IsValid :=
  ⟨by have := witness.changed.length_range; omega, by simp [zero], by rintro _ ⟨_, _⟩; omega⟩

theorem new_isValid : new.IsValid := isValid_of_empty rfl (by simp [new])

theorem clear_spec (valid : witness.IsValid) :
    Ensures witness.clear' fun (after, _) => after.size = 0 ∧ ∀ code, after.shifts.get code = 0 := by
  have ⟨_, listed, inRange⟩ := valid
  unfold clear'
  run
  refine Ensures.loop (fun next after => after.changed = witness.changed ∧ after.shifts.length = witness.shifts.length ∧
    ∀ code, after.shifts.get code ≠ 0 → witness.changed.Has next witness.size code) ⟨rfl, rfl, listed⟩ ?_ ?_
  · rintro index ⟨shifts, _, _⟩ low high ⟨rfl, _, left⟩
    have := inRange _ ⟨index, low, high, rfl⟩
    dsimp only at *
    run
    rename_i written
    refine ⟨trivial, by omega, fun code shifted => ?_⟩
    rw [written] at shifted
    obtain ⟨place, _, _, _⟩ := left code (by grind)
    exact ⟨place, by grind⟩
  · rintro _ after _ _ _ ⟨_, _, left⟩
    refine .pure ⟨rfl, fun code => Classical.byContradiction fun shifted => ?_⟩
    obtain ⟨_, _, _, _⟩ := left code shifted
    omega

theorem reserve_spec {changes : Int} (zero : ∀ code, witness.shifts.get code = 0) (range : codes < 2147483648 ∧ changes < 2147483648) :
    Ensures (witness.reserve' codes changes) fun (after, _) =>
      after.size = witness.size ∧ (∀ code, after.shifts.get code = 0) ∧ codes ≤ after.shifts.length ∧ changes ≤ after.changed.length := by
  have := witness.shifts.length_range
  have := witness.changed.length_range
  unfold reserve'
  run <;> exact ⟨trivial, ‹_›, by omega, by omega⟩

theorem map_spec {code image : Int} (valid : witness.IsValid) (hasRoom : witness.size < witness.changed.length)
    (range : 0 ≤ code ∧ code < witness.shifts.length ∧ code < 2147483648 ∧ 0 ≤ image ∧ image < 2147483648) :
    Ensures (witness.map' code image) fun (after, _) =>
      after.IsValid ∧ after.size = witness.size + 1 ∧ after.shifts.length = witness.shifts.length ∧
      after.changed.length = witness.changed.length ∧
      (∀ other, after.shifts.get other = if other = code then image - code else witness.shifts.get other) ∧
      ∀ other, after.changed.Has 0 after.size other → witness.changed.Has 0 witness.size other ∨ other = code := by
  have ⟨⟨positive, _⟩, listed, inRange⟩ := valid
  have := witness.changed.length_range
  unfold map'
  run
  rename_i _ _ shifted changed _ written
  have grows other : changed.Has 0 (witness.size + 1) other ↔ witness.changed.Has 0 witness.size other ∨ other = code := by
    rw [changed.has_succ positive]
    simp only [Words.Has, written]
    grind
  refine ⟨⟨by dsimp only; omega, fun other => ?_, fun other => ?_⟩, trivial, ‹_›, ‹_›, shifted, fun other => (grows other).1⟩
  · have := listed other
    simp only [grows, shifted]
    grind
  · have := inRange other
    simp only [grows]
    grind

theorem load_spec {pairs : Words} {start stop : Int} (valid : witness.IsValid) (even : codes % 2 = 0 ∧ codes < 2147483648)
    (range : 0 ≤ start ∧ start ≤ stop ∧ stop ≤ pairs.length ∧ stop < 2147483648) :
    Ensures (witness.load pairs start stop codes) fun (after, isLoaded) =>
      after.IsValid ∧ (isLoaded = true → after.IsLoaded codes) := by
  unfold load
  call clear_spec valid with ⟨_, _⟩ ⟨_, zero⟩
  run
  call reserve_spec zero (by omega) with ⟨empty, _⟩ ⟨_, zero, _, _⟩
  run
  refine Ensures.loop (fun next after => after.IsValid ∧ after.IsLoaded codes ∧ after.size = next - start ∧ stop - start ≤ after.changed.length)
    ⟨isValid_of_empty (by omega) zero, ⟨⟨⟨‹_›, zero _⟩, by simp +contextual [zero], by simp [zero], fun _ _ => zero _⟩, by rintro _ ⟨_, _⟩; omega⟩,
      by omega, ‹_›⟩ ?_ fun _ _ _ _ _ holds => .pure ⟨holds.1, fun _ => holds.2.1⟩
  rintro next current _ _ ⟨valid, ⟨⟨⟨_, padding⟩, bounded, negates, beyond⟩, proper⟩, _, _⟩
  run
  iterate 4 exact ⟨valid, by simp⟩
  generalize pairs.get next = code at *
  generalize pairs.get (next + 1) = image at *
  rw [xor_one ‹IsInt32 code›, xor_one ‹IsInt32 image›]
  call map_spec valid (by omega) (by omega) with ⟨_, _⟩ ⟨valid, _, _, _, first, firstListed⟩
  call map_spec valid (by omega) (by omega) with ⟨_, _⟩ ⟨valid, _, _, _, second, secondListed⟩
  refine .pure ⟨valid, ⟨⟨⟨by omega, ?_⟩, fun other => ?_, fun other => ?_, fun other => ?_⟩, fun other has => ?_⟩, by omega, by omega⟩
  · simp only [second, first]
    omega
  · have := bounded other
    simp only [second, first]
    omega
  · have := negates other
    simp only [second, first]
    generalize current.shifts.get (negation other) = one at *
    generalize current.shifts.get other = two at *
    unfold negation at *
    clear bounded negates beyond proper first second firstListed secondListed
    split <;> split <;> (try split) <;> (try split) <;> omega
  · have := beyond other
    simp only [second, first]
    omega
  · obtain has | _ := secondListed other has
    · obtain has | _ := firstListed other has
      · exact proper other has
      · omega
    · omega

end Kernel.Substitution
