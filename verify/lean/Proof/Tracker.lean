import Proof.ClauseArray
import Proof.LinkedLists
import Proof.VariableTable

/-! The model tracker. `support` gives each clause's list: the code of a true literal of it, or 0. -/

open JS

namespace Kernel.ModelTracker

abbrev codes (tracker : ModelTracker) : Int := 2 * tracker.table.count + 2

structure IsValid (tracker : ModelTracker) (support : Int → Int) : Prop where
  table : tracker.table.IsValid
  clauses : tracker.clauses.IsValid tracker.codes
  lists : tracker.supported.IsValid support
  sized : 2 * tracker.table.count + 2 ≤ tracker.ranks'.length ∧ 2 * tracker.table.count + 2 ≤ tracker.supported.first.length ∧
    tracker.clauses.count < tracker.supported.next.length
  listed : ∀ clause, 0 ≤ support clause ↔ 1 ≤ clause ∧ clause ≤ tracker.clauses.count
  supported : ∀ clause, 0 < support clause → tracker.clauses.Has clause (support clause) ∧ 0 < tracker.ranks'.get (support clause)
  consistent : ∀ code, 0 < tracker.ranks'.get code → tracker.ranks'.get (negation code) ≤ 0

/-- The code stands for a literal of the clause. -/
def IsIn (tracker : ModelTracker) (clause : List Int) (code : Int) : Prop :=
  ∃ literal ∈ clause, StandsFor tracker.table.variables code literal

/-- Each clause of the formula has a number, under which there are only its own literals. -/
structure Stores (tracker : ModelTracker) (formula : List (List Int)) (begun : List Int) : Prop where
  closed : ∀ clause ∈ formula, ∃ number, 1 ≤ number ∧ number ≤ tracker.clauses.count ∧
    ∀ code, tracker.clauses.Has number code → tracker.IsIn clause code
  begun : ∀ code, tracker.clauses.Begins code → tracker.IsIn begun code

/-- A later state, with the same clauses. -/
structure Follows (after before : ModelTracker) : Prop where
  clauses : after.clauses = before.clauses
  more : Extends after.table.variables before.table.variables

variable {tracker after : ModelTracker} {support : Int → Int} {formula : List (List Int)} {begun : List Int} {literal : Int}

theorem new_isValid : new.IsValid fun _ => -1 :=
  ⟨VariableTable.new_isValid, ClauseArray.new_isValid, LinkedLists.new_isValid,
    by simp [new, VariableTable.new, ClauseArray.new, LinkedLists.new], by simp [new, ClauseArray.new]; omega, by simp, by simp [new]⟩

theorem Stores.later (stores : tracker.Stores formula begun) (follows : after.Follows tracker) : after.Stores formula begun := by
  have stays clause code (h : tracker.IsIn clause code) : after.IsIn clause code := h.imp fun _ => And.imp_right (·.extend follows.more)
  refine ⟨fun clause member => ?_, fun code has => stays _ _ (stores.begun code (follows.clauses ▸ has))⟩
  obtain ⟨number, low, high, own⟩ := stores.closed clause member
  rw [follows.clauses]
  exact ⟨number, low, high, fun code has => stays _ _ (own code has)⟩

theorem reserve_spec {count : Int} (lists : tracker.supported.IsValid support) (range : 0 ≤ count ∧ count < 1073741824) :
    Ensures (tracker.reserve' count) fun (after, _) => ∃ ranks' supported, after = { tracker with ranks', supported } ∧
      ranks'.get = tracker.ranks'.get ∧ supported.IsValid support ∧
      count ≤ ranks'.length ∧ count ≤ supported.first.length ∧ tracker.supported.next.length ≤ supported.next.length := by
  unfold reserve'
  run
  · call grown_spec (by omega) with ⟨_, _⟩ ⟨_, same⟩
    call LinkedLists.reserve_spec lists (by omega) with ⟨_, _⟩ ⟨lists, _⟩
    exact .pure ⟨_, _, rfl, same, lists, by omega⟩
  · call LinkedLists.reserve_spec lists (by omega) with ⟨_, _⟩ ⟨lists, _⟩
    exact .pure ⟨_, _, rfl, rfl, lists, by omega⟩

theorem codeOf_spec (valid : tracker.IsValid support) (isInt32 : IsInt32 literal) :
    Ensures (tracker.codeOf' literal) fun (after, code) => code ≠ 0 →
      after.IsValid support ∧ after.Follows tracker ∧ StandsFor after.table.variables code literal ∧
      2 ≤ code ∧ code < 2 * after.table.count + 2 := by
  have := valid.sized
  have magnitude : abs literal = if literal < 0 then -literal else literal := rfl
  unfold codeOf'
  simp only [shiftRight_sign isInt32, and_one]
  run
  iterate 2 simp
  call VariableTable.add_spec valid.table (by omega) with ⟨table, index⟩ added
  refine .branch (fun _ => .pure (by simp)) fun isIndex => ?_
  have ⟨isValid, more, _, _, _, stored⟩ := added isIndex
  have := isValid.small
  run
  call reserve_spec (by exact valid.lists) (by omega) with ⟨_, _⟩ ⟨_, _, rfl, same, lists, _⟩
  run
  refine fun _ => ⟨⟨isValid, valid.clauses.widen (by simp only [codes]; omega), lists, by dsimp only; omega, valid.listed,
    by simpa only [same] using valid.supported, by simpa only [same] using valid.consistent⟩, ⟨rfl, more⟩, ?_, by omega⟩
  unfold StandsFor
  rw [show (2 * index + (if literal < 0 then -1 else 0) % 2) / 2 = index by omega]
  omega

/-- The first clause of a list moves to UNSUPPORTED, or to a true literal of its own. -/
theorem moveFirst_spec {source target : Int} (valid : tracker.IsValid support) (isFilled : tracker.supported.first.get source ≠ 0)
    (range : 0 ≤ source ∧ 0 ≤ target ∧ target < 2 * tracker.table.count + 2)
    (supports : 0 < target → tracker.clauses.Has (tracker.supported.first.get source) target ∧ 0 < tracker.ranks'.get target) :
    Ensures (tracker.supported.moveFirst source target) fun (supported, _) => ∃ support, IsValid { tracker with supported } support := by
  have ⟨table, clauses, lists, _, listed, supported, consistent⟩ := valid
  have := lists.owner_first range.1 isFilled
  have := listed (tracker.supported.first.get source)
  refine (LinkedLists.moveFirst_spec lists (by omega)).weaken fun (_, _) _ ⟨lists, _, _⟩ => ?_
  refine ⟨_, table, clauses, lists, by dsimp only at *; omega, fun clause => ?_, fun clause => ?_, consistent⟩ <;> dsimp only
  · have := listed clause
    split <;> omega
  · split
    · exact ‹clause = _› ▸ supports
    · exact supported clause

theorem release_spec {code : Int} (valid : tracker.IsValid support) (range : 0 ≤ code ∧ code < 2 * tracker.table.count + 2) :
    Ensures (tracker.release' code) fun (after, isDone) => isDone = true →
      ∃ supported support, after = { tracker with supported } ∧ after.IsValid support ∧ ∀ clause, support clause ≠ code := by
  have := valid.clauses.counted
  unfold release'
  run
  refine Ensures.loop (fun _ after => ∃ supported support, after = { tracker with supported } ∧ after.IsValid support)
    ⟨_, _, rfl, valid⟩ ?_ fun _ _ _ _ _ _ => .pure (by simp)
  rintro _ _ _ _ ⟨_, _, rfl, valid⟩
  have := valid.sized
  dsimp only at *
  run
  · exact fun _ => ⟨_, _, rfl, valid, valid.lists.owner_ne range.1 ‹_›⟩
  call moveFirst_spec valid ‹_› (by dsimp only; omega) (by omega) with ⟨_, _⟩ ⟨_, valid⟩
  exact .pure ⟨_, _, rfl, valid⟩

theorem assign_spec (valid : tracker.IsValid support) (isInt32 : IsInt32 literal) :
    Ensures (tracker.assign literal) fun (after, fits) => fits = true → (∃ support, after.IsValid support) ∧ after.Follows tracker := by
  unfold assign
  call codeOf_spec valid isInt32 with ⟨current, code⟩ coded
  refine .branch (fun _ => .pure (by simp)) fun isCode => ?_
  have ⟨valid, follows, _, _, _⟩ := coded isCode
  have := valid.sized
  have := valid.table.small
  have : negation code = code + 1 - 2 * (code % 2) := rfl
  simp only [@xor_one code (by omega), ← negation.eq_def]
  run
  · exact fun _ => ⟨⟨_, valid⟩, follows⟩
  call release_spec valid (by omega) with ⟨_, _⟩ released
  refine .branch (fun isDone => ?_) fun _ => .pure (by simp)
  obtain ⟨_, _, rfl, ⟨table, clauses, lists, _, listed, supported, consistent⟩, unused⟩ := released isDone
  dsimp only at *
  run
  all_goals
    rename_i _ _ raised _ _ lowered
    refine fun _ => ⟨⟨_, table, clauses, lists, by dsimp only; omega, listed, fun clause isSupported => ?_, fun other => ?_⟩,
      follows.clauses, follows.more⟩ <;> simp only [lowered, raised]
    · have ⟨has, _⟩ := supported clause isSupported
      have := unused clause
      exact ⟨has, by omega⟩
    · have := consistent other
      have : negation other = other + 1 - 2 * (other % 2) := rfl
      omega

theorem addLiteral_spec (valid : tracker.IsValid support) (stores : tracker.Stores formula begun) (isInt32 : IsInt32 literal) :
    Ensures (tracker.addLiteral literal) fun (after, fits) => fits = true →
      after.IsValid support ∧ after.Stores formula (literal :: begun) := by
  unfold addLiteral
  call codeOf_spec valid isInt32 with ⟨current, code⟩ coded
  refine .branch (fun isCode => ?_) fun _ => .pure (by simp)
  have ⟨⟨table, clauses, lists, sized, listed, supported, consistent⟩, follows, stands, _, _⟩ := coded isCode
  have ⟨closed, own⟩ := stores.later follows
  have := table.small
  call ClauseArray.append_spec clauses (by simp only [codes]; omega) with ⟨_, _⟩ appended
  refine .branch (fun fits => .pure fun _ => ?_) fun _ => .pure (by simp)
  have ⟨clauses, count, has, begins⟩ := appended fits
  refine ⟨⟨table, clauses, lists, by simpa only [count] using sized, by simpa only [count] using listed,
    by simpa only [has] using supported, consistent⟩, by simpa only [count, has, IsIn] using closed, fun other isBegun => ?_⟩
  obtain earlier | rfl := begins other isBegun
  · exact (own other earlier).imp fun _ => And.imp_left (.tail _)
  · exact ⟨literal, List.mem_cons_self, stands⟩

theorem closeClause_spec (valid : tracker.IsValid support) (stores : tracker.Stores formula begun) :
    Ensures tracker.closeClause fun (after, fits) => fits = true →
      (∃ support, after.IsValid support) ∧ after.Stores (begun :: formula) [] := by
  have ⟨table, clauses, lists, _, listed, supported, consistent⟩ := valid
  have := clauses.counted
  have := table.entered.sized
  unfold closeClause
  call ClauseArray.close_spec clauses with ⟨array, _⟩ closed
  refine .branch (fun fits => ?_) fun _ => .pure (by simp)
  have ⟨clauses, count, old, new, empty⟩ := closed fits
  have := clauses.counted
  run
  call LinkedLists.reserve_spec lists (by omega) with ⟨_, _⟩ ⟨lists, _, _⟩
  call LinkedLists.push_spec lists (by have := listed array.count; omega) (by omega) with ⟨_, _⟩ ⟨lists, _, _⟩
  refine .pure fun _ => ⟨⟨_, table, clauses, lists, by dsimp only; omega, fun clause => ?_, fun clause => ?_, consistent⟩,
    List.forall_mem_cons.2 ⟨?_, fun clause member => ?_⟩, fun code has => absurd has (empty code)⟩
  · have := listed clause
    dsimp only
    omega
  · dsimp only
    split
    · omega
    · exact fun isSupported => old clause ((listed clause).1 (by omega)).2 ▸ supported clause isSupported
  · exact ⟨tracker.clauses.count + 1, by omega, by dsimp only; omega, fun code has => stores.begun code (new ▸ has)⟩
  · obtain ⟨number, low, high, own⟩ := stores.closed clause member
    exact ⟨number, low, by dsimp only; omega, fun code has => own code (old number high ▸ has)⟩

theorem mend_spec {most : Int} (valid : tracker.IsValid support) :
    Ensures (tracker.mend most) fun (after, outcome) =>
      (∃ support, after.IsValid support) ∧ after.Follows tracker ∧ (outcome = 0 → after.supported.first.get 0 = 0) := by
  unfold mend
  refine Ensures.loop (fun _ after => (∃ support, after.IsValid support) ∧ after.Follows tracker) ⟨⟨_, valid⟩, rfl, .refl _⟩ ?_
    fun _ _ _ _ _ ⟨valid, follows⟩ => .pure ⟨valid, follows, by omega⟩
  rintro _ current _ _ ⟨⟨_, valid⟩, follows⟩
  have := valid.sized
  have := valid.table.entered.sized
  run
  · exact ⟨⟨_, valid⟩, follows, fun _ => ‹_›⟩
  have isClause := (valid.listed _).1 (Int.le_of_eq (valid.lists.owner_first (Int.le_refl 0) ‹_›).symm)
  call ClauseArray.best_spec valid.clauses (by simp only [codes]; omega) with ⟨_, best⟩ ⟨rfl, found⟩
  run
  · exact ⟨⟨_, valid⟩, follows, by omega⟩
  have ⟨has, holds, _, high⟩ := found ‹_›
  call moveFirst_spec valid ‹_› ⟨by omega, by omega, high⟩ (fun _ => ⟨has, holds⟩) with ⟨_, _⟩ valid
  exact .pure ⟨valid, follows.clauses, follows.more⟩

/-- What `literalAt` returns. -/
def valueAt (tracker : ModelTracker) (index : Int) : Int :=
  if 0 < tracker.ranks'.get (2 * index) then tracker.table.variables.get index
  else if 0 < tracker.ranks'.get (2 * index + 1) then -tracker.table.variables.get index else 0

theorem IsValid.literalAt_eq (valid : tracker.IsValid support) (index : Int) :
    tracker.literalAt index = some (tracker, tracker.valueAt index) := by
  have := valid.sized
  have := valid.table.small
  have := valid.table.entered.sized
  have := valid.table.named index
  suffices Ensures (tracker.literalAt index) (· = (tracker, tracker.valueAt index)) from let ⟨_, ran, same⟩ := this; same ▸ ran
  unfold literalAt valueAt
  run <;> grind

theorem IsValid.lists_iff (valid : tracker.IsValid support) :
    tracker.Lists literal ↔ literal ≠ 0 ∧ ∃ index, 1 ≤ index ∧ index ≤ tracker.table.count ∧
      tracker.table.variables.get index = abs literal ∧ tracker.valueAt index = literal := by
  simp only [Lists, valid.literalAt_eq]
  refine and_congr_right fun _ => exists_congr fun index => ?_
  have := valid.table.named index
  unfold valueAt
  grind

/-- A variable has one index, and that has one literal. -/
theorem IsValid.exists_values (valid : tracker.IsValid support) :
    ∃ values : Values, ∀ literal, tracker.Lists literal → values.Holds literal := by
  classical
  refine ⟨fun literal => tracker.Lists literal, fun literal listed => ?_⟩
  unfold Values.Holds
  split
  · exact decide_eq_true listed
  refine decide_eq_false fun negated => ?_
  obtain ⟨_, first, low, high, _, _⟩ := valid.lists_iff.1 listed
  obtain ⟨_, second, alsoLow, alsoHigh, _, _⟩ := valid.lists_iff.1 negated
  obtain rfl := valid.table.injective ⟨low, high⟩ ⟨alsoLow, alsoHigh⟩ (by grind)
  omega

theorem holds_spec (valid : tracker.IsValid support) (isInt32 : IsInt32 literal) :
    Ensures (tracker.holds literal) fun (after, answer) => after = tracker ∧ (answer = true ↔ tracker.Lists literal) := by
  unfold holds
  call VariableTable.find_spec valid.table (by grind) with ⟨_, index⟩ ⟨rfl, _, _, stored, only⟩
  have := valid.table.named index
  have : index = 0 → tracker.valueAt index = 0 := by unfold valueAt; grind
  simp only [valid.literalAt_eq, Option.bind_some, valid.lists_iff]
  run <;> grind

theorem IsValid.satisfies (valid : tracker.IsValid support) (stores : tracker.Stores formula begun)
    (isEmpty : tracker.supported.first.get 0 = 0) : ∀ clause ∈ formula, ∃ literal ∈ clause, tracker.Lists literal := by
  intro clause member
  obtain ⟨number, low, high, own⟩ := stores.closed clause member
  have := (valid.listed number).2 ⟨low, high⟩
  have := valid.lists.owner_ne (Int.le_refl 0) isEmpty number
  have ⟨has, holds⟩ := valid.supported number (by omega)
  obtain ⟨literal, member, _, _⟩ := own _ has
  generalize support number = code at *
  have := valid.table.named (code / 2)
  have := valid.consistent code holds
  refine ⟨literal, member, valid.lists_iff.2 ⟨by omega, code / 2, by grind, by grind, by grind, ?_⟩⟩
  unfold valueAt
  obtain even | odd : code % 2 = 0 ∨ code % 2 = 1 := by omega
  · rw [show 2 * (code / 2) = code by omega]
    omega
  · rw [show 2 * (code / 2) + 1 = code by omega, show 2 * (code / 2) = negation code by grind]
    omega

end Kernel.ModelTracker

open Kernel ModelTracker in
theorem Tracks.spec {tracker : ModelTracker} {formula : List (List Int)} {begun : List Int} (tracks : Tracks tracker formula begun) :
    (∃ support, tracker.IsValid support) ∧ tracker.Stores formula begun := by
  induction tracks with
  | new => exact ⟨⟨_, new_isValid⟩, by simp, fun _ ⟨_, low, high, _⟩ => by simp [ModelTracker.new, ClauseArray.new] at low high; omega⟩
  | assign literal _ ran before =>
    obtain ⟨⟨_, valid⟩, stores⟩ := before
    exact ((assign_spec valid (isInt32_toInt literal)).of_eq ran rfl).imp_right stores.later
  | addLiteral literal _ ran before =>
    obtain ⟨⟨_, valid⟩, stores⟩ := before
    exact ((addLiteral_spec valid stores (isInt32_toInt literal)).of_eq ran rfl).imp_left (⟨_, ·⟩)
  | closeClause _ ran before =>
    obtain ⟨⟨_, valid⟩, stores⟩ := before
    exact (closeClause_spec valid stores).of_eq ran rfl
  | mend most _ ran before =>
    obtain ⟨⟨_, valid⟩, stores⟩ := before
    have ⟨valid, follows, _⟩ := (mend_spec valid).of_eq ran
    exact ⟨valid, stores.later follows⟩
