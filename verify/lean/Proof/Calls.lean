import Proof.Witnesses

/-! What each public method of the proof checker ensures. -/

open JS

namespace Kernel.ProofChecker

def Admits (checker : ProofChecker) (values : Values) : Prop := Reaches values checker.names checker.clauses

variable {checker : ProofChecker} {steps : Words} {codes : Int}

theorem new_isValid : new.IsValid 2 :=
  ⟨ClauseStore.new_isValid, Assignment.new_isValid, by simp [names, new, VariableNames.new],
    Substitution.new_isValid, Occurrences.new_isValid⟩

theorem new_admits (values : Values) : new.Admits values := fun start _ =>
  ⟨start, by simp [Clauses.AreTrue, clauses, new, ClauseStore.clauses, clausesIn, ClauseStore.new], fun _ _ => rfl⟩

theorem reserve_spec {words indices : Int} (valid : checker.IsValid codes) (range : IsInt32 words ∧ IsInt32 indices) :
    Ensures (checker.reserve words indices) fun (after, _) =>
      (∃ codes, after.IsValid codes) ∧ after.clauses = checker.clauses ∧ ∀ values, checker.Admits values → after.Admits values := by
  have := valid.sized
  simp only [reserve, Occurrences.drop, Option.bind_some]
  run
  · exact ⟨⟨_, valid⟩, trivial, fun _ => id⟩
  call ClauseStore.reserve_spec valid.store (by omega) with ⟨_, _⟩ ⟨store, same⟩
  run
  call Assignment.reserve_spec valid.assignment (by omega) with ⟨_, _⟩ assignment
  call VariableNames.reserve_spec (by omega) with ⟨_, _⟩ ⟨_, more⟩
  exact .pure ⟨⟨_, store, assignment, by unfold names at *; dsimp only; omega, valid.forSr.1, valid.forSr.2.count, by simp⟩, same,
    fun _ admits => by simpa only [Admits, clauses, same] using admits.extend more⟩

theorem delete_spec {slot : Int} (valid : checker.IsValid codes) :
    Ensures (checker.delete slot) fun (after, _) =>
      after.IsValid codes ∧ after.names = checker.names ∧ after.clauses = checker.clauses.remove slot := by
  unfold delete
  call ClauseStore.remove_spec valid.store with ⟨_, _⟩ ⟨store, same⟩
  refine .pure ⟨⟨store, valid.assignment, valid.sized, valid.forSr.1, valid.forSr.2.weaken fun _ _ has => ?_⟩, rfl, same⟩
  rw [clauses, same] at has
  exact has.2

theorem wordAt_spec {place : Int} : Ensures (checker.wordAt place) fun (after, _) => after = checker := by
  unfold wordAt
  run

/-- An accepted lemma is live, and is redundant if it was checked. A refused one changes no clause. -/
structure Added (after before : ProofChecker) (slot : Int) (lemma : Int → Prop) (checks : Bool) (outcome : Int) : Prop where
  inserted : after.clauses = if outcome ≤ 1 then before.clauses.insert slot lemma else before.clauses
  reaches : ∀ values, before.Admits values → Reaches values after.names before.clauses
  redundant : checks = true → outcome ≤ 1 → IsRedundant after.names before.clauses lemma

theorem add_spec {slot start stop hints last : Int} {checks : Bool} (valid : checker.IsValid codes) (isSlot : IsInt32 slot) :
    Ensures (checker.add slot steps start stop hints last checks) fun (after, outcome) =>
      after.IsValid codes ∧ after.Added checker slot (steps.Has start stop) checks outcome := by
  unfold add
  run
  iterate 6 exact ⟨valid, rfl, fun _ => id, by omega⟩
  call beginStep_spec valid (by omega) with ⟨_, _⟩ ⟨state, rfl, isValid, hasTime, falsifies⟩
  have begun : IsValid { checker with assignment' := state } codes := ⟨valid.store, isValid, valid.sized, valid.forSr⟩
  refine .branch (fun areCodes => ?_) fun _ => .pure ⟨begun, rfl, fun _ => id, by omega⟩
  replace falsifies := falsifies areCodes
  refine .branch (fun _ => ?_) fun _ => ?_
  · call check_spec begun falsifies (by omega) hasTime with ⟨_, outcome⟩ ⟨⟨valid, same, ⟨sameClause, sameSize⟩, reaches⟩, redundant⟩
    run
    · exact ⟨valid, by rwa [if_neg (by omega)], reaches, by omega⟩
    call keep_spec valid isSlot (by simpa only [sameClause, sameSize] using falsifies.size)
      (by simpa only [sameClause, sameSize] using falsifies.stored) falsifies.proper with ⟨_, _⟩ ⟨valid, sameNames, inserted⟩
    run
    · exact ⟨valid, by rw [inserted, same, if_pos ‹_›, if_pos (by omega)], sameNames ▸ reaches, fun _ => sameNames ▸ redundant⟩
    · exact ⟨valid, by rw [inserted, same, if_neg ‹_›]; rfl, sameNames ▸ reaches, by omega⟩
  · refine .branch (by omega) fun _ => ?_
    call keep_spec begun isSlot falsifies.size falsifies.stored falsifies.proper with ⟨_, _⟩ ⟨valid, sameNames, inserted⟩
    run
    · exact ⟨valid, by rw [inserted, if_pos ‹_›]; rfl, fun _ => sameNames ▸ id, by simp [*]⟩
    · exact ⟨valid, by rw [inserted, if_neg ‹_›]; rfl, fun _ => sameNames ▸ id, by omega⟩

theorem addInputs_spec {literals given : Words} (valid : checker.IsValid codes) :
    Ensures (checker.addInputs literals given) fun (after, _) =>
      after.IsValid codes ∧ ∀ values : Values, values.Satisfies (clausesOf literals.toList) → checker.Admits values → after.Admits values := by
  simp only [addInputs, refuse', Option.bind_some]
  run
  iterate 2 exact ⟨valid, fun _ _ => id⟩
  -- `begun` has the literals of the open clause.
  refine Ensures.loop (fun next (after, start) => after.IsValid codes ∧ 0 ≤ start ∧ start ≤ next ∧ ∃ begun : List Int,
    (∀ literal ∈ begun, ∃ code, given.Has start next code ∧ StandsFor after.names code literal) ∧
    ∀ values : Values, values.Satisfies (clausesOf literals.toList) → checker.Admits values →
      after.Admits values ∧ values.Satisfies (clausesOf (literals.suffix next) begun))
    ⟨valid, by omega, by omega, [], by simp, fun _ satisfies admits => ⟨admits, satisfies⟩⟩ ?_ ?_
  rotate_left
  · rintro _ ⟨_, _⟩ _ _ _ ⟨valid, _, _, _, _, admits⟩
    exact .pure ⟨valid, fun values satisfies before => (admits values satisfies before).1⟩
  rintro next ⟨current, start⟩ low high ⟨valid, _, inOrder, begun, stand, admits⟩
  rw [Words.suffix_cons low high, clausesOf] at admits
  have := valid.sized
  run
  · rw [if_neg ‹_›] at admits
    call VariableNames.bind_spec (given.get_range next).1 with ⟨named, _⟩ ⟨_, more, stands⟩
    have sized : 2 * named.variables'.length = codes := by unfold names at *; omega
    run
    · exact ⟨⟨valid.store, valid.assignment, sized, valid.forSr⟩, fun values satisfies before => (admits values satisfies before).1.extend more⟩
    refine ⟨⟨valid.store, valid.assignment, sized, valid.forSr⟩, ‹_›, by omega, literals.get next :: begun, ?_,
      fun values satisfies before => (admits values satisfies before).imp_left (·.extend more)⟩
    refine List.forall_mem_cons.2 ⟨⟨_, ⟨next, by omega, by omega, rfl⟩, stands (by omega)⟩, fun literal member => ?_⟩
    obtain ⟨code, has, stands⟩ := stand literal member
    exact ⟨code, (given.has_succ inOrder code).2 (.inl has), stands.extend more⟩
  rw [if_pos (by omega)] at admits
  call beginStep_spec valid (by omega) with ⟨_, _⟩ ⟨state, rfl, isValid, _, falsifies⟩
  have valid : IsValid { current with assignment' := state } codes := ⟨valid.store, isValid, valid.sized, valid.forSr⟩
  refine .branch (fun areCodes => ?_) fun _ => .pure ⟨valid, fun values satisfies before => (admits values satisfies before).1⟩
  replace falsifies := falsifies areCodes
  run
  call keep_spec valid (given.get_range next).1 falsifies.size falsifies.stored falsifies.proper with ⟨after, _⟩ ⟨valid, sameNames, inserted⟩
  have kept (values : Values) (satisfies : values.Satisfies (clausesOf literals.toList)) (before : checker.Admits values) :
      after.Admits values := by
    obtain ⟨admits, rest⟩ := admits values satisfies before
    obtain ⟨literal, member, holds⟩ := rest begun List.mem_cons_self
    obtain ⟨code, has, stands⟩ := stand literal member
    rw [Admits, sameNames, inserted]
    split
    · exact admits.addInput has stands holds _
    · exact admits
  run
  · exact ⟨valid, by omega, by omega, [], by simp, fun values satisfies before =>
      ⟨kept values satisfies before, fun clause member => (admits values satisfies before).2 clause (.tail _ member)⟩⟩
  · exact ⟨valid, kept⟩

/-- The code stands for the negation of an assumption. -/
def Negates (names assumptions : Words) (code : Int) : Prop := ∃ literal ∈ assumptions.toList, StandsFor names code (-literal)

theorem assume_spec {assumptions : Words} (valid : checker.IsValid codes) :
    Ensures (checker.assume' assumptions steps) fun (after, outcome) =>
      after.IsValid codes ∧ (∀ values, checker.Admits values → after.Admits values) ∧ after.clauses = checker.clauses ∧
      (outcome = 0 → assumptions.length ≤ steps.length ∧ after.assignment'.Falsifies codes (steps.Has 0 assumptions.length) ∧
        ∀ code, steps.Has 0 assumptions.length code → Negates after.names assumptions code) := by
  have := assumptions.length_range
  simp only [assume', refuse', Option.bind_some]
  run
  iterate 2 exact ⟨valid, fun _ => id, trivial, by omega⟩
  refine Ensures.loop (fun next after => after.IsValid codes ∧ (∀ values, checker.Admits values → after.Admits values) ∧
    after.clauses = checker.clauses ∧
    ∀ index, 0 ≤ index → index < next → StandsFor after.names (steps.get index) (-assumptions.get index))
    ⟨valid, fun _ => id, rfl, by omega⟩ ?_ ?_
  · rintro next current _ _ ⟨valid, admits, same, stand⟩
    have := valid.sized
    run
    call VariableNames.bind_spec (steps.get_range next).1 with ⟨named, _⟩ ⟨_, more, stands⟩
    have sized : 2 * named.variables'.length = codes := by unfold names at *; omega
    run
    all_goals refine ⟨⟨valid.store, valid.assignment, sized, valid.forSr⟩, fun values before => (admits values before).extend more, same, ?_⟩
    · omega
    · intro index low _
      by_cases earlier : index < next
      · exact (stand index low earlier).extend more
      · exact (show next = index by omega) ▸ stands (by omega)
  rintro next current _ _ _ ⟨valid, admits, same, stand⟩
  call beginStep_spec valid (by omega) with ⟨_, _⟩ ⟨state, rfl, isValid, _, falsifies⟩
  have valid : IsValid { current with assignment' := state } codes := ⟨valid.store, isValid, valid.sized, valid.forSr⟩
  refine .branch (fun areCodes => ?_) fun _ => .pure ⟨valid, admits, same, by omega⟩
  refine .pure ⟨valid, admits, same, fun _ => ⟨by omega, falsifies areCodes, ?_⟩⟩
  rintro _ ⟨index, low, high, rfl⟩
  exact ⟨_, Words.mem_toList.2 ⟨index, low, high, rfl⟩, stand index low (by omega)⟩

theorem refute_spec {assumptions : Words} (valid : checker.IsValid codes) :
    Ensures (checker.refute assumptions steps) fun (after, outcome) =>
      after.IsValid codes ∧ (∀ values, checker.Admits values → after.Admits values) ∧ after.clauses = checker.clauses ∧
      (outcome = 0 → checker.clauses.Imply (Negates after.names assumptions)) := by
  have := assumptions.length_range
  unfold refute
  call assume_spec valid with ⟨current, _⟩ ⟨valid, admits, same, begun⟩
  refine .branch (fun _ => .pure ⟨valid, admits, same, by omega⟩) fun _ => ?_
  have ⟨_, falsifies, negates⟩ := begun (by omega)
  call propagate_spec valid falsifies (by omega) with ⟨_, _⟩ ⟨_, rfl, isValid, _, _, ends⟩
  refine .branch (fun _ => .pure ?_) fun _ => .pure ⟨⟨valid.store, isValid, valid.sized, valid.forSr⟩, admits, same, by omega⟩
  refine ⟨⟨valid.store, isValid, valid.sized, valid.forSr⟩, admits, same, fun _ indices model => ?_⟩
  obtain ⟨code, has, isTrue⟩ := (ends.resolve_right (by omega)).2 indices (by rwa [← same] at model)
  exact ⟨code, negates code has, isTrue⟩

theorem refuteConstraint_spec {assumptions constraint : Words} (valid : checker.IsValid codes) :
    Ensures (checker.refuteConstraint assumptions constraint steps) fun (after, outcome) =>
      after.IsValid codes ∧ (∀ values, checker.Admits values → after.Admits values) ∧ after.clauses = checker.clauses ∧
      (outcome = 0 → ∀ indices, checker.clauses.AreTrue indices →
        (∃ code, Negates after.names assumptions code ∧ IsTrue indices code) ∨
        ∀ literal ∈ constraint.toList, ∃ code, StandsFor after.names code literal ∧ ¬IsTrue indices code) := by
  have := assumptions.length_range
  have := constraint.length_range
  simp only [refuteConstraint, refuse', Option.bind_some]
  run
  · exact ⟨valid, fun _ => id, trivial, by omega⟩
  call assume_spec valid with ⟨current, _⟩ ⟨valid, admits, same, begun⟩
  refine .branch (fun _ => .pure ⟨valid, admits, same, by omega⟩) fun _ => ?_
  have ⟨_, falsifies, negates⟩ := begun (by omega)
  call propagate_spec valid falsifies (by omega) with ⟨_, _⟩ ⟨state, rfl, isValid, _, _, ends⟩
  rw [same] at ends
  refine .branch (fun _ => .pure ?_) fun _ => ?_
  · refine ⟨⟨valid.store, isValid, valid.sized, valid.forSr⟩, admits, same, fun _ indices model => ?_⟩
    obtain ⟨code, has, isTrue⟩ := (ends.resolve_right (by omega)).2 indices model
    exact .inl ⟨code, negates code has, isTrue⟩
  obtain ⟨_, _, assumes⟩ := ends.resolve_left (by omega)
  refine .branch (fun _ => ?_) fun _ => ?_
  · call refuseHints_spec (by omega) (by omega) with ⟨_, _⟩ ⟨_, _, _, rfl⟩
    exact .pure ⟨⟨valid.store, isValid, valid.sized, valid.forSr⟩, admits, same, by omega⟩
  -- Only the names change from here on.
  refine Ensures.loop (fun next after => ∃ names', after = { current with assignment' := state, names' } ∧
    2 * names'.variables'.length = codes ∧ Extends names'.variables' current.names ∧
    ∀ index, 0 ≤ index → index < next → ∃ code, StandsFor names'.variables' code (constraint.get index) ∧
      2 ≤ code ∧ state.now' ≤ state.falseUntil'.get code) ⟨_, rfl, valid.sized, .refl _, by omega⟩ ?_ ?_
  · rintro next _ _ _ ⟨_, rfl, _, earlier, falsified⟩
    run
    call VariableNames.bind_spec (steps.get_range _).1 with ⟨named, _⟩ ⟨_, more, stands⟩
    have sized : 2 * named.variables'.length = codes := by omega
    have extended := more.trans earlier
    have admits values before := (admits values before).extend extended
    run
    · exact ⟨⟨valid.store, isValid, sized, valid.forSr⟩, admits, same, by omega⟩
    call Assignment.isFalse_spec with ⟨_, _⟩ ⟨rfl, isFalse⟩
    run
    · refine ⟨_, rfl, sized, extended, fun index low _ => ?_⟩
      by_cases before : index < next
      · exact (falsified index low before).imp fun _ => And.imp_left (·.extend more)
      · exact (show next = index by omega) ▸ ⟨_, stands (by omega), isFalse ‹_›⟩
    · exact ⟨⟨valid.store, isValid, sized, valid.forSr⟩, admits, same, by omega⟩
  rintro next _ _ _ _ ⟨_, rfl, sized, more, falsified⟩
  refine .pure ⟨⟨valid.store, isValid, sized, valid.forSr⟩, fun values before => (admits values before).extend more, same, fun _ indices model => ?_⟩
  by_cases isBroken : ∃ code, steps.Has 0 assumptions.length code ∧ IsTrue indices code
  · obtain ⟨code, has, isTrue⟩ := isBroken
    exact .inl ⟨code, (negates code has).imp fun _ => And.imp_right (·.extend more), isTrue⟩
  refine .inr fun literal member => ?_
  obtain ⟨index, low, _, rfl⟩ := Words.mem_toList.1 member
  obtain ⟨code, stands, proper, late⟩ := falsified index low (by omega)
  exact ⟨code, stands, assumes indices model isBroken code proper late⟩

end Kernel.ProofChecker
