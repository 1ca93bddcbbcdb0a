import Soundness

/-! Fails unless all claims are proved, from Lean's own three axioms alone. This file is trusted. -/

theorem kernel_is_sound :
    StaysInRange ∧ RefutationsAreSound ∧ ConstraintsAreSound ∧ ModelsAreSound ∧ TrackedModelsAreSound ∧ TeamsAreSound :=
  ⟨stays_in_range, refutations_sound, constraints_sound, models_sound, tracked_models_sound, teams_sound⟩

/-- info: 'kernel_is_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in
#print axioms kernel_is_sound
