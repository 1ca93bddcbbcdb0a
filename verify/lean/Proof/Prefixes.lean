import Proof.Arithmetic
import Specification

/-! The first so many words of an array. -/

namespace JS.Words

theorem upTo_zero (words : Words) : words.upTo 0 = [] := rfl

theorem upTo_succ {words : Words} {size : Int} (low : 0 ≤ size) (high : size < words.length) :
    words.upTo (size + 1) = words.upTo size ++ [words.get size] := by
  have := suffix_cons low high
  unfold suffix at this
  rw [upTo, show (size + 1).toNat = size.toNat + 1 by omega, List.take_add, this]
  rfl

theorem upTo_append_suffix (words : Words) (size : Int) : words.upTo size ++ words.suffix size = words.toList :=
  List.take_append_drop ..

theorem length_upTo {words : Words} {size : Int} (range : 0 ≤ size ∧ size ≤ words.length) : (words.upTo size).length = size := by
  simp [upTo, toList, length] at *
  omega

theorem upTo_congr {words others : Words} {size : Int} (fits : size ≤ words.length ∧ size ≤ others.length)
    (same : ∀ index < size, others.get index = words.get index) : others.upTo size = words.upTo size := by
  by_cases size ≤ 0
  · simp [upTo, show size.toNat = 0 by omega]
  obtain ⟨count, rfl⟩ := Int.eq_ofNat_of_zero_le (a := size) (by omega)
  clear ‹¬_›
  induction count with
  | zero => rfl
  | succ count known =>
    push_cast at *
    rw [upTo_succ (by omega) (by omega), upTo_succ (by omega) (by omega), known (by omega) (by grind), same _ (by omega)]

theorem upTo_write {words after : Words} {size word : Int} (range : 0 ≤ size ∧ size < words.length) (length : after.length = words.length)
    (written : ∀ other, after.get other = if other = size then word else words.get other) :
    after.upTo (size + 1) = words.upTo size ++ [word] := by
  rw [upTo_succ range.1 (by omega), upTo_congr (words := words) (by omega) (by grind), written, if_pos rfl]

/-- The words from an index up to a length. -/
def between (words : Words) (start length : Int) : List Int := (words.upTo length).drop start.toNat

theorem between_cons {words : Words} {index length : Int} (low : 0 ≤ index) (high : index < length) (fits : length ≤ words.length) :
    words.between index length = words.get index :: words.between (index + 1) length := by
  have := suffix_cons (words := words) low (by omega)
  unfold suffix at this
  rw [between, between, upTo, List.drop_take, List.drop_take, this,
    show length.toNat - index.toNat = length.toNat - (index + 1).toNat + 1 by omega, List.take_succ_cons]

end JS.Words
