// What the `fuzz` command is built on. It is loaded only for that command, since its packages are slow to load.

export { quote as quoteCommand } from "shell-quote";
export type { Campaign, CampaignResult, Finding, Tally } from "./campaign.js";
export { fuzzJobs } from "./jobs.js";
export { fuzzMinimizer } from "./minimizer.js";
export { fuzzOwn } from "./own.js";
export { fuzzSolver } from "./solver.js";
export { splitCommand } from "./split-command.js";
