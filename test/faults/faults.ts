// Faults to plant. Each names a test file that must catch it. Only the plain build gets the
// fault, and none of those files compares the builds, so no fault is caught merely by their differing.

export interface Fault {
  readonly name: string;
  readonly file: string;
  /** Text that the file holds exactly once, and what replaces it. */
  readonly change: readonly [string, string];
  readonly caughtBy: string;
}

export const FAULTS: readonly Fault[] = [
  {
    name: "a stale poison mark",
    file: "solver/learning/minimize.ts",
    change: [
      "this.marks[this.marked.pop()] = toByte(Mark.Unknown);",
      "{ const old = this.marked.pop(); if (this.marks[old] !== Mark.Poison) this.marks[old] = 0; }",
    ],
    caughtBy: "test/theorems/minimization.test.ts",
  },
  {
    name: "slices taken from the top level down",
    file: "solver/learning/shorten.ts",
    change: ["let rank = 0; rank < slices.glue; rank++", "let rank = slices.glue - 1; rank >= 0; rank--"],
    caughtBy: "test/theorems/shrinking.test.ts",
  },
  {
    name: "a depth limit of 1,000",
    file: "solver/learning/minimize.ts",
    change: [
      "if (verdict === Mark.Unknown) {",
      "if (verdict === Mark.Unknown && path.size > 2000) verdict = Mark.Poison;\nif (verdict === Mark.Unknown) {",
    ],
    caughtBy: "test/theorems/linearity.test.ts",
  },
  {
    name: "no cache of removable literals",
    file: "solver/learning/minimize.ts",
    change: ["this.mark(variable, Mark.Removable);", ""],
    caughtBy: "test/theorems/linearity.test.ts",
  },
  {
    name: "no cache of poison",
    file: "solver/learning/minimize.ts",
    change: ["this.mark(variable, Mark.Poison);", ""],
    caughtBy: "test/theorems/linearity.test.ts",
  },
  {
    name: "criterion 3 below depth 0",
    file: "solver/learning/minimize.ts",
    change: [
      "const level = trail.level(variable);",
      "const level = trail.level(variable);\nif (this.slices.size(level) === 1) return true;",
    ],
    caughtBy: "test/theorems/minimization.test.ts",
  },
  {
    name: "criterion 1 not moved to a new UIP",
    file: "solver/learning/slices.ts",
    change: ["this.earliestPositions[level] = this.trail.position(variableOf(uip));", ""],
    caughtBy: "test/theorems/shrinking.test.ts",
  },
  {
    name: "the criteria asked before the clause",
    file: "solver/learning/minimize.ts",
    change: [
      "if (mark !== Mark.Unknown) return mark;",
      "if (mark !== Mark.Unknown && !this.isPoisoned(variable)) return mark;",
    ],
    caughtBy: "test/theorems/minimization.test.ts",
  },
  {
    name: "root literals taken for poison",
    file: "solver/learning/minimize.ts",
    change: ["=== 0) return Mark.Removable;", "=== 0) return Mark.Poison;"],
    caughtBy: "test/theorems/minimization.test.ts",
  },
  {
    name: "local minimization trusting a removable literal",
    file: "solver/learning/minimize.ts",
    change: ["this.markOf(antecedent) !== Mark.InClause", "this.markOf(antecedent) < Mark.Removable"],
    caughtBy: "test/theorems/shrinking.test.ts",
  },
  {
    name: "shrinking blind to lower literals",
    file: "solver/learning/shrink.ts",
    change: ["else if (!this.minimizer.isRedundant(variable)) return false;", ""],
    caughtBy: "test/theorems/minimization.test.ts",
  },
  {
    name: "min-alluip without its size guard",
    file: "solver/learning/min-alluip.ts",
    change: ["if (this.result.size >= clause.size) return;", ""],
    caughtBy: "test/theorems/shrinking.test.ts",
  },
  {
    name: "a radix heap that pops the last key pushed",
    file: "solver/learning/radix-heap.ts",
    change: [
      "if (lowest > 0) this.spread(this.buckets[lowest]);",
      "if (lowest > 0) return this.buckets[lowest].pop();",
    ],
    caughtBy: "test/theorems/shrinking.test.ts",
  },
  {
    name: "analysis that trips over interleaved levels",
    file: "solver/learning/analyze.ts",
    change: [" || trail.level(last) !== conflictLevel", ""],
    caughtBy: "test/theorems/minimization.test.ts",
  },
  {
    name: "a dropped hint",
    file: "solver/state/hints.ts",
    change: ["ids.push(trail.unitId(variable));", ""],
    caughtBy: "test/theorems/search.test.ts",
  },
  {
    name: "deleting before adding",
    file: "solver/learning/derivation.ts",
    change: [
      "const id = this.proof.derive(clause, this.premise, origin);\n    this.proof.delete(this.premise);",
      "this.proof.delete(this.premise);\nconst id = this.proof.derive(clause, this.premise, origin);",
    ],
    caughtBy: "test/theorems/search.test.ts",
  },
  {
    name: "binary minimization without its hints",
    file: "solver/learning/binary.ts",
    change: ["this.trail.setReason(variable, this.watches.clause(asserting, index));", ""],
    caughtBy: "test/theorems/search.test.ts",
  },
  {
    name: "vivification dropping the implied literal",
    file: "solver/simplification/vivify.ts",
    change: [" || trail.implies(conflict, literal)", ""],
    caughtBy: "test/theorems/search.test.ts",
  },
  {
    name: "vivification keeping a false literal",
    file: "solver/simplification/vivify.ts",
    change: ["trail.implies(conflict, literal)", "trail.isAssigned(variable)"],
    caughtBy: "test/theorems/search.test.ts",
  },
  {
    name: "the threshold's tests as alternatives",
    file: "solver/search/stack-threshold.ts",
    change: ["if (this.value < center)", "else if (this.value < center)"],
    caughtBy: "test/theorems/search.test.ts",
  },
  {
    name: "a skipped RAT candidate",
    file: "checker/kernel/lrat.ts",
    change: ["if (missed === 0) return;", "if (missed <= 1) return;"],
    caughtBy: "test/theorems/kernel.test.ts",
  },
  {
    name: "a RAT candidate taken on trust",
    file: "checker/kernel/lrat.ts",
    change: ["if (canBeFalse && ", "if (false && "],
    caughtBy: "test/theorems/kernel.test.ts",
  },
  {
    name: "a hint with two open literals taken for a unit",
    file: "checker/kernel/lrat.ts",
    change: ["if (open > 1)", "if (open > 2)"],
    caughtBy: "test/theorems/kernel.test.ts",
  },
  {
    name: "late literals left on the current level",
    file: "solver/search/propagate.ts",
    change: ["trail.setLevel(variable, level);", ""],
    caughtBy: "test/api/audit.test.ts",
  },
  {
    name: "late literals not propagated again",
    file: "solver/state/trail.ts",
    change: ["this.propagated = start;", "this.propagated = kept;"],
    caughtBy: "test/solver/chrono.test.ts",
  },
  {
    name: "stack shrinking twice in a row",
    file: "solver/search/stack-shrink.ts",
    change: [" || hasJustShrunk", ""],
    caughtBy: "test/solver/stack-shrink.test.ts",
  },
  {
    name: "a clause vivified twice",
    file: "solver/simplification/vivify.ts",
    change: ["clauses.markVivified(ref);", ""],
    caughtBy: "test/solver/vivify.test.ts",
  },
  {
    name: "the latest DRAT fault named under -f",
    file: "checker/drat.ts",
    change: ["if (this.refusal && !settings.everyStep)", "if (this.refusal)"],
    caughtBy: "test/cli/check-drat.test.ts",
  },
  {
    name: "deleted units kept under specified DRAT",
    file: "checker/drat.ts",
    change: ['this.settings.deletions === "operational"', "true"],
    caughtBy: "test/cli/conformance.test.ts",
  },
  {
    name: "a core without its repeated clauses",
    file: "checker/extracts.ts",
    change: ["this.hasRat ? withTwins", "false ? withTwins"],
    caughtBy: "test/cli/check-outputs.test.ts",
  },
  {
    name: "an incremental core taken on trust",
    file: "checker/kernel/lrat.ts",
    change: ["if (!isRefuted) throw", "if (false) throw"],
    caughtBy: "test/library/soundness.test.ts",
  },
  {
    name: "incremental clauses after a RAT step",
    file: "checker/kernel/lrat.ts",
    change: [
      'if (this.ratLemmas > 0) throw new Refusal("the formula',
      'if (false) throw new Refusal("the formula',
    ],
    caughtBy: "test/library/soundness.test.ts",
  },
  {
    name: "incremental growth that changes a variable's code",
    file: "checker/kernel/codes.ts",
    change: ["if (this.indices.size === 0) ", ""],
    caughtBy: "test/library/soundness.test.ts",
  },
  {
    name: "incremental growth that forgets a variable's number",
    file: "solver/host/numbering.ts",
    change: ["delete(name)) direct[name] = entry;", "delete(name)) direct[name] = UNKNOWN;"],
    caughtBy: "test/library/manners.test.ts",
  },
];
