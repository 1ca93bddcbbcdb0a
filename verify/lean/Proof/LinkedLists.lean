import Kernel.LinkedLists
import Proof.Grown

/-! The linked lists. `owner` tells which list each item is in, and is negative for an item that is in none. -/

open JS

namespace Kernel.LinkedLists

/-- The links lead from the head through just these items. -/
def Chain (next : Int → Int) : (head : Int) → List Int → Prop
  | head, [] => head = 0
  | head, item :: items => head = item ∧ item ≠ 0 ∧ Chain next (next item) items

theorem Chain.congr {next after : Int → Int} {head : Int} {items : List Int} (h : Chain next head items)
    (same : ∀ item ∈ items, after item = next item) : Chain after head items := by
  induction items generalizing head with
  | nil => exact h
  | cons item items ih => exact ⟨h.1, h.2.1, same item (by simp) ▸ ih h.2.2 fun other member => same other (.tail _ member)⟩

def IsValid (lists : LinkedLists) (owner : Int → Int) : Prop :=
  ∀ list, 0 ≤ list → ∃ items, Chain lists.next.get (lists.first.get list) items ∧ items.Nodup ∧
    ∀ item, item ∈ items ↔ owner item = list

variable {lists : LinkedLists} {owner : Int → Int} {list item : Int}

theorem new_isValid : new.IsValid fun _ => -1 := fun _ _ => ⟨[], by simp [Chain, new], by simp, by simp; omega⟩

theorem IsValid.owner_first (valid : lists.IsValid owner) (isList : 0 ≤ list) (isFilled : lists.first.get list ≠ 0) :
    owner (lists.first.get list) = list := by
  obtain ⟨_ | _, chain, _, members⟩ := valid list isList
  · exact absurd chain isFilled
  · exact (members _).1 (chain.1 ▸ List.mem_cons_self)

theorem IsValid.owner_ne (valid : lists.IsValid owner) (isList : 0 ≤ list) (isEmpty : lists.first.get list = 0) (item : Int) :
    owner item ≠ list := by
  obtain ⟨_ | _, chain, _, members⟩ := valid list isList
  · simpa using members item
  · exact absurd (chain.1 ▸ isEmpty) chain.2.1

theorem reserve_spec {count items : Int} (valid : lists.IsValid owner) (range : count < 1073741824 ∧ items < 1073741824) :
    Ensures (lists.reserve count items) fun (after, _) =>
      after.IsValid owner ∧ max count lists.first.length ≤ after.first.length ∧ max items lists.next.length ≤ after.next.length := by
  have := lists.first.length_range
  have := lists.next.length_range
  unfold reserve IsValid at *
  run
  · call grown_spec (by omega) with ⟨_, _⟩ ⟨_, sameFirst⟩
    run
    · call grown_spec (by omega) with ⟨_, _⟩ ⟨_, sameNext⟩
      exact .pure ⟨by simpa only [sameFirst, sameNext] using valid, by dsimp only; omega⟩
    · exact ⟨by simpa only [sameFirst] using valid, by omega⟩
  · call grown_spec (by omega) with ⟨_, _⟩ ⟨_, sameNext⟩
    exact .pure ⟨by simpa only [sameNext] using valid, by dsimp only; omega⟩
  · exact ⟨valid, by omega⟩

theorem push_spec (valid : lists.IsValid owner) (isFree : owner item < 0)
    (range : 0 ≤ list ∧ list < lists.first.length ∧ 0 < item ∧ item < lists.next.length ∧ item < 2147483648) :
    Ensures (lists.push list item) fun (after, _) =>
      after.IsValid (fun other => if other = item then list else owner other) ∧
      after.first.length = lists.first.length ∧ after.next.length = lists.next.length := by
  unfold push
  run
  rename_i next _ linked first _ headed
  refine ⟨fun other isList => ?_, ‹_›, ‹_›⟩
  obtain ⟨items, chain, distinct, members⟩ := valid other isList
  have absent : item ∉ items := by have := members item; grind
  replace chain : Chain next.get _ items := chain.congr (by grind)
  by_cases same : other = list
  · exact ⟨item :: items, ⟨by grind, by omega, by simpa [linked, same] using chain⟩, by grind, by grind⟩
  · exact ⟨items, by simpa [headed, same] using chain, distinct, by grind⟩

theorem moveFirst_spec {source target : Int} (valid : lists.IsValid owner)
    (range : 0 ≤ target ∧ target < lists.first.length ∧ 0 < lists.first.get source ∧ lists.first.get source < lists.next.length) :
    Ensures (lists.moveFirst source target) fun (after, _) =>
      after.IsValid (fun other => if other = lists.first.get source then target else owner other) ∧
      after.first.length = lists.first.length ∧ after.next.length = lists.next.length := by
  have ⟨_, isList⟩ := lists.first.get_range source
  replace isList := isList (by omega)
  have owned := valid.owner_first isList.1 (by omega)
  unfold moveFirst
  run
  rename_i first _ headed
  have popped : IsValid { lists with first } fun other => if other = lists.first.get source then -1 else owner other := by
    intro other isList
    obtain ⟨items, chain, distinct, members⟩ := valid other isList
    by_cases same : other = source
    · subst same
      obtain _ | ⟨item, items⟩ := items
      · exact absurd (show _ = (0 : Int) from chain) (by omega)
      obtain ⟨rfl, _, chain⟩ := chain
      exact ⟨items, by simpa [headed] using chain, by grind, fun each => by have := members each; grind⟩
    · exact ⟨items, by simpa [headed, same] using chain, distinct, by grind⟩
  call push_spec popped (by simp) (by dsimp only; omega) with ⟨_, _⟩ ⟨pushed, _, _⟩
  exact .pure ⟨Eq.mp (congrArg _ (funext (by grind))) pushed, by dsimp only at *; omega, ‹_›⟩

theorem reset_spec {count items : Int} (range : 0 ≤ count ∧ count < 2147483648 ∧ 0 ≤ items ∧ items < 2147483648) :
    Ensures (lists.reset count items) fun (after, _) =>
      after.IsValid (fun _ => -1) ∧ after.first.length = count ∧ after.next.length = items := by
  unfold reset
  run
  exact ⟨fun _ _ => ⟨[], by simp [Chain, *], by simp, by simp; omega⟩, ‹_›, ‹_›⟩

theorem moveAll_spec {source target : Int} (valid : lists.IsValid owner) (isEmpty : lists.first.get target = 0)
    (range : 0 ≤ source ∧ source < target ∧ target < lists.first.length) :
    Ensures (lists.moveAll source target) fun (after, _) =>
      after.IsValid (fun item => if owner item = source then target else owner item) ∧
      after.first.length = lists.first.length ∧ after.next.length = lists.next.length := by
  have unowned := valid.owner_ne (by omega) isEmpty
  unfold moveAll
  run
  rename_i _ _ _ moved _ _ emptied
  refine ⟨fun other isList => ?_, by omega, trivial⟩
  simp only [emptied, moved]
  by_cases isSource : other = source
  · exact ⟨[], by simp [Chain, isSource], by simp, by grind⟩
  by_cases isTarget : other = target
  · obtain ⟨items, chain, distinct, members⟩ := valid source range.1
    exact ⟨items, by rwa [if_neg isSource, if_pos isTarget], distinct, by grind⟩
  · obtain ⟨items, chain, distinct, members⟩ := valid other isList
    exact ⟨items, by rwa [if_neg isSource, if_neg isTarget], distinct, by grind⟩

end Kernel.LinkedLists
