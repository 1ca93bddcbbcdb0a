import Dimacs
import Kernel.DimacsParser
import Kernel.Excerpt
import Specification

/-! What is claimed of a file, from its bytes to the verdict. This file is trusted. `Dimacs.lean` has the grammar. -/

open JS (Words)
open Kernel Dimacs

/-! ## Reading -/

def Kernel.ClausePool.list (pool : ClausePool) : List Int := pool.words.upTo pool.size

/-- A parser on its way through a chunk, up to an index, by any mix of calls with any bounds. -/
inductive Advances (chunk : Words) (first : DimacsParser) : DimacsParser → Int → Prop where
  | start : Advances chunk first first 0
  | take {before after index} (byte : UInt8) : Advances chunk first before index → JS.read chunk index = some (byte.toNat : Int) →
    before.take byte.toNat = some (after, ()) → Advances chunk first after (index + 1)
  | skim {before after index stop} (variables clauses most : Int32) : Advances chunk first before index →
    before.skim chunk index variables.toInt clauses.toInt most.toInt = some (after, stop) → Advances chunk first after stop
  | reserve {before after index} (words : Int32) : Advances chunk first before index →
    before.reserve words.toInt = some (after, ()) → Advances chunk first after index
  | dropQueries {before after index} : Advances chunk first before index →
    before.dropClosedQueries = some (after, ()) → Advances chunk first after index

/-- A parser that has been given this text, cut into any chunks. -/
inductive Reads : DimacsParser → Bytes → Prop where
  | new {parser icnf cubes xors} : DimacsParser.new.allow icnf cubes xors = some (parser, ()) → Reads parser []
  | chunk {before after text} (chunk : Words) : Reads before text → Advances chunk before after chunk.length →
    Reads after (text ++ chunk.toList)

/-- The text has been read to its end and accepted as plain CNF, with its clauses in this pool. -/
def Accepts (relaxed : Bool) (text : Bytes) (pool : ClausePool) : Prop :=
  ∃ parser ended finished,
    Reads parser text ∧ parser.endText = some (ended, ()) ∧ ended.finish relaxed = some (finished, true) ∧
    finished.dialect = PLAIN_CNF ∧ finished.clauses = pool

def TextsAreUnambiguous : Prop :=
  ∀ text relaxed relaxed' formula formula', Means relaxed text formula → Means relaxed' text formula' → formula = formula'

/-- On any bytes, iCNF and XOR lines included, no call reads or writes out of bounds, or lets a number be rounded or cut. -/
def ReadingStaysInRange : Prop :=
  ∀ first text, Reads first text →
    (∃ ended, first.endText = some (ended, ()) ∧ ∀ relaxed, ended.finish relaxed ≠ none) ∧
    ∀ chunk parser index, Advances chunk first parser index →
      (∀ byte : UInt8, JS.read chunk index = some (byte.toNat : Int) → parser.take byte.toNat ≠ none) ∧
      (∀ variables clauses most : Int32, parser.skim chunk index variables.toInt clauses.toInt most.toInt ≠ none) ∧
      (∀ words : Int32, parser.reserve words.toInt ≠ none) ∧ parser.dropClosedQueries ≠ none

/-- The pool has the clauses that the text means, in their order and literal for literal. -/
def FilesAreReadAsMeant : Prop :=
  ∀ relaxed text pool, Accepts relaxed text pool →
    ∃ formula, Means relaxed text formula ∧ pool.list = closed formula ∧ pool.maxVariable ≤ MAX_VARIABLE

/-! ## Sealing -/

/-- The pool of a sealed formula: a file's, or one that whole clauses have been appended to. -/
inductive IsSealed : ClausePool → Prop where
  | new : IsSealed .new
  | read {relaxed text pool} : Accepts relaxed text pool → IsSealed pool
  | reserve {before after} (words : Int32) : IsSealed before → before.reserve words.toInt = some (after, ()) → IsSealed after
  | append {before after} (words) : IsSealed before → before.append words = some (after, true) → IsSealed after

/-- A pool has whole clauses, and its counts are true. It only grows, so a formula that is its beginning never changes. -/
def SealsHold : Prop :=
  ∀ pool, IsSealed pool →
    (∃ formula, pool.list = closed formula ∧ pool.clauseCount = formula.length ∧ ∀ clause ∈ formula, 0 ∉ clause) ∧
    (∀ word ∈ pool.list, JS.abs word ≤ pool.maxVariable) ∧
    ∀ words, ∃ after isClosed, pool.append words = some (after, isClosed) ∧
      (isClosed = true → after.list = pool.list ++ words.toList)

/-- Words that are drawn from a formula: by excerpts, which another thread may gather in a pool and draw from again. -/
inductive Draws (formula : List Int) : List Int → Prop where
  | all : Draws formula formula
  | nothing : Draws formula []
  | copyFrom {before after : Excerpt} (source : Words) (length start most : Int32) : Draws formula (source.upTo length.toInt) →
    before.copyFrom source length.toInt start.toInt most.toInt = some (after, true) → Draws formula (after.words.upTo after.size)
  | copyListed {before after : Excerpt} (source starts : Words) (length most : Int32) : Draws formula (source.upTo length.toInt) →
    before.copyListed source length.toInt starts most.toInt = some (after, true) → Draws formula (after.words.upTo after.size)
  | append {before after} (words : Words) : IsSealed before → Draws formula before.list → Draws formula words.toList →
    before.append words = some (after, true) → Draws formula after.list

/-- The calls give a checker no clause but what is drawn from the pool. -/
def IsLoadedFrom (pool : ClausePool) (calls : List Call) : Prop :=
  ∀ literals codes, Call.addInputs literals codes ∈ calls → Draws pool.list literals.toList

def ExcerptsStayInRange : Prop :=
  ∀ (excerpt : Excerpt) source starts (length start most : Int32),
    excerpt.copyFrom source length.toInt start.toInt most.toInt ≠ none ∧
    excerpt.copyListed source length.toInt starts most.toInt ≠ none

/-! ## The two verdicts -/

/-- If these bytes are read, and the kernel then accepts a refutation, the formula that they mean is unsatisfiable. -/
def RefutedFilesAreUnsatisfiable : Prop :=
  ∀ relaxed text pool calls,
    Accepts relaxed text pool →
    IsLoadedFrom pool calls →
    Refutes calls →
    ∃ formula, Means relaxed text formula ∧ ¬∃ values : Values, values.Satisfies formula

/-- If it accepts a model, that model is consistent, and satisfies the formula however it is completed. -/
def AcceptedModelsSatisfyFiles : Prop :=
  ∀ relaxed text pool model checker,
    Accepts relaxed text pool →
    ModelChecker.new.take model = some (checker, NO_FAULT) →
    Passes checker pool.list pool.size →
    ∃ formula, Means relaxed text formula ∧ (∃ values : Values, values.Extend model) ∧
      ∀ values : Values, values.Extend model → values.Satisfies formula
