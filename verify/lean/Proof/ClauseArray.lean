import Kernel.ClauseArray
import Proof.Grown

/-! Which codes each clause of the array has. -/

open JS

namespace Kernel.ClauseArray

/-- All codes are below the limit. -/
structure IsValid (array : ClauseArray) (limit : Int) : Prop where
  sized : 0 ≤ array.size' ∧ array.size' ≤ array.codes'.length ∧ array.size' < 1073741823
  counted : 0 ≤ array.count ∧ array.count < array.ends.length ∧ array.count < 1073741823
  ends : ∀ clause, 0 ≤ array.ends.get clause ∧ array.ends.get clause ≤ array.size'
  codes : ∀ index, 0 ≤ array.codes'.get index ∧ array.codes'.get index < limit

def Has (array : ClauseArray) (clause code : Int) : Prop := array.codes'.Has (array.ends.get (clause - 1)) (array.ends.get clause) code

/-- The open clause has the code. -/
def Begins (array : ClauseArray) (code : Int) : Prop := array.codes'.Has (array.ends.get array.count) array.size' code

variable {array : ClauseArray} {limit : Int}

theorem new_isValid : new.IsValid 2 := by
  refine ⟨?_, ?_, ?_, ?_⟩ <;> simp [new]

theorem IsValid.widen {more : Int} (valid : array.IsValid limit) (larger : limit ≤ more) : array.IsValid more :=
  { valid with codes := fun index => by have := valid.codes index; omega }

theorem append_spec {code : Int} (valid : array.IsValid limit) (range : 0 ≤ code ∧ code < limit ∧ code < 2147483648) :
    Ensures (array.append code) fun (after, fits) => fits = true →
      after.IsValid limit ∧ after.count = array.count ∧ (∀ clause other, after.Has clause other ↔ array.Has clause other) ∧
      ∀ other, after.Begins other → array.Begins other ∨ other = code := by
  have ⟨_, counted, ends, codes⟩ := valid
  unfold append
  run
  · simp
  call grown_spec (by omega) with ⟨_, _⟩ ⟨_, same⟩
  replace same := congrFun same
  run
  all_goals
    refine fun _ => ⟨⟨by grind, counted, by grind, by grind⟩, trivial, fun clause other => ?_, ?_⟩
    · have := ends clause
      exact exists_congr fun index => by grind
    · rintro _ ⟨index, _, _, rfl⟩
      by_cases index = array.size'
      · exact .inr (by grind)
      · exact .inl ⟨index, by grind⟩

theorem close_spec (valid : array.IsValid limit) :
    Ensures array.close fun (after, fits) => fits = true →
      after.IsValid limit ∧ after.count = array.count + 1 ∧ (∀ clause ≤ array.count, after.Has clause = array.Has clause) ∧
      after.Has (array.count + 1) = array.Begins ∧ ∀ code, ¬after.Begins code := by
  have ⟨sized, _, ends, codes⟩ := valid
  unfold close
  run
  · simp
  call grown_spec (by omega) with ⟨_, _⟩ ⟨_, same⟩
  replace same := congrFun same
  run
  all_goals
    refine fun _ => ⟨⟨sized, by grind, by grind, codes⟩, trivial, fun clause _ => ?_, ?_, ?_⟩
    iterate 2
      funext code
      simp only [Has, Begins]
      congr 1 <;> grind
    rintro _ ⟨_, _⟩
    grind

theorem best_spec {clause : Int} {ranks : Words} (valid : array.IsValid limit)
    (range : 1 ≤ clause ∧ clause ≤ array.count ∧ limit ≤ ranks.length) :
    Ensures (array.best clause ranks) fun (after, best) =>
      after = array ∧ (best ≠ 0 → array.Has clause best ∧ 0 < ranks.get best ∧ 0 < best ∧ best < limit) := by
  have ⟨_, _, ends, codes⟩ := valid
  have := ends clause
  have := ends (clause - 1)
  unfold best
  run
  refine Ensures.loop (fun _ (after, best, rank) => after = array ∧ 0 ≤ rank ∧
    (best ≠ 0 → array.Has clause best ∧ 0 < ranks.get best ∧ 0 < best ∧ best < limit)) (by simp) ?_ ?_
  · rintro index ⟨after, _, _⟩ low high ⟨rfl, _, known⟩
    have := codes index
    run
    · exact ⟨trivial, ‹_›, known⟩
    · exact ⟨trivial, by omega, fun _ => ⟨⟨index, low, high, rfl⟩, by omega⟩⟩
  · rintro _ ⟨_, _, _⟩ _ _ _ ⟨same, _, known⟩
    exact .pure ⟨same, known⟩

end Kernel.ClauseArray
