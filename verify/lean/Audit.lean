import Soundness

/-! Fails unless all claims are proved, from Lean's own three axioms alone. This file is trusted. -/

theorem kernel_is_sound :
    StaysInRange ∧ RefutationsAreSound ∧ ConstraintsAreSound ∧ ModelsAreSound ∧ TrackedModelsAreSound ∧ TeamsAreSound ∧
    TextsAreUnambiguous ∧ ReadingStaysInRange ∧ FilesAreReadAsMeant ∧ SealsHold ∧ ExcerptsStayInRange ∧
    RefutedFilesAreUnsatisfiable ∧ AcceptedModelsSatisfyFiles ∧ ListsAreComplete ∧ BoundsFollowFromCores :=
  ⟨stays_in_range, refutations_sound, constraints_sound, models_sound, tracked_models_sound, teams_sound,
    texts_unambiguous, reading_in_range, files_read_as_meant, seals_hold, excerpts_in_range,
    refuted_files_unsatisfiable, accepted_models_satisfy_files, lists_complete, bounds_follow_from_cores⟩

/-- info: 'kernel_is_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in
#print axioms kernel_is_sound
