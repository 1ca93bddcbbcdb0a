import Proof.Arithmetic

/-! A Hoare logic for translated code, with a rule for each operation, and the tactic that applies them. -/

namespace JS

variable {α β State : Type}

/-- The code stays in range, and its result has the property. -/
def Ensures (code : Option α) (post : α → Prop) : Prop := ∃ result, code = some result ∧ post result

namespace Ensures

theorem pure {result : α} {post : α → Prop} (h : post result) : Ensures (some result) post := ⟨result, rfl, h⟩

theorem weaken {code : Option α} {spec post : α → Prop} (h : Ensures code spec)
    (implies : ∀ result, code = some result → spec result → post result) : Ensures code post :=
  let ⟨result, eq, holds⟩ := h
  ⟨result, eq, implies result eq holds⟩

theorem of_eq {code : Option α} {post : α → Prop} {result : α} (h : Ensures code post) (eq : code = some result) :
    post result := by
  obtain ⟨_, rfl, holds⟩ := h
  exact Option.some.inj eq ▸ holds

theorem call {code : Option α} {spec : α → Prop} {rest : α → Option β} {post : β → Prop}
    (h : Ensures code spec) (next : ∀ result, spec result → Ensures (rest result) post) :
    Ensures (code.bind rest) post := by
  obtain ⟨result, rfl, holds⟩ := h
  exact next result holds

theorem branch {test : Prop} [Decidable test] {yes no : Option α} {post : α → Prop}
    (ifYes : test → Ensures yes post) (ifNo : ¬test → Ensures no post) : Ensures (if test then yes else no) post := by
  split <;> simp_all

theorem exact {value : Int} {rest : Int → Option α} {post : α → Prop}
    (safe : -9007199254740992 < value ∧ value < 9007199254740992) (next : Ensures (rest value) post) :
    Ensures ((exact value).bind rest) post := by
  simpa [JS.exact, safe] using next

theorem read {words : Words} {index : Int} {rest : Int → Option α} {post : α → Prop}
    (safe : 0 ≤ index ∧ index < words.length) 
    (next : IsInt32 (words.get index) → Ensures (rest (words.get index)) post) :
    Ensures ((read words index).bind rest) post := by
  simpa [JS.read, safe] using next (words.get_range index).1

theorem allocate {length : Int} {rest : Words → Option α} {post : α → Prop}
    (safe : 0 ≤ length ∧ length < 2147483648)
    (next : ∀ words : Words, words.length = length → (∀ index, words.get index = 0) → Ensures (rest words) post) :
    Ensures ((allocate length).bind rest) post := by
  rw [JS.allocate, dif_pos (by omega)]
  exact next _ (by simp; omega) (by simp)

theorem write {words : Words} {index value : Int} {rest : Words → Option α} {post : α → Prop}
    (safe : 0 ≤ index ∧ index < words.length ∧ IsInt32 value)
    (next : ∀ after : Words, after.length = words.length →
      (∀ other, after.get other = if other = index then value else words.get other) → Ensures (rest after) post) :
    Ensures ((write words index value).bind rest) post := by
  rw [JS.write, if_pos (by omega)]
  refine next _ (by simp [Words.length]) fun other => ?_
  have : (Int32.ofInt value).toInt = value := Int32.toInt_ofInt_of_le (by omega) (by omega)
  simp only [Words.length] at safe
  simp only [Words.get, Array.getD_eq_getD_getElem?, Array.getElem?_setIfInBounds]
  grind

theorem writeByte {words : Words} {index value : Int} {rest : Words → Option α} {post : α → Prop}
    (safe : 0 ≤ index ∧ index < words.length ∧ 0 ≤ value ∧ value < 256)
    (next : ∀ after : Words, after.length = words.length →
      (∀ other, after.get other = if other = index then value else words.get other) → Ensures (rest after) post) :
    Ensures ((writeByte words index value).bind rest) post := by
  rw [JS.writeByte, if_pos (by omega)]
  exact write (by omega) next

theorem copyInto {target source : Words} {rest : Words → Option α} {post : α → Prop}
    (safe : source.length ≤ target.length)
    (next : ∀ after : Words, after.length = target.length →
      (∀ index, after.get index = if index < source.length then source.get index else target.get index) →
      Ensures (rest after) post) :
    Ensures ((copyInto target source).bind rest) post := by
  rw [JS.copyInto, if_pos safe]
  refine next _ (by simp [Words.length]) fun index => ?_
  simp only [Words.length] at safe
  simp only [Words.get, Words.length, Array.getD_eq_getD_getElem?, Array.getElem?_mapIdx]
  grind

end Ensures

/-- What a round of a loop must ensure. -/
def Flow.Ends (next stop : State → Prop) (exit : α → Prop) : Flow State α → Prop
  | .next state => next state
  | .stop state => stop state
  | .exit result => exit result

variable {next stop : State → Prop} {exit : α → Prop}

theorem Flow.ends_next {state : State} : Flow.Ends next stop exit (.next state) = next state := rfl
theorem Flow.ends_stop {state : State} : Flow.Ends next stop exit (.stop state) = stop state := rfl
theorem Flow.ends_exit {result : α} : Flow.Ends next stop exit (.exit result) = exit result := rfl

/-- `left` holds after the loop, whether it has run out or has been broken off. -/
theorem Ensures.breakingLoop {start stop : Int} {step : Nat} {state : State} {body : Int → State → Option (Flow State α)}
    {rest : State → Option α} {post : α → Prop} (invariant : Int → State → Prop) (left : State → Prop)
    (entry : invariant start state)
    (round : ∀ index state, start ≤ index → index < stop → invariant index state →
      Ensures (body index state) (Flow.Ends (invariant (index + step)) left post))
    (runsOut : ∀ index state, start ≤ index → stop ≤ index → (start ≤ stop → index < stop + step) →
      invariant index state → left state)
    (exit : ∀ state, left state → Ensures (rest state) post)
    (counts : step ≠ 0 := by decide) :
    Ensures (loop start stop step state body rest) post := by
  suffices ∀ (rounds : Nat) index state, stop - index < rounds ∨ stop ≤ index → start ≤ index →
      (start ≤ stop → index < stop + step) → invariant index state → Ensures (JS.loop index stop step state body rest) post
    from this ((stop - start).toNat + 1) start state (by omega) (by omega) (by omega) entry
  intro rounds
  induction rounds with
  | zero =>
    intro index state _ low high holds
    rw [JS.loop, if_neg counts, if_neg (by omega)]
    exact exit _ (runsOut index state low (by omega) high holds)
  | succ rounds later =>
    intro index state _ low high holds
    rw [JS.loop, if_neg counts]
    refine .branch (fun goesOn => ?_) fun _ => exit _ (runsOut index state low (by omega) high holds)
    obtain ⟨flow, eq, ends⟩ := round index state low goesOn holds
    rw [eq]
    cases flow with
    | next state => exact later _ state (by omega) (by omega) (by omega) ends
    | stop state => exact exit _ ends
    | exit result => exact .pure ends

theorem Ensures.loop {start stop : Int} {step : Nat} {state : State} {body : Int → State → Option (Flow State α)}
    {rest : State → Option α} {post : α → Prop} (invariant : Int → State → Prop)
    (entry : invariant start state)
    (round : ∀ index state, start ≤ index → index < stop → invariant index state →
      Ensures (body index state) (Flow.Ends (invariant (index + step)) (fun state => Ensures (rest state) post) post))
    (exit : ∀ index state, start ≤ index → stop ≤ index → (start ≤ stop → index < stop + step) →
      invariant index state → Ensures (rest state) post)
    (counts : step ≠ 0 := by decide) :
    Ensures (JS.loop start stop step state body rest) post :=
  breakingLoop invariant _ entry round exit (fun _ => id) counts

/-- Shows that an operation stays in range. -/
macro "in_range" : tactic => `(tactic| first | omega | grind)

/--
Runs the code up to each loop, call or result, and leaves a goal for each way there.
It stops at an operation that it cannot show to stay in range.
-/
macro "run" : tactic => `(tactic| (
  try dsimp only
  repeat' first
    | with_reducible refine Ensures.branch (fun _ => ?_) (fun _ => ?_)
    | (with_reducible refine Ensures.exact ?safe ?_); case safe => in_range
    | (with_reducible refine Ensures.read ?safe fun _ => ?_); case safe => in_range
    | (with_reducible refine Ensures.write ?safe fun _ _ _ => ?_); case safe => in_range
    | (with_reducible refine Ensures.writeByte ?safe fun _ _ _ => ?_); case safe => in_range
    | (with_reducible refine Ensures.allocate ?safe fun _ _ _ => ?_); case safe => in_range
    | (with_reducible refine Ensures.copyInto ?safe fun _ _ _ => ?_); case safe => in_range
    | (with_reducible refine Ensures.pure ?_); try simp only [Flow.ends_next, Flow.ends_stop, Flow.ends_exit]))

/-- Steps over a call, of which the theorem tells, and names the result and what is known of it. -/
macro "call " spec:term " with " result:rintroPat known:rintroPat : tactic =>
  `(tactic| (refine Ensures.call $spec ?_; rintro $result $known; try dsimp only at *))

end JS
