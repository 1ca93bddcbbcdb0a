// The arguments and results of a problem's calls. Results are plain data.

import type { Cost, Optimal, Satisfiable, SearchLimits, Unknown, Unsatisfiable } from "../app/types.js";
import type { Condition, Formula, Sum } from "./expressions.js";

export type AskOptions = SearchLimits & {
  /** Conditions that must hold, in this call only. */
  readonly assume?: readonly Condition[] | undefined;
  /** Conditions that should hold if that comes easily, the most wanted first. */
  readonly prefer?: readonly Condition[] | undefined;
};

export type ListOptions = AskOptions & {
  /** The variables by which solutions must differ, and which they list. By default, all. */
  readonly over?: readonly (Formula | Sum)[] | undefined;
};

export type OptimizeOptions<Of extends Cost = number> = AskOptions & {
  /** Called for each solution that is better than all before it. */
  readonly onSolution?: ((solution: Solution & { readonly cost: Of }) => void) | undefined;
};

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
  | (Unknown & Partial<Solution & { readonly cost: Of }>);
