import Proof.ClausePool
import Proof.Word

/-! The numbers that a skim adds are those that the bytes spell. -/

open JS Dimacs

namespace Kernel

/-- The text that is left at an index of a chunk, in lower case. `future` comes after the chunk. -/
def textAt (bytes : Words) (future : Bytes) (index : Int) : Bytes := (bytes.suffix index).map Dimacs.lowerCase ++ future

variable {bytes : Words} {future : Bytes}

theorem textAt_cons {index : Int} (low : 0 ≤ index) (high : index < bytes.length) (noLetter : bytes.get index < 65) :
    textAt bytes future index = bytes.get index :: textAt bytes future (index + 1) := by
  rw [textAt, Words.suffix_cons low high, List.map_cons, Dimacs.lowerCase, if_neg (by omega)]
  rfl

theorem wordsOf_skips {index : Int} (low : 0 ≤ index) (high : index < bytes.length) (blank : IsBlank (bytes.get index)) :
    wordsOf (textAt bytes future index) = wordsOf (textAt bytes future (index + 1)) := by
  rw [textAt_cons low high (by omega), wordsOf_blank blank]

theorem endOfLine_spec {start : Int} (range : 0 ≤ start ∧ start ≤ bytes.length) :
    Ensures (endOfLine () bytes start) fun (_, stop) => start ≤ stop ∧ stop ≤ bytes.length ∧
      laterLines (textAt bytes future stop) = laterLines (textAt bytes future start) := by
  unfold endOfLine
  refine Ensures.loop (fun next _ => laterLines (textAt bytes future next) = laterLines (textAt bytes future start)) rfl ?_ ?_
  · rintro index _ _ high same
    run
    iterate 2 exact ⟨by omega, by omega, same⟩
    rw [← same, textAt, textAt, Words.suffix_cons (index := index) (by omega) high, List.map_cons, List.cons_append, laterLines_cons,
      if_neg (by unfold Dimacs.lowerCase; omega)]
    rfl
  · rintro index _ _ _ _ same
    exact .pure ⟨range.2, Int.le_refl _, by rwa [show bytes.length = index by omega]⟩

theorem signLength_spec {byte : Int} : Ensures (signLength () byte) fun (_, sign) => sign = 1 ∧ byte = 45 ∨ sign = 0 := by
  unfold signLength
  run <;> grind

/-- The bytes between the two indices are digits with this value. -/
def Digits (bytes : Words) (future : Bytes) (start stop value : Int) : Prop :=
  ∃ digits, textAt bytes future start = digits ++ textAt bytes future stop ∧ AreDigits digits ∧ value = valueOf digits ∧
    (start < stop → digits ≠ [])

theorem Digits.word {start stop sign value : Int} (digits : Digits bytes future (start + sign) stop value)
    (signed : sign = 1 ∧ bytes.get start = 45 ∨ sign = 0) (range : 0 ≤ start ∧ start + sign ≤ stop ∧ stop < bytes.length)
    (begins : ¬bytes.get start ≤ 32) (ends : IsBlank (bytes.get stop)) (proper : sign ≤ value) :
    ∃ word, numberOf word = some (value - 2 * sign * value) ∧
      wordsOf (textAt bytes future start) = word :: wordsOf (textAt bytes future stop) := by
  obtain ⟨digits, text, areDigits, rfl, isSome⟩ := digits
  rw [textAt_cons (index := stop) (by omega) (by omega) (by omega)] at text ⊢
  obtain ⟨rfl, minus⟩ | rfl := signed
  · have spelt := numberOf_minus areDigits (by omega)
    refine ⟨_, spelt.trans (by congr 1; omega), ?_⟩
    rw [textAt_cons range.1 (by omega) (by omega), minus, text]
    exact wordsOf_number spelt ends
  · have spelt := numberOf_digits areDigits (isSome (by by_cases same : start = stop <;> first | omega | (subst same; omega)))
    rw [Int.add_zero] at text
    exact ⟨_, spelt.trans (by simp), text ▸ wordsOf_number spelt ends⟩

namespace ClausePool

/-- The pool has gained the numbers by which the first text is longer than the second, and no empty clause. -/
def Skimmed (before after : ClausePool) (text rest : Bytes) : Prop :=
  ∀ numbers, before.Holds numbers → ∃ words more, after.Holds (numbers ++ more) ∧
    wordsOf text = words ++ wordsOf rest ∧ Spell words more ∧
    ∀ latest, Empties latest (gather numbers).1 → Empties latest (gather (numbers ++ more)).1

variable {pool middle after : ClausePool} {text rest left : Bytes}

theorem Skimmed.blank (skimmed : Skimmed pool after text rest) (same : wordsOf rest = wordsOf left) : Skimmed pool after text left := by
  unfold Skimmed at *
  rwa [← same]

theorem Skimmed.number {word : Bytes} {number : Int} (skimmed : Skimmed pool middle text rest)
    (spelt : numberOf word = some number) (read : wordsOf rest = word :: wordsOf left)
    (isOpen : number = 0 → middle.clauseStart < middle.size)
    (added : ∀ numbers, middle.Holds numbers → after.Holds (numbers ++ [number])) : Skimmed pool after text left := by
  intro numbers holds
  obtain ⟨words, more, holds, passed, spell, empties⟩ := skimmed numbers holds
  refine ⟨words ++ [word], more ++ [number], by simpa using added _ holds, by simp [passed, read],
    spell.append (by simp [Spell, spelt]), fun latest known => ?_⟩
  have := (empties latest known).concat (number := number)
  rwa [if_neg fun ⟨zero, empty⟩ => holds.isClosed.1 (isOpen zero) empty, List.append_assoc] at this

theorem signed_value {sign value : Int} (signed : sign = 1 ∨ sign = 0) (low : 0 ≤ value) :
    0 ≤ sign ∧ sign ≤ 1 ∧ 0 ≤ 2 * sign * value ∧ 2 * sign * value ≤ 2 * value ∧ abs (value - 2 * sign * value) = value := by
  obtain rfl | rfl := signed <;> grind

theorem skim_spec {start variableBound clauseBound most : Int} (valid : pool.IsValid)
    (range : 0 ≤ start ∧ start ≤ bytes.length ∧ IsInt32 most) :
    Ensures (pool.skim bytes start variableBound clauseBound most) fun (after, stop) =>
      after.IsValid ∧ start ≤ stop ∧ stop ≤ bytes.length ∧ after.maxVariable ≤ max pool.maxVariable 1073741823 ∧
      Skimmed pool after (textAt bytes future start) (textAt bytes future stop) := by
  have short := bytes.length_range
  simp only [skim, isBlank_eq, Option.bind_some]
  have ⟨_, _⟩ : pool.maxVariable ≤ max pool.maxVariable 1073741823 ∧ 1073741823 ≤ max pool.maxVariable 1073741823 := by omega
  generalize max pool.maxVariable 1073741823 = top at *
  run
  have fits := Int.min_le_right (pool.size + most) pool.words.length
  generalize min (pool.size + most) pool.words.length = room at fits
  -- The loop keeps the pool's counts in variables.
  let Reached : ClausePool × Int × Int × Int × Int × Int × Int → Prop := fun (this, size, count, clauseStart, highest, lines, index) =>
    (0 ≤ count ∧ count ≤ clauseStart ∧ clauseStart ≤ size ∧ size ≤ pool.words.length ∧ this.words.length = pool.words.length ∧
      0 ≤ lines ∧ start + lines ≤ index ∧ index ≤ bytes.length ∧ highest ≤ top) ∧
    Skimmed pool ⟨this.words, size, count, clauseStart, highest, 0⟩ (textAt bytes future start) (textAt bytes future index)
  refine Ensures.breakingLoop (fun _ => Reached) Reached ⟨by omega, ?_⟩ ?_ (fun _ _ _ _ _ => id) ?_
  · exact fun _ holds => ⟨[], [], by simpa using ⟨holds.1, holds.2, holds.3, holds.4⟩, rfl, rfl, by simp⟩
  rotate_left
  · rintro ⟨_, _, _, _, _, _, _⟩ ⟨_, skimmed⟩
    refine .pure ⟨by dsimp only [IsValid]; omega, by dsimp only; omega, by dsimp only; omega, by dsimp only; omega, fun numbers holds => ?_⟩
    obtain ⟨words, more, holds, known⟩ := skimmed numbers holds
    exact ⟨words, more, ⟨holds.1, holds.2, holds.3, holds.4⟩, known⟩
  rintro _ ⟨this, size, count, clauseStart, highest, lines, index⟩ - - reached
  have ⟨ranges, skimmed⟩ := reached
  run
  any_goals with_reducible exact reached
  any_goals refine And.intro ?_ (skimmed.blank (wordsOf_skips ?_ ?_ ?_)) <;> omega
  call signLength_spec with ⟨_, sign⟩ signed
  run
  let Counted (most : Int) : ClausePool × Int × Int × Int × Int × Int × Int × Int × Int → Prop := fun state =>
    ∃ (digits : Nat) (value : Int), state = (this, size, count, clauseStart, highest, lines, index, index + sign + digits, value) ∧
      digits ≤ most ∧ 0 ≤ value ∧ value < 10 ^ digits ∧ Digits bytes future (index + sign) (index + sign + digits) value
  have below {digits : Nat} (few : digits ≤ 9) : (10 : Int) ^ digits ≤ 1000000000 := Int.ofNat_le.2 (Nat.pow_le_pow_right (n := 10) (by omega) few)
  refine Ensures.breakingLoop Counted (Counted 9) ⟨0, 0, by simp, by simp, by simp, by simp, [], by simp [AreDigits, valueOf]⟩ ?_
    (fun _ _ _ _ _ ⟨digits, value, same, _, known⟩ => ⟨digits, value, same, by omega, known⟩) ?_
  · rintro round _ _ _ ⟨digits, value, rfl, _, _, small, known⟩
    have := @below digits (by omega)
    generalize powered : (10 : Int) ^ digits = power at small this
    run
    iterate 2 exact ⟨digits, value, rfl, by omega, ‹_›, powered ▸ small, known⟩
    obtain ⟨before, text, areDigits, rfl, _⟩ := known
    refine ⟨digits + 1, _, by rw [Int.natCast_succ, ← Int.add_assoc], by omega, by omega, by rw [Int.pow_succ, powered]; omega,
      before ++ [bytes.get (index + sign + digits)], ?_, List.forall_mem_append.2 ⟨areDigits, by simp; omega⟩, (valueOf_concat ..).symm, by simp⟩
    rw [text, textAt_cons (by omega) (by omega) (by omega)]
    simp [Int.add_assoc]
  rintro _ ⟨digits, value, rfl, few, _, small, known⟩
  replace small := Int.lt_of_lt_of_le small (below (by omega))
  clear below
  have ⟨_, _, _, _, magnitude⟩ := signed_value (signed.imp And.left id) ‹0 ≤ value›
  have word := known.word signed
  clear signed
  simp only [decide_eq_true_eq]
  run
  any_goals with_reducible exact reached
  all_goals
    obtain ⟨word, spelt, read⟩ := word (by omega) ‹_› ‹_› (by omega)
    have isZero : value - 2 * sign * value = 0 ↔ value = 0 := by unfold abs at magnitude; omega
    refine ⟨by dsimp only; omega, ?_⟩
    dsimp only
    try with_reducible refine Skimmed.blank ?_ (wordsOf_skips (index := index + sign + digits) (by omega) (by omega) ‹_›)
    refine skimmed.number spelt read (by simp only [isZero]; omega) fun _ holds => holds.concat (by dsimp only; omega) ‹_› ‹_› ?_
    simp only [magnitude, isZero]
    refine ⟨trivial, by omega, by omega, ?_⟩
    split <;> first | contradiction | exact ⟨trivial, trivial⟩

end Kernel.ClausePool
