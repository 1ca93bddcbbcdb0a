import Kernel.Word
import Proof.Rules
import Proof.Text

/-! What the summary of a word tells of its bytes. -/

open JS Dimacs

namespace Kernel

theorem isBlank_eq (byte : Int) : isBlank () byte = some ((), decide (IsBlank byte)) := by
  unfold isBlank
  grind

theorem lowerCase_eq (byte : Int) : lowerCase () byte = some ((), Dimacs.lowerCase byte) := by
  unfold lowerCase Dimacs.lowerCase
  by_cases 65 ≤ byte <;> by_cases byte ≤ 90 <;> simp [*, JS.exact]
  rw [if_pos (by omega)]
  rfl

def packed (bytes : Bytes) : Int := bytes.foldl (fun opening byte => 256 * opening + byte) 0

theorem packed_concat (bytes : Bytes) (byte : Int) : packed (bytes ++ [byte]) = 256 * packed bytes + byte := by
  simp [packed]

namespace Word

structure Sums (word : Word) (bytes : Bytes) : Prop where
  length : word.length = bytes.length ∧ word.length ≤ 40
  letters : ∀ byte ∈ bytes, 0 ≤ byte ∧ byte < 256 ∧ ¬IsBlank byte
  opening : word.length ≤ 6 → word.opening' = packed bytes ∧ 0 ≤ word.opening' ∧ word.opening' < 256 ^ bytes.length
  range : -1 ≤ word.magnitude ∧ word.magnitude < 2 ^ 35
  digits : 0 ≤ word.magnitude → word.magnitude ≤ 1073741823 →
    ∃ digits, bytes = (if word.isNegative' then [45] else []) ++ digits ∧ AreDigits digits ∧ word.magnitude = valueOf digits

variable {word : Word} {bytes : Bytes}

theorem Sums.isWord (sums : word.Sums bytes) : IsWord bytes := fun byte member => (sums.letters byte member).2.2

theorem Sums.isEmpty (sums : word.Sums bytes) : word.length = 0 ↔ bytes = [] := by
  simp [sums.length.1]

theorem new_sums : new.Sums [] := by
  refine ⟨?_, ?_, ?_, ?_, ?_⟩ <;> simp [new, packed, valueOf, AreDigits]

theorem clear_eq : word.clear = some (new, ()) := rfl

/-- The word after `append`. -/
def extended (word : Word) (byte : Int) : Word where
  length := word.length + 1
  opening' := if word.length < 6 then 256 * word.opening' + byte else word.opening'
  isNegative' := if byte = 45 ∧ word.length = 0 then true else word.isNegative'
  magnitude :=
    if byte = 45 ∧ word.length = 0 then word.magnitude
    else if byte < 48 ∨ 57 < byte then -1
    else if 0 ≤ word.magnitude ∧ word.magnitude ≤ 1073741823 then 10 * word.magnitude + (byte - 48) else word.magnitude

theorem Sums.extended {byte : Int} (sums : word.Sums bytes) (room : word.length < 40) (letter : 0 ≤ byte ∧ byte < 256 ∧ ¬IsBlank byte) :
    (word.extended byte).Sums (bytes ++ [byte]) := by
  have ⟨length, letters, opening, range, digits⟩ := sums
  unfold Word.extended
  refine ⟨by simp; omega, List.forall_mem_append.2 ⟨letters, by simpa using letter⟩, fun short => ?_, by clear digits opening; grind, ?_⟩
  · dsimp only at short ⊢
    rw [if_pos (by omega), packed_concat, List.length_append, List.length_singleton, Int.pow_succ]
    generalize (256 : Int) ^ bytes.length = power at *
    have := opening (by omega)
    omega
  clear opening letters
  dsimp only
  split
  · intro low high
    obtain rfl := sums.isEmpty.1 (by omega)
    obtain ⟨_, nothing, _, value⟩ := digits low high
    exact ⟨[], by grind, by simp [AreDigits], by rw [value, (List.append_eq_nil_iff.1 nothing.symm).2]⟩
  split
  · omega
  split
  · obtain ⟨before, rfl, areDigits, value⟩ := digits (by omega) (by omega)
    exact fun _ _ => ⟨before ++ [byte], by simp, List.forall_mem_append.2 ⟨areDigits, by simp; omega⟩, by rw [valueOf_concat, value]⟩
  · omega

theorem append_spec {byte : Int} (sums : word.Sums bytes) (letter : 0 ≤ byte ∧ byte < 256) :
    Ensures (word.append byte) fun (after, _) => after = word.extended byte := by
  have length := sums.length
  have small : word.length < 6 → 0 ≤ word.opening' ∧ word.opening' < 1099511627776 := fun _ => by
    have ⟨_, low, high⟩ := sums.opening (by omega)
    exact ⟨low, Int.lt_of_lt_of_le high (Int.ofNat_le.2 (Nat.pow_le_pow_right (n := 256) (i := bytes.length) (j := 5) (by omega) (by omega)))⟩
  clear sums
  unfold append
  run <;> simp only [extended, Word.mk.injEq] <;> grind

theorem is_eq (packing length : Int) : word.is packing length = some (word, decide (word.length = length ∧ word.opening' = packing)) := by
  unfold is
  grind

theorem Sums.single (sums : word.Sums bytes) {byte : Int} (is : word.length = 1 ∧ word.opening' = byte) : bytes = [byte] := by
  have ⟨length, _, opening, _, _⟩ := sums
  match bytes with
  | [_] => grind [packed]
  | [] | _ :: _ :: _ => grind

theorem Sums.cnf (sums : word.Sums bytes) (is : word.length = 3 ∧ word.opening' = 6516326) : bytes = [99, 110, 102] := by
  have ⟨length, letters, opening, _, _⟩ := sums
  match bytes with
  | [_, _, _] => simp [packed] at letters opening ⊢; omega
  | [] | [_] | [_, _] | _ :: _ :: _ :: _ :: _ => grind

def IsNumber (word : Word) : Prop := 0 < word.magnitude ∨ word.magnitude = 0 ∧ word.isNegative' = false
def value (word : Word) : Int := if word.isNegative' then -word.magnitude else word.magnitude

theorem isNumber_spec : Ensures word.isNumber fun (after, result) => after = word ∧ (result = true → word.IsNumber) := by
  unfold isNumber IsNumber
  run <;> grind

theorem number_eq : word.number = some (word, word.value) := by
  unfold number value
  grind

theorem Sums.spelt (sums : word.Sums bytes) (isSome : bytes ≠ []) (isNumber : word.IsNumber) (small : word.magnitude ≤ 1073741823) :
    numberOf bytes = some word.value ∧ abs word.value ≤ 1073741823 := by
  unfold IsNumber at isNumber
  obtain ⟨digits, rfl, areDigits, eq⟩ := sums.digits (by omega) small
  refine ⟨?_, by grind [value]⟩
  cases negative : word.isNegative' <;> simp [negative, value, eq] at isSome isNumber ⊢
  · exact numberOf_digits areDigits isSome
  · exact numberOf_minus areDigits isNumber

end Kernel.Word
