import Dimacs

/-! Numbers, gathered into the clauses that are closed and the literals of the open one. -/

namespace Dimacs

def gather (numbers : List Int) : List (List Int) × List Int :=
  numbers.foldl (fun (done, begun) number => if number = 0 then (done ++ [begun], []) else (done, begun ++ [number])) ([], [])

theorem gather_concat (numbers : List Int) (number : Int) :
    gather (numbers ++ [number]) =
      if number = 0 then ((gather numbers).1 ++ [(gather numbers).2], []) else ((gather numbers).1, (gather numbers).2 ++ [number]) := by
  simp [gather]

theorem concat_induction {α : Type} {motive : List α → Prop} (nil : motive [])
    (concat : ∀ list last, motive list → motive (list ++ [last])) (list : List α) : motive list := by
  rw [← list.reverse_reverse]
  induction list.reverse with
  | nil => exact nil
  | cons last list known => simpa using concat _ last known

theorem closed_concat (clauses : List (List Int)) (clause : List Int) : closed (clauses ++ [clause]) = closed clauses ++ clause ++ [0] := by
  simp [closed]

theorem gather_spec (numbers : List Int) :
    numbers = closed (gather numbers).1 ++ (gather numbers).2 ∧ (∀ clause ∈ (gather numbers).1, 0 ∉ clause) ∧ 0 ∉ (gather numbers).2 := by
  induction numbers using concat_induction with
  | nil => simp [gather, closed]
  | concat numbers number known =>
    rw [gather_concat]
    split <;> grind [closed_concat]

theorem gather_open {numbers begun : List Int} (proper : 0 ∉ begun) :
    gather (numbers ++ begun) = ((gather numbers).1, (gather numbers).2 ++ begun) := by
  induction begun using concat_induction with
  | nil => simp
  | concat begun last known =>
    rw [← List.append_assoc, gather_concat, known (by grind), if_neg (by grind)]
    simp

theorem gather_closed {clauses : List (List Int)} (proper : ∀ clause ∈ clauses, 0 ∉ clause) : gather (closed clauses) = (clauses, []) := by
  induction clauses using concat_induction with
  | nil => rfl
  | concat clauses clause known =>
    rw [closed_concat, gather_concat, gather_open (by grind), known (by grind)]
    simp

/-- What the number of the latest empty clause tells. -/
def Empties (latest : Int) (clauses : List (List Int)) : Prop :=
  0 ≤ latest ∧ latest ≤ clauses.length ∧ (latest = 0 → [] ∉ clauses) ∧
  (clauses.getLast? = some [] ↔ 0 < latest ∧ latest = clauses.length)

theorem Empties.concat {latest number : Int} {numbers : List Int} (known : Empties latest (gather numbers).1) :
    Empties (if number = 0 ∧ (gather numbers).2 = [] then (gather numbers).1.length + 1 else latest) (gather (numbers ++ [number])).1 := by
  unfold Empties at *
  rw [gather_concat]
  grind

end Dimacs
