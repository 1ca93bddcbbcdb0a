/-! The rules of the proof system, on sets of codes. Nothing here is about the program. -/

/-- The other code of the same index. -/
@[grind] def negation (code : Int) : Int := code + 1 - 2 * (code % 2)

/-- `indices` has a truth value for each variable's index. -/
def IsTrue (indices : Int → Bool) (code : Int) : Prop := indices (code / 2) = true ↔ code % 2 = 0

theorem isTrue_negation (indices : Int → Bool) (code : Int) : IsTrue indices (negation code) ↔ ¬IsTrue indices code := by
  have : negation code / 2 = code / 2 := by unfold negation; omega
  unfold IsTrue
  grind

/-- The image of a code under a witness is a code, or else 0 for true or 1 for false. -/
def IsTrueImage (indices : Int → Bool) (image : Int) : Prop := image = 0 ∨ 2 ≤ image ∧ IsTrue indices image

def HasTrueImage (indices : Int → Bool) (image : Int → Int) (clause : Int → Prop) : Prop :=
  ∃ code, clause code ∧ 2 ≤ code ∧ IsTrueImage indices (image code)

/-- The live clauses, by slot. -/
@[ext] structure Clauses where
  IsLive : Int → Prop
  Has : Int → Int → Prop

namespace Clauses

def insert (clauses : Clauses) (slot : Int) (clause : Int → Prop) : Clauses where
  IsLive other := other = slot ∨ clauses.IsLive other
  Has other code := if other = slot then clause code else clauses.Has other code

def remove (clauses : Clauses) (slot : Int) : Clauses where
  IsLive other := other ≠ slot ∧ clauses.IsLive other
  Has other code := other ≠ slot ∧ clauses.Has other code

def AreTrue (clauses : Clauses) (indices : Int → Bool) : Prop :=
  ∀ slot, clauses.IsLive slot → ∃ code, clauses.Has slot code ∧ IsTrue indices code

def Imply (clauses : Clauses) (clause : Int → Prop) : Prop :=
  ∀ indices, clauses.AreTrue indices → ∃ code, clause code ∧ IsTrue indices code

/-- The clauses imply the resolvent of the lemma with the candidate at the slot. -/
def ImplyResolvent (clauses : Clauses) (lemma : Int → Prop) (pivot slot : Int) : Prop :=
  clauses.Imply fun code => lemma code ∨ clauses.Has slot code ∧ code ≠ negation pivot

def IsRat (clauses : Clauses) (lemma : Int → Prop) (pivot : Int) : Prop :=
  lemma pivot ∧ ∀ slot, clauses.Has slot (negation pivot) → clauses.ImplyResolvent lemma pivot slot

/-- With the lemma false, the clauses imply the image of that clause. -/
def ImplyImage (clauses : Clauses) (lemma : Int → Prop) (image : Int → Int) (clause : Int → Prop) : Prop :=
  ∀ indices, clauses.AreTrue indices → (¬∃ code, lemma code ∧ IsTrue indices code) → HasTrueImage indices image clause

structure IsSr (clauses : Clauses) (lemma : Int → Prop) (image : Int → Int) : Prop where
  negates : ∀ code, 2 ≤ code → 0 ≤ image code ∧ image (negation code) = negation (image code)
  ofLemma : clauses.ImplyImage lemma image lemma
  ofClauses : ∀ slot, clauses.IsLive slot → clauses.ImplyImage lemma image (clauses.Has slot)

variable {clauses : Clauses} {indices : Int → Bool} {lemma : Int → Prop}

theorem AreTrue.remove (h : clauses.AreTrue indices) (slot : Int) : (clauses.remove slot).AreTrue indices := by
  simp only [AreTrue, Clauses.remove] at *
  grind

theorem AreTrue.insert (h : clauses.AreTrue indices) (slot : Int) (isTrue : ∃ code, lemma code ∧ IsTrue indices code) :
    (clauses.insert slot lemma).AreTrue indices := by
  intro other isLive
  by_cases same : other = slot
  · simpa [Clauses.insert, same] using isTrue
  · simpa [Clauses.insert, same] using h other (isLive.resolve_left same)

/-- If a model falsifies a RAT lemma, flipping the pivot mends that and breaks nothing. -/
theorem AreTrue.insert_rat {pivot : Int} (h : clauses.AreTrue indices) (slot : Int) (rat : clauses.IsRat lemma pivot) :
    ∃ after, (clauses.insert slot lemma).AreTrue after ∧ ∀ index, index ≠ pivot / 2 → after index = indices index := by
  by_cases isTrue : ∃ code, lemma code ∧ IsTrue indices code
  · exact ⟨indices, h.insert slot isTrue, fun _ _ => rfl⟩
  let flipped index := if index = pivot / 2 then decide (pivot % 2 = 0) else indices index
  have stays code (other : code ≠ negation pivot) (was : IsTrue indices code) : IsTrue flipped code := by
    unfold IsTrue negation at *
    grind
  refine ⟨flipped, AreTrue.insert ?_ slot ⟨pivot, rat.1, by simp [IsTrue, flipped]⟩, by simp +contextual [flipped]⟩
  intro other isLive
  obtain ⟨code, has, was⟩ := h other isLive
  by_cases harmed : code = negation pivot
  · obtain ⟨code, inLemma | ⟨has, other⟩, was⟩ := rat.2 other (harmed ▸ has) indices h
    · exact absurd ⟨code, inLemma, was⟩ isTrue
    · exact ⟨code, has, stays code other was⟩
  · exact ⟨code, has, stays code harmed was⟩

/-- If a model falsifies an SR lemma, giving each variable the value of its image mends that and breaks nothing. -/
theorem AreTrue.insert_sr {image : Int → Int} (h : clauses.AreTrue indices) (slot : Int) (sr : clauses.IsSr lemma image) :
    ∃ after, (clauses.insert slot lemma).AreTrue after ∧ ∀ index, image (2 * index) = 2 * index → after index = indices index := by
  classical
  by_cases isTrue : ∃ code, lemma code ∧ IsTrue indices code
  · exact ⟨indices, h.insert slot isTrue, fun _ _ => rfl⟩
  let mapped (index : Int) := if 1 ≤ index then decide (IsTrueImage indices (image (2 * index))) else indices index
  have becomes {clause : Int → Prop} (has : HasTrueImage indices image clause) : ∃ code, clause code ∧ IsTrue mapped code := by
    obtain ⟨code, has, proper, holds⟩ := has
    refine ⟨code, has, ?_⟩
    simp only [IsTrue, mapped, if_pos (show 1 ≤ code / 2 by omega), decide_eq_true_eq]
    by_cases even : code % 2 = 0
    · simpa [even, show 2 * (code / 2) = code by omega] using holds
    have ⟨_, negated⟩ := sr.negates code proper
    rw [show 2 * (code / 2) = negation code by unfold negation; omega, negated]
    simp only [even, iff_false, IsTrueImage, isTrue_negation] at holds ⊢
    unfold negation
    grind
  refine ⟨mapped, AreTrue.insert (fun other isLive => becomes (sr.ofClauses other isLive indices h isTrue)) slot
    (becomes (sr.ofLemma indices h isTrue)), fun index same => ?_⟩
  simp only [mapped, same]
  split
  · simp [IsTrueImage, IsTrue, show 2 * index ≠ 0 by omega, show 2 ≤ 2 * index by omega]
  · rfl

end Clauses
