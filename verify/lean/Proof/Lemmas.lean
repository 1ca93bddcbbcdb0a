import Proof.Images
import Proof.Names
import Proof.Occurrences
import Proof.Store

/-! How the proof checker begins a step, justifies a lemma and keeps it. -/

open JS

namespace Kernel.ProofChecker

abbrev clauses (checker : ProofChecker) : Clauses := checker.store'.clauses
abbrev names (checker : ProofChecker) : Words := checker.names'.variables'

structure IsValid (checker : ProofChecker) (codes : Int) : Prop where
  store : checker.store'.IsValid codes
  assignment : checker.assignment'.IsValid codes
  sized : 2 * checker.names.length = codes
  forSr : checker.witness'.IsValid ∧ checker.occurrences'.IsValid codes checker.clauses.Has

/-- A later state of the same step: only the assumptions, the counts and the marks of pivots may have changed. -/
structure Keeps (after before : ProofChecker) (codes : Int) : Prop where
  valid : after.IsValid codes
  sameClauses : after.clauses = before.clauses
  sameLemma : after.assignment'.clause = before.assignment'.clause ∧ after.assignment'.size = before.assignment'.size
  reaches : ∀ values, Reaches values before.names before.clauses → Reaches values after.names before.clauses

variable {checker : ProofChecker} {steps : Words} {codes start hints stop : Int} {lemma : Int → Prop}

theorem refuseHints_spec {next outcome place : Int} (range : 0 ≤ next ∧ stop ≤ steps.length) (isRefusal : 1 < outcome) :
    Ensures (checker.refuseHints' steps next stop outcome place) fun (after, refusal) =>
      1 < refusal ∧ ∃ faultAt faultCount, after = { checker with faultAt, faultCount } := by
  simp only [refuseHints', refuse', Option.bind_some]
  run
  iterate 2 exact ⟨isRefusal, _, _, rfl⟩
  call ClauseStore.isLive_spec with _ rfl
  run <;> exact ⟨by omega, _, _, rfl⟩

theorem beginStep_spec (valid : checker.IsValid codes)
    (range : 0 ≤ start ∧ start ≤ hints ∧ hints ≤ stop ∧ stop ≤ steps.length ∧ stop < 1073741823) :
    Ensures (checker.beginStep' steps start hints stop) fun (after, areCodes) =>
      ∃ assignment', after = { checker with assignment' } ∧ assignment'.IsValid codes ∧
        assignment'.stepEnd' = assignment'.now' + (stop - hints) ∧
        (areCodes = true → assignment'.Falsifies codes (steps.Has start hints)) := by
  unfold beginStep'
  run
  call Assignment.beginStep_spec valid.assignment (by unfold MAX_TIME; omega) with ⟨_, _⟩ ⟨begun, _, _, fresh⟩
  call Assignment.falsifyClause_spec begun (by omega) fresh with ⟨_, _⟩ ⟨valid, _, _, falsifies⟩
  run <;> exact ⟨_, rfl, valid, by omega, by simp_all⟩

theorem keep_spec {slot : Int} (valid : checker.IsValid codes) (isSlot : IsInt32 slot)
    (size : 0 ≤ checker.assignment'.size ∧ checker.assignment'.size ≤ checker.assignment'.clause.length)
    (stored : checker.assignment'.clause.Has 0 checker.assignment'.size = lemma)
    (proper : ∀ code, lemma code → 2 ≤ code ∧ code < codes) :
    Ensures (checker.keep' slot) fun (after, fits) =>
      after.IsValid codes ∧ after.names = checker.names ∧
      after.clauses = if fits then checker.clauses.insert slot lemma else checker.clauses := by
  subst stored
  unfold keep'
  run
  call ClauseStore.insert_spec valid.store isSlot size valid.assignment.sized.2.2.1 proper with ⟨grown, _⟩ ⟨store, inserted⟩
  have ⟨witness, occurrences⟩ := valid.forSr
  run
  · rw [if_pos ‹_›] at inserted
    have isLive : grown.clauses.IsLive slot := by rw [inserted]; exact .inl rfl
    call Occurrences.add_spec occurrences store.layout isLive (fun _ _ has => by have := Occurrences.has_proper valid.store.layout has; omega)
      with ⟨_, _⟩ ⟨_, occurrences⟩
    refine .pure ⟨⟨store, valid.assignment, valid.sized, witness, occurrences.weaken fun other code has => ?_⟩, rfl, inserted⟩
    split
    · exact ‹other = slot› ▸ has
    · simpa [clauses, inserted, Clauses.insert, ‹¬other = slot›] using has
  · rw [if_neg ‹_›] at inserted
    exact ⟨⟨store, valid.assignment, valid.sized, witness, by simpa only [clauses, inserted] using occurrences⟩, trivial, inserted⟩

/-- Each model of the clauses that falsifies the lemma agrees with the assumptions. -/
def Assumes (clauses : Clauses) (lemma : Int → Prop) (falseUntil : Words) (time : Int) : Prop :=
  ∀ indices, clauses.AreTrue indices → (¬∃ code, lemma code ∧ IsTrue indices code) → Agrees indices falseUntil time

theorem propagate_spec (valid : checker.IsValid codes) (falsifies : checker.assignment'.Falsifies codes lemma)
    (range : 0 ≤ start ∧ start ≤ stop ∧ stop ≤ steps.length) :
    Ensures (checker.propagate' steps start stop) fun (after, next) =>
      ∃ assignment', after = { checker with assignment' } ∧ assignment'.IsValid codes ∧
        assignment'.now' = checker.assignment'.now' ∧ assignment'.Follows checker.assignment' checker.assignment'.until' ∧
        (next = -1 ∧ checker.clauses.Imply lemma ∨
          start ≤ next ∧ next ≤ stop ∧ Assumes checker.clauses lemma assignment'.falseUntil' assignment'.now') := by
  have assumes : Assumes checker.clauses lemma checker.assignment'.falseUntil' checker.assignment'.now' :=
    fun indices _ isFalse code _ late isTrue => isFalse ⟨code, falsifies.assumed code (by omega) late, isTrue⟩
  unfold propagate'
  run
  · refine ⟨_, rfl, valid.assignment, rfl, ⟨by simp, by simp⟩, .inl ⟨trivial, fun indices _ => ?_⟩⟩
    obtain ⟨code, has, hasNegation⟩ := falsifies.tautology ‹_›
    by_cases isTrue : IsTrue indices code
    · exact ⟨code, has, isTrue⟩
    · exact ⟨_, hasNegation, (isTrue_negation ..).2 isTrue⟩
  call Assignment.propagate_spec valid.assignment valid.store.layout range with ⟨_, next⟩ ⟨valid, now, follows, ends, sound⟩
  run
  refine ⟨_, rfl, valid, now, follows, ends.imp (fun conflict => ⟨conflict, fun indices model => ?_⟩) fun ⟨low, high⟩ => ⟨low, high, ?_⟩⟩
  · exact Classical.byContradiction fun isFalse => (sound indices model (assumes indices model isFalse)).1 conflict
  · exact fun indices model isFalse => now ▸ (sound indices model (assumes indices model isFalse)).2

/-- What the check of a RAT step knows before the hint at `next`. -/
structure HasCovered (checker : ProofChecker) (state : Assignment) (codes : Int) (lemma : Int → Prop) (pivot : Int)
    (steps : Words) (start next stop : Int) : Prop where
  valid : state.IsValid codes
  sameLemma : state.clause = checker.assignment'.clause ∧ state.size = checker.assignment'.size
  hasTime : state.now' + (stop - next) ≤ state.stepEnd'
  assumes : Assumes checker.clauses lemma state.falseUntil' (state.now' + 1)
  covered : ∀ slot, 0 ≤ slot → steps.Has start next (-1 - slot) →
    checker.clauses.Has slot (negation pivot) ∧ checker.clauses.ImplyResolvent lemma pivot slot

theorem HasCovered.advance {state after : Assignment} {pivot next : Int}
    (h : HasCovered checker state codes lemma pivot steps start next stop) (low : start ≤ next)
    (valid : after.IsValid codes) (now : after.now' = state.now' + 1) (follows : after.Follows state (state.now' + 1))
    (has : checker.clauses.Has (-1 - steps.get next) (negation pivot))
    (refuted : ∀ indices, checker.clauses.AreTrue indices → Agrees indices state.falseUntil' (state.now' + 1) →
      ¬∀ code, checker.clauses.Has (-1 - steps.get next) code → code ≠ negation pivot → ¬IsTrue indices code) :
    HasCovered checker after codes lemma pivot steps start (next + 1) stop := by
  have ⟨_, _, _, assumes, covered⟩ := h
  have ⟨_, assumed⟩ := follows
  refine ⟨valid, by grind, by omega, fun indices model isFalse code proper _ => ?_, fun slot isSlot listed => ?_⟩
  · exact assumes indices model isFalse code proper (by have := assumed code; omega)
  obtain earlier | last := (steps.has_succ low _).1 listed
  · exact covered slot isSlot earlier
  obtain rfl : slot = -1 - steps.get next := by omega
  refine ⟨has, fun indices model => Classical.byContradiction fun isFalse => ?_⟩
  exact refuted indices model (assumes indices model (by grind)) (by grind)

theorem checkRat_spec {pivot : Int} (valid : checker.IsValid codes) (range : 0 ≤ start ∧ start ≤ stop ∧ stop ≤ steps.length)
    (hasPivot : lemma pivot) (isCode : 2 ≤ pivot ∧ pivot < codes)
    (hasTime : checker.assignment'.now' + (stop - start) ≤ checker.assignment'.stepEnd')
    (assumes : Assumes checker.clauses lemma checker.assignment'.falseUntil' checker.assignment'.now') :
    Ensures (checker.checkRat' pivot steps start stop) fun (after, outcome) =>
      after.Keeps checker codes ∧ (outcome ≤ 1 → IsRedundant after.names checker.clauses lemma) := by
  have := valid.assignment.sized
  have := valid.sized
  have := steps.length_range
  have refused {state : Assignment} {faultAt faultCount outcome : Int} (isValid : state.IsValid codes)
      (same : state.clause = checker.assignment'.clause ∧ state.size = checker.assignment'.size) (_ : 1 < outcome) :
      Keeps { checker with assignment' := state, faultAt, faultCount } checker codes ∧
        (outcome ≤ 1 → IsRedundant checker.names checker.clauses lemma) :=
    ⟨⟨⟨valid.store, isValid, valid.sized, valid.forSr⟩, rfl, same, fun _ => id⟩, by omega⟩
  simp only [checkRat', refuse', Option.bind_some, @xor_one pivot (by omega), ← negation.eq_def]
  refine Ensures.loop (fun next after => ∃ assignment', after = { checker with assignment' } ∧
    HasCovered checker assignment' codes lemma pivot steps start next stop) ⟨_, rfl, valid.assignment, ⟨rfl, rfl⟩, hasTime, ?_, ?_⟩ ?_ ?_
  · exact fun indices model isFalse code proper _ => assumes indices model isFalse code proper (by omega)
  · rintro _ _ ⟨_, _⟩
    omega
  · rintro next _ low _ ⟨state, rfl, known⟩
    have := known.hasTime
    refine .read (by omega) fun _ => .branch (fun _ => .pure ?_) fun _ => .read (by omega) fun isHint => ?_
    · refine ⟨_, rfl, known.valid, known.sameLemma, by omega, known.assumes, fun slot isSlot listed => ?_⟩
      exact known.covered slot isSlot (((steps.has_succ low _).1 listed).resolve_right (by omega))
    rw [not_eq isHint]
    call ClauseStore.isLive_spec with _ rfl
    refine .branch (fun isLive => ?_) fun _ => .pure (refused known.valid known.sameLemma (by omega))
    replace isLive := of_decide_eq_true isLive
    call ClauseStore.holds_spec valid.store isLive with ⟨_, _⟩ ⟨same, has⟩
    subst same
    refine .branch (fun holds => ?_) fun _ => .pure (refused known.valid known.sameLemma (by omega))
    replace has := has holds (by grind)
    call Assignment.falsifyCandidate_spec known.valid valid.store.layout isLive (by omega) with ⟨begun, _⟩ ⟨isValid, now, «until», follows, agrees⟩
    refine .branch (fun _ => ?_) fun cannot => .pure
      ⟨_, rfl, known.advance low isValid now follows has fun indices _ before others => cannot (agrees indices before others).1⟩
    run
    call Assignment.propagate_spec isValid valid.store.layout (by omega) with ⟨after, stopped⟩ ⟨isValid, _, ⟨_, later⟩, _, sound⟩
    have ⟨_, earlier⟩ := follows
    have := known.sameLemma
    run
    · call refuseHints_spec (by omega) (by omega) with ⟨_, _⟩ ⟨isRefusal, _, _, rfl⟩
      exact .pure (refused isValid (by grind) isRefusal)
    · refine ⟨_, rfl, known.advance low isValid (by omega) ⟨by grind, by grind⟩ has fun indices model before others => ?_⟩
      exact (sound indices model (now ▸ (agrees indices before others).2)).1 (by omega)
  rintro next _ _ _ _ ⟨state, rfl, known⟩
  obtain rfl : stop = next := by omega
  call ClauseStore.countUnlisted_spec valid.store (by grind) range (fun slot isSlot listed => (known.covered slot isSlot listed).1)
    with ⟨store, _⟩ ⟨storeIsValid, sameWords, listed⟩
  have sameClauses : store.clauses = checker.clauses := congrArg clausesIn sameWords
  have forSr := sameClauses ▸ valid.forSr
  run
  · exact ⟨⟨⟨storeIsValid, known.valid, valid.sized, forSr⟩, sameClauses, known.sameLemma, fun _ => id⟩, by omega⟩
  call VariableNames.markPivot_spec (by omega) (by unfold names at *; omega) with ⟨_, _⟩ ⟨_, marked⟩
  run
  refine ⟨⟨⟨storeIsValid, known.valid, by unfold names at *; dsimp only; omega, forSr⟩, sameClauses, known.sameLemma, fun _ h => h.markPivot marked⟩,
    fun _ => .inr (.inl ⟨pivot, ⟨hasPivot, fun slot has => (known.covered slot ?_ (listed (by omega) slot has)).2⟩, by simp [names, marked]⟩)⟩
  obtain ⟨_, _, _⟩ := has
  have := checker.store'.words.get_range slot
  omega

theorem justify_spec (valid : checker.IsValid codes) (falsifies : checker.assignment'.Falsifies codes lemma)
    (range : 0 ≤ start ∧ start ≤ stop ∧ stop ≤ steps.length)
    (hasTime : checker.assignment'.stepEnd' = checker.assignment'.now' + (stop - start)) :
    Ensures (checker.justify' steps start stop) fun (after, outcome) =>
      after.Keeps checker codes ∧ (outcome ≤ 1 → IsRedundant after.names checker.clauses lemma) := by
  have := steps.length_range
  have := falsifies.size
  unfold justify'
  call propagate_spec valid falsifies range with ⟨_, next⟩ ⟨state, rfl, isValid, _, ⟨⟨_, sameClause, sameSize⟩, _⟩, ends⟩
  have valid : IsValid { checker with assignment' := state } codes := ⟨valid.store, isValid, valid.sized, valid.forSr⟩
  have keeps faultAt faultCount : Keeps { checker with assignment' := state, faultAt, faultCount } checker codes :=
    ⟨⟨valid.store, isValid, valid.sized, valid.forSr⟩, rfl, ⟨sameClause, sameSize⟩, fun _ => id⟩
  refine .branch (fun _ => .pure ⟨keeps .., fun _ => .inl (ends.resolve_right (by omega)).2⟩) fun _ => ?_
  obtain ⟨_, _, assumes⟩ := ends.resolve_left (by omega)
  have hasPivot (_ : state.size ≠ 0) : lemma (state.clause.get 0) := falsifies.stored ▸ ⟨0, by omega, by omega, by rw [sameClause]⟩
  have : state.clause.length = checker.assignment'.clause.length := by rw [sameClause]
  run
  iterate 2
    call refuseHints_spec (by omega) (by omega) with ⟨_, _⟩ ⟨_, _, _, rfl⟩
    exact .pure ⟨keeps .., by omega⟩
  all_goals
    call checkRat_spec valid (by omega) (hasPivot ‹_›) (falsifies.proper _ (hasPivot ‹_›)) (by dsimp only; omega) assumes
      with ⟨_, _⟩ ⟨⟨valid, same, sameLemma, reaches⟩, redundant⟩
    exact .pure ⟨⟨valid, same, by grind, reaches⟩, redundant⟩

end Kernel.ProofChecker
