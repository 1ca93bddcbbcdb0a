import Proof.Lemmas

/-! What each public method of the proof checker ensures. -/

open JS

namespace Kernel.ProofChecker

def Admits (checker : ProofChecker) (values : Values) : Prop := Reaches values checker.names checker.clauses

variable {checker : ProofChecker} {steps : Words} {codes : Int}

theorem new_isValid : new.IsValid 2 :=
  ⟨ClauseStore.new_isValid, Assignment.new_isValid, by simp [names, new, VariableNames.new]⟩

theorem new_admits (values : Values) : new.Admits values := fun start _ =>
  ⟨start, by simp [Clauses.AreTrue, clauses, new, ClauseStore.clauses, clausesIn, ClauseStore.new], fun _ _ => rfl⟩

theorem reserve_spec {words indices : Int} (valid : checker.IsValid codes) (range : IsInt32 words ∧ IsInt32 indices) :
    Ensures (checker.reserve words indices) fun (after, _) =>
      (∃ codes, after.IsValid codes) ∧ after.clauses = checker.clauses ∧ ∀ values, checker.Admits values → after.Admits values := by
  have := valid.sized
  unfold reserve
  run
  · exact ⟨⟨_, valid⟩, trivial, fun _ => id⟩
  call ClauseStore.reserve_spec valid.store (by omega) with ⟨_, _⟩ ⟨store, same⟩
  run
  call Assignment.reserve_spec valid.assignment (by omega) with ⟨_, _⟩ assignment
  call VariableNames.reserve_spec (by omega) with ⟨_, _⟩ ⟨_, more⟩
  exact .pure ⟨⟨_, store, assignment, by unfold names at *; dsimp only; omega⟩, same,
    fun _ admits => by simpa only [Admits, clauses, same] using admits.extend more⟩

theorem delete_spec {slot : Int} (valid : checker.IsValid codes) :
    Ensures (checker.delete slot) fun (after, _) =>
      after.IsValid codes ∧ after.names = checker.names ∧ after.clauses = checker.clauses.remove slot := by
  unfold delete
  call ClauseStore.remove_spec valid.store with ⟨_, _⟩ ⟨store, same⟩
  exact .pure ⟨⟨store, valid.assignment, valid.sized⟩, rfl, same⟩

/-- An accepted lemma is live, and is redundant if it was checked. A refused one changes no clause. -/
structure Added (after before : ProofChecker) (slot : Int) (lemma : Int → Prop) (checks : Bool) (outcome : Int) : Prop where
  inserted : after.clauses = if outcome ≤ 1 then before.clauses.insert slot lemma else before.clauses
  reaches : ∀ values, before.Admits values → Reaches values after.names before.clauses
  redundant : checks = true → outcome ≤ 1 → IsRedundant after.names before.clauses lemma

theorem add_spec {slot start hints stop : Int} {checks : Bool} (valid : checker.IsValid codes) (isSlot : IsInt32 slot) :
    Ensures (checker.add slot steps start hints stop checks) fun (after, outcome) =>
      after.IsValid codes ∧ after.Added checker slot (steps.Has start hints) checks outcome := by
  unfold add
  run
  iterate 5 exact ⟨valid, rfl, fun _ => id, by omega⟩
  call beginStep_spec valid (by omega) with ⟨_, _⟩ ⟨state, rfl, isValid, hasTime, falsifies⟩
  have begun : IsValid { checker with assignment' := state } codes := ⟨valid.store, isValid, valid.sized⟩
  refine .branch (fun areCodes => ?_) fun _ => .pure ⟨begun, rfl, fun _ => id, by omega⟩
  replace falsifies := falsifies areCodes
  refine .branch (fun _ => ?_) fun _ => ?_
  · call justify_spec begun falsifies (by omega) hasTime with ⟨_, outcome⟩ ⟨⟨valid, same, ⟨sameClause, sameSize⟩, reaches⟩, redundant⟩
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
    · exact ⟨⟨valid.store, valid.assignment, sized⟩, fun values satisfies before => (admits values satisfies before).1.extend more⟩
    refine ⟨⟨valid.store, valid.assignment, sized⟩, ‹_›, by omega, literals.get next :: begun, ?_,
      fun values satisfies before => (admits values satisfies before).imp_left (·.extend more)⟩
    refine List.forall_mem_cons.2 ⟨⟨_, ⟨next, by omega, by omega, rfl⟩, stands (by omega)⟩, fun literal member => ?_⟩
    obtain ⟨code, has, stands⟩ := stand literal member
    exact ⟨code, (given.has_succ inOrder code).2 (.inl has), stands.extend more⟩
  rw [if_pos (by omega)] at admits
  call beginStep_spec valid (by omega) with ⟨_, _⟩ ⟨state, rfl, isValid, _, falsifies⟩
  have valid : IsValid { current with assignment' := state } codes := ⟨valid.store, isValid, valid.sized⟩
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

theorem refute_spec {assumptions : Words} (valid : checker.IsValid codes) :
    Ensures (checker.refute assumptions steps) fun (after, outcome) =>
      after.IsValid codes ∧ (∀ values, checker.Admits values → after.Admits values) ∧ after.clauses = checker.clauses ∧
      (outcome = 0 → checker.clauses.Imply fun code =>
        ∃ literal ∈ assumptions.toList, StandsFor after.names code (-literal)) := by
  have := assumptions.length_range
  simp only [refute, refuse', Option.bind_some]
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
    all_goals refine ⟨⟨valid.store, valid.assignment, sized⟩, fun values before => (admits values before).extend more, same, ?_⟩
    · omega
    · intro index low _
      by_cases earlier : index < next
      · exact (stand index low earlier).extend more
      · exact (show next = index by omega) ▸ stands (by omega)
  rintro next current _ _ _ ⟨valid, admits, same, stand⟩
  call beginStep_spec valid (by omega) with ⟨_, _⟩ ⟨state, rfl, isValid, _, falsifies⟩
  have valid : IsValid { current with assignment' := state } codes := ⟨valid.store, isValid, valid.sized⟩
  refine .branch (fun areCodes => ?_) fun _ => .pure ⟨valid, admits, same, by omega⟩
  call propagate_spec valid (falsifies areCodes) (by omega) with ⟨_, _⟩ ⟨_, rfl, isValid, _, _, ends⟩
  refine .branch (fun _ => .pure ?_) fun _ => .pure ⟨⟨valid.store, isValid, valid.sized⟩, admits, same, by omega⟩
  refine ⟨⟨valid.store, isValid, valid.sized⟩, admits, same, fun _ indices model => ?_⟩
  obtain ⟨_, ⟨index, low, high, rfl⟩, isTrue⟩ := (ends.resolve_right (by omega)).2 indices (by rwa [← same] at model)
  exact ⟨_, ⟨_, Words.mem_toList.2 ⟨index, low, high, rfl⟩, stand index low (by omega)⟩, isTrue⟩

end Kernel.ProofChecker
