import Kernel.CoreBound
import Kernel.DimacsParser
import Kernel.Excerpt
import Kernel.Ledger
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
  let words ← wordsOf literals
  let (_, passed) ← checker.check words words.length 0 3
  return (clash, passed)

def callTracker (tracker : ModelTracker) (number : Int) : String → Option (ModelTracker × Int)
  | "assign" => counted (tracker.assign number)
  | "addLiteral" => counted (tracker.addLiteral number)
  | "closeClause" => counted tracker.closeClause
  | "holds" => counted (tracker.holds number)
  | "mend" => tracker.mend number
  | "literalAt" => tracker.literalAt number
  | _ => none
where counted (result : Option (ModelTracker × Bool)) := result.map fun (after, answer) => (after, (answer.toNat : Int))

def shown (words : Words) (size : Int) : String := ",".intercalate ((words.toList.take size.toNat).map toString)

def withoutResult {State : Type} (result : Option (State × Unit)) : Option (State × String) := result.map fun (after, _) => (after, "")
def withResult {State Result : Type} [ToString Result] (result : Option (State × Result)) : Option (State × String) :=
  result.map fun (after, value) => (after, toString value)

def callParser (parser : DimacsParser) (chunk : Words) : List String → Option (DimacsParser × String)
  | ["allow", icnf, cubes, xors] => withoutResult (DimacsParser.new.allow (icnf == "true") (cubes == "true") (xors == "true"))
  | ["take", byte] => withoutResult (parser.take byte.toInt!)
  | ["skim", start, variables, clauses, most] => withResult (parser.skim chunk start.toInt! variables.toInt! clauses.toInt! most.toInt!)
  | ["reserve", words] => withoutResult (parser.reserve words.toInt!)
  | ["dropClosedQueries"] => withoutResult parser.dropClosedQueries
  | ["endText"] => withoutResult parser.endText
  | ["finish", relaxed] => withResult (parser.finish (relaxed == "true"))
  | ["words"] => some (parser, s!"{shown parser.clauses.words parser.clauses.size};{shown parser.marked.words parser.marked.size}")
  | _ => none

/-- Seals the words, blocks the assignment, and takes two excerpts. -/
def drawFrom (words chosen starts : String) (most : Int) : Option String := do
  let (pool, isClosed) ← ClausePool.new.append (← wordsOf words)
  let (pool, isBlocked) ← pool.block (← wordsOf chosen)
  let starts ← wordsOf starts
  let (first, begins) ← Excerpt.new.copyFrom pool.words pool.size (starts.get 0) most
  let (second, allBegin) ← first.copyListed pool.words pool.size starts most
  return s!"{isClosed};{isBlocked};{pool.maxVariable};{begins};{shown first.words first.size};{allBegin};{shown second.words second.size}"

/-- Gives a batch for each number, and then accepts the batch of that number. -/
def keepLedger (numbers : String) : Option String := do
  let ledger ← (← wordsOf numbers).toList.foldlM (fun (ledger : Ledger) batch => do return (← (← ledger.give).1.accept batch).1) .new
  return toString (← ledger.isComplete).2

/-- Gives the terms their weights, relaxes one core, and lists the bound and the weights. -/
def relaxCore (highs lows core successors : String) (cheapest excess : Int) : Option String := do
  let digits := (← wordsOf highs).toList.zip (← wordsOf lows).toList
  let bound ← digits.foldlM (fun (bound : CoreBound) (high, low) => do return (← bound.addTerm high low).1) .new
  let (bound, fits) ← bound.relax (← wordsOf core) (← wordsOf successors) cheapest excess
  let weights ← (List.range digits.length).mapM fun (term : Nat) => do return toString (← bound.weightOf term).2
  return s!"{fits};{bound.lowerBound};{",".intercalate weights}"

def inRange {Result : Type} (line : String) : Option Result → IO Result
  | some result => pure result
  | none => throw (.userError s!"out of range: {line}")

def main : IO Unit := do
  let mut checker := ProofChecker.new
  let mut tracker := ModelTracker.new
  let mut parser := DimacsParser.new
  let mut chunk := zeros 0
  for line in ← (← IO.getStdin).lines do
    match line.splitOn ";" with
    | ["new"] =>
      checker := .new
      tracker := .new
      IO.println "new"
    | ["model", model, literals] =>
      let (clash, passed) ← inRange line (checkModel model literals)
      IO.println s!"{clash},{passed}"
    | ["tracker", method, number] =>
      let (after, result) ← inRange line (callTracker tracker number.toInt! method)
      tracker := after
      IO.println result
    | ["chunk", bytes] =>
      chunk ← inRange line (wordsOf bytes)
      IO.println "chunk"
    | "parser" :: call =>
      let (after, result) ← inRange line (callParser parser chunk call)
      parser := after
      IO.println s!"{result};{after.expecting},{after.dialect},{after.fault},{after.latestEmpty},{after.skimmedLines},{after.clauses.maxVariable}"
    | ["draw", words, chosen, starts, most] => IO.println (← inRange line (drawFrom words chosen starts most.toInt!))
    | ["bound", highs, lows, core, successors, cheapest, excess] =>
      IO.println (← inRange line (relaxCore highs lows core successors cheapest.toInt! excess.toInt!))
    | ["ledger", numbers] => IO.println (← inRange line (keepLedger numbers))
    | call =>
      let (after, outcome) ← inRange line (callProofChecker checker call)
      checker := after
      IO.println s!"{outcome},{after.faultAt},{after.faultCount}"
