import Proof.Parser
import Proof.Skim

/-! Each call of the parser keeps it at its place in the text, and what it accepts at the end is what the text means. -/

open JS Dimacs

namespace Kernel.DimacsParser

/-- The parser has read all of the file but `rest`, which is in lower case. -/
def Precedes (parser : DimacsParser) (file : List Line) (rest : Bytes) : Prop :=
  ∃ word, parser.word'.Sums word ∧ (parser.isInComment = true → word = []) ∧ parser.IsValid ∧
    (parser.IsPlain → parser.IsAt file (if parser.isInComment then [] else firstLine (word ++ rest)) (laterLines rest))

/-- A line has just ended. -/
def IsSettled (parser : DimacsParser) : Prop :=
  parser.IsPlain → parser.expecting = 9 ∨ parser.word'.length = 0 ∧ (parser.expecting < 1 ∨ 4 < parser.expecting)

variable {parser : DimacsParser} {file later more : List Line} {line other : Line} {rest : Bytes}

theorem IsAt.ignore (isAt : parser.IsAt file line later) (at' : parser.expecting = 9) : parser.IsAt file other more := by
  obtain ⟨numbers, keeps, stage⟩ := isAt
  exact ⟨numbers, keeps, at' ▸ stage.ignore (by omega)⟩

theorem Precedes.ignore (precedes : parser.Precedes file rest) (at' : parser.expecting = 9) (other : Bytes) : parser.Precedes file other :=
  let ⟨word, sums, empty, valid, isAt⟩ := precedes
  ⟨word, sums, empty, valid, fun plain => (isAt plain).ignore at'⟩

theorem new_precedes (text : Bytes) : new.Precedes (meant (firstLine text :: laterLines text)) text :=
  ⟨[], Word.new_sums, fun _ => rfl, ⟨ClausePool.new_isValid, ClausePool.new_isValid, by decide⟩,
    fun _ => ⟨[], ⟨ClausePool.new_holds, by simp [Empties, gather, new], rfl, by decide⟩, .start⟩⟩

theorem takeBlank_spec {byte : Int} (precedes : parser.Precedes file (byte :: rest)) (blank : IsBlank byte) :
    Ensures (parser.takeBlank' byte) fun (after, _) => after.Precedes file rest ∧ (EndsLine byte → after.IsSettled) := by
  obtain ⟨word, sums, empty, valid, isAt⟩ := precedes
  simp only [takeBlank', refuse_eq, Option.bind_some]
  call endWord_spec (line := if parser.isInComment then [] else firstLine (byte :: rest)) valid sums
    with ⟨ended, _⟩ ⟨cleared, valid, same, moves⟩
  have endedAt (plain : ended.IsPlain) :
      ended.IsAt file (if ended.isInComment ∨ EndsLine byte then [] else firstLine rest) (laterLines (byte :: rest)) := by
    have ⟨before, moves⟩ := moves plain
    have isAt := isAt before
    rw [firstLine_word sums.isWord blank] at isAt
    rw [firstLine_blank blank] at isAt moves
    rw [same]
    cases comment : parser.isInComment
    · simp only [comment, Bool.false_eq_true, if_false, false_or] at isAt moves ⊢
      exact moves _ _ isAt
    · simp only [comment, empty comment, if_true, true_or] at isAt moves ⊢
      exact moves _ _ isAt
  have length := cleared.isEmpty.2 rfl
  rw [laterLines_cons] at endedAt
  clear isAt moves
  by_cases ends : EndsLine byte <;> simp only [ends, or_true, or_false, if_true, if_false] at endedAt
  case neg =>
    rw [if_pos (by omega), if_pos (by omega)]
    exact .pure ⟨⟨[], cleared, fun _ => rfl, valid, endedAt⟩, fun other => absurd other ends⟩
  run
  · omega
  all_goals
    refine ⟨⟨[], cleared, fun _ => rfl, valid, fun plain => ?_⟩, fun _ plain => ?_⟩
    · first
      | simp [IsPlain, firstFault_eq_zero] at plain; done
      | obtain ⟨numbers, keeps, stage⟩ := endedAt plain
        have stage := stage.endLine (by omega)
        split at stage <;> first | exact ⟨numbers, keeps, stage⟩ | omega
    · first | (dsimp only; omega) | simp [IsPlain, firstFault_eq_zero] at plain

theorem mayOpenComment_spec : Ensures parser.mayOpenComment' fun (after, result) => after = parser ∧
    (result = true → parser.expecting ≠ 1 ∧ (parser.word'.length = 0 ∨ parser.word'.length = 1 ∧ parser.word'.opening' = 48)) := by
  simp only [mayOpenComment', Word.is_eq, Option.bind_some, decide_eq_true_eq]
  run <;> simp_all

theorem mayOpenXor_spec : Ensures parser.mayOpenXor' fun (after, _) => after = parser := by
  unfold mayOpenXor'
  run <;> trivial

theorem takeLetter_spec {letter : Int} (precedes : parser.Precedes file (letter :: rest)) (outside : parser.isInComment = false)
    (isLetter : 0 ≤ letter ∧ letter < 256 ∧ ¬IsBlank letter) :
    Ensures (parser.takeLetter' letter) fun (after, _) => after.Precedes file rest := by
  obtain ⟨word, sums, -, valid, isAt⟩ := precedes
  simp only [outside, Bool.false_eq_true, if_false, laterLines_cons, show ¬EndsLine letter by omega] at isAt
  rw [show word ++ letter :: rest = word ++ [letter] ++ rest by simp] at isAt
  unfold takeLetter'
  dsimp only
  repeat' first
    | with_reducible refine Ensures.branch (fun _ => ?_) (fun _ => ?_)
    | (with_reducible refine Ensures.call mayOpenComment_spec ?_); rintro ⟨_, _⟩ ⟨same, opens⟩; dsimp only at same opens ⊢; rw [same]; clear same
    | (with_reducible refine Ensures.call mayOpenXor_spec ?_); rintro ⟨_, _⟩ same; dsimp only at same ⊢; rw [same]; clear same
  · subst letter
    obtain ⟨notKind, short⟩ := opens ‹_›
    have short : word = [] ∨ word = [48] := short.imp sums.isEmpty.1 sums.single
    call endWord_spec (line := []) valid sums with ⟨_, _⟩ ⟨cleared, valid, -, moves⟩
    refine .pure ⟨[], cleared, fun _ => rfl, valid, fun plain => (moves plain).2 _ _ ?_⟩
    obtain ⟨numbers, keeps, stage⟩ := isAt (moves plain).1
    obtain ⟨_, _, first⟩ := firstLine_prefix (word := word ++ [99]) (text := rest) (List.forall_mem_append.2 ⟨sums.isWord, by simp⟩) (by simp)
    refine ⟨numbers, keeps, stage.comment notKind ?_ ?_⟩
    · rw [first]
      obtain rfl | rfl := short <;> simp [uncommented]
    · obtain rfl | rfl := short <;> simp
  all_goals first
    | (with_reducible refine Ensures.call openMarked_spec ?_); rintro ⟨_, _⟩ ⟨_, rfl⟩
      exact .pure ⟨word, sums, by simp [outside], valid, by simp [IsPlain]⟩
    | (with_reducible refine Ensures.call (takeStrayWord_spec valid) ?_); rintro ⟨after, _⟩ ⟨same, moves⟩
      have ⟨valid, comment, _⟩ := moves [] []
      exact .pure ⟨word, same ▸ sums, by simp [comment, outside], valid,
        fun plain => ((moves _ _).2.2 plain).2 _ _ (isAt ((moves [] []).2.2 plain).1)⟩
    | call Word.append_spec sums ⟨isLetter.1, isLetter.2.1⟩ with ⟨_, _⟩ rfl
      exact .pure ⟨_, sums.extended ‹_› isLetter, by simp [outside], valid, by simp only [outside]; exact isAt⟩

theorem take_spec {byte : Int} (precedes : parser.Precedes file (Dimacs.lowerCase byte :: rest)) (isByte : 0 ≤ byte ∧ byte < 256) :
    Ensures (parser.take byte) fun (after, _) => after.Precedes file rest ∧ (EndsLine byte → after.IsSettled) := by
  have lower : 0 ≤ Dimacs.lowerCase byte ∧ Dimacs.lowerCase byte < 256 ∧ (IsBlank byte → Dimacs.lowerCase byte = byte) ∧
      (¬IsBlank byte → ¬IsBlank (Dimacs.lowerCase byte)) := by unfold Dimacs.lowerCase; omega
  simp only [take, isBlank_eq, lowerCase_eq, Option.bind_some, decide_eq_true_eq]
  run
  · exact ⟨precedes.ignore ‹_› _, fun _ _ => .inl ‹_›⟩
  · exact .call (takeBlank_spec (lower.2.2.1 ‹_› ▸ precedes) ‹_›) fun _ known => .pure known
  · obtain ⟨word, sums, empty, valid, isAt⟩ := precedes
    refine ⟨⟨word, sums, empty, valid, ?_⟩, by omega⟩
    simpa only [‹parser.isInComment = true›, if_true, laterLines_cons, show ¬EndsLine (Dimacs.lowerCase byte) by omega, if_false] using isAt
  · exact .call (takeLetter_spec precedes (by simp_all) (by omega)) fun _ known => .pure ⟨known, by omega⟩

theorem skim_spec {bytes : Words} {future : Bytes} {start variableBound clauseBound most : Int}
    (precedes : parser.Precedes file (textAt bytes future start)) (range : 0 ≤ start ∧ start ≤ bytes.length ∧ IsInt32 most) :
    Ensures (parser.skim bytes start variableBound clauseBound most) fun (after, stop) =>
      start ≤ stop ∧ stop ≤ bytes.length ∧ after.Precedes file (textAt bytes future stop) := by
  have ⟨word, sums, empty, valid, isAt⟩ := precedes
  have length := sums.length.1
  unfold skim
  run
  any_goals exact ⟨Int.le_refl _, range.2.1, precedes⟩
  · call endOfLine_spec (future := future) ⟨range.1, range.2.1⟩ with ⟨_, _⟩ ⟨low, high, same⟩
    refine .pure ⟨low, high, word, sums, empty, valid, ?_⟩
    simp only [‹parser.isInComment = true›, if_true, same] at isAt ⊢
    exact isAt
  · exact ⟨range.2.1, Int.le_refl _, precedes.ignore ‹_› _⟩
  · refine .call (spec := fun (after, stop) => start ≤ stop ∧ stop ≤ bytes.length ∧ after.Precedes file (textAt bytes future stop)) ?_
      fun _ known => .pure known
    simp only [skimMarked', ClausePool.isOpen_eq, Option.bind_some]
    run
    rotate_left
    · exact ⟨Int.le_refl _, range.2.1, precedes⟩
    call ClausePool.skim_spec (future := future) valid.2.1 range with ⟨_, _⟩ ⟨marked, low, high, -⟩
    run <;> exact ⟨low, high, word, sums, empty, ⟨valid.1, marked, valid.2.2⟩,
      fun plain => let ⟨_, _, stage⟩ := isAt plain; absurd ‹parser.expecting = 6› stage.isPlain⟩
  · call ClausePool.skim_spec (future := future) valid.1 range with ⟨_, _⟩ ⟨clauses, low, high, bound, skimmed⟩
    obtain rfl := sums.isEmpty.1 (by omega)
    refine .pure ⟨low, high, [], sums, empty, ⟨clauses, valid.2⟩, fun plain => ?_⟩
    obtain ⟨numbers, ⟨holds, empties, unmarked, _⟩, stage⟩ := isAt plain
    obtain ⟨words, more, holds, passed, spelt, stays⟩ := skimmed numbers holds
    have at' : parser.expecting = 5 := by omega
    have body := stage.body (.inr at')
    simp only [‹¬parser.isInComment = true›, if_false, Bool.false_eq_true, List.nil_append] at body ⊢
    refine ⟨_, ⟨holds, stays _ empties, unmarked, by dsimp only; omega⟩, ?_⟩
    dsimp only
    rw [← wordsOf, passed] at body
    exact at' ▸ .literals (body.extend spelt)

theorem reserve_spec {words : Int} (precedes : parser.Precedes file rest) :
    Ensures (parser.reserve words) fun (after, _) => after.Precedes file rest := by
  obtain ⟨word, sums, empty, valid, isAt⟩ := precedes
  unfold reserve
  call ClausePool.reserve_spec valid.1 with ⟨_, _⟩ ⟨clauses, same, keeps⟩
  refine .pure ⟨word, sums, empty, ⟨clauses, valid.2⟩, fun plain => ?_⟩
  obtain ⟨numbers, known, stage⟩ := isAt plain
  exact ⟨numbers, { known with holds := keeps _ known.holds, bound := by rw [same]; exact known.bound }, stage⟩

theorem dropClosedQueries_spec (precedes : parser.Precedes file rest) :
    Ensures parser.dropClosedQueries fun (after, _) => after.Precedes file rest := by
  have ⟨word, sums, empty, valid, _⟩ := precedes
  unfold dropClosedQueries
  run
  · call ClausePool.dropClosed_spec valid.2.1 with ⟨_, _⟩ marked
    exact .pure ⟨word, sums, empty, ⟨valid.1, marked, valid.2.2⟩, fun plain => absurd plain.2 (by dsimp only; omega)⟩
  · exact precedes

/-- The pool has just this formula. -/
def Delivers (parser : DimacsParser) (formula : List (List Int)) : Prop :=
  parser.clauses.IsValid ∧ parser.clauses.Holds (closed formula) ∧ (∀ clause ∈ formula, 0 ∉ clause) ∧
  parser.clauses.maxVariable ≤ 1073741823

theorem fitsHeader_spec {relaxed : Bool} (valid : parser.IsValid) :
    Ensures (parser.fitsHeader' relaxed) fun (after, fits) => after.dialect = parser.dialect ∧ (fits = true → ∀ written,
      Keeps parser.clauses parser.marked parser.latestEmpty (closed written) → (∀ clause ∈ written, 0 ∉ clause) →
      ∃ formula, Fits relaxed (if parser.declaredClauses = -1 then none else some parser.declaredClauses) written formula ∧
        after.Delivers formula) := by
  simp only [fitsHeader', listCount_eq valid, Option.bind_some]
  run
  any_goals with_reducible refine And.intro trivial fun refused => Bool.noConfusion refused
  all_goals first
    | call ClausePool.dropEmptyClause_spec valid.1 with ⟨_, _⟩ ⟨highest, dropped⟩
      refine .pure ⟨rfl, fun _ written ⟨holds, empties, unmarked, bound⟩ proper => ?_⟩
      have count := holds.count
      simp only [gather_closed proper, Empties] at count empties
      have last := empties.2.2.2.2 (by omega)
      obtain ⟨formula, rfl⟩ := List.getLast?_eq_some_iff.1 last
      have proper := (List.forall_mem_append.1 proper).1
      have ⟨valid, holds⟩ := dropped formula holds proper
      refine ⟨formula, ?_, valid, holds, proper, by dsimp only; omega⟩
      rw [Fits, if_neg (c := parser.declaredClauses = -1) ‹_›, if_pos ⟨by congr 1; omega, last⟩, List.dropLast_concat]
    | refine ⟨trivial, fun _ written ⟨holds, empties, unmarked, bound⟩ proper => ⟨written, ?_, valid.1, holds, proper, bound⟩⟩
      have count := holds.count
      simp only [gather_closed proper, Empties] at count empties
      clear holds proper valid
      simp only [Fits, Option.mem_def]
      grind

theorem finish_spec {relaxed : Bool} {text : Bytes} (precedes : parser.Precedes (meant (linesOf text)) []) (settled : parser.IsSettled) :
    Ensures (parser.finish relaxed) fun (after, accepts) => accepts = true → after.dialect = 0 →
      ∃ formula, Means relaxed text formula ∧ after.Delivers formula := by
  obtain ⟨word, sums, -, valid, isAt⟩ := precedes
  have ends (plain : parser.IsPlain) (whole : relaxed = true ∨ parser.expecting ≠ 9) :
      ∃ numbers trailer, Keeps parser.clauses parser.marked parser.latestEmpty numbers ∧
        Body (meant (linesOf text)) parser.declaredClauses numbers trailer ∧ IsTrailer relaxed trailer := by
    obtain ⟨numbers, keeps, stage⟩ := isAt plain
    refine (stage.ends ?_).elim fun trailer known => ⟨numbers, trailer, keeps, known⟩
    by_cases at' : parser.expecting = 9
    · exact .inl ⟨at', whole.resolve_right (· at')⟩
    have ⟨empty, outside⟩ := (settled plain).resolve_left at'
    exact .inr ⟨by simp [sums.isEmpty.1 empty, firstLine, cut], rfl, at', outside⟩
  clear isAt
  simp only [finish, ClausePool.isOpen_eq, Option.bind_some, decide_eq_true_eq]
  cases relaxed <;> simp only [Bool.false_eq_true, if_true, if_false] <;> run
  any_goals first | exact fun refused => Bool.noConfusion refused | (intro _ _; omega) | contradiction
  rotate_left
  · call ClausePool.add_spec (word := 0) valid.1 (by decide) with ⟨_, _⟩ ⟨clauses, highest, added⟩
    refine .branch (fun hasRoom => ?_) fun _ => .pure fun refused => Bool.noConfusion refused
    call fitsHeader_spec (by exact ⟨clauses, valid.2⟩) with ⟨_, _⟩ ⟨dialect, fits⟩
    refine .branch (fun accepts => .pure fun _ plain => ?_) fun _ => .pure fun refused => Bool.noConfusion refused
    obtain ⟨numbers, _, ⟨holds, empties, unmarked, _⟩, body, isTrailer⟩ := ends ⟨by omega, dialect ▸ plain⟩ (.inl rfl)
    have isOpen := holds.isClosed.1 ‹_›
    have ⟨same, proper, _⟩ := gather_spec (numbers ++ [0])
    have empties := empties.concat (number := 0)
    rw [if_neg (isOpen ·.2)] at empties
    rw [show (gather (numbers ++ [0])).2 = [] by simp [gather_concat], List.append_nil] at same
    obtain ⟨formula, fits, delivers⟩ := fits accepts _
      (same ▸ ⟨added hasRoom _ holds, empties, unmarked, by simp only [abs] at highest; omega⟩) proper
    exact ⟨formula, body.means isTrailer ⟨proper, .inr ⟨rfl, same, by simpa [gather_concat] using isOpen⟩⟩ fits, delivers⟩
  all_goals
    call fitsHeader_spec (by exact valid) with ⟨_, _⟩ ⟨dialect, fits⟩
    refine .branch (fun accepts => .pure fun _ plain => ?_) fun _ => .pure fun refused => Bool.noConfusion refused
    obtain ⟨numbers, _, keeps, body, isTrailer⟩ := ends ⟨by omega, dialect ▸ plain⟩ (by first | exact .inl rfl | exact .inr ‹_›)
    have ⟨same, proper, _⟩ := gather_spec numbers
    rw [Decidable.not_not.1 (mt keeps.holds.isClosed.2 ‹_›), List.append_nil] at same
    obtain ⟨formula, fits, delivers⟩ := fits accepts _ (same ▸ keeps) proper
    exact ⟨formula, body.means isTrailer ⟨proper, .inl same⟩ fits, delivers⟩

end Kernel.DimacsParser
