// What the `fuzz` and `reduce` commands are built on. It is loaded only for those, since its packages are slow to load.

export type { Campaign, CampaignResult, Finding, Tally } from "./campaign.js";
export { fuzzJobs } from "./jobs.js";
export { fuzzMinimizer } from "./minimizer.js";
export { fuzzOwn } from "./own.js";
export type { Failing } from "./reduce-file.js";
export { reduceFile } from "./reduce-file.js";
export { fuzzSolver } from "./solver.js";
export { SolverCommand } from "./solver-command.js";
export { quoteCommand, splitCommand } from "./split-command.js";
