import Kernel.Names
import Proof.Clauses
import Proof.Grown
import Specification

/-! The kernel's invariant, which ties the live clauses to a model of the formula through the names of the indices. -/

open JS

/-- The code stands for the literal. -/
def StandsFor (names : Words) (code literal : Int) : Prop :=
  0 < names.get (code / 2) ∧ literal = if code % 2 = 0 then names.get (code / 2) else -names.get (code / 2)

/-- Only unnamed indices have changed, and none has become a pivot. -/
def Extends (after before : Words) : Prop :=
  ∀ index, after.get index = before.get index ∨ before.get index = 0 ∧ 0 < after.get index

def Fits (indices : Int → Bool) (values : Values) (names : Words) : Prop :=
  ∀ index, 0 < names.get index → indices index = values (names.get index)

/-- However the unnamed indices are set, changing only pivots makes `values` a model of the clauses. -/
def Reaches (values : Values) (names : Words) (clauses : Clauses) : Prop :=
  ∀ start, Fits start values names →
    ∃ indices, clauses.AreTrue indices ∧ ∀ index, names.get index ≠ -1 → indices index = start index

/-- The lemma is implied, or is RAT on a marked pivot, or is SR with a witness that maps only marked pivots. -/
def IsRedundant (names : Words) (clauses : Clauses) (lemma : Int → Prop) : Prop :=
  clauses.Imply lemma ∨ (∃ pivot, clauses.IsRat lemma pivot ∧ names.get (pivot / 2) = -1) ∨
    ∃ image, clauses.IsSr lemma image ∧ ∀ code, image code ≠ code → names.get (code / 2) = -1

variable {values : Values} {names after : Words} {clauses : Clauses} {lemma : Int → Prop} {code literal : Int}

theorem Extends.refl (names : Words) : Extends names names := fun _ => .inl rfl

theorem Extends.trans {earlier : Words} (h : Extends after names) (before : Extends names earlier) : Extends after earlier :=
  fun index => by have := h index; have := before index; omega

theorem StandsFor.extend (h : StandsFor names code literal) (more : Extends after names) : StandsFor after code literal := by
  have := more (code / 2)
  unfold StandsFor at *
  grind

theorem StandsFor.isTrue {indices : Int → Bool} (h : StandsFor names code literal) (fits : Fits indices values names) :
    IsTrue indices code ↔ values.Holds literal := by
  have := fits (code / 2) h.1
  unfold StandsFor IsTrue Values.Holds at *
  grind

theorem IsRedundant.model {indices : Int → Bool} (h : IsRedundant names clauses lemma) (model : clauses.AreTrue indices)
    (slot : Int) :
    ∃ after, (clauses.insert slot lemma).AreTrue after ∧ ∀ index, names.get index ≠ -1 → after index = indices index := by
  obtain implied | ⟨pivot, rat, marked⟩ | ⟨image, sr, marked⟩ := h
  · exact ⟨indices, model.insert slot (implied indices model), fun _ _ => rfl⟩
  · obtain ⟨after, model, same⟩ := model.insert_rat slot rat
    exact ⟨after, model, by grind⟩
  · obtain ⟨after, model, same⟩ := model.insert_sr slot sr
    refine ⟨after, model, fun index unmarked => same index (Classical.byContradiction fun moved => unmarked ?_)⟩
    exact (show 2 * index / 2 = index by omega) ▸ marked _ moved

namespace Reaches

theorem model (h : Reaches values names clauses) : ∃ indices, clauses.AreTrue indices ∧ Fits indices values names := by
  obtain ⟨indices, model, same⟩ := h (fun index => values (names.get index)) fun _ _ => rfl
  exact ⟨indices, model, fun index _ => same index (by omega)⟩

theorem extend (h : Reaches values names clauses) (more : Extends after names) : Reaches values after clauses := by
  intro start fits
  obtain ⟨indices, model, same⟩ := h start fun index _ => by have := more index; have := fits index; grind
  exact ⟨indices, model, fun index _ => same index (by have := more index; omega)⟩

theorem markPivot {pivot : Int} (h : Reaches values names clauses)
    (marked : ∀ index, after.get index = if index = pivot then -1 else names.get index) : Reaches values after clauses := by
  intro start fits
  obtain ⟨indices, model, same⟩ :=
    h (fun index => if index = pivot then values (names.get index) else start index) fun index _ => by have := fits index; grind
  exact ⟨indices, model, by grind⟩

theorem remove (h : Reaches values names clauses) (slot : Int) : Reaches values names (clauses.remove slot) :=
  fun start fits =>
    let ⟨indices, model, same⟩ := h start fits
    ⟨indices, model.remove slot, same⟩

theorem addLemma (h : Reaches values names clauses) (redundant : IsRedundant names clauses lemma) (slot : Int) :
    Reaches values names (clauses.insert slot lemma) := by
  intro start fits
  obtain ⟨indices, model, _⟩ := h start fits
  obtain ⟨after, model, _⟩ := redundant.model model slot
  exact ⟨after, model, by grind⟩

theorem addInput (h : Reaches values names clauses) (has : lemma code) (stands : StandsFor names code literal)
    (holds : values.Holds literal) (slot : Int) : Reaches values names (clauses.insert slot lemma) := by
  intro start fits
  obtain ⟨indices, model, same⟩ := h start fits
  have fits : Fits indices values names := fun index named => (same index (by omega)).trans (fits index named)
  exact ⟨indices, model.insert slot ⟨code, has, (stands.isTrue fits).2 holds⟩, same⟩

end Reaches

namespace Kernel.VariableNames

theorem reserve_spec {names : VariableNames} {indices : Int} (range : indices < 2147483648) :
    Ensures (names.reserve indices) fun (after, _) =>
      after.variables'.length = max names.variables'.length indices ∧ Extends after.variables' names.variables' := by
  unfold reserve
  run
  · call grown_spec (by omega) with ⟨_, _⟩ ⟨_, same⟩
    run
    exact ⟨by omega, by simp [Extends, same]⟩
  · exact ⟨by omega, .refl _⟩

theorem bind_spec {names : VariableNames} (isCode : IsInt32 code) :
    Ensures (names.bind code literal) fun (after, outcome) =>
      after.variables'.length = names.variables'.length ∧ Extends after.variables' names.variables' ∧
      (outcome = 0 → StandsFor after.variables' code literal) := by
  unfold bind Extends StandsFor
  simp only [shiftRight_one isCode, and_one]
  run <;> grind

theorem markPivot_spec {names : VariableNames} (isCode : IsInt32 code) (range : 0 ≤ code ∧ code < 2 * names.variables'.length) :
    Ensures (names.markPivot code) fun (after, _) =>
      after.variables'.length = names.variables'.length ∧
      ∀ index, after.variables'.get index = if index = code / 2 then -1 else names.variables'.get index := by
  unfold markPivot
  simp only [shiftRight_one isCode]
  run
  exact ⟨‹_›, ‹_›⟩

end Kernel.VariableNames
