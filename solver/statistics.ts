// Every counter of the engine, declared once. `--stats`, `--json`, the table in the docs and the
// WebAssembly build's `Statistics` class all derive from this.

export const STATISTICS = {
  conflicts: "conflicts analysed, each of which gave a learned clause",
  decisions: "decisions of the search",
  randomDecisions: "those of them whose variable was chosen at random",
  propagations: "literals propagated, in search, probing and vivification",
  ticks: "deterministic effort, about one for each cache miss",
  restarts: "restarts",
  modeSwitches: "switches between focused and stable mode",
  rephases: "resets of the saved phases",
  reductions: "reductions of the learned clauses",
  deletedClauses: "clauses deleted, for any reason",
  deducedLiterals: "literals in first-UIP clauses, before minimizing and shrinking",
  learnedLiterals: "literals in learned clauses, after minimizing and shrinking",
  minimizedLiterals: "literals removed by minimization",
  binaryMinimizedLiterals: "literals removed by resolving with binary clauses",
  shrunkLiterals: "literals saved by shrinking",
  vivifiedLiterals: "literals removed by vivification",
  strengthenedLiterals: "literals removed because they are false at the root",
  poisonedByPosition: "searches that poison criterion 1 ended",
  poisonedByLevel: "searches that poison criterion 2 ended",
  poisonedAlone: "searches that poison criterion 3 ended",
  radixHeapPops: "literals that shrinking took from the radix heap",
  chronoBacktracks: "jumps replaced by chronological backtracking",
  missedImplications: "conflicts that only showed a clause to be unit on a lower level",
  vivifyRounds: "rounds of vivification",
  vivifyAttempts: "clauses that vivification tried",
  vivifyAttemptedLiterals: "literals in the clauses that vivification tried",
  vivifyPropagations: "literals propagated in vivification",
  vivifiedClauses: "clauses that vivification shortened",
  stackShrinks: "times the assignment stack was shrunk",
  stackDecisions: "decisions that stack shrinking dictated",
  simplificationTicks: "the ticks of simplification and local search, without those of `--vivify lcm`",
  subsumedClauses: "clauses deleted because another is a subset",
  eagerlySubsumedClauses: "learned clauses deleted because one of the next few is a subset",
  selfSubsumedClauses: "clauses that lost a literal by self-subsuming resolution",
  strengthenedReasons: "reasons that lost their pivot by on-the-fly strengthening",
  eliminatedVariables: "variables removed by bounded elimination",
  eliminatedGates: "those of them that a gate defined",
  substitutedVariables: "variables replaced by an equivalent literal",
  restoredVariables: "removed variables that a later clause or assumption brought back",
  failedLiterals: "units found by probing",
  gates: "gates that congruence closure extracted",
  congruentVariables: "variables that congruence closure merged with another",
  sweptUnits: "variables that sweeping fixed",
  sweptVariables: "variables that sweeping merged with another",
  fraigUnits: "variables that circuit sweeping fixed",
  fraigVariables: "variables that circuit sweeping merged with another",
  factoredVariables: "extension variables that bounded variable addition introduced",
  pigeons: "clauses and other at-least constraints in the contradictions that counting found",
  xors: "XORs that Gaussian elimination found",
  summedXors: "XORs in its sums, for refutations, units and equivalences",
  summedClauses: "units, implications and clauses against assumptions that sums gave the search",
  parityModels: "models found by Gaussian elimination",
  withheldRefutations: "refutations that were found but not proved, since they need RAT steps",
  symmetries: "symmetries that were found, each of which gave an SR step",
  brokenOrbits: "orbits of literals that those steps broke",
  symmetryUnits: "variables that symmetry breaking fixed, by itself or by propagation",
  luckyModels: "models found by giving all variables one value",
  walks: "runs of local search",
  flips: "flips in local search",
  searchSeconds: "time in the engine's search, if profiled",
  shorteningSeconds: "time in minimizing and shrinking, if profiled",
};

export type StatisticName = keyof typeof STATISTICS;

export type Statistics = Record<StatisticName, number>;

export const STATISTIC_NAMES = Object.keys(STATISTICS) as StatisticName[];

const ZEROS = Object.fromEntries(STATISTIC_NAMES.map((name) => [name, 0])) as Statistics;

export function newStatistics(): Statistics {
  return { ...ZEROS };
}

/** The statistics as a call returns them. WebAssembly has its own form of this, from `host/declarations.ts`. */
export type StatisticsCopy = Statistics;

export function copyStatistics(statistics: Statistics): StatisticsCopy {
  return { ...statistics };
}
