import Proof.Gather
import Proof.Text

/-! How far a reader has come through the lines of a file, and how each word takes it further. -/

namespace Dimacs

def Heads (headers : List Line) (declared : Int) : Prop :=
  (∀ line ∈ headers, Declares line declared) ∧ (headers = [] ↔ declared = -1)

/-- The file is headers, the numbers, and then these words. -/
def Body (file : List Line) (declared : Int) (numbers : List Int) (rest : List Bytes) : Prop :=
  ∃ headers body words, file = headers ++ body ∧ Heads headers declared ∧ body.flatMap uncommented = words ++ rest ∧ Spell words numbers

def Counts (word : Bytes) (count : Int) : Prop := numberOf word = some count ∧ 0 ≤ count

/-- `line` has the words that are left on the current line. `file` has the lines that say something.
`expecting` is as in `dimacs-states.ts`. -/
inductive Stage (file : List Line) (line : Line) (later : List Line) (declared : Int) : (expecting : Int) → List Int → Prop where
  | opening {headers first} : Heads headers declared → file = headers ++ meant (first :: later) →
    uncommented first = uncommented line → (line.head? = some [112] → first = line) → Stage file line later declared 0 []
  | kind {headers} : Heads headers declared → file = headers ++ ([112] :: line) :: meant later → Stage file line later declared 1 []
  | variables {headers counts} : Heads headers declared → file = headers ++ ([112] :: [99, 110, 102] :: counts) :: meant later →
    uncommented counts = uncommented line → Stage file line later declared 2 []
  | clauses {headers counts first count} : Heads headers declared → file = headers ++ ([112] :: [99, 110, 102] :: counts) :: meant later →
    uncommented counts = first :: uncommented line → Counts first count → Stage file line later declared 3 []
  | headerEnd {headers counts first count second} : (∀ line ∈ headers, Declares line declared) →
    file = headers ++ ([112] :: [99, 110, 102] :: counts) :: meant later →
    uncommented counts = first :: second :: uncommented line → Counts first count → Counts second declared →
    Stage file line later declared 4 []
  | literals {numbers} : Body file declared numbers (uncommented line ++ later.flatMap uncommented) → Stage file line later declared 5 numbers
  | trailer {numbers} : Body file declared numbers ([37] :: (uncommented line ++ later.flatMap uncommented)) →
    Stage file line later declared 7 numbers
  | nothing {numbers} : Body file declared numbers ([37] :: [48] :: (uncommented line ++ later.flatMap uncommented)) →
    Stage file line later declared 8 numbers
  | anything {numbers rest} : Body file declared numbers ([37] :: rest) → Stage file line later declared 9 numbers

variable {file later more : List Line} {line other : Line} {declared expecting number : Int} {numbers : List Int} {word : Bytes}

theorem Body.extend {words rest : List Bytes} {others : List Int} (body : Body file declared numbers (words ++ rest))
    (spelt : Spell words others) : Body file declared (numbers ++ others) rest := by
  obtain ⟨headers, body, before, parts, heads, same, spell⟩ := body
  exact ⟨headers, body, before ++ words, parts, heads, by simpa using same, spell.append spelt⟩

namespace Stage

theorem start : Stage (meant (line :: later)) line later (-1) 0 [] := .opening (headers := []) (by simp [Heads]) rfl rfl fun _ => rfl

theorem isPlain (stage : Stage file line later declared expecting numbers) : expecting ≠ 6 := by
  cases stage <;> omega

theorem body (stage : Stage file line later declared expecting numbers) (at' : expecting = 0 ∨ expecting = 5) :
    Body file declared numbers (uncommented line ++ later.flatMap uncommented) := by
  cases stage with
  | opening heads parts same => exact ⟨_, _, [], parts, heads, by simp [flatMap_meant, same], rfl⟩
  | literals body => exact body
  | _ => omega

theorem comment (stage : Stage file line later declared expecting numbers) (at' : expecting ≠ 1)
    (same : uncommented line = uncommented other) (noHeader : other.head? ≠ some [112]) :
    Stage file other later declared expecting numbers := by
  cases stage with
  | opening heads parts left => exact .opening heads parts (same ▸ left) fun header => absurd header noHeader
  | kind => omega
  | variables heads parts left => exact .variables heads parts (same ▸ left)
  | clauses heads parts left first => exact .clauses heads parts (same ▸ left) first
  | headerEnd heads parts left first second => exact .headerEnd heads parts (same ▸ left) first second
  | literals body => exact .literals (same ▸ body)
  | trailer body => exact .trailer (same ▸ body)
  | nothing body => exact .nothing (same ▸ body)
  | anything body => exact .anything body

theorem endLine (stage : Stage file [] (line :: later) declared expecting numbers) (at' : expecting < 1 ∨ 4 ≤ expecting) :
    Stage file line later declared (if expecting = 4 then 0 else expecting) numbers := by
  cases stage with
  | opening heads parts left => exact .opening heads (by rwa [meant_cons, if_pos (by exact left)] at parts) rfl fun _ => rfl
  | @headerEnd headers counts _ count _ heads parts left first second =>
    have declares : Declares ([112] :: [99, 110, 102] :: counts) declared :=
      ⟨counts, count, by simp, by simp [Spell, left, uncommented, first.1, second.1], first.2, second.2⟩
    have := second.2
    exact .opening (headers := headers ++ [_]) ⟨List.forall_mem_append.2 ⟨heads, List.forall_mem_singleton.2 declares⟩, by simp; omega⟩
      (by simpa using parts) rfl fun _ => rfl
  | literals body => exact .literals body
  | trailer body => exact .trailer body
  | nothing body => exact .nothing body
  | anything body => exact .anything body
  | _ => omega

theorem ignore (stage : Stage file line later declared expecting numbers) (at' : 7 ≤ expecting) : Stage file other more declared 9 numbers := by
  cases stage with
  | trailer body | nothing body | anything body => exact .anything body
  | _ => omega

theorem literal (stage : Stage file (word :: line) later declared expecting numbers) (at' : expecting = 0 ∨ expecting = 5)
    (spelt : numberOf word = some number) : Stage file line later declared 5 (numbers ++ [number]) := by
  have body := stage.body at'
  rw [uncommented_number spelt] at body
  exact .literals (Body.extend (words := [word]) body (by simp [Spell, spelt]))

theorem percent (stage : Stage file ([37] :: line) later declared expecting numbers) (at' : expecting = 0 ∨ expecting = 5) :
    Stage file line later declared 7 numbers :=
  .trailer (by simpa [uncommented] using stage.body at')

theorem zero (stage : Stage file ([48] :: line) later declared 7 numbers) : Stage file line later declared 8 numbers := by
  generalize at' : (7 : Int) = expecting at stage
  cases stage with
  | trailer body => exact .nothing (by simpa [uncommented] using body)
  | _ => omega

theorem header (stage : Stage file ([112] :: line) later declared expecting numbers) (at' : expecting = 0) :
    Stage file line later declared 1 numbers := by
  cases stage with
  | opening heads parts _ same => exact .kind heads (by simpa [same rfl, meant_cons, uncommented] using parts)
  | _ => omega

theorem cnf (stage : Stage file ([99, 110, 102] :: line) later declared expecting numbers) (at' : expecting = 1) :
    Stage file line later declared 2 numbers := by
  cases stage with
  | kind heads parts => exact .variables heads parts rfl
  | _ => omega

theorem variableCount (stage : Stage file (word :: line) later declared expecting numbers) (at' : expecting = 2)
    (counts : Counts word number) : Stage file line later declared 3 numbers := by
  cases stage with
  | variables heads parts left => exact .clauses heads parts (left.trans (uncommented_number counts.1)) counts
  | _ => omega

theorem clauseCount (stage : Stage file (word :: line) later declared expecting numbers) (at' : expecting = 3)
    (counts : Counts word number) (same : declared = -1 ∨ declared = number) : Stage file line later number 4 numbers := by
  cases stage with
  | clauses heads parts left first =>
    refine .headerEnd ?_ parts (uncommented_number counts.1 ▸ left) first counts
    obtain none | rfl := same
    · simp [heads.2.2 none]
    · exact heads.1
  | _ => omega

/-- At the end of the text. -/
theorem ends {relaxed : Bool} (stage : Stage file line later declared expecting numbers)
    (at' : expecting = 9 ∧ relaxed = true ∨ line = [] ∧ later = [] ∧ expecting ≠ 9 ∧ (expecting < 1 ∨ 4 < expecting)) :
    ∃ trailer, Body file declared numbers trailer ∧ IsTrailer relaxed trailer := by
  obtain ⟨rfl, isRelaxed⟩ | ⟨rfl, rfl, _⟩ := at'
  · generalize at' : (9 : Int) = expecting at stage
    cases stage with
    | anything body => exact ⟨_, body, .inr ⟨isRelaxed, by simp⟩⟩
    | _ => omega
  by_cases at' : expecting = 0 ∨ expecting = 5
  · exact ⟨_, stage.body at', .inl (by simp [uncommented])⟩
  cases stage with
  | trailer body | nothing body => exact ⟨_, body, .inl (by simp [uncommented])⟩
  | _ => omega

end Stage

theorem Body.means {relaxed : Bool} {text : Bytes} {trailer : List Bytes} {written formula : List (List Int)}
    (body : Body (meant (linesOf text)) declared numbers trailer) (ends : IsTrailer relaxed trailer)
    (lists : Lists relaxed numbers written) (fits : Fits relaxed (if declared = -1 then none else some declared) written formula) :
    Means relaxed text formula := by
  obtain ⟨headers, body, words, parts, heads, same, spell⟩ := body
  exact ⟨headers, declared, body, words, trailer, numbers, written, parts, heads.1, same, spell, ends, lists, by simpa only [heads.2] using fits⟩

end Dimacs
