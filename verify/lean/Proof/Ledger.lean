import Proof.Grown
import Specification

/-! A ledger is complete only if each of its batches has been checked. -/

open JS Kernel

theorem Records.spec {loaded : ProofChecker} {ledger : Ledger} {batches : List (List Step)} (records : Records loaded ledger batches) :
    (ledger.batches = batches.length ∧ ledger.batches ≤ ledger.marks'.length) ∧
    (∀ index, ledger.batches ≤ index → ledger.marks'.get index = 0) ∧
    ∀ batch earlier, batch :: earlier <:+ batches → ledger.marks'.get earlier.length ≠ 0 → IsChecked loaded earlier.flatten batch := by
  induction records with
  | new => simp [Ledger.new]
  | @give before after batches batch _ ran known =>
    obtain ⟨_, fresh, checked⟩ := known
    have : Ensures before.give fun (after, fits) => fits = true →
        after.batches = before.batches + 1 ∧ after.batches ≤ after.marks'.length ∧ after.marks'.get = before.marks'.get := by
      unfold Ledger.give
      run
      · simp
      call grown_spec (by omega) with ⟨_, _⟩ ⟨_, _⟩
      run
      all_goals grind
    have ⟨_, _, same⟩ := this.of_eq ran rfl
    rw [same]
    refine ⟨by simp; omega, fun _ _ => fresh _ (by omega), fun other earlier isSuffix marked => ?_⟩
    obtain same | isSuffix := List.suffix_cons_iff.1 isSuffix
    · exact absurd (fresh _ (by grind)) marked
    · exact checked _ _ isSuffix marked
  | @accept before after later batch earlier _ isChecked ran known =>
    obtain ⟨counts, fresh, checked⟩ := known
    have : Ensures (before.accept earlier.length) fun (after, _) => after.batches = before.batches ∧
        after.marks'.length = before.marks'.length ∧ ∀ index : Int, index ≠ earlier.length → after.marks'.get index = before.marks'.get index := by
      clear checked
      unfold Ledger.accept
      run <;> grind
    have ⟨_, _, same⟩ := this.of_eq ran
    refine ⟨by omega, fun index _ => (same index (by simp at counts; omega)).trans (fresh _ (by omega)), fun other others isSuffix marked => ?_⟩
    by_cases length : others.length = earlier.length
    · obtain ⟨_, parts⟩ := isSuffix
      obtain ⟨rfl, rfl⟩ := List.cons.inj (List.append_inj_right' parts (by simpa using length))
      exact isChecked
    · exact checked _ _ isSuffix (same others.length (by omega) ▸ marked)

theorem Records.complete {loaded : ProofChecker} {ledger after : Ledger} {batches : List (List Step)} (records : Records loaded ledger batches)
    (complete : ledger.isComplete = some (after, true)) :
    ∀ batch earlier, batch :: earlier <:+ batches → IsChecked loaded earlier.flatten batch := by
  have ⟨⟨count, _⟩, _, checked⟩ := records.spec
  have scans : Ensures ledger.isComplete fun (_, result) => result = true → ∀ index, 0 ≤ index → index < ledger.batches → ledger.marks'.get index ≠ 0 := by
    clear checked
    unfold Ledger.isComplete
    refine Ensures.loop (fun next after => after = ledger ∧ ∀ index, 0 ≤ index → index < next → ledger.marks'.get index ≠ 0) ⟨rfl, by omega⟩ ?_ ?_
    · rintro _ _ _ _ ⟨rfl, _⟩
      run <;> grind
    · rintro _ _ _ _ _ ⟨rfl, marked⟩
      exact .pure fun _ index low _ => marked index low (by omega)
  intro batch earlier isSuffix
  have := isSuffix.length_le
  exact checked _ _ isSuffix (scans.of_eq complete rfl _ (by omega) (by simp at this; omega))
