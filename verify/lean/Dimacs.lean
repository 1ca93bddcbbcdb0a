/-!
Which formula the bytes of a DIMACS CNF file mean. This file is trusted.

    c Comments and blank lines may stand anywhere.
    p cnf 3 2
    1 -2 0
    3 0

The bytes are those after unpacking. If they open with a byte-order mark, they are first decoded into UTF-8 without it.
qedsat refuses more than this grammar does, such as a number past its limits. It accepts no plain CNF that this lacks.
-/

namespace Dimacs

abbrev Bytes := List Int
abbrev Line := List Bytes

def ascii (text : String) : Bytes := text.toList.map (·.toNat)

/-! ## Words -/

def lowerCase (byte : Int) : Int := if 65 ≤ byte ∧ byte ≤ 90 then byte + 32 else byte

/-- A text is lines, and a line is words between blanks. Case does not matter. -/
def linesOf (text : Bytes) : List Line :=
  ((text.map lowerCase).splitOnP (· ∈ ascii "\n\r")).map fun line =>
    (line.splitOnP (· ∈ ascii " \t\x0b\x0c")).filter (· ≠ [])

/-- A comment runs from a word that starts with `c` to the end of the line. It may touch a 0. -/
def uncommented : Line → Line
  | [] => []
  | word :: rest =>
    if ascii "c" <+: word then [] else if ascii "0c" <+: word then [ascii "0"] else word :: uncommented rest

def valueOf (digits : Bytes) : Int := digits.foldl (fun value digit => 10 * value + (digit - 48)) 0

/-- Digits, or a minus and digits that are not all 0. -/
def numberOf (word : Bytes) : Option Int :=
  if word ≠ [] ∧ word ⊆ ascii "0123456789" then some (valueOf word)
  else if ascii "-" <+: word ∧ word.tail ⊆ ascii "0123456789" ∧ 0 < valueOf word.tail then some (-valueOf word.tail)
  else none

def Spell (words : List Bytes) (numbers : List Int) : Prop := words.map numberOf = numbers.map some

/-! ## The parts of a file -/

/-- The header that declares so many clauses. Its count of variables has no bearing on the meaning. -/
def Declares (line : Line) (clauses : Int) : Prop :=
  ∃ counts variables, line = ascii "p" :: ascii "cnf" :: counts ∧
    Spell (uncommented counts) [variables, clauses] ∧ 0 ≤ variables ∧ 0 ≤ clauses

/-- Each clause is its literals, and then a 0. -/
def closed (clauses : List (List Int)) : List Int := clauses.flatMap (· ++ [0])

/-- If relaxed, the last clause may lack its 0. -/
def Lists (relaxed : Bool) (numbers : List Int) (clauses : List (List Int)) : Prop :=
  (∀ clause ∈ clauses, 0 ∉ clause) ∧
  (numbers = closed clauses ∨ relaxed ∧ numbers ++ [0] = closed clauses ∧ clauses.getLast? ≠ some [])

/-- SATLIB's files end in `%` and a 0. If relaxed, anything may follow the `%`. -/
def IsTrailer (relaxed : Bool) (words : List Bytes) : Prop :=
  words <+: [ascii "%", ascii "0"] ∨ relaxed ∧ [ascii "%"] <+: words

/--
A lone 0 after the declared clauses is no clause. Otherwise the formula is the clauses as written. Unless relaxed, there
must be a header, and as many clauses as it declares, or more of which none is empty.
-/
def Fits (relaxed : Bool) (declared : Option Int) (written formula : List (List Int)) : Prop :=
  if declared = some (written.length - 1 : Int) ∧ written.getLast? = some [] then formula = written.dropLast
  else formula = written ∧ (relaxed ∨ ∃ count ∈ declared, count = written.length ∨ count < written.length ∧ [] ∉ written)

/-! ## A file -/

/-- It is a header, which may be repeated, then numbers on any lines, and then perhaps a trailer. -/
def Means (relaxed : Bool) (text : Bytes) (formula : List (List Int)) : Prop :=
  ∃ headers declared body words trailer numbers written,
    (linesOf text).filter (uncommented · ≠ []) = headers ++ body ∧
    (∀ line ∈ headers, Declares line declared) ∧
    body.flatMap uncommented = words ++ trailer ∧
    Spell words numbers ∧
    IsTrailer relaxed trailer ∧
    Lists relaxed numbers written ∧
    Fits relaxed (if headers = [] then none else some declared) written formula

end Dimacs
