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
    name: "a sealed formula that lends its own words",
    file: "checker/kernel/formula.ts",
    change: ["this.#pool.words.slice(", "this.#pool.words.subarray("],
    caughtBy: "test/certify/planted-writes.test.ts",
  },
  {
    name: "a sealed formula that lends its own assumptions",
    file: "checker/kernel/formula.ts",
    change: ["this.#assumptions?.slice()", "this.#assumptions"],
    caughtBy: "test/certify/planted-writes.test.ts",
  },
  {
    name: "evidence that counts for any formula",
    file: "checker/kernel/formula.ts",
    change: ["this.#pool === other.#pool && ", ""],
    caughtBy: "test/certify/planted-writes.test.ts",
  },
  {
    name: "evidence from a thread that has not answered yet",
    file: "certify/node/kernel-thread.ts",
    change: ["    yield* this.finish();\n    return evidence;", "    return evidence;"],
    caughtBy: "test/certify/background.test.ts",
  },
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
    change: ["=== 0) ids.push(trail.unitId(variable));", "=== 0) continue;"],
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
    file: "solver/learning/cone.ts",
    change: [" || trail.implies(conflict, literal)", ""],
    caughtBy: "test/theorems/search.test.ts",
  },
  {
    name: "vivification keeping a false literal",
    file: "solver/learning/cone.ts",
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
    change: ["if (open !== 1)", "if (open > 2)"],
    caughtBy: "test/theorems/kernel.test.ts",
  },
  {
    name: "out-of-order literals left on the current level",
    file: "solver/state/propagate.ts",
    change: ["trail.setLevel(variable, level);", ""],
    caughtBy: "test/tools/audit.test.ts",
  },
  {
    name: "out-of-order literals not propagated again",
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
    file: "solver/simplification/vivify/lcm-vivifier.ts",
    change: ["clauses.markVivified(ref);", ""],
    caughtBy: "test/solver/vivify.test.ts",
  },
  {
    name: "strengthening by a clause that differs in two signs",
    file: "solver/simplification/subsume.ts",
    change: ["if (clash !== NO_LITERAL) return UNRELATED;", ""],
    caughtBy: "test/solver/simplify.test.ts",
  },
  {
    name: "a clause that subsumes itself",
    file: "solver/simplification/subsume.ts",
    change: ["other === ref || ", ""],
    caughtBy: "test/solver/simplify.test.ts",
  },
  {
    name: "subsumption reading long clauses",
    file: "solver/simplification/subsume.ts",
    change: ["MAX_SUBSUMED_SIZE = 1000", "MAX_SUBSUMED_SIZE = 1e9"],
    caughtBy: "test/solver/simplify.test.ts",
  },
  {
    name: "resolvents of a gate with the other clauses left out",
    file: "solver/simplification/eliminate/resolve.ts",
    change: ["this.negatives.size : this.negativesInGate", "this.negatives.size : 0"],
    caughtBy: "test/solver/simplify.test.ts",
  },
  {
    name: "elimination without a bound",
    file: "solver/simplification/eliminate/resolve.ts",
    change: ["this.negatives.size + growth", "this.negatives.size + 1e4"],
    caughtBy: "test/solver/simplify.test.ts",
  },
  {
    name: "a model completed in the order of removal",
    file: "solver/state/reconstruction.ts",
    change: [
      "let deactivation = this.starts.size - 1; deactivation >= 0; deactivation--",
      "let deactivation = 0; deactivation < this.starts.size; deactivation++",
    ],
    caughtBy: "test/solver/simplify.test.ts",
  },
  {
    name: "a substituted variable that keeps one link",
    file: "solver/simplification/substitute/substitute.ts",
    change: [
      "this.reconstruction.store(this.links[negated(literal)], negated(literal));",
      "this.proof.delete(this.links[negated(literal)]);",
    ],
    caughtBy: "test/solver/simplify.test.ts",
  },
  {
    name: "probes that are skipped though not implied",
    file: "solver/simplification/probe.ts",
    change: ["this.isImplied[literal] !== 0", "this.isImplied[literal] === 0"],
    caughtBy: "test/solver/simplify.test.ts",
  },
  {
    name: "congruent gates that ignore their tables",
    file: "solver/simplification/congruence/congruence.ts",
    change: ["entries.get(entry + TABLE) !== this.form.table || ", ""],
    caughtBy: "test/solver/simplify.test.ts",
  },
  {
    name: "merges that wake no gate",
    file: "solver/simplification/congruence/congruence.ts",
    change: ["const last = this.wakeReaders(variableOf(child));", "const last = NONE;"],
    caughtBy: "test/solver/simplify.test.ts",
  },
  {
    name: "full vivification without the formula's clauses",
    file: "solver/simplification/vivify/tiered.ts",
    change: ["if (glue === IRREDUNDANT) return Tier.Formula;", "if (glue === IRREDUNDANT) return -1;"],
    caughtBy: "test/solver/simplify.test.ts",
  },
  {
    name: "an assumed variable left to elimination",
    file: "solver/simplification/restore.ts",
    change: ["isInactive || areAssumed", "isInactive"],
    caughtBy: "test/solver/restore.test.ts",
  },
  {
    name: "a variable restored without those in its clauses",
    file: "solver/simplification/restore.ts",
    change: [
      "if (this.reconstruction.isInactive(variableOf(literal))) this.release(variableOf(literal));",
      "",
    ],
    caughtBy: "test/solver/restore.test.ts",
  },
  {
    name: "clauses deleted that may be restored",
    file: "solver/state/reconstruction.ts",
    change: ["if (this.mayRestore)", "if (false)"],
    caughtBy: "test/solver/restore.test.ts",
  },
  {
    name: "a later clause that keeps its fixed variables",
    file: "solver/state/loader.ts",
    change: ["this.clauses.appliedUnits > 0 &&", "false &&"],
    caughtBy: "test/solver/restore.test.ts",
  },
  {
    name: "sweeping that proves one direction of an equivalence",
    file: "solver/simplification/sweep/sweep.ts",
    change: ["this.test(negated(centre), other) : forward", "forward : forward"],
    caughtBy: "test/solver/simplify.test.ts",
  },
  {
    name: "counting that takes rivals with no exclusion between them",
    file: "solver/simplification/count/pigeon-finder.ts",
    change: ["clauses.size(ref) ? 1 : 0;", "clauses.size(ref) ? 1 : 1;"],
    caughtBy: "test/solver/count.test.ts",
  },
  {
    name: "lucky phases that are not saved",
    file: "solver/simplification/lucky.ts",
    change: ["this.decider.backtrack(0);", "trail.backtrack(0);"],
    caughtBy: "test/solver/search.test.ts",
  },
  {
    name: "lucky phases in one direction only",
    file: "solver/simplification/lucky.ts",
    change: ["const TRIES = 4;", "const TRIES = 2;"],
    caughtBy: "test/solver/search.test.ts",
  },
  {
    name: "local search that saves nothing",
    file: "solver/simplification/walk.ts",
    change: ["if (this.broken.size < this.fewestBroken) this.savePhases();", ""],
    caughtBy: "test/solver/search.test.ts",
  },
  {
    name: "tiers that cover too few uses",
    file: "solver/learning/tiers.ts",
    change: ["MIDDLE_SHARE * total", "CORE_SHARE * total"],
    caughtBy: "test/solver/search.test.ts",
  },
  {
    name: "reasons bumped in focused mode",
    file: "solver/search/learn.ts",
    change: ["this.decider.isStable &&", ""],
    caughtBy: "test/solver/search.test.ts",
  },
  {
    name: "a pass that depends on where the engine pauses",
    file: "solver/search-loop.ts",
    change: ["return SearchResult.Paused;", "{ this.statistics.ticks++; return SearchResult.Paused; }"],
    caughtBy: "test/solver/search.test.ts",
  },
  {
    name: "the latest DRAT fault named under -f",
    file: "checker/file/drat.ts",
    change: ["if (this.refusal && !settings.everyStep)", "if (this.refusal)"],
    caughtBy: "test/cli/check-drat.test.ts",
  },
  {
    name: "deleted units kept under specified DRAT",
    file: "checker/file/drat.ts",
    change: ['this.settings.deletions === "operational"', "true"],
    caughtBy: "test/cli/conformance.test.ts",
  },
  {
    name: "a core without its repeated clauses",
    file: "checker/trim/extracts.ts",
    change: ["this.hasRat ? withDuplicates", "false ? withDuplicates"],
    caughtBy: "test/cli/check-outputs.test.ts",
  },
  {
    name: "an incremental core taken on trust",
    file: "checker/kernel/lrat.ts",
    change: ["if (!isRefuted) throw", "if (false) throw"],
    caughtBy: "test/api/soundness.test.ts",
  },
  {
    name: "incremental clauses after a RAT step",
    file: "checker/kernel/lrat.ts",
    change: ["if (this.#ratCount > 0) this.#refusePivots", "if (false) this.#refusePivots"],
    caughtBy: "test/api/soundness.test.ts",
  },
  {
    name: "extension: assumptions on the pivot of a RAT step",
    file: "checker/kernel/lrat.ts",
    change: ['this.#refusePivots(assumptions, "an assumption");', ""],
    caughtBy: "test/api/soundness.test.ts",
  },
  {
    name: "extension: RAT steps in a proof that did not ask for them",
    file: "api/settings.ts",
    change: ["!(writesProof || keepProofs)", "!keepProofs"],
    caughtBy: "test/solver/factor.test.ts",
  },
  {
    name: "extension: variables in the way of a growing formula",
    file: "certify/run.ts",
    change: ["return isIncremental || ", "return "],
    caughtBy: "test/solver/factor.test.ts",
  },
  {
    name: "extension: a repeated row in a grid",
    file: "solver/simplification/factor/grid.ts",
    change: ["if (literal === first) this.delete(other);", "if (literal === first) continue;"],
    caughtBy: "test/solver/factor.test.ts",
  },
  {
    name: "incremental growth that changes a variable's code",
    file: "checker/kernel/codes.ts",
    change: ["if (this.taken === 0) this.direct", "if (this.taken >= 0) this.direct"],
    caughtBy: "test/api/soundness.test.ts",
  },
  {
    name: "incremental growth that forgets a variable's number",
    file: "solver/host/numbering.ts",
    change: ["delete(external)) dense[external] = entry;", "delete(external)) dense[external] = UNKNOWN;"],
    caughtBy: "test/api/manners.test.ts",
  },
];
