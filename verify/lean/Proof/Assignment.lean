import Kernel.Assignment
import Proof.Grown
import Proof.Layout

open JS

/-- Whatever is assumed false at that time is false. -/
def Agrees (indices : Int → Bool) (falseUntil : Words) (time : Int) : Prop :=
  ∀ code, 2 ≤ code → time ≤ falseUntil.get code → ¬IsTrue indices code

namespace Kernel.Assignment

structure IsValid (state : Assignment) (codes : Int) : Prop where
  sized : state.falseUntil'.length = codes ∧ codes % 2 = 0 ∧ 2 ≤ codes ∧ codes < 2147483648
  times : 0 ≤ state.now' ∧ state.now' ≤ state.until' ∧ state.until' ≤ state.stepEnd' ∧ state.stepEnd' ≤ MAX_TIME
  bounded : ∀ code, 0 ≤ state.falseUntil'.get code ∧ state.falseUntil'.get code ≤ state.stepEnd'

/-- A later state of the same step, in which each new assumption lasts until that time. -/
structure Follows (after before : Assignment) (time : Int) : Prop where
  same : after.stepEnd' = before.stepEnd' ∧ after.clause = before.clause ∧ after.size = before.size
  assumed : ∀ code, after.falseUntil'.get code = before.falseUntil'.get code ∨ after.falseUntil'.get code = time

variable {state : Assignment} {codes start stop : Int}

theorem new_isValid : new.IsValid 2 := by
  refine ⟨?_, ?_, ?_⟩ <;> simp [new]

theorem reserve_spec {more : Int} (valid : state.IsValid codes) (range : more < 2147483648 ∧ more % 2 = 0) :
    Ensures (state.reserve more) fun (after, _) => after.IsValid (max codes more) := by
  have ⟨_, times, bounded⟩ := valid
  unfold reserve
  run
  · call grown_spec (by omega) with ⟨_, larger⟩ ⟨_, same⟩
    run
    exact ⟨by dsimp only; omega, times, by simpa [same] using bounded⟩
  · exact ⟨by omega, times, bounded⟩

theorem beginStep_spec {literals candidates : Int} (valid : state.IsValid codes)
    (range : literals < MAX_TIME ∧ 0 ≤ candidates ∧ candidates < MAX_TIME) :
    Ensures (state.beginStep literals candidates) fun (after, _) =>
      after.IsValid codes ∧ literals ≤ after.clause.length ∧ after.stepEnd' = after.now' + candidates ∧
      ∀ code, code ≠ 1 → after.falseUntil'.get code < after.now' := by
  have ⟨_, _, _⟩ := valid
  unfold beginStep MAX_TIME at *
  run <;> exact ⟨⟨by grind, by grind, by grind⟩, by grind, trivial, by grind⟩

theorem isFalse_spec {code : Int} :
    Ensures (state.isFalse code) fun (after, result) =>
      after = state ∧ (result = true → 2 ≤ code ∧ state.now' ≤ state.falseUntil'.get code) := by
  unfold isFalse
  run <;> grind

/-- The step assumes the negation of this clause, and nothing else. -/
structure Falsifies (state : Assignment) (codes : Int) (clause : Int → Prop) : Prop where
  size : 0 ≤ state.size ∧ state.size ≤ state.clause.length
  stored : state.clause.Has 0 state.size = clause
  proper : ∀ code, clause code → 2 ≤ code ∧ code < codes
  assumed : ∀ code, code ≠ 1 → state.now' ≤ state.falseUntil'.get code → clause code
  tautology : state.isTautology = true → ∃ code, clause code ∧ clause (negation code)

theorem falsifyClause_spec {given : Words} (valid : state.IsValid codes)
    (range : 0 ≤ start ∧ start ≤ stop ∧ stop ≤ given.length ∧ stop - start ≤ state.clause.length)
    (fresh : ∀ code, code ≠ 1 → state.falseUntil'.get code < state.now') :
    Ensures (state.falsifyClause given start stop) fun (after, areCodes) =>
      after.IsValid codes ∧ after.now' = state.now' ∧ after.stepEnd' = state.stepEnd' ∧
      (areCodes = true → after.Falsifies codes (given.Has start stop)) := by
  have ⟨_, _, _⟩ := valid
  have := given.length_range
  unfold falsifyClause
  dsimp only
  rw [or_zero (by omega)]
  refine Ensures.loop (fun next (after, size) =>
    after.IsValid codes ∧ after.now' = state.now' ∧ after.stepEnd' = state.stepEnd' ∧
    after.clause.length = state.clause.length ∧ size ≤ next - start ∧
    Falsifies { after with size } codes (given.Has start next)) ?_ ?_ ?_
  · have none (words : Words) index : words.Has index index = fun _ => False := by ext; grind [Words.Has]
    exact ⟨⟨‹_›, ‹_›, ‹_›⟩, rfl, rfl, rfl, by omega, by grind, by simp [none], by simp [none], by grind, by simp⟩
  · rintro index ⟨after, size⟩ low _ ⟨valid, _, _, _, _, ⟨positive, _⟩, stored, proper, assumed, tautology⟩
    have ⟨_, _, _⟩ := valid
    have grows := given.has_succ low
    have stored := fun code => iff_of_eq (congrFun stored code)
    dsimp only at *
    have appended (clause : Words) (written : ∀ other, clause.get other = if other = size then given.get index else after.clause.get other) :
        clause.Has 0 (size + 1) = given.Has start (index + 1) := by
      ext code
      rw [grows, clause.has_succ positive, ← stored]
      simp only [Words.Has, written]
      grind
    simp only [Int.cast_ofNat_Int]
    run
    iterate 2 exact ⟨valid, ‹_›, ‹_›, by simp⟩
    · exact ⟨valid, ‹_›, ‹_›, ‹_›, by omega, by grind, by ext; grind, by grind, by grind, by grind⟩
    · exact ⟨⟨by grind, by grind, by grind⟩, ‹_›, ‹_›, by omega, by omega, by grind, appended _ ‹_›, by grind, by grind,
        fun _ => ⟨given.get index, by grind⟩⟩
    · exact ⟨⟨by grind, by grind, by grind⟩, ‹_›, ‹_›, by omega, by omega, by grind, appended _ ‹_›, by grind, by grind, by grind⟩
  · rintro index ⟨after, size⟩ _ _ _ ⟨⟨_, _, _⟩, _, _, _, _, falsifies⟩
    run
    exact ⟨⟨‹_›, ‹_›, ‹_›⟩, ‹_›, ‹_›, fun _ => (show index = stop by omega) ▸ falsifies⟩

theorem falsifyCandidate_spec {words : Words} {slot negatedPivot : Int} (valid : state.IsValid codes)
    (layout : IsLaidOut words codes) (isLive : words.get slot < 0) (hasTime : state.now' < state.stepEnd') :
    Ensures (state.falsifyCandidate words slot negatedPivot) fun (after, canBeFalse) =>
      after.IsValid codes ∧ after.now' = state.now' + 1 ∧ after.until' = state.now' + 1 ∧ after.Follows state (state.now' + 1) ∧
      ∀ indices, Agrees indices state.falseUntil' (state.now' + 1) →
        (∀ code, (clausesIn words).Has slot code → code ≠ negatedPivot → ¬IsTrue indices code) →
        canBeFalse = true ∧ Agrees indices after.falseUntil' (state.now' + 1) := by
  have ⟨_, _, _⟩ := valid
  have := layout.whole slot isLive
  have := words.get_range slot
  unfold falsifyCandidate MAX_TIME at *
  run
  refine Ensures.loop (fun _ after =>
    after.IsValid codes ∧ after.now' = state.now' + 1 ∧ after.until' = state.now' + 1 ∧ after.Follows state (state.now' + 1) ∧
    ∀ indices, Agrees indices state.falseUntil' (state.now' + 1) →
      (∀ code, (clausesIn words).Has slot code → code ≠ negatedPivot → ¬IsTrue indices code) →
      Agrees indices after.falseUntil' (state.now' + 1))
    ⟨⟨‹_›, by grind, ‹_›⟩, rfl, rfl, ⟨by simp, by simp⟩, fun _ agrees _ => agrees⟩ ?_ ?_
  · rintro index after low high holds
    have ⟨valid, now, «until», follows, agrees⟩ := holds
    have ⟨_, _, _⟩ := valid
    have ⟨same, _⟩ := follows
    have := layout.positive slot index (by omega) high
    have := layout.bounded index
    have has (proper : words.get index ≠ 1) : (clausesIn words).Has slot (words.get index) := ⟨proper, index, low, high, rfl⟩
    have : xor (words.get index) 1 = negation (words.get index) := xor_one (words.get_range index).1
    run
    iterate 2 exact holds
    · refine ⟨valid, now, «until», follows, fun indices before others => ?_⟩
      have := agrees indices before others (negation (words.get index)) (by grind) (by grind)
      exact absurd ((isTrue_negation ..).2 (others _ (has ‹_›) ‹_›)) this
    · refine ⟨⟨by grind, ‹_›, by grind⟩, now, «until», ⟨same, by grind⟩, fun indices before others code => ?_⟩
      have := agrees indices before others code
      have := others _ (has ‹_›) ‹_›
      grind
    · exact holds
  · rintro _ after _ _ _ ⟨valid, now, «until», follows, agrees⟩
    run
    exact ⟨valid, now, «until», follows, fun indices before others => ⟨trivial, agrees indices before others⟩⟩

/-- What the branch-free scan knows of the literals before `next`. -/
structure Scanned (words falseUntil : Words) (now slot next «open» unit : Int) : Prop where
  range : 0 ≤ «open» ∧ «open» < next - slot ∧ IsInt32 unit
  allFalse : «open» = 0 → unit = 0 ∧ ∀ index, slot < index → index < next → now ≤ falseUntil.get (words.get index)
  oneOpen : «open» = 1 → 0 < unit ∧ unit < falseUntil.length ∧
    ∀ index, slot < index → index < next → now ≤ falseUntil.get (words.get index) ∨ words.get index = unit

theorem Scanned.pair {words falseUntil : Words} {now slot next «open» unit : Int}
    (scanned : Scanned words falseUntil now slot next «open» unit) (short : next + 1 - slot < 2147483648)
    (first : 0 < words.get next ∧ words.get next < falseUntil.length)
    (second : 0 < words.get (next + 1) ∧ words.get (next + 1) < falseUntil.length) :
    let mask index : Int := if falseUntil.get (words.get index) - now < 0 then -1 else 0
    Scanned words falseUntil now slot (next + 2) (JS.or («open» - mask next - mask (next + 1)) 0)
      (JS.or unit (JS.or (JS.and (words.get next) (mask next)) (JS.and (words.get (next + 1)) (mask (next + 1))))) := by
  have ⟨range, allFalse, oneOpen⟩ := scanned
  have one := (words.get_range next).1
  have two := (words.get_range (next + 1)).1
  have zero : IsInt32 0 := by omega
  have unitStays := or_zero range.2.2
  have := zero_or one
  have := zero_or two
  have split index : index < next + 2 ↔ index < next ∨ index = next ∨ index = next + 1 := by omega
  dsimp only
  rw [or_zero (by omega)]
  split <;> split <;> simp only [and_ones one, and_ones two, and_zero, or_zero one, zero_or two, or_zero zero, unitStays]
  all_goals exact ⟨by grind, by grind, by grind⟩

theorem propagate_spec {words steps : Words} (valid : state.IsValid codes) (layout : IsLaidOut words codes)
    (range : 0 ≤ start ∧ start ≤ stop ∧ stop ≤ steps.length) :
    Ensures (state.propagate words steps start stop) fun (after, next) =>
      after.IsValid codes ∧ after.now' = state.now' ∧ after.Follows state state.until' ∧
      (next = -1 ∨ start ≤ next ∧ next ≤ stop) ∧
      ∀ indices, (clausesIn words).AreTrue indices → Agrees indices state.falseUntil' state.now' →
        next ≠ -1 ∧ Agrees indices after.falseUntil' state.now' := by
  have ⟨_, _, _⟩ := valid
  have := layout.short
  have := words.length_range
  unfold propagate
  dsimp only
  rw [or_zero (by omega)]
  refine Ensures.loop (fun _ after =>
    after.IsValid codes ∧ after.now' = state.now' ∧ after.Follows state state.until' ∧
    ∀ indices, (clausesIn words).AreTrue indices → Agrees indices state.falseUntil' state.now' →
      Agrees indices after.falseUntil' state.now') ⟨valid, rfl, ⟨by simp, by simp⟩, fun _ _ agrees => agrees⟩ ?_ ?_
  rotate_left
  · rintro _ after _ _ _ ⟨valid, now, follows, agrees⟩
    run
    exact ⟨valid, now, follows, by omega, fun indices model before => ⟨by omega, agrees indices model before⟩⟩
  rintro next current _ _ holds
  have ⟨valid, now, follows, agrees⟩ := holds
  have ⟨sized, times, bounded⟩ := valid
  have ⟨same, assumed⟩ := follows
  unfold MAX_TIME at *
  run
  iterate 3 exact ⟨valid, now, follows, by omega, fun indices model before => ⟨by omega, agrees indices model before⟩⟩
  generalize steps.get next = slot at *
  have isLive : words.get slot < 0 := by omega
  have := layout.whole slot isLive
  have isCode index (low : slot < index) (high : index < slot - words.get slot) :
      0 < words.get index ∧ words.get index < current.falseUntil'.length :=
    ⟨layout.positive slot index low high, sized.1 ▸ layout.bounded index⟩
  refine Ensures.loop (fun index (after, «open», unit) =>
    after = current ∧ (index - slot) % 2 = 1 ∧ Scanned words current.falseUntil' state.now' slot index «open» unit)
    ⟨rfl, by omega, by omega, by grind, by omega⟩ ?_ ?_
  · rintro index ⟨current, «open», unit⟩ _ _ ⟨rfl, _, scanned⟩
    have first := isCode index (by omega) (by omega)
    have second := isCode (index + 1) (by omega) (by omega)
    have := bounded (words.get index)
    have := bounded (words.get (index + 1))
    have := scanned.range
    have one := @shiftRight_sign (current.falseUntil'.get (words.get index) - state.now') (by omega)
    have two := @shiftRight_sign (current.falseUntil'.get (words.get (index + 1)) - state.now') (by omega)
    run
    rw [one, two]
    exact ⟨trivial, by omega, scanned.pair (by omega) first second⟩
  rintro index ⟨current, «open», unit⟩ _ _ _ ⟨rfl, _, range, allFalse, oneOpen⟩
  obtain rfl : index = slot - words.get slot := by omega
  -- A model has a literal of the hint that is not assumed false.
  have witness indices (model : (clausesIn words).AreTrue indices) (before : Agrees indices state.falseUntil' state.now') :
      ∃ index, slot < index ∧ index < slot - words.get slot ∧ IsTrue indices (words.get index) ∧
        current.falseUntil'.get (words.get index) < state.now' := by
    obtain ⟨_, ⟨_, index, low, high, rfl⟩, isTrue⟩ := model slot isLive
    have := isCode index (by omega) high
    exact ⟨index, by omega, high, isTrue, Int.not_le.1 fun late => agrees indices model before _ (by omega) late isTrue⟩
  have : «open» = 1 → 0 < unit ∧ unit < codes := fun one => by have := oneOpen one; omega
  simp only [xor_one range.2.2]
  run
  · refine ⟨valid, now, follows, by simp, fun indices model before => ?_⟩
    obtain ⟨index, low, high, _, _⟩ := witness indices model before
    have := (allFalse ‹_›).2 index low high
    omega
  · exact ⟨⟨sized, times, bounded⟩, now, ⟨same, assumed⟩, by omega, fun indices model before => ⟨by omega, agrees indices model before⟩⟩
  · rename_i falseUntil _ written
    refine ⟨⟨by dsimp only; omega, times, fun code => ?_⟩, now, ⟨same, fun code => ?_⟩, fun indices model before code => ?_⟩
    · have := bounded code
      simp only [written]
      omega
    · have := assumed code
      simp only [written]
      omega
    · obtain ⟨index, low, high, isTrue, _⟩ := witness indices model before
      obtain rfl := ((oneOpen (by omega)).2.2 index low high).resolve_left (by omega)
      rw [written, ← negation.eq_def]
      split
      · simp [*, isTrue_negation]
      · exact agrees indices model before code
  · exact holds

end Kernel.Assignment
