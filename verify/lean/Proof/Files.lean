import Proof.Excerpt
import Proof.Reading

/-! From the single calls of the parser, the pool and the excerpts to the sequences that `Verdicts.lean` speaks of. -/

open JS Kernel Dimacs DimacsParser

variable {parser first : DimacsParser} {chunk : Words} {text rest : Bytes} {file : List Line} {index : Int} {pool : ClausePool}

theorem take_at {byte : UInt8} (precedes : parser.Precedes file (textAt chunk rest index)) (read : JS.read chunk index = some (byte.toNat : Int)) :
    Ensures (parser.take byte.toNat) fun (after, _) => index < chunk.length ∧ after.Precedes file (textAt chunk rest (index + 1)) := by
  simp only [JS.read, Option.ite_none_right_eq_some, Option.some.injEq] at read
  rw [textAt, Words.suffix_cons read.1.1 read.1.2, read.2] at precedes
  have := byte.toNat_lt
  exact (take_spec precedes (by omega)).weaken fun _ _ known => ⟨read.1.2, known.1⟩

theorem Advances.precedes (advances : Advances chunk first parser index) (precedes : first.Precedes file (textAt chunk rest 0)) :
    0 ≤ index ∧ index ≤ chunk.length ∧ parser.Precedes file (textAt chunk rest index) := by
  induction advances with
  | start => exact ⟨Int.le_refl _, chunk.length_range.1, precedes⟩
  | take byte _ read ran known =>
    have ⟨_, precedes⟩ := (take_at known.2.2 read).of_eq ran
    exact ⟨by omega, by omega, precedes⟩
  | skim _ _ most _ ran known =>
    have ⟨_, known⟩ := (skim_spec known.2.2 ⟨known.1, known.2.1, isInt32_toInt most⟩).of_eq ran
    exact ⟨by omega, known⟩
  | reserve _ _ ran known => exact ⟨known.1, known.2.1, (reserve_spec known.2.2).of_eq ran⟩
  | dropQueries _ ran known => exact ⟨known.1, known.2.1, (dropClosedQueries_spec known.2.2).of_eq ran⟩

/-- Whatever follows the text, the parser is at that place in the whole. -/
theorem Reads.precedes (reads : Reads parser text) (rest : Bytes) :
    parser.Precedes (meant (firstLine (text.map Dimacs.lowerCase ++ rest) :: laterLines (text.map Dimacs.lowerCase ++ rest))) rest := by
  induction reads generalizing rest with
  | new ran =>
    simp only [allow] at ran
    repeat' split at ran
    all_goals
      cases ran
      exact new_precedes rest
  | chunk chunk _ advances known =>
    have := (advances.precedes (known (textAt chunk rest 0))).2.2
    simpa [textAt, Words.suffix_zero, Words.suffix_end] using this

theorem Reads.ends (reads : Reads parser text) :
    Ensures parser.endText fun (ended, _) => ended.Precedes (meant (linesOf text)) [] ∧ ended.IsSettled := by
  unfold endText
  rw [meant_linesOf]
  exact .call (take_spec (byte := 10) (reads.precedes [10]) (by omega)) fun _ known => .pure ⟨known.1, known.2 (.inl rfl)⟩

theorem Accepts.spec {relaxed : Bool} (accepts : Accepts relaxed text pool) : ∃ formula, Means relaxed text formula ∧
    pool.IsValid ∧ pool.Holds (closed formula) ∧ (∀ clause ∈ formula, 0 ∉ clause) ∧ pool.maxVariable ≤ 1073741823 := by
  obtain ⟨_, _, _, reads, ended, finished, plain, rfl⟩ := accepts
  have ⟨precedes, settled⟩ := reads.ends.of_eq ended
  exact (finish_spec precedes settled).of_eq finished rfl plain

theorem IsSealed.spec (sealed : IsSealed pool) : pool.IsValid ∧ ∃ formula, pool.Holds (closed formula) ∧ ∀ clause ∈ formula, 0 ∉ clause := by
  induction sealed with
  | new => exact ⟨ClausePool.new_isValid, [], ClausePool.new_holds, by simp⟩
  | read accepts =>
    obtain ⟨formula, _, valid, holds, proper, _⟩ := accepts.spec
    exact ⟨valid, formula, holds, proper⟩
  | reserve _ _ ran known =>
    obtain ⟨valid, formula, holds, proper⟩ := known
    have ⟨valid, _, keeps⟩ := (ClausePool.reserve_spec valid).of_eq ran
    exact ⟨valid, formula, keeps _ holds, proper⟩
  | append words _ ran known =>
    obtain ⟨valid, formula, holds, _⟩ := known
    have ⟨valid, appended⟩ := (ClausePool.append_spec valid holds).of_eq ran
    have ⟨holds, isClosed⟩ := appended rfl
    have ⟨same, proper, _⟩ := gather_spec (closed formula ++ words.toList)
    rw [Decidable.not_not.1 (mt holds.isClosed.2 isClosed), List.append_nil] at same
    exact ⟨valid, _, same ▸ holds, proper⟩

theorem clausesOf_clause {clause : List Int} (proper : 0 ∉ clause) (rest begun : List Int) :
    clausesOf (clause ++ 0 :: rest) begun = (clause.reverse ++ begun) :: clausesOf rest := by
  induction clause generalizing begun with
  | nil => simp [clausesOf]
  | cons literal clause known => rw [List.cons_append, clausesOf, if_neg (by grind), known (by grind)]; simp

theorem clausesOf_closed {formula : List (List Int)} (proper : ∀ clause ∈ formula, 0 ∉ clause) (rest : List Int) :
    clausesOf (closed formula ++ rest) = formula.map List.reverse ++ clausesOf rest := by
  induction formula with
  | nil => rfl
  | cons clause formula known =>
    have ⟨first, others⟩ := List.forall_mem_cons.1 proper
    simpa [closed, clausesOf_clause first] using known others

theorem satisfies_closed {values : Values} {formula : List (List Int)} (proper : ∀ clause ∈ formula, 0 ∉ clause) :
    values.Satisfies (clausesOf (closed formula)) ↔ values.Satisfies formula := by
  rw [← List.append_nil (closed formula), clausesOf_closed proper]
  simp [Values.Satisfies, clausesOf]

theorem Draws.subset {formula words : List Int} (draws : Draws formula words) : clausesOf words ⊆ clausesOf formula := by
  induction draws with
  | all => exact fun _ => id
  | nothing => simp [clausesOf]
  | copyFrom _ _ start most _ ran known =>
    exact List.Subset.trans ((Excerpt.copyFrom_spec ⟨isInt32_toInt most, isInt32_toInt start⟩).of_eq ran) known
  | copyListed _ _ _ most _ ran known => exact List.Subset.trans ((Excerpt.copyListed_spec (isInt32_toInt most)).of_eq ran) known
  | append words sealed _ _ ran earlier later =>
    obtain ⟨valid, clauses, holds, proper⟩ := sealed.spec
    rw [holds.list, ← List.append_nil (closed clauses), clausesOf_closed proper] at earlier
    rw [(((ClausePool.append_spec valid holds).of_eq ran).2 rfl).1.list, clausesOf_closed proper]
    exact List.append_subset.2 ⟨(List.append_subset.1 earlier).1, later⟩

theorem formulaOf_subset {calls : List Call} {formula : List Int}
    (drawn : ∀ literals codes, Call.addInputs literals codes ∈ calls → Draws formula literals.toList) : formulaOf calls ⊆ clausesOf formula := by
  induction calls with
  | nil => simp [formulaOf]
  | cons call calls known =>
    have earlier := known fun _ _ member => drawn _ _ (List.mem_cons_of_mem _ member)
    cases call with
    | addInputs literals codes => exact List.append_subset.2 ⟨(drawn _ _ (List.mem_cons_self ..)).subset, earlier⟩
    | _ => exact earlier
