import Std.Tactic.BVDecide

set_option sat.solver "qedsat"

theorem add_by_bits (x y : BitVec 32) : (x &&& y) + (x ||| y) = x + y := by bv_decide
