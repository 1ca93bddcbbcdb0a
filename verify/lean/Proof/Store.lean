import Kernel.Store
import Proof.Grown
import Proof.Layout

open JS

namespace Kernel.ClauseStore

def clauses (store : ClauseStore) : Clauses := clausesIn store.words

structure IsValid (store : ClauseStore) (codes : Int) : Prop where
  layout : IsLaidOut store.words codes
  sized : store.occurrences'.length = codes
  counts : ∀ code, 0 < code →
    store.occurrences'.get code = if store.isCounting' then store.words.count code 0 store.words.length else 0

variable {store : ClauseStore} {codes slot : Int}

theorem new_isValid : new.IsValid 2 := by
  refine ⟨⟨?_, ?_, ?_, ?_⟩, ?_, ?_⟩ <;> simp [new] <;> omega

theorem IsValid.grow {words occurrences : Words} {more : Int} (valid : store.IsValid codes)
    (longer : store.words.length ≤ words.length ∧ words.length < 2147483648 ∧ codes ≤ more ∧ occurrences.length = more)
    (sameWords : words.get = store.words.get) (sameCounts : occurrences.get = store.occurrences'.get) :
    IsValid { store with words, occurrences' := occurrences } more ∧ clausesIn words = store.clauses := by
  obtain ⟨⟨_, whole, positive, bounded⟩, _, counts⟩ := valid
  have := congrFun sameWords
  have := congrFun sameCounts
  refine ⟨⟨⟨longer.2.1, ?_, ?_, ?_⟩, longer.2.2.2, fun code _ => ?_⟩, by simp [clauses, clausesIn, Words.Has, sameWords]⟩
  · grind
  · simpa [sameWords] using positive
  · grind
  · have := words.count_split code store.words.length_range.1 longer.1
    have := @Words.count_congr store.words words code 0 store.words.length (by simp [sameWords])
    have := @Words.count_absent words code store.words.length words.length (by simp only [sameWords]; grind)
    grind

theorem reserve_spec {words more : Int} (valid : store.IsValid codes) (range : words < 2147483648 ∧ more < 2147483648) :
    Ensures (store.reserve words more) fun (after, _) =>
      after.IsValid (max codes more) ∧ after.clauses = store.clauses := by
  have := valid.sized
  have := valid.layout.short
  unfold reserve
  run
  · call grown_spec (by omega) with ⟨_, _⟩ ⟨_, sameWords⟩
    run
    · call grown_spec (by omega) with ⟨_, _⟩ ⟨_, sameCounts⟩
      exact .pure (valid.grow (by omega) sameWords sameCounts)
    · exact valid.grow (by omega) sameWords rfl
  · call grown_spec (by omega) with ⟨_, _⟩ ⟨_, sameCounts⟩
    run
    exact valid.grow (by omega) rfl sameCounts
  · exact ⟨by rwa [Int.max_eq_left (by omega)], trivial⟩

theorem isLive_spec : Ensures (store.isLive slot) fun result => result = (store, decide (store.words.get slot < 0)) := by
  unfold isLive
  run <;> grind

theorem holds_spec {code : Int} (valid : store.IsValid codes) (isLive : store.words.get slot < 0) :
    Ensures (store.holds slot code) fun (after, holds) =>
      after = store ∧ (holds = true → code ≠ 1 → store.clauses.Has slot code) := by
  have := valid.layout.whole slot isLive
  unfold holds
  run
  refine Ensures.loop (fun _ after => after = store) rfl ?_ ?_
  · rintro index _ _ _ rfl
    run
    exact ⟨trivial, fun _ proper => ⟨proper, index, by omega⟩⟩
  · rintro _ _ _ _ _ rfl
    run
    simp

theorem tally_spec {start stop change : Int} (sign : change = 1 ∨ change = -1)
    (range : 0 ≤ start ∧ start ≤ stop ∧ stop ≤ store.words.length)
    (bounded : ∀ index, store.words.get index < store.occurrences'.length)
    (fits : ∀ code, 0 < code → IsInt32 (store.occurrences'.get code + change * store.words.count code start stop)) :
    Ensures (store.tally' start stop change) fun (after, _) =>
      after.words = store.words ∧ (after.isCounting' = store.isCounting' ∧ after.isListed' = store.isListed') ∧
      after.occurrences'.length = store.occurrences'.length ∧ ∀ code, 0 < code →
        after.occurrences'.get code = store.occurrences'.get code + change * store.words.count code start stop := by
  unfold tally'
  run
  refine Ensures.loop (fun index after =>
    after.words = store.words ∧ (after.isCounting' = store.isCounting' ∧ after.isListed' = store.isListed') ∧
    after.occurrences'.length = store.occurrences'.length ∧ ∀ code, 0 < code →
      after.occurrences'.get code = store.occurrences'.get code + change * store.words.count code start index)
    (by simp [Words.count_empty]) ?_ ?_
  · rintro index ⟨words, occurrences, _, _⟩ low _ ⟨rfl, _, _, counted⟩
    have := bounded index
    have : 0 < store.words.get index → IsInt32 (occurrences.get (store.words.get index) + change) := by
      intro positive
      generalize eq : store.words.get index = code at positive
      have := fits code positive
      have := counted code positive
      have := store.occurrences'.get_range code
      have := @Words.count_split start (index + 1) stop store.words code (by omega) (by omega)
      have := @Words.count_succ store.words code start index low
      have := store.words.count_range code start index
      have := store.words.count_range code (index + 1) stop
      rcases sign with rfl | rfl <;> dsimp only at * <;> omega
    simp only [Int.cast_ofNat_Int, Words.count_succ low] at *
    run <;> rcases sign with rfl | rfl <;> grind
  · intro index after _ _ _ holds
    run
    rwa [show stop = index by omega]

theorem free_spec {start stop : Int} (range : 0 ≤ start ∧ start ≤ stop ∧ stop ≤ store.words.length) :
    Ensures (store.free' start stop) fun (after, _) =>
      after.occurrences' = store.occurrences' ∧ after.isCounting' = store.isCounting' ∧
      after.words.length = store.words.length ∧
      ∀ index, after.words.get index = if start ≤ index ∧ index < stop then 0 else store.words.get index := by
  unfold free'
  run
  refine Ensures.loop (fun next after =>
    after.occurrences' = store.occurrences' ∧ after.isCounting' = store.isCounting' ∧
    after.words.length = store.words.length ∧
    ∀ index, after.words.get index = if start ≤ index ∧ index < next then 0 else store.words.get index) (by grind) ?_ ?_
  all_goals intros; run; grind

theorem remove_spec (valid : store.IsValid codes) :
    Ensures (store.remove slot) fun (after, _) => after.IsValid codes ∧ after.clauses = store.clauses.remove slot := by
  have ⟨layout, sized, counts⟩ := valid
  have := layout.whole slot
  have := layout.short
  have := store.words.get_range slot
  unfold remove
  call isLive_spec with _ rfl
  simp only [decide_eq_true_eq]
  run
  · have fits code (positive : 0 < code) :
        IsInt32 (store.occurrences'.get code + -1 * store.words.count code slot (slot - store.words.get slot)) := by
      have := store.words.count_range code slot (slot - store.words.get slot)
      have := store.words.count_range code 0 store.words.length
      rw [counts code positive, if_pos ‹_›]
      omega
    call tally_spec (.inr rfl) (by omega) (sized ▸ layout.bounded) fits with ⟨⟨_, _, _, _⟩, _⟩ ⟨rfl, _, _, _⟩
    call free_spec (by dsimp only; omega) with ⟨after, _⟩ ⟨_, _, length, freed⟩
    run
    have ⟨layout, same⟩ := layout.remove ‹_› length freed
    refine ⟨⟨layout, by grind, fun code _ => ?_⟩, same⟩
    have := @Words.count_update store.words after.words slot (slot - store.words.get slot) code (by omega) (by grind)
    have := @Words.count_absent after.words code slot (slot - store.words.get slot) (by grind)
    grind
  · call free_spec (by omega) with ⟨after, _⟩ ⟨_, _, length, freed⟩
    run
    have ⟨layout, same⟩ := layout.remove ‹_› length freed
    exact ⟨⟨layout, by grind, by grind⟩, same⟩
  · refine ⟨valid, ?_⟩
    have := fun code => @not_has store.words slot code (by omega)
    ext <;> simp only [clauses, Clauses.remove] <;> grind [clausesIn]

theorem insert_spec {given : Words} {size : Int} (valid : store.IsValid codes) (isSlot : IsInt32 slot)
    (range : 0 ≤ size ∧ size ≤ given.length) (someCodes : 2 ≤ codes)
    (areCodes : ∀ code, given.Has 0 size code → 2 ≤ code ∧ code < codes) :
    Ensures (store.insert slot given size) fun (after, fits) =>
      after.IsValid codes ∧ after.clauses = if fits then store.clauses.insert slot (given.Has 0 size) else store.clauses := by
  have ⟨layout, sized, counts⟩ := valid
  have := layout.short
  have := given.length_range
  have proper index low high := areCodes _ ⟨index, low, high, rfl⟩
  unfold insert
  simp only [and_one]
  run
  iterate 2 exact ⟨valid, rfl⟩
  generalize defined : slot + 1 + size + size % 2 = stop at *
  refine Ensures.loop (fun next after => after = store ∧ ∀ index, slot ≤ index → index < next → store.words.get index = 0)
    (by grind) ?_ ?_
  · rintro _ _ _ _ ⟨rfl, _⟩
    run
    · exact ⟨valid, rfl⟩
    · grind
  rintro last store _ _ _ ⟨rfl, wasFree⟩
  run
  refine Ensures.loop (fun next after =>
    after.occurrences' = store.occurrences' ∧ after.isCounting' = store.isCounting' ∧
    after.words.length = store.words.length ∧ ∀ index, after.words.get index =
      if index = slot then slot - stop else if slot < index ∧ index ≤ slot + next then given.get (index - slot - 1)
      else if index = stop - 1 then 1 else store.words.get index) (by grind) (by intros; run; grind) ?_
  rintro next after _ _ _ ⟨sameCounts, sameMode, length, written⟩
  obtain rfl : next = size := by omega
  have outside index : index < slot ∨ stop ≤ index → after.words.get index = store.words.get index := by
    rw [written]; grind
  have ⟨laidOut, same⟩ := layout.insert (slot := slot) (stop := stop) (clause := given.Has 0 next) (by omega) length
    (fun _ _ _ => wasFree _ ‹_› (by omega)) outside (by simp [written]) (by intro index; rw [written]; grind) (by
      intro code
      constructor
      · rintro ⟨_, index, _, _, eq⟩
        exact ⟨index - slot - 1, by rw [written] at eq; grind⟩
      · rintro ⟨index, _, _, rfl⟩
        exact ⟨by grind, slot + 1 + index, by rw [written]; grind⟩)
  have added code (_ : 0 < code) :
      after.words.count code 0 store.words.length = store.words.count code 0 store.words.length + after.words.count code slot stop := by
    have := Words.count_update code (by omega) outside
    have := @Words.count_absent store.words code slot stop (fun index _ _ => by have := wasFree index; omega)
    omega
  clear written wasFree outside
  run
  · have fits code (positive : 0 < code) : IsInt32 (after.occurrences'.get code + 1 * after.words.count code slot stop) := by
      have := after.words.count_range code 0 store.words.length
      have := added code positive
      rw [sameCounts, counts code positive, ← sameMode, if_pos ‹_›]
      omega
    call tally_spec (.inl rfl) (by omega) (by rw [sameCounts, sized]; exact laidOut.bounded) fits
      with ⟨⟨_, _, _, _⟩, _⟩ ⟨rfl, _, _, _⟩
    run
    exact ⟨⟨laidOut, by grind, by grind⟩, same⟩
  · exact ⟨⟨laidOut, by grind, by grind⟩, same⟩

theorem prepareCounts_spec (valid : store.IsValid codes) :
    Ensures store.prepareCounts' fun (after, _) =>
      after.IsValid codes ∧ after.words = store.words ∧ after.isCounting' = true ∧ store.words.length ≤ after.isListed'.length := by
  have ⟨layout, sized, counts⟩ := valid
  have := layout.short
  have := store.words.length_range
  have := fun code => store.words.count_range code 0 store.words.length
  unfold prepareCounts'
  run
  all_goals try
    call tally_spec (.inl rfl) (by grind) (by simpa [sized] using layout.bounded) (by grind) with ⟨⟨_, _, _, _⟩, _⟩ ⟨rfl, _, _, _⟩
    run
  all_goals exact ⟨⟨layout, by grind, by grind⟩, by grind⟩

theorem countUnlisted_spec {code start stop : Int} {steps : Words} (valid : store.IsValid codes)
    (isCode : 0 < code ∧ code < codes) (range : 0 ≤ start ∧ start ≤ stop ∧ stop ≤ steps.length)
    (areCandidates : ∀ slot, 0 ≤ slot → steps.Has start stop (-1 - slot) → store.clauses.Has slot code) :
    Ensures (store.countUnlisted code steps start stop) fun (after, unlisted) =>
      after.IsValid codes ∧ after.words = store.words ∧
      (unlisted ≤ 0 → ∀ slot, store.clauses.Has slot code → steps.Has start stop (-1 - slot)) := by
  have := steps.length_range
  have inStore index (_ : start ≤ index) (_ : index < stop) (_ : steps.get index < 0) : -1 - steps.get index < store.words.length := by
    obtain ⟨_, _, _⟩ := areCandidates (-1 - steps.get index) (by omega) ⟨index, by omega⟩
    grind
  unfold countUnlisted
  call prepareCounts_spec valid with ⟨⟨_, occurrences, _, marks⟩, _⟩ ⟨⟨layout, sized, counts⟩, rfl, rfl, _⟩
  refine Ensures.loop (fun _ after => ∃ listed : Words, after = ⟨store.words, occurrences, true, listed⟩ ∧ listed.length = marks.length)
    ⟨_, rfl, rfl⟩ ?_ ?_
  · rintro index _ low high ⟨listed, rfl, _⟩
    have := inStore index low high
    run <;> exact ⟨_, rfl, by omega⟩
  rintro _ _ _ _ _ ⟨listed, rfl, _⟩
  run
  -- The slots that have been counted are distinct, since each was marked then.
  refine Ensures.loop (fun next (after, unlisted) => ∃ (listed : Words) (met : List Int),
    after = ⟨store.words, occurrences, true, listed⟩ ∧ listed.length = marks.length ∧ met.Nodup ∧ met.length ≤ next - start ∧
    unlisted = occurrences.get code - met.length ∧ ∀ slot ∈ met, listed.get slot = 1 ∧ 0 ≤ slot ∧ steps.Has start stop (-1 - slot))
    ⟨_, [], rfl, by simpa⟩ ?_ ?_
  · rintro index ⟨_, _⟩ low high ⟨listed, met, rfl, _, distinct, _, rfl, areMarked⟩
    have := inStore index low high
    have : steps.Has start stop (-1 - (-1 - steps.get index)) := ⟨index, by omega⟩
    have := not_eq (steps.get_range index).1
    run
    iterate 2 exact ⟨_, met, rfl, by grind⟩
    exact ⟨_, (-1 - steps.get index) :: met, rfl, by omega, by grind, by grind, by grind, by grind⟩
  rintro _ ⟨_, _⟩ _ _ _ ⟨listed, met, rfl, _, distinct, _, rfl, areMarked⟩
  run
  refine ⟨⟨layout, sized, counts⟩, trivial, fun _ slot has => Classical.byContradiction fun missed => ?_⟩
  have := layout.length_le_count (code := code) (slot :: met) (by grind) (by unfold clauses at *; grind)
  grind

end Kernel.ClauseStore
