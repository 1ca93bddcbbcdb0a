// Every counter of the engine, declared once. `--stats`, `--json`, the table in the docs and the
// WebAssembly build's `Statistics` class all derive from this.

export const STATISTICS = {
  conflicts: "conflicts analysed, each of which gave a learned clause",
  decisions: "decisions of the search",
  propagations: "literals propagated, in search and in vivification",
  ticks: "deterministic effort, about one for each cache miss",
  restarts: "restarts",
  modeSwitches: "switches between focused and stable mode",
  rephases: "resets of the saved phases",
  reductions: "reductions of the learned clauses",
  deletedClauses: "clauses deleted, for any reason",
  deducedLiterals: "literals in first-UIP clauses, before minimizing and shrinking",
  learnedLiterals: "literals in learned clauses, after minimizing and shrinking",
  minimizedLiterals: "literals removed by minimization",
  shrunkLiterals: "literals saved by shrinking",
  vivifyRounds: "rounds of vivification",
  vivifyAttempts: "clauses that vivification tried",
  vivifiedClauses: "clauses that vivification shortened",
  vivifiedLiterals: "literals removed by vivification",
  stackShrinks: "times the assignment stack was shrunk",
};

export type StatisticName = keyof typeof STATISTICS;

export type Statistics = Record<StatisticName, f64>;

export const STATISTIC_NAMES = Object.keys(STATISTICS) as StatisticName[];

export function newStatistics(): Statistics {
  return Object.fromEntries(STATISTIC_NAMES.map((name) => [name, 0])) as Statistics;
}
