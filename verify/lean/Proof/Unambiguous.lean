import Proof.Gather
import Proof.Text

/-! A text has at most one meaning, whether it is read relaxed or not. -/

namespace Dimacs

/-- A list can be cut in only one way where its first part has a property and the rest does not begin with it. -/
theorem cut_unique {α : Type} (has : α → Prop) {first rest first' rest' : List α} (same : first ++ rest = first' ++ rest')
    (all : ∀ each ∈ first, has each) (all' : ∀ each ∈ first', has each)
    (stops : ∀ each ∈ rest.head?, ¬has each) (stops' : ∀ each ∈ rest'.head?, ¬has each) : first = first' ∧ rest = rest' := by
  obtain ⟨between, rfl, rfl⟩ | ⟨between, rfl, rfl⟩ := List.append_eq_append_iff.1 same <;> cases between <;> simp_all

theorem Spell.isNumber {words : List Bytes} {numbers : List Int} (spelt : Spell words numbers) :
    ∀ word ∈ words, ∃ number, numberOf word = some number := fun word member => by
  obtain ⟨number, _, eq⟩ := List.mem_map.1 (spelt ▸ List.mem_map_of_mem (f := numberOf) member)
  exact ⟨number, eq.symm⟩

theorem IsTrailer.head {relaxed : Bool} {trailer : List Bytes} (ends : IsTrailer relaxed trailer) : ∀ word ∈ trailer.head?, word = [37] := by
  cases trailer <;> simp [IsTrailer] at ends ⊢ <;> grind

theorem no_header_in_body {relaxed : Bool} {body : List Line} {words trailer : List Bytes} {numbers : List Int}
    (parts : body.flatMap uncommented = words ++ trailer) (spelt : Spell words numbers) (ends : IsTrailer relaxed trailer) :
    ∀ line ∈ body.head?, ¬∃ count, Declares line count := by
  rintro _ first ⟨_, _, _, rfl, _⟩
  obtain ⟨later, rfl⟩ := List.head?_eq_some_iff.1 first
  simp [uncommented] at parts
  cases words with
  | nil => simpa using ends.head [112] (by simp at parts; simp [← parts])
  | cons word _ =>
    obtain ⟨_, number⟩ := spelt.isNumber word (by simp)
    have := (numberOf_bytes number).2 112 (by simp at parts; simp [← parts.1])
    omega

theorem Lists.clauses {relaxed : Bool} {numbers : List Int} {clauses : List (List Int)} (lists : Lists relaxed numbers clauses) :
    clauses = if (gather numbers).2 = [] then (gather numbers).1 else (gather numbers).1 ++ [(gather numbers).2] := by
  obtain ⟨proper, rfl | ⟨_, closes, last⟩⟩ := lists
  · simp [gather_closed proper]
  · have := gather_closed proper
    rw [← closes, gather_concat] at this
    grind

theorem Means.unique {relaxed relaxed' : Bool} {text : Bytes} {formula formula' : List (List Int)}
    (means : Means relaxed text formula) (means' : Means relaxed' text formula') : formula = formula' := by
  obtain ⟨headers, declared, body, words, trailer, numbers, written, lines, declares, parts, spelt, ends, lists, fits⟩ := means
  obtain ⟨_, declared', _, _, _, numbers', written', lines', declares', parts', spelt', ends', lists', fits'⟩ := means'
  obtain ⟨rfl, rfl⟩ := cut_unique (fun line => ∃ count, Declares line count) (lines.symm.trans lines')
    (fun line member => ⟨_, declares line member⟩) (fun line member => ⟨_, declares' line member⟩)
    (no_header_in_body parts spelt ends) (no_header_in_body parts' spelt' ends')
  have percent : ¬∃ number, numberOf [37] = some number := fun ⟨_, spelt⟩ => by simpa using numberOf_bytes spelt
  obtain ⟨rfl, rfl⟩ := cut_unique (fun word => ∃ number, numberOf word = some number) (parts.symm.trans parts')
    spelt.isNumber spelt'.isNumber (fun word first => ends.head word first ▸ percent) (fun word first => ends'.head word first ▸ percent)
  obtain rfl : numbers = numbers' := (List.map_inj_right fun _ _ => Option.some.inj).1 (spelt.symm.trans spelt')
  obtain rfl : written = written' := lists.clauses.trans lists'.clauses.symm
  have : (if headers = [] then none else some declared) = if headers = [] then none else some declared' := by
    cases headers with
    | nil => rfl
    | cons line _ =>
      obtain ⟨_, _, rfl, counts, _⟩ := declares line (by simp)
      obtain ⟨_, _, same, counts', _⟩ := declares' _ (List.mem_cons_self ..)
      simp_all [Spell]
  rw [this] at fits
  unfold Fits at fits fits'
  split at fits <;> grind

/-- The grammar is not empty: the example at its head has its meaning. -/
example : Means false (ascii "c Note\np cnf 3 2\n1 -2 0\n3 0\n") [[1, -2], [3]] :=
  ⟨[["p", "cnf", "3", "2"].map ascii], 2, [["1", "-2", "0"], ["3", "0"]].map (·.map ascii), ["1", "-2", "0", "3", "0"].map ascii, [],
    [1, -2, 0, 3, 0], [[1, -2], [3]], by decide +kernel,
    List.forall_mem_singleton.2 ⟨_, 3, rfl, by unfold Spell; decide +kernel, by decide⟩,
    by decide +kernel, by unfold Spell; decide +kernel, .inl List.nil_prefix, ⟨by decide, .inl rfl⟩, by simp [Fits]⟩

end Dimacs
