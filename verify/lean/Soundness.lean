import Proof.Blocking
import Proof.CoreBound
import Proof.Ledger
import Proof.Models
import Proof.Sequences
import Proof.Tracker
import Proof.Unambiguous

/-! The claims of `Specification.lean`, `Verdicts.lean` and `Joins.lean`, proved. -/

open JS Kernel ProofChecker

theorem JS.Ensures.ne_none {α : Type} {code : Option α} {post : α → Prop} (h : Ensures code post) : code ≠ none := by
  obtain ⟨_, rfl, _⟩ := h
  simp

theorem stays_in_range : StaysInRange := fun calls => by
  obtain ⟨_, ran, _⟩ := checkerAfter_spec calls
  simp [ran]

theorem refutations_sound : RefutationsAreSound := by
  rintro calls checker assumptions steps after ran accepted ⟨values, satisfies, assumed⟩
  have ⟨⟨_, valid⟩, admits⟩ := (checkerAfter_spec calls).of_eq ran
  have ⟨_, keeps, same, implied⟩ := (refute_spec valid).of_eq accepted
  obtain ⟨indices, model, fits⟩ := (keeps values (admits values satisfies)).model
  obtain ⟨code, ⟨literal, member, stands⟩, isTrue⟩ := implied rfl indices (same ▸ model)
  have holds := assumed literal member
  have holdsNegated := (stands.isTrue fits).1 isTrue
  unfold Values.Holds StandsFor at *
  grind

theorem constraints_sound : ConstraintsAreSound := by
  rintro calls checker assumptions constraint steps after ran accepted ⟨values, satisfies, assumed⟩
  have ⟨⟨literal, member, holds⟩, satisfies⟩ := List.forall_mem_cons.1 satisfies
  have ⟨⟨_, valid⟩, admits⟩ := (checkerAfter_spec calls).of_eq ran
  have ⟨_, keeps, same, refuted⟩ := (refuteConstraint_spec valid).of_eq accepted
  obtain ⟨indices, model, fits⟩ := (keeps values (admits values satisfies)).model
  obtain ⟨code, ⟨literal, member, stands⟩, isTrue⟩ | falsified := refuted rfl indices (same ▸ model)
  · have holds := assumed literal member
    have holdsNegated := (stands.isTrue fits).1 isTrue
    unfold Values.Holds StandsFor at *
    grind
  · obtain ⟨code, stands, isFalse⟩ := falsified literal member
    exact isFalse ((stands.isTrue fits).2 holds)

theorem models_sound : ModelsAreSound := by
  intro model
  obtain ⟨⟨checker, fault⟩, taken, valid, members, found⟩ := @ModelChecker.take_spec .new model
  have isMember {literal} (proper : literal ≠ 0) (finds : checker.Finds literal) : literal ∈ model.toList := by
    obtain ⟨place, _, rfl⟩ := finds
    exact members place proper
  refine ⟨checker, fault, taken, fun accepted => ⟨?_, fun literal => ?_, fun words length start most => ?_, ?_⟩⟩
  · exact checker.exists_values.imp fun _ holds literal member => holds literal (found accepted literal member)
  · obtain ⟨⟨_, answer⟩, ran, rfl, finds⟩ := ModelChecker.holds_spec valid (isInt32_toInt literal)
    exact ⟨answer, ran, fun holds proper => isMember proper (finds holds)⟩
  · obtain ⟨⟨_, passed⟩, ran, rfl, _⟩ :=
      ModelChecker.check_spec (words := words) (start := start.toInt) (most := most.toInt) valid (isInt32_toInt length)
    exact ⟨passed, ran⟩
  · intro formula passes values holds clause member
    obtain ⟨literal, member, proper, finds⟩ := (passes.spec valid clause member).resolve_left (by simp [clausesOf])
    exact ⟨literal, member, holds _ (isMember proper finds)⟩

theorem tracked_models_sound : TrackedModelsAreSound := by
  intro tracker formula begun tracks
  obtain ⟨⟨_, valid⟩, stores⟩ := tracks.spec
  refine ⟨fun number => ?_, valid.exists_values, fun literal => ?_, fun most after mended => ?_⟩
  · have isInt32 := isInt32_toInt number
    exact ⟨(ModelTracker.assign_spec valid isInt32).ne_none, (ModelTracker.addLiteral_spec valid stores isInt32).ne_none,
      (ModelTracker.closeClause_spec valid stores).ne_none, (ModelTracker.mend_spec valid).ne_none, _, valid.literalAt_eq _⟩
  · obtain ⟨⟨_, answer⟩, ran, rfl, tells⟩ := ModelTracker.holds_spec valid (isInt32_toInt literal)
    exact ⟨answer, ran, tells⟩
  · have ⟨⟨_, valid⟩, later, isEmpty⟩ := (ModelTracker.mend_spec valid).of_eq mended
    exact valid.satisfies (stores.later later) (isEmpty rfl)

theorem teams_sound : TeamsAreSound := by
  rintro calls ⟨loaded, _, _, checker, _, _, _, ran, records, complete, taken, empty, accepted⟩ ⟨values, satisfies⟩
  have checked := areChecked_flatten (records.complete complete)
  have ⟨⟨_, valid⟩, admits⟩ := (checkerAfter_spec calls).of_eq ran
  obtain ⟨indices, model⟩ := checked.spec valid ((admits values satisfies).model.imp fun _ => And.left)
  have ⟨⟨_, valid⟩, same⟩ := taken.spec valid
  have ⟨_, _, _, implied⟩ := (refute_spec valid).of_eq accepted
  obtain ⟨_, ⟨_, member, _⟩, _⟩ := implied rfl indices (same ▸ model)
  obtain ⟨_, _⟩ := Words.mem_toList.1 member
  omega

theorem texts_unambiguous : TextsAreUnambiguous := fun _ _ _ _ _ => Dimacs.Means.unique

theorem reading_in_range : ReadingStaysInRange := by
  refine fun first text reads => ⟨?_, fun chunk parser index advances => ?_⟩
  · obtain ⟨⟨ended, _⟩, ran, precedes, settled⟩ := reads.ends
    exact ⟨ended, ran, fun _ => (DimacsParser.finish_spec precedes settled).ne_none⟩
  have ⟨low, high, precedes⟩ := advances.precedes (reads.precedes (textAt chunk [] 0))
  exact ⟨fun _ read => (take_at precedes read).ne_none,
    fun _ _ most => (DimacsParser.skim_spec precedes ⟨low, high, isInt32_toInt most⟩).ne_none,
    fun _ => (DimacsParser.reserve_spec precedes).ne_none, (DimacsParser.dropClosedQueries_spec precedes).ne_none⟩

theorem files_read_as_meant : FilesAreReadAsMeant := fun _ _ _ accepts =>
  let ⟨formula, means, _, holds, _, bound⟩ := accepts.spec
  ⟨formula, means, holds.list, bound⟩

theorem seals_hold : SealsHold := by
  intro pool sealed
  obtain ⟨valid, formula, holds, proper⟩ := sealed.spec
  refine ⟨⟨formula, holds.list, by simpa [Dimacs.gather_closed proper] using holds.count, proper⟩, holds.list ▸ holds.bound, fun words => ?_⟩
  obtain ⟨⟨after, isClosed⟩, ran, _, appended⟩ := ClausePool.append_spec (words := words) valid holds
  exact ⟨after, isClosed, ran, fun closes => holds.list ▸ (appended closes).1.list⟩

theorem excerpts_in_range : ExcerptsStayInRange := fun _ _ _ _ start most =>
  ⟨(Excerpt.copyFrom_spec ⟨isInt32_toInt most, isInt32_toInt start⟩).ne_none, (Excerpt.copyListed_spec (isInt32_toInt most)).ne_none⟩

theorem refuted_files_unsatisfiable : RefutedFilesAreUnsatisfiable := by
  intro relaxed text pool calls accepts drawn refutes
  obtain ⟨formula, means, _, holds, proper, _⟩ := accepts.spec
  refine ⟨formula, means, fun ⟨values, satisfies⟩ => teams_sound calls refutes ⟨values, fun clause member => ?_⟩⟩
  exact (satisfies_closed proper).2 satisfies clause (holds.list ▸ formulaOf_subset drawn member)

theorem accepted_models_satisfy_files : AcceptedModelsSatisfyFiles := by
  intro relaxed text pool model checker accepts taken passes
  obtain ⟨formula, means, valid, holds, proper, _⟩ := accepts.spec
  obtain ⟨_, _, ran, sound⟩ := models_sound model
  obtain ⟨rfl, rfl⟩ := Prod.mk.inj (Option.some.inj (taken.symm.trans ran))
  have ⟨consistent, _, _, satisfies⟩ := sound rfl
  refine ⟨formula, means, consistent, fun values extend => (satisfies_closed proper).1 (holds.list ▸ satisfies _ ?_ values extend)⟩
  rwa [ClausePool.list, Words.length_upTo (by omega)]

theorem lists_complete : ListsAreComplete := by
  intro base pool listed sealed blocks
  obtain ⟨valid, formula, baseHolds, proper⟩ := sealed.spec
  have ⟨valid, holds, areLiterals⟩ := blocks.spec valid baseHolds
  refine ⟨fun _ => (ClausePool.block_spec valid holds).ne_none, fun calls drawn refutes values satisfies => Classical.byContradiction fun unlisted => ?_⟩
  rw [baseHolds.list, satisfies_closed proper] at satisfies
  refine teams_sound calls refutes ⟨values, fun clause member => ?_⟩
  refine (satisfies_closed ?_).2 ?_ clause (holds.list ▸ formulaOf_subset drawn member)
  · exact List.forall_mem_append.2 ⟨proper, by simpa [negated] using areLiterals⟩
  refine List.forall_mem_append.2 ⟨satisfies, fun _ member => ?_⟩
  obtain ⟨chosen, isListed, rfl⟩ := List.mem_map.1 (List.mem_reverse.1 member)
  obtain ⟨literal, member, fails⟩ : ∃ literal ∈ chosen.toList, ¬values.Holds literal := by
    simpa [Values.Extend] using fun extend => unlisted ⟨chosen, isListed, extend⟩
  have : literal ≠ 0 := fun zero => areLiterals chosen isListed (zero ▸ member)
  exact ⟨-literal, List.mem_map_of_mem member, by unfold Values.Holds at *; grind⟩

theorem bounds_follow_from_cores : BoundsFollowFromCores := by
  intro value bound cost relaxes
  have ⟨valid, below⟩ := relaxes.spec
  have ⟨_, each⟩ := CoreBound.le_total value valid.positive bound.terms.toNat
  unfold CoreBound.rest at below
  refine ⟨by omega, fun term => ?_, fun _ _ first _ =>
    ⟨(CoreBound.addTerm_spec valid (isInt32_toInt first)).ne_none, (CoreBound.relax_spec value valid).ne_none⟩⟩
  obtain ⟨⟨after, weight⟩, ran, same, isWeight⟩ := CoreBound.weightOf_spec (term := term) valid
  refine ⟨weight, by rw [ran, same], fun isTrue => ?_⟩
  have := Int.mul_le_mul_of_nonneg_left (show (1 : Int) ≤ value term by omega) (valid.positive term)
  have := each term
  omega
