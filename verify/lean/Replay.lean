import Kernel.ModelChecker
import Kernel.ModelTracker
import Kernel.ProofChecker

/-!
Runs the translated kernel, for the test that compares it with the shipped one. A line of input is a call: the method
and its arguments, with semicolons between them. A line of output is its result.
-/

open JS Kernel

def wordsOf (text : String) : Option Words :=
  let items := ((text.splitOn ",").filterMap String.toInt?).toArray.map Int32.ofInt
  if fits : items.size < 2 ^ 48 then some ⟨items, fits⟩ else none

def callProofChecker (checker : ProofChecker) : List String → Option (ProofChecker × Int)
  | ["reserve", words, indices] => checker.reserve words.toInt! indices.toInt!
  | ["addInputs", literals, codes] => do checker.addInputs (← wordsOf literals) (← wordsOf codes)
  | ["add", slot, steps, start, stop, hints, «end», checks] => do
    checker.add slot.toInt! (← wordsOf steps) start.toInt! stop.toInt! hints.toInt! «end».toInt! (checks == "true")
  | ["wordAt", place] => checker.wordAt place.toInt!
  | ["delete", slot] => (checker.delete slot.toInt!).map fun (checker, _) => (checker, ACCEPTED)
  | ["refute", assumptions, steps] => do checker.refute (← wordsOf assumptions) (← wordsOf steps)
  | ["refuteConstraint", assumptions, constraint, steps] => do
    checker.refuteConstraint (← wordsOf assumptions) (← wordsOf constraint) (← wordsOf steps)
  | _ => none

def checkModel (model literals : String) : Option (Int × Int) := do
  let (checker, clash) ← ModelChecker.new.take (← wordsOf model)
  let (_, fault) ← checker.check (← wordsOf literals)
  return (clash, fault)

def callTracker (tracker : ModelTracker) (number : Int) : String → Option (ModelTracker × Int)
  | "assign" => counted (tracker.assign number)
  | "addLiteral" => counted (tracker.addLiteral number)
  | "closeClause" => counted tracker.closeClause
  | "holds" => counted (tracker.holds number)
  | "mend" => tracker.mend number
  | "literalAt" => tracker.literalAt number
  | _ => none
where counted (result : Option (ModelTracker × Bool)) := result.map fun (after, answer) => (after, (answer.toNat : Int))

def main : IO Unit := do
  let mut checker := ProofChecker.new
  let mut tracker := ModelTracker.new
  for line in ← (← IO.getStdin).lines do
    match line.splitOn ";" with
    | ["new"] =>
      checker := .new
      tracker := .new
      IO.println "new"
    | ["model", model, literals] =>
      let some (clash, fault) := checkModel model literals | throw (.userError s!"out of range: {line}")
      IO.println s!"{clash},{fault}"
    | ["tracker", method, number] =>
      let some (after, result) := callTracker tracker number.toInt! method | throw (.userError s!"out of range: {line}")
      tracker := after
      IO.println result
    | call =>
      let some (after, outcome) := callProofChecker checker call | throw (.userError s!"out of range: {line}")
      checker := after
      IO.println s!"{outcome},{after.faultAt},{after.faultCount}"
