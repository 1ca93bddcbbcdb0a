import Kernel.ClausePool
import Proof.Gather
import Proof.Grown
import Proof.Prefixes
import Verdicts

/-! Which words a pool holds. -/

open JS Dimacs

namespace Kernel.ClausePool

abbrev IsValid (pool : ClausePool) : Prop :=
  0 ≤ pool.clauseCount ∧ pool.clauseCount ≤ pool.clauseStart ∧ pool.clauseStart ≤ pool.size ∧
  pool.size ≤ pool.words.length ∧ pool.words.length ≤ 2147483632

structure Holds (pool : ClausePool) (numbers : List Int) : Prop where
  list : pool.list = numbers
  count : pool.clauseCount = (gather numbers).1.length
  begun : pool.size - pool.clauseStart = (gather numbers).2.length
  bound : ∀ number ∈ numbers, abs number ≤ pool.maxVariable

variable {pool after : ClausePool} {numbers : List Int}

theorem new_isValid : new.IsValid := by simp [IsValid, new]

theorem new_holds : new.Holds [] := ⟨rfl, rfl, rfl, by simp⟩

theorem isOpen_eq : pool.isOpen = some (pool, decide (pool.clauseStart < pool.size)) := by
  unfold isOpen
  grind

theorem Holds.isClosed (holds : pool.Holds numbers) : pool.clauseStart < pool.size ↔ (gather numbers).2 ≠ [] := by
  have := holds.begun
  rw [← List.length_pos_iff]
  omega

/-- What `add` and `skim` both do for a word. -/
theorem Holds.concat {word : Int} (holds : pool.Holds numbers) (range : 0 ≤ pool.size ∧ pool.size < pool.words.length)
    (length : after.words.length = pool.words.length)
    (written : ∀ other, after.words.get other = if other = pool.size then word else pool.words.get other)
    (counts : after.size = pool.size + 1 ∧ pool.maxVariable ≤ after.maxVariable ∧ abs word ≤ after.maxVariable ∧
      if word = 0 then after.clauseCount = pool.clauseCount + 1 ∧ after.clauseStart = after.size
      else after.clauseCount = pool.clauseCount ∧ after.clauseStart = pool.clauseStart) :
    after.Holds (numbers ++ [word]) := by
  have ⟨same, count, begun, bound⟩ := holds
  refine ⟨?_, by grind [gather_concat], by grind [gather_concat], by grind⟩
  rw [ClausePool.list, counts.1, Words.upTo_write range length written, ← same, ClausePool.list]

theorem reserve_spec {words : Int} (valid : pool.IsValid) :
    Ensures (pool.reserve words) fun (after, _) => after.IsValid ∧ after = { pool with words := after.words } ∧
      ∀ numbers, pool.Holds numbers → after.Holds numbers := by
  unfold reserve
  run
  call grown_spec (by omega) with ⟨_, larger⟩ ⟨_, same⟩
  run
  · refine ⟨by grind, trivial, fun _ holds => { holds with list := ?_ }⟩
    exact (Words.upTo_congr (words := pool.words) (by grind) fun _ _ => congrFun same _).trans holds.list
  all_goals exact ⟨valid, trivial, fun _ => id⟩

theorem add_spec {word : Int} (valid : pool.IsValid) (isInt32 : IsInt32 word) :
    Ensures (pool.add word) fun (after, fits) => after.IsValid ∧ after.maxVariable ≤ max pool.maxVariable (abs word) ∧
      (fits = true → ∀ numbers, pool.Holds numbers → after.Holds (numbers ++ [word])) := by
  unfold add
  run
  · call reserve_spec valid with ⟨larger, _⟩ ⟨_, same, keeps⟩
    rw [ClausePool.mk.injEq] at same
    run
    · grind
    all_goals exact ⟨by grind, by grind, fun _ _ holds => (keeps _ holds).concat (by grind) ‹_› (by grind) (by grind)⟩
  · grind
  all_goals exact ⟨by grind, by grind, fun _ _ holds => holds.concat (by grind) ‹_› ‹_› (by grind)⟩

theorem append_spec {words : Words} (valid : pool.IsValid) (holds : pool.Holds numbers) :
    Ensures (pool.append words) fun (after, isClosed) => after.IsValid ∧
      (isClosed = true → after.Holds (numbers ++ words.toList) ∧ ¬after.clauseStart < after.size) := by
  have := words.length_range
  unfold append
  run
  call reserve_spec valid with ⟨_, _⟩ ⟨valid, _, keeps⟩
  replace holds := keeps _ holds
  all_goals
    refine Ensures.loop (fun next after => after.IsValid ∧ after.Holds (numbers ++ words.upTo next))
      ⟨valid, by simpa [Words.upTo_zero] using holds⟩ ?_ ?_
    · rintro index _ low high ⟨valid, holds⟩
      run
      call add_spec valid (or_isInt32 ..) with ⟨_, _⟩ ⟨valid, _, added⟩
      rw [or_zero ‹_›] at added
      run
      · exact ⟨valid, by simpa [Words.upTo_succ low high] using added ‹_› _ holds⟩
      · exact ⟨valid, by simp⟩
    · rintro index _ _ past _ ⟨valid, holds⟩
      have whole := words.upTo_append_suffix index
      rw [Words.suffix_end past, List.append_nil] at whole
      simp only [isOpen_eq, Option.bind_some]
      run <;> grind

theorem dropEmptyClause_spec (valid : pool.IsValid) :
    Ensures pool.dropEmptyClause fun (after, _) => after.maxVariable = pool.maxVariable ∧
      ∀ clauses, pool.Holds (closed (clauses ++ [[]])) → (∀ clause ∈ clauses, 0 ∉ clause) → after.IsValid ∧ after.Holds (closed clauses) := by
  unfold dropEmptyClause
  run
  refine ⟨trivial, fun clauses holds proper => ?_⟩
  have ⟨same, count, _, bound⟩ := holds
  rw [gather_closed (by grind)] at count
  simp only [closed_concat, List.append_nil, list] at same bound
  have size := Words.length_upTo (words := pool.words) (size := pool.size) (by omega)
  simp only [same, List.length_append, List.length_singleton] at size count
  rw [show pool.size = pool.size - 1 + 1 by omega, Words.upTo_succ (by omega) (by omega)] at same
  refine ⟨by grind, List.append_inj_left' same rfl, ?_, ?_, by grind⟩ <;> simp [gather_closed proper] <;> omega

theorem dropClosed_spec (valid : pool.IsValid) : Ensures pool.dropClosed fun (after, _) => after.IsValid := by
  unfold dropClosed
  run
  refine Ensures.loop (fun _ after => after.words.length = pool.words.length) rfl ?_ ?_
  all_goals intros; run; grind

end Kernel.ClausePool
