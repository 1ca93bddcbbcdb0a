import Kernel.Grown
import Proof.Rules

open JS

theorem Kernel.grown_spec {items : Words} {length : Int} (range : items.length ≤ length ∧ length < 2147483648) :
    Ensures (grown () items length) fun (_, larger) => larger.length = length ∧ larger.get = items.get := by
  unfold grown
  run
  exact ⟨by omega, funext (by grind)⟩
