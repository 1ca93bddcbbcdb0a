import Joins
import Proof.Files

/-! A pool that blocks assignments holds the formula, and the negation of each. -/

open JS Kernel Dimacs

def negated (chosen : Words) : List Int := chosen.toList.map (-·)

theorem Kernel.ClausePool.block_spec {pool : ClausePool} {numbers : List Int} {chosen : Words} (valid : pool.IsValid) (holds : pool.Holds numbers) :
    Ensures (pool.block chosen) fun (after, fits) => fits = true →
      after.IsValid ∧ after.Holds (numbers ++ negated chosen ++ [0]) ∧ 0 ∉ chosen.toList := by
  unfold block
  refine Ensures.loop (fun next after => after.IsValid ∧ after.Holds (numbers ++ (chosen.upTo next).map (-·)) ∧ 0 ∉ chosen.upTo next)
    ⟨valid, by simpa [Words.upTo_zero] using holds⟩ ?_ ?_
  · rintro index _ low high ⟨valid, holds, proper⟩
    run
    iterate 2 simp
    call add_spec valid (word := -chosen.get index) (by omega) with ⟨_, _⟩ ⟨valid, _, added⟩
    run
    · exact ⟨valid, by simpa [Words.upTo_succ low high] using added ‹_› _ holds, by simp [Words.upTo_succ low high, proper]; omega⟩
    · simp
  · rintro index _ _ past _ ⟨valid, holds, proper⟩
    have whole := chosen.upTo_append_suffix index
    rw [Words.suffix_end past, List.append_nil] at whole
    rw [whole] at holds proper
    call add_spec valid (word := 0) (by decide) with ⟨_, _⟩ ⟨valid, _, added⟩
    run
    · exact fun _ => ⟨valid, added ‹_› _ holds, proper⟩
    · simp

theorem Blocks.spec {base pool : ClausePool} {listed : List Words} {formula : List (List Int)} (blocks : Blocks base pool listed)
    (valid : base.IsValid) (holds : base.Holds (closed formula)) :
    pool.IsValid ∧ pool.Holds (closed (formula ++ (listed.map negated).reverse)) ∧ ∀ chosen ∈ listed, 0 ∉ chosen.toList := by
  induction blocks with
  | nothing => exact ⟨valid, by simpa using holds, by simp⟩
  | block chosen _ ran known =>
    have ⟨valid, holds, proper⟩ := (ClausePool.block_spec known.1 known.2.1).of_eq ran rfl
    exact ⟨valid, by simpa [closed] using holds, List.forall_mem_cons.2 ⟨proper, known.2.2⟩⟩
