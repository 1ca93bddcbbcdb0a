import Proof.Clauses
import Proof.Counting

/-! Which clauses the store's words stand for. -/

open JS

/-- Clauses are whole, of even size and apart, and all their codes are below the limit. -/
structure IsLaidOut (words : Words) (codes : Int) : Prop where
  short : words.length < 2147483648
  whole : ∀ slot, words.get slot < 0 → words.get slot % 2 = 1 ∧ slot - words.get slot ≤ words.length
  positive : ∀ slot index, slot < index → index < slot - words.get slot → 0 < words.get index
  bounded : ∀ index, words.get index < codes

/-- The padding is no literal. -/
def clausesIn (words : Words) : Clauses where
  IsLive slot := words.get slot < 0
  Has slot code := code ≠ 1 ∧ words.Has (slot + 1) (slot - words.get slot) code

variable {words after : Words} {codes slot : Int}

/-- Where clauses overlapped, a header would be a literal. -/
theorem IsLaidOut.apart (layout : IsLaidOut words codes) {first second : Int} (ordered : first < second)
    (isLive : words.get second < 0) : first - words.get first ≤ second := by
  have := layout.positive first second
  omega

/-- A clause that is left alone has the same literals. -/
theorem has_congr {code : Int} (header : after.get slot = words.get slot)
    (same : ∀ index, slot < index → index < slot - words.get slot → after.get index = words.get index) :
    (clausesIn after).Has slot code ↔ (clausesIn words).Has slot code := by
  simp only [clausesIn, Words.Has]
  grind

theorem not_has {code : Int} (dead : 0 ≤ words.get slot) : ¬(clausesIn words).Has slot code := by
  rintro ⟨_, index, _⟩
  omega

theorem IsLaidOut.remove (layout : IsLaidOut words codes) (isLive : words.get slot < 0)
    (length : after.length = words.length)
    (freed : ∀ index, after.get index = if slot ≤ index ∧ index < slot - words.get slot then 0 else words.get index) :
    IsLaidOut after codes ∧ clausesIn after = (clausesIn words).remove slot := by
  have header other : other = slot ∨ 0 ≤ words.get other → 0 ≤ after.get other := by grind
  have kept other index (h : other ≠ slot ∧ words.get other < 0 ∧ other ≤ index ∧ index < other - words.get other) :
      after.get index = words.get index := by
    have := @layout.apart _ _ slot other
    have := @layout.apart _ _ other slot
    grind
  have live other : after.get other < 0 ↔ other ≠ slot ∧ words.get other < 0 := by
    have := kept other other
    grind
  refine ⟨⟨length ▸ layout.short, fun other => ?_, fun other index => ?_, fun index => ?_⟩, ?_⟩
  · have := layout.whole other
    grind
  · have := layout.positive other index
    have := kept other index
    grind
  · have := layout.bounded index
    have := layout.bounded (-1)
    grind
  · ext other code
    · exact live other
    by_cases stays : other ≠ slot ∧ words.get other < 0
    · simp [Clauses.remove, stays, @has_congr words after other code (kept other _ (by omega)) fun _ _ _ => kept other _ (by omega)]
    · have := @not_has after other code (header other (by omega))
      have := @not_has words other code
      simp only [Clauses.remove]
      grind

theorem IsLaidOut.insert {stop : Int} {clause : Int → Prop} (layout : IsLaidOut words codes)
    (range : slot < stop ∧ stop ≤ words.length ∧ (stop - slot) % 2 = 1) (length : after.length = words.length)
    (wasFree : ∀ index, slot ≤ index → index < stop → words.get index = 0)
    (outside : ∀ index, index < slot ∨ stop ≤ index → after.get index = words.get index)
    (header : after.get slot = slot - stop)
    (inside : ∀ index, slot < index → index < stop → 0 < after.get index ∧ after.get index < codes)
    (literals : ∀ code, code ≠ 1 ∧ after.Has (slot + 1) stop code ↔ clause code) :
    IsLaidOut after codes ∧ clausesIn after = (clausesIn words).insert slot clause := by
  have kept other index (h : words.get other < 0 ∧ other ≤ index ∧ index < other - words.get other) :
      after.get index = words.get index := by
    have := layout.positive other index
    grind
  have live other : after.get other < 0 ↔ other = slot ∨ words.get other < 0 := by grind
  refine ⟨⟨length ▸ layout.short, fun other => ?_, fun other index => ?_, fun index => ?_⟩, ?_⟩
  · have := layout.whole other
    grind
  · have := layout.positive other index
    have := kept other index
    have := kept other other
    have := live other
    have := inside index
    by_cases other = slot <;> grind
  · have := layout.bounded index
    grind
  · ext other code
    · exact live other
    by_cases same : other = slot
    · simp [Clauses.insert, same, clausesIn, header, ← literals, show slot - (slot - stop) = stop by omega]
    simp only [Clauses.insert, if_neg same]
    by_cases isLive : words.get other < 0
    · exact has_congr (kept other _ (by omega)) fun _ _ _ => kept other _ (by omega)
    · simp [@not_has after other code (by have := live other; omega), @not_has words other code (by omega)]

/-- Distinct clauses with a code hold it in distinct words. -/
theorem IsLaidOut.length_le_count {code : Int} (layout : IsLaidOut words codes) (slots : List Int) (distinct : slots.Nodup)
    (hold : ∀ slot ∈ slots, (clausesIn words).Has slot code) : slots.length ≤ words.count code 0 words.length := by
  let place slot := Classical.epsilon fun index => slot + 1 ≤ index ∧ index < slot - words.get slot ∧ words.get index = code
  have placed slot (member : slot ∈ slots) : slot + 1 ≤ place slot ∧ place slot < slot - words.get slot ∧ words.get (place slot) = code :=
    Classical.epsilon_spec (hold slot member).2
  rw [← slots.length_map place]
  refine Words.length_le_count _ (List.pairwise_map.2 (distinct.imp_of_mem fun {first second} one two _ => ?_)) ?_
  · have := placed first one
    have := placed second two
    have := @layout.apart _ _ first second
    have := @layout.apart _ _ second first
    omega
  · simp only [List.forall_mem_map]
    intro slot member
    have := placed slot member
    have := layout.positive slot (place slot)
    have := words.get_range (place slot)
    omega
