// The configurations that the papers' comparisons need. Each names its techniques, so
// that a change of the defaults leaves the comparisons as they are.

import { OPTIONS } from "../../solver/options.js";

export interface Configuration {
  readonly name: string;
  readonly flags: readonly string[];
}

const configuration = (name: string, flags: string): Configuration => ({ name, flags: flags.split(" ") });

/** Recursive minimization, all-UIP shrinking and Maple's vivification, with the later flags winning. */
const varied = (name: string, flags = "") =>
  configuration(name, `--preset maple-lcm --no-binary-minimize --shrink all-uip ${flags}`.trim());

export const SEEDS = [0, 1, 2];
export const MINIMIZATIONS = ["none", "local", "recursive"];

export const minimization = (minimize: string, seed: number) =>
  configuration(`${minimize}, seed ${seed}`, `--preset minisat --minimize ${minimize} --seed ${seed}`);

const MAIN_LINE = varied("main line");

export const SHORTENINGS = [
  varied("none", "--minimize none --shrink none"),
  varied("minimize", "--shrink none"),
  varied("shrink"),
  varied("shrink, radix heap", "--shrink-queue radix-heap"),
  varied("min-alluip", "--shrink min-alluip"),
];

const GLUCOSE = "--vivify-when reduction --vivify-percent 50 --vivify-which";

export const LCM_POLICIES = [
  varied("Maple: core and tier 2"),
  varied("Maple: core at every restart", "--vivify-which eager-core"),
  varied("Glucose: low-glue half", `${GLUCOSE} low-glue`),
  varied("Glucose: high-glue half", `${GLUCOSE} high-glue`),
];

export const LCM_ORDERS = OPTIONS.vivifyOrder.choices.map((order) =>
  varied(order, order === "original" ? "" : `--vivify-order ${order}`),
);

const EUREKA = "--stack-interval 2000 --stack-order descending-level --stack-shrinking";

export const STACK_SHRINKINGS = [
  varied("none"),
  varied("length", `${EUREKA} length`),
  varied("length, activity order", `${EUREKA} length --stack-order activity`),
  varied("levels", `${EUREKA} levels`),
  varied("jerusat", "--stack-shrinking jerusat --stack-order ascending-level"),
];

/** What might replace a default. The second seed shows how much of a difference is chance. */
export const CHALLENGERS = [
  MAIN_LINE,
  varied("main line, seed 1", "--seed 1"),
  varied("no shrinking", "--shrink none"),
  varied("min-alluip", "--shrink min-alluip"),
  varied("binary minimization", "--binary-minimize"),
  varied("chronological backtracking", "--chrono --chrono-levels 100"),
  varied("no vivification", "--vivify none"),
  ...LCM_POLICIES.slice(1, 3),
  varied("vivify by ascending activity", "--vivify-order ascending-activity"),
];
