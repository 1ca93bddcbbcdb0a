/-!
What the operations of the kernel's subset mean in JavaScript. This file is trusted.

A number is an `Int`. An operation gives `none` where JavaScript would do anything else than is written here: at an
index out of bounds, a result that a double may round, or a value that an array would cut. The theorems show that this
never happens. Nothing in the subset tells -0 from 0.
-/

namespace JS

/-- A typed array. No engine has one of 2^48 items. -/
structure Words where
  items : Array Int32
  fits : items.size < 2 ^ 48

def Words.length (words : Words) : Int := words.items.size

def Words.toList (words : Words) : List Int := words.items.toList.map Int32.toInt

/-- 0 out of bounds. Only `read` is JavaScript's. -/
def Words.get (words : Words) (index : Int) : Int :=
  if 0 ≤ index then (words.items.getD index.toNat 0).toInt else 0

def zeros (length : Nat) (fits : length < 2 ^ 48 := by omega) : Words :=
  ⟨Array.replicate length 0, by simpa using fits⟩

/-- `new Int32Array(length)` or `new Uint8Array(length)`, unless that throws for lack of memory. -/
def allocate (length : Int) : Option Words :=
  if inRange : 0 ≤ length ∧ length < 2 ^ 31 then some (zeros length.toNat) else none

/-- `words[index]` -/
def read (words : Words) (index : Int) : Option Int :=
  if 0 ≤ index ∧ index < words.length then some (words.get index) else none

/-- `words[index] = value` for an Int32Array -/
def write (words : Words) (index value : Int) : Option Words :=
  if 0 ≤ index ∧ index < words.length ∧ -2 ^ 31 ≤ value ∧ value < 2 ^ 31 then
    some ⟨words.items.setIfInBounds index.toNat (Int32.ofInt value), by simpa using words.fits⟩
  else none

/-- The same for a Uint8Array -/
def writeByte (words : Words) (index value : Int) : Option Words :=
  if 0 ≤ value ∧ value < 2 ^ 8 then write words index value else none

/-- `target.set(source)` -/
def copyInto (target source : Words) : Option Words :=
  if source.length ≤ target.length then
    some ⟨target.items.mapIdx fun index old => source.items.getD index old, by simpa using target.fits⟩
  else none

/-- The result of `+`, `-` or `*`. -/
def exact (result : Int) : Option Int :=
  if -2 ^ 53 < result ∧ result < 2 ^ 53 then some result else none

/-- `Math.abs` -/
def abs (number : Int) : Int := if number < 0 then -number else number

/-- ToInt32, which the bitwise operators apply to their operands. -/
def bits (number : Int) : BitVec 32 := BitVec.ofInt 32 number

def not (number : Int) : Int := (~~~bits number).toInt
def and (left right : Int) : Int := (bits left &&& bits right).toInt
def or (left right : Int) : Int := (bits left ||| bits right).toInt
def xor (left right : Int) : Int := (bits left ^^^ bits right).toInt
def shiftRight (left right : Int) : Int := ((bits left).sshiftRight ((bits right).toNat % 32)).toInt

/-- How a round of a loop ends: it goes on with a new state, it breaks out with one, or it returns from the routine. -/
inductive Flow (State Result : Type) where
  | next (state : State)
  | stop (state : State)
  | exit (result : Result)

/-- `for (let index = start; index < stop; index += step) body`, and then the rest of the routine. -/
def loop {State Result : Type} (index stop : Int) (step : Nat) (state : State)
    (body : Int → State → Option (Flow State Result)) (rest : State → Option Result) : Option Result :=
  if step = 0 then none
  else if index < stop then
    match body index state with
    | some (.next state) => loop (index + step) stop step state body rest
    | some (.stop state) => rest state
    | some (.exit result) => some result
    | none => none
  else rest state
termination_by (stop - index).toNat
decreasing_by omega

end JS
