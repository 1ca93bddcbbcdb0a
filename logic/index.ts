// `qedsat/logic`: named variables and constraints. It runs in Node and in browsers.

export type { Amount, Condition, Formula, Sum } from "./expressions.js";
export * from "./operators.js";
export { Problem } from "./problem.js";
export type {
  Answer,
  AskOptions,
  Best,
  Explanation,
  ListOptions,
  OptimizeOptions,
  Solution,
  Values,
} from "./results.js";
