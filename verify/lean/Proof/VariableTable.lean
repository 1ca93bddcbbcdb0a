import Kernel.VariableTable
import Proof.Names

/-! The table of variables. A search passes only places that are taken, and those never change, so it ends as it did before. -/

open JS

namespace Kernel.VariableTable

/-- Where the search for the key looks after so many misses. -/
def probe (places key : Int) : Nat → Int
  | 0 => JS.and key (places - 1)
  | misses + 1 => JS.and (probe places key misses + JS.or (shiftRight (key * 40503) 8) 1) (places - 1)

def Misses (table : VariableTable) (key place : Int) : Prop :=
  table.indices'.get place ≠ 0 ∧ table.variables.get (table.indices'.get place) ≠ key

/-- The search for the key ends at the place. -/
def Ends (table : VariableTable) (key place : Int) : Prop :=
  ∃ misses : Nat, misses < table.indices'.length ∧ place = probe table.indices'.length key misses ∧ ¬table.Misses key place ∧
    ∀ earlier < misses, table.Misses key (probe table.indices'.length key earlier)

/-- The hash table has the indices up to the last, and no others. -/
structure HasEntered (table : VariableTable) (last : Int) : Prop where
  sized : 0 < table.indices'.length ∧ table.indices'.length < 2147483648 ∧ 0 ≤ last ∧ last < table.variables.length
  bounded : ∀ place, 0 ≤ table.indices'.get place ∧ table.indices'.get place ≤ last
  found : ∀ index, 1 ≤ index → index ≤ last → ∃ place, table.Ends (table.variables.get index) place ∧ table.indices'.get place = index

structure IsValid (table : VariableTable) : Prop where
  entered : table.HasEntered table.count
  small : table.count < 268435456
  named : ∀ index, if 1 ≤ index ∧ index ≤ table.count then 0 < table.variables.get index else table.variables.get index = 0

variable {table after : VariableTable} {key place last : Int}

theorem new_isValid : new.IsValid :=
  ⟨⟨by simp [new], by simp [new], by simp only [new]; omega⟩, by simp [new], by simp [new]; omega⟩

theorem Ends.unique {other : Int} (h : table.Ends key place) (also : table.Ends key other) : place = other := by
  obtain ⟨first, _, rfl, hit, missed⟩ := h
  obtain ⟨second, _, rfl, alsoHit, alsoMissed⟩ := also
  have := mt (missed second) alsoHit
  have := mt (alsoMissed first) hit
  rw [show first = second by omega]

theorem Ends.keep (h : table.Ends key place) (length : after.indices'.length = table.indices'.length)
    (stays : ∀ other, table.Misses key other → after.Misses key other) (hit : ¬after.Misses key place) : after.Ends key place := by
  obtain ⟨misses, low, same, _, missed⟩ := h
  rw [Ends, length]
  exact ⟨misses, low, same, hit, fun earlier before => stays _ (missed earlier before)⟩

theorem IsValid.injective {first second : Int} (valid : table.IsValid) (one : 1 ≤ first ∧ first ≤ table.count)
    (two : 1 ≤ second ∧ second ≤ table.count) (same : table.variables.get first = table.variables.get second) : first = second := by
  obtain ⟨_, ends, stored⟩ := valid.entered.found first one.1 one.2
  obtain ⟨_, alsoEnds, alsoStored⟩ := valid.entered.found second two.1 two.2
  rw [← stored, ← alsoStored, ends.unique (same ▸ alsoEnds)]

theorem placeOf_spec (entered : table.HasEntered last) (range : -2147483648 ≤ key ∧ key ≤ 2147483648) :
    Ensures (table.placeOf' key) fun (after, place) => after = table ∧
      (place = -1 ∧ (∀ other, ¬table.Ends key other) ∨ 0 ≤ place ∧ place < table.indices'.length ∧ table.Ends key place) := by
  have ⟨_, bounded, _⟩ := entered
  have masked number := @and_mask number (table.indices'.length - 1) (by omega)
  have := or_isInt32 (shiftRight (key * 40503) 8) 1
  unfold placeOf'
  run
  refine Ensures.loop (fun next (after, place) => after = table ∧ 0 ≤ place ∧ place < table.indices'.length ∧
    ∃ misses : Nat, misses = next ∧ place = probe table.indices'.length key misses ∧
      ∀ earlier < misses, table.Misses key (probe table.indices'.length key earlier))
    ⟨rfl, (masked _).1, by have := masked key; omega, 0, rfl, rfl, by omega⟩ ?_ ?_
  · rintro _ ⟨table, place⟩ _ _ ⟨rfl, low, high, misses, rfl, probed, missed⟩
    have := bounded place
    run
    iterate 2 exact ⟨trivial, .inr ⟨low, high, misses, ‹_›, probed, by simp [Misses, ‹_ = _›], missed⟩⟩
    refine ⟨trivial, (masked _).1, Int.lt_of_le_sub_one (masked _).2, misses + 1, by omega, by rw [probe, probed], fun earlier _ => ?_⟩
    by_cases same : earlier = misses
    · rw [same, ← probed]
      exact ⟨‹_›, ‹_›⟩
    · exact missed earlier (by omega)
  · rintro _ ⟨_, _⟩ _ _ _ ⟨rfl, _, _, _, rfl, _, missed⟩
    refine .pure ⟨rfl, .inl ⟨rfl, ?_⟩⟩
    rintro _ ⟨misses, _, rfl, hit, _⟩
    exact hit (missed misses (by omega))

theorem find_spec (valid : table.IsValid) (range : 0 ≤ key ∧ key ≤ 2147483648) :
    Ensures (table.find key) fun (after, index) =>
      after = table ∧ 0 ≤ index ∧ index ≤ table.count ∧ (index ≠ 0 → table.variables.get index = key) ∧
      ∀ other, 1 ≤ other → other ≤ table.count → table.variables.get other = key → index = other := by
  have ⟨_, bounded, found⟩ := valid.entered
  unfold find
  call placeOf_spec valid.entered (by omega) with ⟨_, place⟩ ⟨rfl, ⟨_, never⟩ | ⟨_, _, ends⟩⟩
  · refine .branch (fun _ => .pure ⟨rfl, by omega, by omega, by omega, ?_⟩) (by omega)
    rintro other low high rfl
    obtain ⟨_, ends, _⟩ := found other low high
    exact absurd ends (never _)
  refine .branch (by omega) fun _ => .read (by omega) fun _ => .pure ⟨rfl, (bounded _).1, (bounded _).2, ?_, ?_⟩
  · obtain ⟨_, _, _, hit, _⟩ := ends
    simpa [Misses] using hit
  · rintro other low high rfl
    obtain ⟨_, alsoEnds, stored⟩ := found other low high
    rwa [ends.unique alsoEnds]

/-- The variables after the last may change. -/
theorem HasEntered.keep (h : table.HasEntered last) (sameIndices : after.indices' = table.indices')
    (room : last < after.variables.length) (same : ∀ index ≤ last, after.variables.get index = table.variables.get index) :
    after.HasEntered last := by
  have ⟨_, bounded, found⟩ := h
  have misses key place : after.Misses key place ↔ table.Misses key place := by
    simp only [Misses, sameIndices, same _ (bounded place).2]
  refine ⟨by rw [sameIndices]; omega, sameIndices ▸ bounded, fun index low high => ?_⟩
  simpa only [Ends, misses, sameIndices, same index high] using found index low high

theorem enter_spec {index : Int} (entered : table.HasEntered (index - 1)) (range : index < table.variables.length ∧ index < 2147483648) :
    Ensures (table.enter' index) fun (after, fits) => fits = true →
      after.HasEntered index ∧ after.variables = table.variables ∧ after.count = table.count := by
  have ⟨_, bounded, found⟩ := entered
  unfold enter'
  run
  call placeOf_spec entered (by omega) with ⟨table, place⟩ ⟨rfl, result⟩
  refine .branch (fun _ => .pure (by simp)) fun _ => ?_
  obtain ⟨_, _, ends⟩ := result.resolve_left (by omega)
  run
  · simp
  rename_i indices' length written
  have stays key other : table.Misses key other → Misses { table with indices' } key other := by
    simp only [Misses, written]
    grind
  refine fun _ => ⟨⟨by dsimp only; omega, fun other => by have := bounded other; simp only [written]; omega, fun other low _ => ?_⟩, trivial, trivial⟩
  by_cases same : other = index
  · exact same ▸ ⟨place, ends.keep length (stays _) (by simp [Misses, written]), by simp [written]⟩
  obtain ⟨earlier, ends, stored⟩ := found other low (by omega)
  have kept : indices'.get earlier = other := by grind
  exact ⟨earlier, ends.keep length (stays _) (by simp [Misses, kept]), kept⟩

theorem makeRoom_spec (entered : table.HasEntered table.count) (small : table.count < 268435456) :
    Ensures (table.makeRoom' (table.count + 1)) fun (after, fits) => fits = true →
      after.HasEntered table.count ∧ after.variables.get = table.variables.get ∧ table.count + 1 < after.variables.length := by
  have := entered.sized
  unfold makeRoom'
  run
  · exact fun _ => ⟨entered, trivial, ‹_›⟩
  call grown_spec (by omega) with ⟨_, larger⟩ ⟨_, same⟩
  run
  refine Ensures.loop (fun next after => after.HasEntered (next - 1) ∧ after.variables = larger)
    ⟨⟨by dsimp only; omega, by simp [*], by omega⟩, rfl⟩ ?_ ?_
  · rintro index current _ _ ⟨entered, rfl⟩
    call enter_spec entered (by omega) with ⟨_, _⟩ fitted
    run
    · exact ⟨by simpa using (fitted ‹_›).1, (fitted ‹_›).2.1⟩
    · simp
  · rintro next _ _ _ _ ⟨entered, rfl⟩
    exact .pure fun _ => ⟨(show next - 1 = table.count by omega) ▸ entered, same, by dsimp only; omega⟩

theorem add_spec (valid : table.IsValid) (range : 0 < key ∧ key < 2147483648) :
    Ensures (table.add key) fun (after, index) => index ≠ 0 →
      after.IsValid ∧ Extends after.variables table.variables ∧ table.count ≤ after.count ∧
      1 ≤ index ∧ index ≤ after.count ∧ after.variables.get index = key := by
  have ⟨entered, small, named⟩ := valid
  have := entered.sized
  unfold add
  call find_spec valid (by omega) with ⟨table, _⟩ ⟨rfl, _, _, stored, _⟩
  run
  · exact fun isKnown => ⟨valid, .refl _, by omega, by omega, by omega, stored isKnown⟩
  · simp
  call makeRoom_spec entered small with ⟨roomy, _⟩ fitted
  refine .branch (fun fits => ?_) fun _ => .pure (by simp)
  have ⟨entered, same, _⟩ := fitted fits
  refine .write (by omega) fun «variables» _ written => ?_
  rw [same] at written
  have entered : HasEntered { roomy with «variables», count := table.count + 1 } (table.count + 1 - 1) := by
    rw [Int.add_sub_cancel]
    exact entered.keep rfl (by dsimp only; omega) (by simp only [written, same]; omega)
  call enter_spec entered (by dsimp only; omega) with ⟨_, _⟩ fitted
  refine .branch (fun fits => .pure fun _ => ?_) fun _ => .pure (by simp)
  have ⟨entered, sameVariables, sameCount⟩ := fitted fits
  dsimp only at *
  refine ⟨⟨sameCount ▸ entered, by omega, fun index => ?_⟩, fun index => ?_, by omega, by omega, by omega, by simp [sameVariables, written]⟩
  all_goals
    have := named index
    simp only [sameVariables, written]
    grind

end Kernel.VariableTable
