import JavaScript

/-! What the bitwise operators and the arrays of `JavaScript.lean` do, in terms of integers. -/

namespace JS

abbrev IsInt32 (number : Int) : Prop := -2147483648 ≤ number ∧ number < 2147483648

theorem isInt32_bits (word : BitVec 32) : IsInt32 word.toInt := by
  have := word.le_toInt
  have := word.toInt_lt
  omega

theorem isInt32_toInt (word : Int32) : IsInt32 word.toInt := isInt32_bits word.toBitVec

theorem toInt_bits {a : Int} (h : IsInt32 a) : (bits a).toInt = a :=
  BitVec.toInt_ofInt_eq_self (by omega) (by omega) (by omega)

theorem toNat_bits (a : Int) : ((bits a).toNat : Int) = a % 4294967296 := by
  simp only [bits, BitVec.toNat_ofInt]
  omega

theorem toInt_eq (word : BitVec 32) :
    word.toInt = if word.toNat < 2147483648 then (word.toNat : Int) else word.toNat - 4294967296 := by
  rw [BitVec.toInt_eq_toNat_cond]
  omega

theorem or_isInt32 (a b : Int) : IsInt32 (or a b) := isInt32_bits _

theorem or_zero {a : Int} (h : IsInt32 a) : or a 0 = a := by
  simpa [or, show bits 0 = 0#32 from rfl] using toInt_bits h

theorem zero_or {a : Int} (h : IsInt32 a) : or 0 a = a := by
  simpa [or, show bits 0 = 0#32 from rfl] using toInt_bits h

theorem and_zero (a : Int) : and a 0 = 0 := by simp [and, show bits 0 = 0#32 from rfl]

theorem and_ones {a : Int} (h : IsInt32 a) : and a (-1) = a := by
  rw [and, show bits (-1) = BitVec.allOnes 32 from rfl, BitVec.and_allOnes, toInt_bits h]

theorem and_one (a : Int) : and a 1 = a % 2 := by
  have := toNat_bits a
  rw [and, toInt_eq, BitVec.toNat_and, show (bits 1).toNat = 1 from rfl, Nat.and_one_is_mod]
  omega

theorem and_mask (a : Int) {mask : Int} (h : 0 ≤ mask ∧ mask < 2147483648) : 0 ≤ and a mask ∧ and a mask ≤ mask := by
  have := toNat_bits mask
  have := @Nat.and_le_right (bits a).toNat (bits mask).toNat
  rw [and, toInt_eq, BitVec.toNat_and]
  omega

theorem xor_one {a : Int} (h : IsInt32 a) : xor a 1 = a + 1 - 2 * (a % 2) := by
  have := toNat_bits a
  have high : ((bits a).toNat ^^^ 1) / 2 = (bits a).toNat / 2 := by simp [Nat.xor_div_two]
  have low := @Nat.xor_mod_two_eq_one (bits a).toNat 1
  rw [xor, toInt_eq, BitVec.toNat_xor, show (bits 1).toNat = 1 from rfl]
  grind

theorem not_eq {a : Int} (h : IsInt32 a) : not a = -1 - a := by
  have := toNat_bits a
  rw [not, toInt_eq, BitVec.toNat_not]
  omega

theorem shiftRight_one {a : Int} (h : IsInt32 a) : shiftRight a 1 = a / 2 := by
  rw [shiftRight, BitVec.toInt_sshiftRight, toInt_bits h, show (bits 1).toNat % 32 = 1 from rfl, Int.shiftRight_eq_div_pow]
  rfl

theorem shiftRight_sign {a : Int} (h : IsInt32 a) : shiftRight a 31 = if a < 0 then -1 else 0 := by
  rw [shiftRight, BitVec.toInt_sshiftRight, toInt_bits h, show (bits 31).toNat % 32 = 31 from rfl, Int.shiftRight_eq_div_pow]
  omega

theorem shiftRight_isInt32 (a b : Int) : IsInt32 (shiftRight a b) := isInt32_bits _

grind_pattern or_isInt32 => or a b
grind_pattern or_zero => or a 0
grind_pattern and_one => and a 1
grind_pattern xor_one => xor a 1
grind_pattern not_eq => not a
grind_pattern shiftRight_one => shiftRight a 1
attribute [grind] abs

theorem Words.length_range (words : Words) : 0 ≤ words.length ∧ words.length < 281474976710656 := by
  have := words.fits
  unfold length
  omega

theorem Words.get_range (words : Words) (index : Int) :
    IsInt32 (words.get index) ∧ (words.get index ≠ 0 → 0 ≤ index ∧ index < words.length) := by
  have := isInt32_toInt (words.items.getD index.toNat 0)
  unfold get length
  by_cases index.toNat < words.items.size <;> simp_all <;> omega

grind_pattern Words.length_range => words.length
grind_pattern Words.get_range => words.get index

@[simp, grind =] theorem length_zeros (length : Nat) (fits) : (zeros length fits).length = length := by
  simp [zeros, Words.length]

@[simp, grind =] theorem get_zeros (length : Nat) (fits) (index : Int) : (zeros length fits).get index = 0 := by
  by_cases index.toNat < length <;> simp [zeros, Words.get, *]

/-- The words from this index on. -/
def Words.suffix (words : Words) (index : Int) : List Int := words.toList.drop index.toNat

theorem Words.suffix_zero (words : Words) : words.suffix 0 = words.toList := rfl

theorem Words.suffix_end {words : Words} {index : Int} (h : words.length ≤ index) : words.suffix index = [] := by
  simp only [length] at h
  simp [suffix, toList]
  omega

theorem Words.suffix_cons {words : Words} {index : Int} (low : 0 ≤ index) (high : index < words.length) :
    words.suffix index = words.get index :: words.suffix (index + 1) := by
  have inRange : index.toNat < words.items.size := by unfold length at high; omega
  rw [suffix, List.drop_eq_getElem_cons (by simpa [toList] using inRange)]
  simp [suffix, toList, get, low, inRange, show (index + 1).toNat = index.toNat + 1 by omega]

/-- Whether the value stands between these indices. -/
def Words.Has (words : Words) (start stop value : Int) : Prop :=
  ∃ index, start ≤ index ∧ index < stop ∧ words.get index = value

theorem Words.has_succ (words : Words) {start stop : Int} (h : start ≤ stop) (value : Int) :
    words.Has start (stop + 1) value ↔ words.Has start stop value ∨ value = words.get stop := by
  unfold Has
  grind

theorem Words.mem_toList {words : Words} {value : Int} : value ∈ words.toList ↔ words.Has 0 words.length value := by
  simp only [toList, List.mem_iff_getElem, Has, length, get]
  constructor
  · rintro ⟨index, inRange, rfl⟩
    exact ⟨index, by simp_all; simp at inRange; simp [inRange]⟩
  · rintro ⟨index, low, high, rfl⟩
    have : index.toNat < words.items.size := by omega
    exact ⟨index.toNat, by simp [*]⟩

end JS
