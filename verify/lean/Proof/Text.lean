import Dimacs

/-! How the lines, words and numbers of a text follow from its first bytes. Nothing here is about the program. -/

namespace Dimacs

@[simp] theorem ascii_lineEnds : ascii "\n\r" = [10, 13] := by decide
@[simp] theorem ascii_blanks : ascii " \t\x0b\x0c" = [32, 9, 11, 12] := by decide
@[simp] theorem ascii_c : ascii "c" = [99] := by decide
@[simp] theorem ascii_0c : ascii "0c" = [48, 99] := by decide
@[simp] theorem ascii_0 : ascii "0" = [48] := by decide
@[simp] theorem ascii_minus : ascii "-" = [45] := by decide
@[simp] theorem ascii_p : ascii "p" = [112] := by decide
@[simp] theorem ascii_cnf : ascii "cnf" = [99, 110, 102] := by decide
@[simp] theorem ascii_percent : ascii "%" = [37] := by decide

abbrev EndsLine (byte : Int) : Prop := byte = 10 ∨ byte = 13
abbrev IsBlank (byte : Int) : Prop := byte = 32 ∨ 9 ≤ byte ∧ byte ≤ 13
abbrev IsWord (word : Bytes) : Prop := ∀ byte ∈ word, ¬IsBlank byte
abbrev AreDigits (word : Bytes) : Prop := ∀ byte ∈ word, 48 ≤ byte ∧ byte ≤ 57

theorem subset_digits {word : Bytes} : word ⊆ ascii "0123456789" ↔ AreDigits word := by
  rw [show ascii "0123456789" = [48, 49, 50, 51, 52, 53, 54, 55, 56, 57] by decide]
  exact forall₂_congr fun byte _ => by simp; omega

/-- Of a text in lower case: the rest of its first word, the other words of its first line, and its later lines. -/
def cut : Bytes → Bytes × Line × List Line
  | [] => ([], [], [])
  | byte :: text =>
    let (word, line, later) := cut text
    if EndsLine byte then ([], [], (if word = [] then line else word :: line) :: later)
    else if IsBlank byte then ([], if word = [] then line else word :: line, later)
    else (byte :: word, line, later)

def firstLine (text : Bytes) : Line := if (cut text).1 = [] then (cut text).2.1 else (cut text).1 :: (cut text).2.1
def laterLines (text : Bytes) : List Line := (cut text).2.2

theorem cut_spec (text : Bytes) : ∃ first others pieces,
    text.splitOnP (· ∈ ascii "\n\r") = first :: others ∧
    first.splitOnP (· ∈ ascii " \t\x0b\x0c") = (cut text).1 :: pieces ∧ pieces.filter (· ≠ []) = (cut text).2.1 ∧
    others.map (fun line => (line.splitOnP (· ∈ ascii " \t\x0b\x0c")).filter (· ≠ [])) = (cut text).2.2 := by
  induction text with
  | nil => exact ⟨[], [], [], by simp [cut]⟩
  | cons byte text known =>
    obtain ⟨first, others, pieces, lines, words, line, later⟩ := known
    rw [List.splitOnP_cons_eq_if_modifyHead, lines, cut]
    by_cases ends : EndsLine byte
    · refine ⟨[], first :: others, [], by simp [ends], ?_⟩
      simp only [ends, if_true, List.map_cons, words, later, List.filter_cons, line]
      simp
    by_cases blank : IsBlank byte
    · refine ⟨byte :: first, others, (cut text).1 :: pieces, by simp [ends], ?_⟩
      rw [List.splitOnP_cons_eq_if_modifyHead, if_pos (by simp; omega), words]
      simp only [ends, blank, if_true, if_false, later, List.filter_cons, line]
      simp
    · refine ⟨byte :: first, others, pieces, by simp [ends], ?_⟩
      rw [List.splitOnP_cons_eq_if_modifyHead, if_neg (by simp; omega), words]
      simp only [ends, blank, if_false, later, line]
      simp

theorem linesOf_eq (text : Bytes) : linesOf text = firstLine (text.map lowerCase) :: laterLines (text.map lowerCase) := by
  obtain ⟨first, others, pieces, lines, words, line, later⟩ := cut_spec (text.map lowerCase)
  simp only [linesOf, lines, List.map_cons, words, later, List.filter_cons, line, firstLine, laterLines]
  simp

variable {byte : Int} {word text : Bytes}

theorem cut_word (isWord : IsWord word) : cut (word ++ text) = (word ++ (cut text).1, (cut text).2) := by
  induction word with
  | nil => rfl
  | cons byte word known =>
    have ⟨letter, isWord⟩ := List.forall_mem_cons.1 isWord
    simp [cut, known isWord, letter, show ¬EndsLine byte by omega]

theorem firstLine_word (isWord : IsWord word) (blank : IsBlank byte) :
    firstLine (word ++ byte :: text) = if word = [] then firstLine (byte :: text) else word :: firstLine (byte :: text) := by
  have : (cut (byte :: text)).1 = [] := by simp only [cut]; grind
  simp only [firstLine, cut_word isWord, this]
  grind

theorem firstLine_prefix (isWord : IsWord word) (some : word ≠ []) : ∃ more line, firstLine (word ++ text) = (word ++ more) :: line :=
  ⟨(cut text).1, (cut text).2.1, by simp [firstLine, cut_word isWord, some]⟩

theorem firstLine_blank (blank : IsBlank byte) : firstLine (byte :: text) = if EndsLine byte then [] else firstLine text := by
  simp only [firstLine, cut]
  grind

theorem laterLines_cons :
    laterLines (byte :: text) = if EndsLine byte then firstLine text :: laterLines text else laterLines text := by
  simp only [firstLine, laterLines, cut]
  grind

theorem laterLines_word (isWord : IsWord word) : laterLines (word ++ text) = laterLines text := by
  simp [laterLines, cut_word isWord]

/-- The lines that say something. -/
def meant (lines : List Line) : List Line := lines.filter (uncommented · ≠ [])

theorem meant_cons {line : Line} {later : List Line} :
    meant (line :: later) = if uncommented line = [] then meant later else line :: meant later := by
  grind [meant]

theorem flatMap_meant (lines : List Line) : (meant lines).flatMap uncommented = lines.flatMap uncommented := by
  induction lines with
  | nil => rfl
  | cons line later known => rw [meant_cons]; split <;> simp [*]

theorem cut_lineFeed (text : Bytes) : cut (text ++ [10]) = ((cut text).1, (cut text).2.1, (cut text).2.2 ++ [[]]) := by
  induction text with
  | nil => simp [cut]
  | cons byte text known => simp only [List.cons_append, cut, known]; grind

/-- A line feed at the end changes nothing. -/
theorem meant_linesOf (text : Bytes) :
    meant (linesOf text) = meant (firstLine (text.map lowerCase ++ [10]) :: laterLines (text.map lowerCase ++ [10])) := by
  simp only [linesOf_eq, firstLine, laterLines, cut_lineFeed, ← List.cons_append, meant, List.filter_append]
  simp [uncommented]

theorem valueOf_concat (digits : Bytes) (digit : Int) : valueOf (digits ++ [digit]) = 10 * valueOf digits + (digit - 48) := by
  simp [valueOf]

theorem numberOf_digits (digits : AreDigits word) (some : word ≠ []) : numberOf word = .some (valueOf word) := by
  rw [numberOf, if_pos ⟨some, subset_digits.2 digits⟩]

theorem numberOf_minus (digits : AreDigits word) (positive : 0 < valueOf word) : numberOf (45 :: word) = some (-valueOf word) := by
  rw [numberOf, if_neg (by rw [subset_digits]; simp), if_pos ⟨by simp, subset_digits.2 digits, positive⟩]
  rfl

theorem numberOf_bytes {number : Int} (spelt : numberOf word = some number) : word ≠ [] ∧ ∀ byte ∈ word, 45 ≤ byte ∧ byte ≤ 57 := by
  simp only [numberOf, subset_digits] at spelt
  cases word with
  | nil => simp at spelt
  | cons first rest =>
    simp only [AreDigits, List.forall_mem_cons, List.tail_cons, ascii_minus, List.cons_prefix_cons] at spelt ⊢
    grind

theorem uncommented_number {number : Int} {line : Line} (spelt : numberOf word = some number) :
    uncommented (word :: line) = word :: uncommented line := by
  have none := (numberOf_bytes spelt).2 99
  rw [uncommented, if_neg, if_neg]
  all_goals exact fun isPrefix => by have := none (isPrefix.subset (by simp)); omega

/-- All words of a text that are no comments. -/
def wordsOf (text : Bytes) : List Bytes := uncommented (firstLine text) ++ (laterLines text).flatMap uncommented

theorem wordsOf_blank (blank : IsBlank byte) : wordsOf (byte :: text) = wordsOf text := by
  simp only [wordsOf, firstLine_blank blank, laterLines_cons]
  split <;> simp [uncommented]

theorem wordsOf_number {number : Int} (spelt : numberOf word = some number) (blank : IsBlank byte) :
    wordsOf (word ++ byte :: text) = word :: wordsOf (byte :: text) := by
  have ⟨isSome, bytes⟩ := numberOf_bytes spelt
  have isWord : IsWord word := fun byte member => by have := bytes byte member; omega
  simp [wordsOf, firstLine_word isWord blank, isSome, uncommented_number spelt, laterLines_word isWord]

theorem Spell.append {words more : List Bytes} {numbers others : List Int} (first : Spell words numbers) (second : Spell more others) :
    Spell (words ++ more) (numbers ++ others) := by
  simp_all [Spell]

end Dimacs
