// Makes a formula small that a solver fails on. Any change sends the search down another path, so dropping parts soon
// gets stuck. A shuffled copy that also fails is stuck elsewhere, and often lets more go.

import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import { maxVariableOf, toDimacs } from "../../proof/dimacs/clause-lists.js";
import { shuffled } from "../../spec/structured.js";
import { renumbered, variablesOf } from "../renumber.js";
import type { Finding } from "./campaign.js";
import type { Reducer } from "./reducer.js";

/** The reduction ends once this many shuffled copies in a row have gained nothing. */
const MAX_SHUFFLES = 100;
/** It ends sooner if this many of them failed, since each of those costs a whole pass. */
const MAX_RESTARTS = 2;
/** Long runs of clauses are tried again only if the last pass left less than this share. */
const WORTHWHILE_SHARE = 0.8;
/** Below this, the fault is plain to see. */
const FEW_CLAUSES = 4;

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
    if (!(await reducer.attempt(shuffled(renumbered(before), ++seed)))) continue;
    await shrink(reducer);
    if (isSmaller(reducer.input, before)) [shuffles, restarts] = [0, 0];
    else restarts++;
  }
  return { ...reducer.fault, ending: ".cnf", text: toDimacs(reducer.input), isCutShort: reducer.isOver() };
}

/** Runs of clauses go while that pays. Then the small changes take turns, until none gains anything. */
async function shrink(reducer: Reducer<Clauses>): Promise<void> {
  const dropClauses = (longestRun: number): Promise<void> =>
    reducer.drop(reducer.input, (clauses) => clauses, longestRun);
  for (let before = Infinity; reducer.input.length < WORTHWHILE_SHARE * before; ) {
    before = reducer.input.length;
    await dropClauses(before);
  }
  const changes = [
    () => removeVariables(reducer),
    () => dropClauses(1),
    () => reducer.dropLiterals(reducer.input, (clauses) => clauses),
    () => dropClauses(1),
  ];
  for (let turn = 0, idle = 0; idle < changes.length && !reducer.isOver(); turn++) {
    const before = reducer.input;
    await renumber(reducer);
    await changes[turn % changes.length]();
    idle = isSmaller(reducer.input, before) ? 0 : idle + 1;
  }
}

async function removeVariables(reducer: Reducer<Clauses>): Promise<void> {
  for (const variable of variablesOf(reducer.input).reverse()) {
    if (reducer.isOver()) return;
    const clauses = reducer.input;
    for (const candidate of withoutVariable(clauses, variable)) {
      const isGain = candidate.length < clauses.length && candidate.every((clause) => clause.length > 0);
      if (isGain && (await reducer.attempt(candidate))) break;
    }
  }
}

/** By resolution, which shortens a chain of implications, and by giving it either value. */
function* withoutVariable(clauses: Clauses, variable: number): Generator<Clauses> {
  const [positive, negative] = [variable, -variable].map((literal) =>
    clauses.filter((clause) => clause.includes(literal)),
  );
  const pairs = positive.length * negative.length;
  if (pairs > 0 && pairs <= positive.length + negative.length) {
    const resolvents = (clause: readonly number[]): Clauses =>
      negative
        .map((other) =>
          [...new Set([...clause, ...other])].filter((literal) => Math.abs(literal) !== variable),
        )
        .filter((resolvent) => !resolvent.some((literal) => resolvent.includes(-literal)));
    yield clauses
      .filter((clause) => !clause.includes(-variable))
      .flatMap((clause) => (clause.includes(variable) ? resolvents(clause) : [clause]));
  }
  for (const literal of [variable, -variable]) {
    const open = clauses.filter((clause) => !clause.includes(literal));
    yield open.map((clause) => clause.filter((other) => other !== -literal));
  }
}

async function renumber(reducer: Reducer<Clauses>): Promise<void> {
  const hasGaps = variablesOf(reducer.input).length < maxVariableOf(reducer.input);
  if (hasGaps) await reducer.attempt(renumbered(reducer.input));
}
