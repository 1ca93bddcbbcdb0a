// The arguments and results of a problem's calls. Results are plain data.

import type { SearchLimits } from "../app/options.js";
import type { Bounded, Cost, Optimal, Satisfiable, Unknown, Unsatisfiable } from "../app/types.js";
import type { OptionsOf } from "../base/options.js";
import { callback, copiedLater } from "../base/options.js";
import type { Condition, Formula, Sum } from "./expressions.js";

export const ASK = {
  /** Conditions that must hold, in this call only. */
  assume: copiedLater<readonly Condition[]>(),
  /** Conditions that should hold if that comes easily, the most wanted first. */
  prefer: copiedLater<readonly Condition[]>(),
};
export type AskOptions = SearchLimits & OptionsOf<typeof ASK>;

export const LIST = {
  /** The variables by which solutions must differ, and which they list. By default, all. */
  over: copiedLater<readonly (Formula | Sum)[]>(),
};
export type ListOptions = AskOptions & OptionsOf<typeof LIST>;

export const optimizeRules = <Of extends Cost>() => ({
  /** Called for each solution that is better than all before it. */
  onSolution: callback<Solution & Bounded<Of> & { readonly cost: Of }>(),
  /** Called each time that the lower bound rises. */
  onBound: callback<Bounded<Of>>(),
});
export type OptimizeOptions<Of extends Cost = number> = AskOptions &
  OptionsOf<ReturnType<typeof optimizeRules<Of>>>;

/** By name: true or false for a Boolean variable, and a number for an integer. */
export type Values = Readonly<Record<string, boolean | number>>;

/** Values that have been held to the rules as they were written. */
export interface Solution {
  readonly values: Values;
  /** The names of the Boolean variables that are true, in the order of their declaration. */
  readonly chosen: string[];
}

type Impossible = Omit<Unsatisfiable, "core" | "clauseCore" | "proof" | "minimal">;
type Possible = Omit<Satisfiable, "model"> & Solution;

export type Answer = Possible | Impossible | Unknown;

export type Explanation =
  | Possible
  | Unknown
  | (Impossible & {
      /** Names of rules that cannot all hold, together with the unnamed rules and what was assumed. */
      readonly rules: string[];
      /** Whether each has been shown to be needed. False if the call was stopped first. */
      readonly minimal: boolean;
    });

/** A call that is stopped has the best solution so far, if it has found one. */
export type Best<Of extends Cost = number> =
  | (Omit<Optimal<Of>, "model"> & Solution)
  | Impossible
  | (Unknown & Partial<Solution & Bounded<Of> & { readonly cost: Of }>);
