import Proof.Models
import Proof.Sequences
import Proof.Tracker

/-! The claims of `Specification.lean`, proved. -/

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
  refine ⟨checker, fault, taken, fun accepted => ⟨?_, fun literals => ?_⟩⟩
  · exact checker.exists_values.imp fun _ holds literal member => holds literal (found accepted literal member)
  obtain ⟨⟨_, fault⟩, checked, rfl, met⟩ := ModelChecker.check_spec (literals := literals) valid
  refine ⟨fault, checked, fun accepted values holds clause member => ?_⟩
  obtain ⟨_, member, proper, place, _, rfl⟩ := met accepted clause member
  exact ⟨_, member, holds _ (members place proper)⟩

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
  rintro calls loaded steps checker noAssumptions hints after ran checked taken empty accepted ⟨values, satisfies⟩
  have ⟨⟨_, valid⟩, admits⟩ := (checkerAfter_spec calls).of_eq ran
  obtain ⟨indices, model⟩ := checked.spec valid ((admits values satisfies).model.imp fun _ => And.left)
  have ⟨⟨_, valid⟩, same⟩ := taken.spec valid
  have ⟨_, _, _, implied⟩ := (refute_spec valid).of_eq accepted
  obtain ⟨_, ⟨_, member, _⟩, _⟩ := implied rfl indices (same ▸ model)
  obtain ⟨_, _⟩ := Words.mem_toList.1 member
  omega
