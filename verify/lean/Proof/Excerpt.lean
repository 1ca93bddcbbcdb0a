import Kernel.Excerpt
import Proof.Prefixes
import Proof.Rules

/-! An excerpt has only clauses of its source. -/

open JS

theorem clausesOf_after_zero (first rest begun : List Int) : clausesOf rest ⊆ clausesOf (first ++ 0 :: rest) begun := by
  induction first generalizing begun with
  | nil => simp [clausesOf]
  | cons word first known =>
    rw [List.cons_append, clausesOf]
    split
    · exact List.subset_cons_of_subset _ (known _)
    · exact known _

namespace Kernel

variable {source : Words} {length start most : Int}

theorem beginsClause_spec (isInt32 : IsInt32 start) : Ensures (beginsClause () source length start) fun (_, begins) => begins = true →
    0 ≤ start ∧ length ≤ source.length ∧ clausesOf (source.between start length) ⊆ clausesOf (source.upTo length) := by
  unfold beginsClause
  run
  any_goals exact fun refused => Bool.noConfusion refused
  · subst start
    exact fun _ => ⟨by omega, ‹_›, fun _ => id⟩
  refine fun _ => ⟨by omega, ‹_›, ?_⟩
  have parts := List.take_append_drop (start - 1).toNat (source.upTo length)
  rw [← Words.between, Words.between_cons (by omega) (by omega) ‹_›, ‹source.get _ = 0›, Int.sub_add_cancel] at parts
  exact parts ▸ clausesOf_after_zero _ _ _

namespace Excerpt

/-- Its closed clauses are among these, and `begun` has the literals of the open one. -/
def IsAmong (excerpt : Excerpt) (clauses : List (List Int)) (most : Int) (begun : List Int) : Prop :=
  0 ≤ excerpt.size ∧ most ≤ excerpt.words.length ∧
  ∃ done ⊆ clauses, ∀ rest, clausesOf (excerpt.words.upTo excerpt.size ++ rest) = done ++ clausesOf rest begun

variable {excerpt : Excerpt} {clauses : List (List Int)}

theorem IsAmong.subset {begun : List Int} (among : excerpt.IsAmong clauses most begun) : clausesOf (excerpt.words.upTo excerpt.size) ⊆ clauses := by
  obtain ⟨_, _, done, subset, same⟩ := among
  have := same []
  simp only [List.append_nil, clausesOf] at this
  rwa [this]

theorem begin_spec (isInt32 : IsInt32 most) : Ensures (excerpt.begin' most) fun (after, _) => ∀ clauses, after.IsAmong clauses most [] := by
  have := excerpt.words.length_range
  unfold begin'
  run <;> exact fun _ => ⟨Int.le_refl _, by dsimp only; omega, [], by simp, fun _ => rfl⟩

theorem copy_spec {stopsAtZero : Bool} (among : excerpt.IsAmong clauses most []) (isInt32 : IsInt32 most)
    (begins : 0 ≤ start ∧ length ≤ source.length ∧ clausesOf (source.between start length) ⊆ clauses) :
    Ensures (excerpt.copy' source length start most stopsAtZero) fun (after, isClosed) =>
      ∃ begun, after.IsAmong clauses most begun ∧ (isClosed = true → begun = []) := by
  obtain ⟨_, fits, subset⟩ := begins
  unfold copy'
  refine Ensures.loop (fun next after => ∃ begun, after.IsAmong clauses most begun ∧ clausesOf (source.between next length) begun ⊆ clauses)
    ⟨[], among, subset⟩ ?_ fun _ _ _ _ _ ⟨begun, among, _⟩ => .pure ⟨begun, among, by simp⟩
  rintro index after _ high ⟨begun, among, left⟩
  have ⟨_, _, done, subset, same⟩ := among
  rw [Words.between_cons (by omega) high fits, clausesOf] at left
  have step {words : Words} (room : ¬after.size ≥ most) (sized : words.length = after.words.length)
      (written : ∀ other, words.get other = if other = after.size then source.get index else after.words.get other) :
      IsAmong ⟨words, after.size + 1⟩ clauses most (if source.get index = 0 then [] else source.get index :: begun) := by
    refine ⟨by dsimp only; omega, by dsimp only; omega, ?_⟩
    simp only [Words.upTo_write (words := after.words) (size := after.size) (by omega) sized written, List.append_assoc, same, List.singleton_append, clausesOf]
    split
    · exact ⟨done ++ [begun], by simp_all, by simp⟩
    · exact ⟨done, subset, fun _ => rfl⟩
  replace left : clausesOf (source.between (index + 1) length) (if source.get index = 0 then [] else source.get index :: begun) ⊆ clauses := by
    split at left <;> simp_all
  run
  · exact ⟨begun, among, by simp⟩
  · exact ⟨_, step ‹_› ‹_› ‹_›, fun _ => if_pos ‹_›⟩
  all_goals exact ⟨_, step ‹_› ‹_› ‹_›, left⟩

def IsOf (source : Words) (length : Int) (result : Excerpt × Bool) : Prop :=
  clausesOf (result.1.words.upTo result.1.size) ⊆ clausesOf (source.upTo length)

theorem copyFrom_spec (isInt32 : IsInt32 most ∧ IsInt32 start) : Ensures (excerpt.copyFrom source length start most) (IsOf source length) := by
  unfold copyFrom
  call begin_spec isInt32.1 with ⟨_, _⟩ among
  call beginsClause_spec isInt32.2 with ⟨_, _⟩ begins
  run
  · call copy_spec (among _) isInt32.1 (begins ‹_›) with ⟨_, _⟩ ⟨_, among, _⟩
    exact .pure among.subset
  · exact (among _).subset

theorem copyListed_spec {starts : Words} (isInt32 : IsInt32 most) : Ensures (excerpt.copyListed source length starts most) (IsOf source length) := by
  unfold copyListed
  call begin_spec isInt32 with ⟨_, _⟩ among
  refine Ensures.loop (fun _ after => after.IsAmong (clausesOf (source.upTo length)) most []) (among _) ?_ fun _ _ _ _ _ among => .pure among.subset
  intro index _ _ _ among
  run
  · exact among.subset
  call beginsClause_spec (starts.get_range index).1 with ⟨_, _⟩ begins
  run
  · call copy_spec among isInt32 (begins ‹_›) with ⟨_, _⟩ ⟨_, among, closed⟩
    run
    · exact closed ‹_› ▸ among
    · exact among.subset
  · exact among.subset

end Kernel.Excerpt
