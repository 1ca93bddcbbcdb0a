// A user's program for browsers, compiled without Node's types.

import type { Result, SolveOptions, Verdict } from "qedsat";
import { parseDimacs, Solver } from "qedsat";
import type { Best } from "qedsat/logic";
import { ge, Problem } from "qedsat/logic";

const problem = new Problem();
const cups = problem.int("cups", 0, 9);
problem.require(ge(cups, 4));
const best: Best = await problem.minimize(cups);
if (best.status !== "optimal" || (best.cost satisfies number) !== 4) throw new Error("a wrong optimum");

const solver = new Solver({ shrink: "min-alluip" });
solver.addClauses(parseDimacs("p cnf 3 1\n1 2 0\n"));
const result: Result = await solver.solve({ assumptions: [3, -1, -2], signal: new AbortController().signal });
if (result.status === "unsat") console.log(JSON.stringify(result.core satisfies number[]));

// A library built on qedsat must be able to declare what it infers, even where the type has no public name.
export const verified = (verdict: Verdict) => (verdict.status === "verified" ? verdict : undefined);
export const refused = (verdict: Verdict) => (verdict.status === "not verified" ? verdict : undefined);
export const copied = (options: SolveOptions) => [
  { ...options },
  { ...result },
  result.statistics,
  { ...best },
  cups,
];

// Were a type lost on the way into the package, it would be `any`, and these would compile.
export function mistakes(): unknown[] {
  return [
    // @ts-expect-error Only a satisfiable result has a model.
    result.model,
    // @ts-expect-error No such counter.
    result.statistics.conflict,
    // @ts-expect-error No such method of shrinking.
    new Solver({ shrink: "some" }),
    // @ts-expect-error A number is no condition.
    problem.require(cups),
  ];
}
