import Proof.Arithmetic

/-! How often a value stands in a range of an array. -/

namespace JS.Words

def count (words : Words) (value start stop : Int) : Int :=
  if start < stop then words.count value start (stop - 1) + if words.get (stop - 1) = value then 1 else 0 else 0
termination_by (stop - start).toNat

variable {words other : Words} {value start middle stop : Int}

theorem count_empty (h : stop ≤ start) : words.count value start stop = 0 := by
  rw [count, if_neg (by omega)]

theorem count_succ (h : start ≤ stop) :
    words.count value start (stop + 1) = words.count value start stop + if words.get stop = value then 1 else 0 := by
  rw [count, if_pos (by omega), Int.add_sub_cancel]

theorem count_range (words : Words) (value start stop : Int) :
    0 ≤ words.count value start stop ∧ (start ≤ stop → words.count value start stop ≤ stop - start) := by
  fun_induction count <;> omega

theorem count_split (words : Words) (value : Int) (low : start ≤ middle) (high : middle ≤ stop) :
    words.count value start stop = words.count value start middle + words.count value middle stop := by
  fun_induction words.count value middle stop
  case case1 stop _ ih => rw [count, if_pos (by omega), ih (by omega)]; omega
  case case2 stop _ => simp [show stop = middle by omega]

theorem count_congr (same : ∀ index, start ≤ index → index < stop → other.get index = words.get index) :
    other.count value start stop = words.count value start stop := by
  fun_induction words.count value start stop <;> rw [count] <;> grind

theorem count_absent (absent : ∀ index, start ≤ index → index < stop → words.get index ≠ value) :
    words.count value start stop = 0 := by
  fun_induction count <;> grind

/-- Each of some distinct indices counts. -/
theorem length_le_count (indices : List Int) (distinct : indices.Nodup)
    (hold : ∀ index ∈ indices, start ≤ index ∧ index < stop ∧ words.get index = value) :
    indices.length ≤ words.count value start stop := by
  fun_induction count generalizing indices
  case case1 stop _ ih =>
    have := ih (indices.erase (stop - 1)) (distinct.erase _) (by simp only [distinct.mem_erase_iff]; grind)
    grind
  case case2 =>
    obtain rfl : indices = [] := List.eq_nil_iff_forall_not_mem.2 fun index member => by have := hold index member; omega
    simp

/-- The count of a whole array, once a range of it has changed. -/
theorem count_update (value : Int) (range : 0 ≤ start ∧ start ≤ stop ∧ stop ≤ words.length)
    (same : ∀ index, index < start ∨ stop ≤ index → other.get index = words.get index) :
    other.count value 0 words.length + words.count value start stop =
      words.count value 0 words.length + other.count value start stop := by
  have split (array : Words) := And.intro
    (array.count_split value range.1 range.2.1) (array.count_split value (show 0 ≤ stop by omega) range.2.2)
  have := split words
  have := split other
  have := @count_congr words other value 0 start (by grind)
  have := @count_congr words other value stop words.length (by grind)
  omega

end JS.Words
