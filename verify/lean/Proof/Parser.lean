import Kernel.DimacsParser
import Proof.ClausePool
import Proof.Stage
import Proof.Word

/-! Each word that the parser takes moves it on through the file, unless it refuses or leaves plain CNF. -/

open JS Dimacs

namespace Kernel.DimacsParser

abbrev IsValid (parser : DimacsParser) : Prop :=
  parser.clauses.IsValid ∧ parser.marked.IsValid ∧ -1 ≤ parser.declaredClauses ∧ parser.declaredClauses ≤ 1073741823

abbrev IsPlain (parser : DimacsParser) : Prop := parser.fault = 0 ∧ parser.dialect = 0

/-- The pool has the numbers so far. -/
structure Keeps (clauses marked : ClausePool) (latestEmpty : Int) (numbers : List Int) : Prop where
  holds : clauses.Holds numbers
  empties : Empties latestEmpty (gather numbers).1
  unmarked : marked.clauseCount = 0
  bound : clauses.maxVariable ≤ 1073741823

def IsAt (parser : DimacsParser) (file : List Line) (line : Line) (later : List Line) : Prop :=
  ∃ numbers, Keeps parser.clauses parser.marked parser.latestEmpty numbers ∧
    Stage file line later parser.declaredClauses parser.expecting numbers

/-- From a line with the first words left to the same line with the second. -/
def Moves (before after : DimacsParser) (line left : Line) : Prop :=
  after.IsValid ∧ after.isInComment = before.isInComment ∧
  (after.IsPlain → before.IsPlain ∧ ∀ file later, before.IsAt file line later → after.IsAt file left later)

variable {parser after : DimacsParser} {line left : Line} {word : Bytes}

/-- For a move that changes only the stage. -/
theorem Moves.of_stage (valid : after.IsValid) (plain : after.IsPlain → parser.IsPlain)
    (moves : after.IsPlain → ∀ {file later numbers}, Stage file line later parser.declaredClauses parser.expecting numbers →
      Stage file left later after.declaredClauses after.expecting numbers)
    (same : after.isInComment = parser.isInComment ∧ after.clauses = parser.clauses ∧ after.marked = parser.marked ∧
      after.latestEmpty = parser.latestEmpty := by exact ⟨rfl, rfl, rfl, rfl⟩) : Moves parser after line left :=
  ⟨valid, same.1, fun isPlain => ⟨plain isPlain, fun _ _ ⟨numbers, keeps, stage⟩ => ⟨numbers, by simpa [same] using keeps, moves isPlain stage⟩⟩⟩

theorem Moves.off (valid : after.IsValid) (off : ¬after.IsPlain) (same : after.isInComment = parser.isInComment := by rfl) :
    Moves parser after line left :=
  ⟨valid, same, fun plain => absurd plain off⟩

/-- The fault after `refuse`. -/
def firstFault (earlier fault : Int) : Int := if earlier = 0 then fault else earlier

theorem firstFault_eq_zero {earlier fault : Int} : firstFault earlier fault = 0 ↔ earlier = 0 ∧ fault = 0 := by
  grind [firstFault]

theorem refuse_eq (fault : Int) : parser.refuse' fault = some ({ parser with fault := firstFault parser.fault fault }, ()) := by
  unfold refuse' firstFault
  split <;> simp [*]

/-- Closes the goal of a way on which the parser has refused the text, or left plain CNF. -/
macro "leaves_plain " valid:term : tactic => `(tactic| (refine Moves.off $valid ?_; simp [IsPlain, firstFault_eq_zero]; done))

theorem requireSame_eq (earlier count : Int) : parser.requireSame' earlier count =
    some ({ parser with fault := firstFault parser.fault (if earlier = -1 ∨ earlier = count then 0 else 5) }, ()) := by
  have : firstFault parser.fault 0 = parser.fault := by grind [firstFault]
  simp only [requireSame', refuse_eq, Option.bind_some]
  by_cases earlier = -1 <;> by_cases earlier = count <;> simp_all

theorem listCount_eq (valid : parser.IsValid) :
    parser.listCount' = some (parser, parser.clauses.clauseCount + parser.marked.clauseCount) := by
  simp only [listCount', JS.exact]
  rw [if_pos (by omega)]
  rfl

theorem hasBegun_spec : Ensures parser.hasBegun' fun (after, _) => after = parser := by
  unfold hasBegun'
  run <;> rfl

theorem mayOpenQuery_spec : Ensures parser.mayOpenQuery' fun (after, _) => after = parser := by
  unfold mayOpenQuery'
  run
  all_goals first | trivial | call hasBegun_spec with ⟨_, _⟩ rfl; run <;> trivial

theorem takeStrayWord_spec (valid : parser.IsValid) :
    Ensures parser.takeStrayWord' fun (after, _) => after.word' = parser.word' ∧ ∀ line left, Moves parser after line left := by
  simp only [takeStrayWord', refuse_eq, Option.bind_some]
  run <;> refine ⟨trivial, fun _ _ => ?_⟩
  · exact .of_stage valid id fun _ _ _ _ stage => stage.ignore ‹_›
  · leaves_plain valid

theorem stray {rest : DimacsParser × Unit → Option (DimacsParser × Unit)} {post} (valid : parser.IsValid)
    (next : ∀ after, Moves parser after line left → Ensures (rest (after, ())) post) : Ensures (parser.takeStrayWord'.bind rest) post :=
  .call (takeStrayWord_spec valid) fun _ moves => next _ (moves.2 _ _)

theorem openMarked_spec {dialect : Int} : Ensures (parser.openMarked' dialect) fun (after, _) =>
    ∃ fault, after = { parser with fault, dialect, expecting := 6 } := by
  simp only [openMarked', refuse_eq, ClausePool.isOpen_eq, Option.bind_some]
  run <;> exact ⟨_, rfl⟩

theorem addMarked_spec {literal : Int} (valid : parser.IsValid) (isInt32 : IsInt32 literal) :
    Ensures (parser.addMarked' literal) fun (after, _) =>
      after.IsValid ∧ after.isInComment = parser.isInComment ∧ (after.IsPlain → parser.IsPlain) := by
  simp only [addMarked', refuse_eq, ClausePool.isOpen_eq, Option.bind_some]
  run
  all_goals
    call ClausePool.add_spec valid.2.1 isInt32 with ⟨_, _⟩ ⟨marked, -⟩
    run <;> exact ⟨⟨valid.1, marked, valid.2.2⟩, trivial, by simp +contextual [IsPlain, firstFault_eq_zero]⟩

theorem add_spec {literal : Int} (valid : parser.IsValid) (at' : parser.expecting = 0 ∨ parser.expecting = 5)
    (spelt : numberOf word = some literal) (small : abs literal ≤ 1073741823) :
    Ensures (parser.add' literal) fun (after, _) => Moves parser after (word :: line) line := by
  have count := listCount_eq (parser := { parser with expecting := 5 }) valid
  simp only [add', refuse_eq, ClausePool.isOpen_eq, Option.bind_some, count, decide_eq_true_eq]
  run
  all_goals
    call ClausePool.add_spec valid.1 (word := literal) (by unfold abs at small; omega) with ⟨_, _⟩ ⟨clauses, bound, added⟩
    run
    rotate_left
    · leaves_plain ⟨clauses, valid.2⟩
    refine ⟨⟨clauses, valid.2⟩, rfl, fun plain => ⟨plain, fun _ _ ⟨numbers, ⟨holds, empties, unmarked, _⟩, stage⟩ =>
      ⟨_, ⟨added ‹_› _ holds, ?_, unmarked, by dsimp only; omega⟩, stage.literal at' spelt⟩⟩⟩
    have isOpen := holds.isClosed
    have := empties.concat (number := literal)
    simp only [holds.count, unmarked, Int.add_zero]
    first | rwa [if_neg (by grind)] at this | rwa [if_pos (by grind)] at this

theorem takeCount_spec {count : Int} (valid : parser.IsValid) (counts : Counts word count) (small : count ≤ 1073741823) :
    Ensures (parser.takeCount' count) fun (after, _) => Moves parser after (word :: line) line := by
  simp only [takeCount', requireSame_eq, Option.bind_some]
  run
  · exact .of_stage valid (by simp +contextual [IsPlain, firstFault_eq_zero]) fun _ _ _ _ stage => stage.variableCount ‹_› counts
  · refine .of_stage ⟨valid.1, valid.2.1, Int.le_trans (by decide) counts.2, small⟩ (by simp +contextual [IsPlain, firstFault_eq_zero])
      fun plain _ _ _ stage => stage.clauseCount ‹_› counts ?_
    have := (firstFault_eq_zero.1 plain.1).2
    dsimp only
    omega
  · exact stray (line := word :: line) (left := line) valid fun _ moves => .pure moves

theorem takeNumber_spec (valid : parser.IsValid) (sums : parser.word'.Sums word)
    (spelt : numberOf word = some parser.word'.value) (small : abs parser.word'.value ≤ 1073741823) :
    Ensures parser.takeNumber' fun (after, _) => Moves parser after (word :: line) line := by
  have range : -1073741823 ≤ parser.word'.value ∧ parser.word'.value ≤ 1073741823 := by unfold abs at small; omega
  simp only [takeNumber', Word.number_eq, Word.is_eq, Option.bind_some, decide_eq_true_eq]
  run
  any_goals with_reducible refine stray (line := word :: line) (left := line) valid fun _ moves => .pure moves
  iterate 2 exact .call (add_spec (line := line) (by exact valid) (by dsimp only; omega) spelt small) fun _ moves => .pure moves
  · call addMarked_spec valid (by omega) with ⟨_, _⟩ ⟨valid, same, plain⟩
    exact .pure ⟨valid, same, fun isPlain => ⟨plain isPlain, fun _ _ ⟨_, _, stage⟩ => absurd ‹_› stage.isPlain⟩⟩
  · obtain rfl := sums.single ‹_›
    exact .of_stage valid id fun _ _ _ _ stage => Stage.zero (‹parser.expecting = 7› ▸ stage)
  all_goals exact .call (takeCount_spec (line := line) valid ⟨spelt, ‹_›⟩ range.2) fun _ moves => .pure moves

theorem takeKind_spec (valid : parser.IsValid) (sums : parser.word'.Sums word) (at' : parser.expecting = 1) :
    Ensures parser.takeKind' fun (after, _) => Moves parser after (word :: line) line := by
  simp only [takeKind', Word.is_eq, refuse_eq, Option.bind_some, decide_eq_true_eq]
  run
  · obtain rfl := sums.cnf ‹_›
    exact .of_stage valid id fun _ _ _ _ stage => stage.cnf at'
  all_goals leaves_plain valid

theorem takeKeyword_spec (valid : parser.IsValid) (sums : parser.word'.Sums word) :
    Ensures parser.takeKeyword' fun (after, _) => Moves parser after (word :: line) line := by
  simp only [takeKeyword', Word.is_eq, refuse_eq, Option.bind_some, decide_eq_true_eq]
  repeat' first
    | with_reducible refine Ensures.branch (fun _ => ?_) (fun _ => ?_)
    | with_reducible refine stray (line := word :: line) (left := line) valid fun _ moves => .pure moves
    | (with_reducible refine Ensures.call hasBegun_spec ?_); rintro ⟨_, _⟩ same; dsimp only at same ⊢; rw [same]
    | (with_reducible refine Ensures.call mayOpenQuery_spec ?_); rintro ⟨_, _⟩ same; dsimp only at same ⊢; rw [same]
    | with_reducible refine Ensures.pure ?_
  · exact .call (takeKind_spec (line := line) valid sums ‹_›) fun _ moves => .pure moves
  all_goals first
    | leaves_plain valid
    | obtain rfl := sums.single (byte := 112) ‹_›
      exact .of_stage valid id fun _ _ _ _ stage => stage.header ‹_›
    | call openMarked_spec with ⟨_, _⟩ ⟨_, rfl⟩
      run
      call addMarked_spec (by exact valid) (by omega) with ⟨_, _⟩ ⟨valid, same, plain⟩
      exact .pure (.off valid (fun isPlain => by simpa using (plain isPlain).2) same)
    | obtain rfl := sums.single (byte := 37) ‹_›
      exact .of_stage valid id fun _ _ _ _ stage => stage.percent (by omega)

theorem endWord_spec (valid : parser.IsValid) (sums : parser.word'.Sums word) :
    Ensures parser.endWord' fun (after, _) => after.word'.Sums [] ∧ Moves parser after (if word = [] then line else word :: line) line := by
  have isEmpty := sums.isEmpty
  simp only [endWord', Word.clear_eq, refuse_eq, Option.bind_some]
  refine .branch (fun empty => ?_) fun isSome => ?_
  · obtain rfl := isEmpty.1 empty
    exact .pure ⟨sums, .of_stage valid id fun _ _ _ _ => id⟩
  rw [isEmpty] at isSome
  rw [if_neg isSome]
  refine .call Word.isNumber_spec ?_
  rintro ⟨_, _⟩ ⟨same, isNumber⟩
  dsimp only at same isNumber ⊢
  rw [same]
  run
  · have ⟨spelt, small⟩ := sums.spelt isSome (isNumber ‹_›) ‹_›
    exact .call (takeNumber_spec valid sums spelt small) fun _ moves => .pure ⟨Word.new_sums, moves⟩
  · exact ⟨Word.new_sums, by leaves_plain valid⟩
  · exact stray valid fun _ moves => .pure ⟨Word.new_sums, moves⟩
  · exact .call (takeKeyword_spec valid sums) fun _ moves => .pure ⟨Word.new_sums, moves⟩

end Kernel.DimacsParser
