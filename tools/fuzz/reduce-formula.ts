// Makes a formula small that a solver fails on. Any change sends the search down another path, so dropping parts soon
// gets stuck. A shuffled copy that also fails is stuck elsewhere, and often lets more go.

import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import { toDimacs } from "../../proof/dimacs/clause-lists.js";
import { shuffled } from "../../spec/structured.js";
import type { Finding } from "./campaign.js";
import type { Reducer } from "./reducer.js";
import { compactNames } from "./reducer.js";

/** It ends after so many shuffled copies in a row that gained nothing, of which at most so many failed. */
const MAX_SHUFFLES = 400;
const MAX_RESTARTS = 6;
/** Below this, the fault is plain to see. */
const FEW_CLAUSES = 4;

const variablesOf = (clauses: Clauses): number[] =>
  [...new Set(clauses.flat().map(Math.abs))].sort((first, second) => first - second);

/** Fewer clauses count first. */
const isSmaller = (some: Clauses, others: Clauses): boolean =>
  some.length < others.length || (some.length === others.length && some.flat().length < others.flat().length);

/** Returns the smallest formula found that still fails, as a reproducer. */
export async function reduceFormula(reducer: Reducer<Clauses>): Promise<Finding> {
  await shrink(reducer);
  let seed = 0;
  for (let shuffles = 0, restarts = 0; shuffles < MAX_SHUFFLES && restarts < MAX_RESTARTS; shuffles++) {
    const before = reducer.input;
    if (reducer.isOver() || before.length < FEW_CLAUSES) break;
    if (!(await reducer.attempt(shuffled(before, ++seed)))) continue;
    await shrink(reducer);
    if (isSmaller(reducer.input, before)) [shuffles, restarts] = [0, 0];
    else restarts++;
  }
  return { ...reducer.fault, ending: ".cnf", text: toDimacs(reducer.input), isCutShort: reducer.isOver() };
}

/** Each kind of change has its turn only once the cheaper ones gain nothing. */
async function shrink(reducer: Reducer<Clauses>): Promise<void> {
  const changes = [
    () => reducer.drop(reducer.input, (clauses) => clauses),
    () => fixVariables(reducer),
    () => reducer.dropLiterals(reducer.input, (clauses) => clauses),
  ];
  for (let turn = 0; turn < changes.length && !reducer.isOver(); ) {
    const before = reducer.input;
    await changes[turn]();
    await renumber(reducer);
    turn = isSmaller(reducer.input, before) ? 0 : turn + 1;
  }
}

/** Gives each variable a value, which drops the clauses that it satisfies and shortens the others. */
async function fixVariables(reducer: Reducer<Clauses>): Promise<void> {
  for (const variable of variablesOf(reducer.input).reverse()) {
    for (const literal of [variable, -variable]) {
      if (reducer.isOver()) return;
      const clauses = reducer.input;
      const open = clauses.filter((clause) => !clause.includes(literal));
      const fixed = open.map((clause) => clause.filter((other) => other !== -literal));
      if (isSmaller(fixed, clauses) && fixed.every((clause) => clause.length > 0))
        await reducer.attempt(fixed);
    }
  }
}

async function renumber(reducer: Reducer<Clauses>): Promise<void> {
  const variables = variablesOf(reducer.input);
  if (variables.length === (variables.at(-1) ?? 0)) return;
  const rename = compactNames(variables);
  await reducer.attempt(reducer.input.map((clause) => clause.map(rename)));
}
