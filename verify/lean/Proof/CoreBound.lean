import Joins
import Proof.Grown
import Proof.Prefixes

/-! Relaxing a core keeps the bound, plus the sum with the weights that are left, below the cost. -/

open JS

namespace Kernel.CoreBound

def weight (bound : CoreBound) (term : Int) : Int := 1073741824 * bound.high'.get term + bound.low'.get term

/-- Over the terms below the count. -/
def total (weight : Int → Int) (value : Int → Nat) : Nat → Int
  | 0 => 0
  | count + 1 => total weight value count + weight count * value count

theorem total_change {weight changed : Int → Int} {value : Int → Nat} {term change : Int} (low : 0 ≤ term)
    (same : ∀ other, changed other = if other = term then weight term + change else weight other) (count : Nat) :
    total changed value count = total weight value count + if term < count then change * value term else 0 := by
  induction count with
  | zero => rw [if_neg (by omega)]; rfl
  | succ count known =>
    simp only [total, known, same]
    by_cases (count : Int) = term <;> grind

theorem le_total {weight : Int → Int} (value : Int → Nat) (positive : ∀ term, 0 ≤ weight term) (count : Nat) :
    0 ≤ total weight value count ∧ ∀ term : Int, 0 ≤ term → term < count → weight term * value term ≤ total weight value count := by
  induction count with
  | zero => exact ⟨Int.le_refl _, by omega⟩
  | succ count known =>
    have := Int.mul_nonneg (positive count) (Int.natCast_nonneg (value count))
    refine ⟨by unfold total; omega, fun term low _ => ?_⟩
    have := known.2 term low
    unfold total
    by_cases term = count <;> grind

def rest (bound : CoreBound) (value : Int → Nat) : Int := total bound.weight value bound.terms.toNat

structure IsValid (bound : CoreBound) : Prop where
  sized : 0 ≤ bound.terms ∧ bound.terms ≤ bound.high'.length ∧ bound.low'.length = bound.high'.length
  exact : 0 ≤ bound.lowerBound ∧ bound.lowerBound ≤ 9007199254740991
  digits : ∀ term, 0 ≤ bound.high'.get term ∧ bound.high'.get term ≤ 8388607 ∧ 0 ≤ bound.low'.get term ∧ bound.low'.get term < 1073741824
  fresh : ∀ term, bound.terms ≤ term → bound.weight term = 0

variable {bound : CoreBound} {value : Int → Nat}

theorem new_isValid : new.IsValid := by
  refine ⟨?_, ?_, ?_, ?_⟩ <;> simp [new, weight]

theorem IsValid.positive (valid : bound.IsValid) (term : Int) : 0 ≤ bound.weight term := by
  have := valid.digits term
  unfold weight
  omega

theorem has_eq (term : Int) : bound.has' term = some (bound, decide (0 ≤ term ∧ term < bound.terms)) := by
  unfold has'
  grind

theorem weightOf_spec {term : Int} (valid : bound.IsValid) :
    Ensures (bound.weightOf term) fun (after, result) => after = bound ∧ result = if 0 ≤ term ∧ term < bound.terms then bound.weight term else 0 := by
  have := valid.sized
  have := valid.digits term
  simp only [weightOf, has_eq, Option.bind_some, decide_eq_true_eq]
  run
  · exact ⟨trivial, (if_pos ‹_›).symm⟩
  · exact ⟨trivial, (if_neg ‹_›).symm⟩

theorem shiftRight_digit {sum : Int} (isInt32 : IsInt32 sum) : shiftRight sum 30 = sum / 1073741824 := by
  rw [shiftRight, BitVec.toInt_sshiftRight, toInt_bits isInt32, show (bits 30).toNat % 32 = 30 from rfl, Int.shiftRight_eq_div_pow]
  rfl

theorem weigh_spec {term high low : Int} (valid : bound.IsValid) (range : IsInt32 high ∧ -1073741824 < low ∧ low < 1073741824) :
    Ensures (bound.weigh' term high low) fun (after, fits) => fits = true → after.IsValid ∧ after.lowerBound = bound.lowerBound ∧
      ∀ value, after.rest value = bound.rest value + (1073741824 * high + low) * value term := by
  have ⟨sized, exact, digits, fresh⟩ := valid
  have := digits term
  have carry := shiftRight_digit (sum := bound.low'.get term + low) (by omega)
  simp only [weigh', has_eq, Option.bind_some, decide_eq_true_eq]
  run
  any_goals exact fun refused => Bool.noConfusion refused
  refine fun _ => ⟨⟨by dsimp only; omega, exact, by grind, by grind [weight]⟩, trivial, fun value => ?_⟩
  rw [rest, total_change (weight := bound.weight) (term := term) (change := 1073741824 * high + low) (by omega) (by grind [weight]),
    if_pos (by dsimp only; omega)]
  rfl

theorem addTerm_spec {high low : Int} (valid : bound.IsValid) (isInt32 : IsInt32 high) :
    Ensures (bound.addTerm high low) fun (after, fits) => fits = true → after.IsValid ∧ after.lowerBound = bound.lowerBound ∧
      ∀ value, after.rest value = bound.rest value + (1073741824 * high + low) * value bound.terms := by
  have ⟨sized, exact, digits, fresh⟩ := valid
  have wider {highs lows : Words} (same : highs.get = bound.high'.get ∧ lows.get = bound.low'.get)
      (room : bound.terms < highs.length ∧ lows.length = highs.length) :
      IsValid ⟨bound.lowerBound, bound.terms + 1, highs, lows⟩ ∧ ∀ value, rest ⟨bound.lowerBound, bound.terms + 1, highs, lows⟩ value = bound.rest value := by
    have weights : weight ⟨bound.lowerBound, bound.terms + 1, highs, lows⟩ = bound.weight := by funext; simp only [weight, same]
    refine ⟨⟨by dsimp only; omega, exact, by simpa only [same] using digits, weights ▸ fun _ past => fresh _ (Int.le_of_lt past)⟩, fun value => ?_⟩
    simp only [rest, weights, show (bound.terms + 1).toNat = bound.terms.toNat + 1 by omega, total]
    rw [fresh _ (by omega)]
    omega
  clear digits fresh
  unfold addTerm
  run
  any_goals exact fun refused => Bool.noConfusion refused
  call grown_spec (by omega) with ⟨_, _⟩ ⟨_, highs⟩
  run
  call grown_spec (by omega) with ⟨_, _⟩ ⟨_, lows⟩
  run
  have ⟨valid, same⟩ := wider ⟨highs, lows⟩ (by omega)
  rotate_left
  have ⟨valid, same⟩ := wider ⟨rfl, rfl⟩ (by omega)
  all_goals
    call weigh_spec valid ⟨isInt32, by omega⟩ with ⟨_, _⟩ weighed
    run
    · simpa only [same] using fun _ => weighed ‹_›
    · exact fun refused => Bool.noConfusion refused

/-- A term that loses a weight, and whose successor gains it, takes that weight out of the sum if it is true. -/
theorem passing {weight : Int} (positive : 0 ≤ weight) (term : Nat) :
    -weight * term + weight * (term - 1 : Nat) = -(weight * (if term ≠ 0 then 1 else 0 : Nat)) ∧ 0 ≤ weight * (term - 1 : Nat) := by
  refine ⟨?_, Int.mul_nonneg positive (Int.natCast_nonneg _)⟩
  cases term <;> simp <;> grind

theorem relax_spec {core successors : Words} {cheapest excess : Int} (value : Int → Nat) (valid : bound.IsValid) :
    Ensures (bound.relax core successors cheapest excess) fun (after, fits) => fits = true → after.IsValid ∧
      (value excess + 1 = trueTerms value core.toList →
        (∀ index, 0 ≤ index → index < core.length → successors.get index ≠ -1 → value (successors.get index) = value (core.get index) - 1) →
        after.lowerBound + after.rest value ≤ bound.lowerBound + bound.rest value) := by
  have := valid.sized
  have := valid.digits cheapest
  simp only [relax, has_eq, Option.bind_some, decide_eq_true_eq]
  run
  any_goals exact fun refused => Bool.noConfusion refused
  call weightOf_spec valid with ⟨after, least⟩ ⟨same, isWeight⟩
  rw [if_pos ‹_›, weight] at isWeight
  rw [same]
  clear same
  have positive : 0 ≤ least := by omega
  have negated : 1073741824 * -bound.high'.get cheapest + -bound.low'.get cheapest = -least := by omega
  run
  refine Ensures.loop (fun next after => after.IsValid ∧ after.lowerBound = bound.lowerBound ∧
    ((∀ index, 0 ≤ index → index < core.length → successors.get index ≠ -1 → value (successors.get index) = value (core.get index) - 1) →
      after.rest value + least * trueTerms value (core.upTo next) ≤ bound.rest value))
    ⟨valid, rfl, by simp [Words.upTo_zero, trueTerms]⟩ ?_ ?_
  · rintro index _ low high ⟨valid, _, below⟩
    have ⟨_, _⟩ := passing positive (value (core.get index))
    have count : least * trueTerms value (core.upTo (index + (1 : Nat))) =
        least * trueTerms value (core.upTo index) + least * (if value (core.get index) ≠ 0 then 1 else 0 : Nat) := by
      rw [← Int.mul_add]
      simp [Words.upTo_succ low high, trueTerms, List.countP_cons]
    run
    call weigh_spec valid (by omega) with ⟨_, _⟩ lost
    run
    any_goals exact fun refused => Bool.noConfusion refused
    all_goals
      obtain ⟨valid, _, lost⟩ := lost ‹_›
      replace lost := negated ▸ lost value
    · call weigh_spec valid (by omega) with ⟨_, _⟩ gained
      run
      any_goals exact fun refused => Bool.noConfusion refused
      obtain ⟨valid, _, gained⟩ := gained ‹_›
      refine ⟨valid, by omega, fun succeeds => ?_⟩
      have := below succeeds
      have := gained value
      rw [← isWeight, succeeds index low high ‹_›] at this
      omega
    · exact ⟨valid, by omega, fun succeeds => by have := below succeeds; omega⟩
  · rintro index _ _ past _ ⟨valid, _, below⟩
    have whole := core.upTo_append_suffix index
    rw [Words.suffix_end past, List.append_nil] at whole
    have := valid.exact
    run
    any_goals exact fun refused => Bool.noConfusion refused
    call weigh_spec valid (by omega) with ⟨after, _⟩ gained
    refine .branch (fun fits => ?_) fun _ => .pure fun refused => Bool.noConfusion refused
    obtain ⟨valid, _, gained⟩ := gained fits
    run
    refine fun _ => ⟨⟨valid.sized, by dsimp only; omega, valid.digits, valid.fresh⟩, fun counts succeeds => ?_⟩
    have below := below succeeds
    have gained := gained value
    rw [whole, ← counts, Int.natCast_add, Int.mul_add] at below
    rw [← isWeight] at gained
    change _ + after.rest value ≤ _
    omega

theorem _root_.Relaxes.spec {cost : Int} (relaxes : Relaxes value bound cost) : bound.IsValid ∧ bound.lowerBound + bound.rest value ≤ cost := by
  induction relaxes with
  | new => exact ⟨new_isValid, Int.le_refl _⟩
  | addTerm high _ _ ran known =>
    have ⟨valid, _, added⟩ := (addTerm_spec known.1 (isInt32_toInt high)).of_eq ran rfl
    exact ⟨valid, by rw [added, BASE]; omega⟩
  | relax _ _ _ _ _ counts succeeds ran known =>
    have ⟨valid, below⟩ := (relax_spec value known.1).of_eq ran rfl
    exact ⟨valid, Int.le_trans (below counts succeeds) known.2⟩

end Kernel.CoreBound
