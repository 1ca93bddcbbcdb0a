import Kernel.Occurrences
import Proof.Layout
import Proof.LinkedLists

/-! The occurrence lists miss no clause. `has` tells the codes of the live clauses, by slot. -/

open JS

namespace Kernel.Occurrences

/-- The items before `next` may be in a list, and each of those names a slot. -/
structure Items (lists : LinkedLists) (slots firstItems : Words) (next codes : Int) (owner : Int → Int) : Prop where
  linked : lists.IsValid owner
  sized : lists.first.length = codes ∧ lists.next.length = slots.length ∧ 0 < next ∧ next ≤ slots.length ∧ slots.length < 2147483648
  owned : ∀ item, 0 ≤ owner item → 0 < item ∧ item < next ∧ 0 ≤ slots.get item ∧ slots.get item < firstItems.length

def Covers (slots firstItems : Words) (owner : Int → Int) (has : Int → Int → Prop) : Prop :=
  ∀ slot code, has slot code → ∃ item, owner item = code ∧ slots.get item = slot ∧ firstItems.get slot ≤ item

structure IsValid (state : Occurrences) (codes : Int) (has : Int → Int → Prop) : Prop where
  count : 0 ≤ state.count ∧ state.count ≤ state.gathered.length ∧ state.gathered.length < 2147483648
  kept : state.nextItem' ≠ 0 → ∃ owner, Items state.lists' state.slots' state.firstItems' state.nextItem' codes owner ∧
    (∀ item, owner item ≠ 0) ∧ Covers state.slots' state.firstItems' owner has

variable {state : Occurrences} {words : Words} {codes slot code : Int} {has fewer : Int → Int → Prop}

theorem new_isValid : new.IsValid codes has := ⟨by simp [new], by simp [new]⟩

theorem IsValid.weaken (valid : state.IsValid codes has) (subset : ∀ slot code, fewer slot code → has slot code) :
    state.IsValid codes fewer :=
  ⟨valid.count, fun isKept => (valid.kept isKept).imp fun _ ⟨items, unread, covers⟩ =>
    ⟨items, unread, fun slot code holds => covers slot code (subset slot code holds)⟩⟩

theorem has_proper (layout : IsLaidOut words codes) (holds : (clausesIn words).Has slot code) :
    2 ≤ code ∧ code < codes ∧ words.get slot < 0 := by
  obtain ⟨_, index, low, high, rfl⟩ := holds
  have := layout.positive slot index (by omega) high
  have := layout.bounded index
  omega

theorem add_spec (valid : state.IsValid codes has) (layout : IsLaidOut words codes) (isLive : words.get slot < 0)
    (proper : ∀ slot code, has slot code → 0 ≤ code) :
    Ensures (state.add words slot) fun (after, _) =>
      after.count = state.count ∧
      after.IsValid codes fun other code => if other = slot then (clausesIn words).Has slot code else has other code := by
  have := layout.whole slot isLive
  have := layout.short
  have := words.get_range slot
  simp only [add, drop, Option.bind_some]
  refine .branch (fun _ => .pure ⟨rfl, valid.count, fun isKept => absurd ‹_› isKept⟩) fun isKept => ?_
  obtain ⟨earlier, ⟨linked, _, owned⟩, unread, covers⟩ := valid.kept isKept
  run
  iterate 2 exact ⟨trivial, valid.count, by simp⟩
  rename_i firstItems _ begun
  refine Ensures.loop (fun next after => ∃ lists' slots' owner,
    after = { state with lists', slots', firstItems' := firstItems, nextItem' := 0 } ∧ slots'.length = state.slots'.length ∧
    Items lists' slots' firstItems (state.nextItem' + next) codes owner ∧ (∀ item, owner item ≠ 0) ∧
    (∀ item, item < state.nextItem' → owner item = earlier item ∧ slots'.get item = state.slots'.get item) ∧
    ∀ index, 0 ≤ index → index < next →
      owner (state.nextItem' + index) = words.get (slot + 1 + index) ∧ slots'.get (state.nextItem' + index) = slot)
    ⟨_, _, earlier, rfl, rfl, ⟨linked, by omega, fun item isOwned => by have := owned item isOwned; omega⟩, unread, by simp, by omega⟩ ?_ ?_
  · rintro next _ _ _ ⟨lists, slots, owner, rfl, _, ⟨linked, _, owned⟩, unread, older, newer⟩
    have := layout.positive slot (slot + 1 + next) (by omega) (by omega)
    have := layout.bounded (slot + 1 + next)
    run
    rename_i written _
    call LinkedLists.push_spec linked (by have := owned (state.nextItem' + next); omega) (by omega) with ⟨_, _⟩ ⟨linked, _, _⟩
    refine .pure ⟨_, _, _, rfl, by omega, ⟨linked, by omega, fun item => ?_⟩, fun item => ?_, fun item => ?_, fun index => ?_⟩
    · have := owned item
      simp only [written]
      omega
    · have := unread item
      omega
    · have := older item
      simp only [written]
      omega
    · have := newer index
      simp only [written]
      by_cases same : index = next
      · simp [same]
      · omega
  rintro next _ _ _ _ ⟨lists, slots, owner, rfl, _, items, unread, older, newer⟩
  obtain rfl : next = -1 - words.get slot := by omega
  run
  refine ⟨trivial, valid.count, fun _ => ⟨owner, items, unread, fun other code holds => ?_⟩⟩
  simp only [begun] at *
  split at holds
  · obtain ⟨_, index, _, _, rfl⟩ := holds
    have := newer (index - slot - 1) (by omega) (by omega)
    rw [show slot + 1 + (index - slot - 1) = index by omega] at this
    exact ⟨state.nextItem' + (index - slot - 1), by omega⟩
  · obtain ⟨item, _, _, _⟩ := covers other code holds
    have := proper other code holds
    have := older item (owned item (by omega)).2.1
    exact ⟨item, by omega⟩

theorem build_spec (layout : IsLaidOut words codes) (range : 0 ≤ codes ∧ codes < 2147483648 ∧ words.length ≤ 1073741824) :
    Ensures ({ state with count := 0 }.build' words codes) fun (after, _) =>
      after.count = 0 ∧ after.IsValid codes (clausesIn words).Has := by
  have := words.length_range
  unfold build'
  rw [shiftRight_one (by omega)]
  run
  call LinkedLists.reset_spec (by omega) with ⟨_, _⟩ ⟨linked, _, _⟩
  run
  refine Ensures.loop (fun next after => after.count = 0 ∧ after.IsValid codes fun slot code => slot < next ∧ (clausesIn words).Has slot code)
    ⟨rfl, by dsimp only; omega, fun _ => ⟨_, ⟨linked, by dsimp only; omega, by omega⟩, by omega, fun slot code ⟨_, holds⟩ => ?_⟩⟩ ?_ ?_
  · have := has_proper layout holds
    have := words.get_range slot
    omega
  · rintro next after _ _ ⟨isEmpty, valid⟩
    run
    · call add_spec valid layout ‹_› (fun _ _ holds => by have := has_proper layout holds.2; omega) with ⟨_, _⟩ ⟨_, valid⟩
      refine .pure ⟨by omega, valid.weaken fun slot code ⟨_, holds⟩ => ?_⟩
      split
      · exact ‹slot = next› ▸ holds
      · exact ⟨by omega, holds⟩
    · exact ⟨isEmpty, valid.weaken fun slot code ⟨_, holds⟩ => ⟨by have := has_proper layout holds; grind, holds⟩⟩
  · refine fun next after _ _ _ ⟨isEmpty, valid⟩ => .pure ⟨isEmpty, valid.weaken fun slot code holds => ⟨?_, holds⟩⟩
    have := has_proper layout holds
    have := words.get_range slot
    omega

theorem begin_spec (valid : state.IsValid codes (clausesIn words).Has) (layout : IsLaidOut words codes)
    (range : 0 ≤ codes ∧ codes < 2147483648) :
    Ensures (state.begin words codes) fun (after, _) => after.IsValid codes (clausesIn words).Has ∧ after.count = 0 := by
  have := valid.count
  unfold begin
  run
  · call build_spec (state := state) layout (by omega) with ⟨_, _⟩ ⟨isEmpty, valid⟩
    run <;> exact ⟨valid, isEmpty⟩
  all_goals exact ⟨⟨by dsimp only; omega, valid.kept⟩, trivial⟩

theorem isGathered_spec (range : state.count ≤ state.gathered.length) :
    Ensures (state.isGathered slot) fun (after, isIn) => after = state ∧ (isIn = true → state.gathered.Has 0 state.count slot) := by
  unfold isGathered
  run
  all_goals first | exact ⟨trivial, fun _ => ⟨state.places'.get slot, by omega⟩⟩ | simp

/-- What was gathered stays in its place. -/
structure Gathers (after before : Occurrences) : Prop where
  count : before.count ≤ after.count
  same : ∀ index, index < before.count → after.gathered.get index = before.gathered.get index

theorem Gathers.refl (state : Occurrences) : state.Gathers state := ⟨by omega, fun _ _ => rfl⟩

theorem Gathers.trans {after middle : Occurrences} (h : after.Gathers middle) (before : middle.Gathers state) : after.Gathers state :=
  ⟨Int.le_trans before.count h.count, fun index _ => (h.same index (by have := before.count; omega)).trans (before.same index ‹_›)⟩

theorem Gathers.keeps {after : Occurrences} (h : after.Gathers state) (was : state.gathered.Has 0 state.count slot) :
    after.gathered.Has 0 after.count slot :=
  let ⟨index, low, high, eq⟩ := was
  ⟨index, low, Int.lt_of_lt_of_le high h.count, (h.same index high).trans eq⟩

theorem gather_spec (range : 0 ≤ state.count ∧ state.count ≤ state.gathered.length ∧ state.gathered.length < 2147483648)
    (isSlot : IsInt32 slot) :
    Ensures (state.gather slot) fun (after, isIn) =>
      (∃ gathered count places', after = { state with gathered, count, places' }) ∧
      (0 ≤ after.count ∧ after.count ≤ after.gathered.length ∧ after.gathered.length < 2147483648) ∧ after.Gathers state ∧
      (isIn = true → after.gathered.Has 0 after.count slot) ∧
      ∀ other, after.gathered.Has 0 after.count other → state.gathered.Has 0 state.count other ∨ other = slot := by
  unfold gather
  call isGathered_spec range.2.1 with ⟨_, _⟩ ⟨rfl, isIn⟩
  run
  · exact ⟨⟨_, _, _, rfl⟩, range, .refl _, fun _ => isIn ‹_›, fun _ => .inl⟩
  iterate 3 exact ⟨⟨_, _, _, rfl⟩, range, .refl _, by simp, fun _ => .inl⟩
  rename_i written
  refine ⟨⟨_, _, _, rfl⟩, by omega, ⟨by dsimp only; omega, fun index _ => ?_⟩, fun _ => ⟨_, range.1, by omega, by simp [written]⟩, ?_⟩
  · simp only [written]
    omega
  · simp only [Words.Has, written]
    grind

theorem isCurrent_spec {item : Int}
    (range : 0 ≤ item ∧ item < state.slots'.length ∧ 0 ≤ state.slots'.get item ∧ state.slots'.get item < state.firstItems'.length) :
    Ensures (state.isCurrent' words item) fun (after, isCurrent) =>
      after = state ∧ (words.get (state.slots'.get item) < 0 → state.firstItems'.get (state.slots'.get item) ≤ item → isCurrent = true) := by
  have := words.get_range (state.slots'.get item)
  unfold isCurrent'
  run <;> simp <;> omega

theorem gatherHolders_spec (valid : state.IsValid codes (clausesIn words).Has) (layout : IsLaidOut words codes)
    (isCode : 2 ≤ code ∧ code < codes) :
    Ensures (state.gatherHolders words code) fun (after, isDone) =>
      after.IsValid codes (clausesIn words).Has ∧ after.Gathers state ∧
      (isDone = true → ∀ slot, (clausesIn words).Has slot code → after.gathered.Has 0 after.count slot) := by
  simp only [gatherHolders, drop, Option.bind_some]
  -- An item that has been read is in list 0, and its slot has been gathered.
  refine Ensures.loop (fun _ after => after.Gathers state ∧
    (0 ≤ after.count ∧ after.count ≤ after.gathered.length ∧ after.gathered.length < 2147483648) ∧
    (state.nextItem' ≠ 0 → ∃ owner, Items after.lists' after.slots' after.firstItems' after.nextItem' codes owner ∧
      (∀ item, owner item = 0 → after.gathered.Has 0 after.count (after.slots'.get item)) ∧
      Covers after.slots' after.firstItems' (fun item => if owner item = 0 then code else owner item) (clausesIn words).Has))
    ⟨.refl _, valid.count, fun isKept => ?_⟩ ?_ ?_
  · obtain ⟨owner, items, unread, covers⟩ := valid.kept isKept
    exact ⟨owner, items, fun item read => absurd read (unread item), by simpa only [unread, if_false] using covers⟩
  rotate_left
  · rintro _ after _ _ _ ⟨gathers, count, _⟩
    exact .pure ⟨⟨count, by simp⟩, ⟨gathers.count, gathers.same⟩, by simp⟩
  rintro _ current _ _ ⟨gathers, count, kept⟩
  obtain ⟨owner, ⟨linked, sized, owned⟩, read, covers⟩ := kept (by omega)
  run
  · call LinkedLists.moveAll_spec linked ‹_› (by omega) with ⟨_, _⟩ ⟨moved, _, _⟩
    refine .pure ⟨⟨count, fun _ => ⟨_, ⟨moved, by dsimp only; omega, fun item _ => owned item (by omega)⟩, by intro; omega, covers⟩⟩,
      ⟨gathers.count, gathers.same⟩, fun _ slot holds => ?_⟩
    obtain ⟨item, _, rfl, _⟩ := covers slot code holds
    have := linked.owner_ne (list := code) (by omega) ‹_› item
    exact read item (by dsimp only at *; omega)
  have isOwned := linked.owner_first (list := code) (by omega) ‹_›
  have := owned (current.lists'.first.get code) (by omega)
  have stillOwned (target item : Int) (_ : 0 ≤ if item = current.lists'.first.get code then target else owner item) :=
    owned item (by split at * <;> subst_vars <;> omega)
  call isCurrent_spec (by omega) with ⟨same, _⟩ ⟨eq, isCurrent⟩
  subst same
  run
  · call gather_spec count ‹_› with ⟨_, _⟩ ⟨⟨_, _, _, rfl⟩, count, more, isIn, _⟩
    run
    · call LinkedLists.moveFirst_spec linked (by omega) with ⟨_, _⟩ ⟨moved, _, _⟩
      refine .pure ⟨⟨(more.trans gathers).count, (more.trans gathers).same⟩, count, fun _ =>
        ⟨_, ⟨moved, by dsimp only; omega, stillOwned 0⟩, fun item isRead => ?_, fun slot other holds => ?_⟩⟩
      · split at isRead
        · exact ‹item = _› ▸ isIn ‹_›
        · exact more.keeps (read item isRead)
      · refine (covers slot other holds).imp fun item => And.imp_left ?_
        by_cases same : item = current.lists'.first.get code <;> simp [same, isOwned]
    · exact ⟨more.trans gathers, count, fun _ => ⟨owner, ⟨linked, sized, owned⟩, fun item isRead => more.keeps (read item isRead), covers⟩⟩
  · call LinkedLists.moveFirst_spec linked (by omega) with ⟨_, _⟩ ⟨moved, _, _⟩
    refine .pure ⟨⟨gathers.count, gathers.same⟩, count, fun _ =>
      ⟨_, ⟨moved, by dsimp only; omega, stillOwned 1⟩, fun item _ => read item (by omega), fun slot other holds => ?_⟩⟩
    obtain ⟨item, isIn, rfl, isLate⟩ := covers slot other holds
    have stays : item ≠ current.lists'.first.get code := by
      rintro rfl
      exact absurd (isCurrent (has_proper layout holds).2.2 isLate) ‹_›
    exact ⟨item, by simpa only [if_neg stays] using isIn, rfl, isLate⟩

end Kernel.Occurrences
