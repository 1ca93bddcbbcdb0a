// Makes a formula small that a solver fails on. Any change sends the search down another path, so dropping parts soon
// gets stuck. A random walk through failing formulas of the same size reaches others from which more can go.

import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import { maxVariableOf, toDimacs } from "../../proof/dimacs/clause-lists.js";
import { seededRandom } from "../../spec/random.js";
import { renumbered, variablesOf } from "../renumber.js";
import type { Finding } from "./campaign.js";
import { randomEdit, withoutVariable } from "./formula-edits.js";
import type { Reducer } from "./reducer.js";

/** Long runs of clauses are tried again only if the last pass left less than this share. */
const WORTHWHILE_SHARE = 0.8;
/** The walk ends after this many edits for each clause, if none of them has removed a clause. */
const PATIENCE = 15;
/** Below this, the fault is plain to see. */
const FEW_CLAUSES = 4;

/** Returns the smallest formula found that still fails, as a reproducer. The same failures give the same one. */
export async function reduceFormula(reducer: Reducer<Clauses>): Promise<Finding> {
  for (let before = Infinity; reducer.input.length < WORTHWHILE_SHARE * before; ) {
    before = reducer.input.length;
    await reducer.drop(reducer.input, (clauses) => clauses);
  }
  await walk(reducer);
  await polish(reducer);
  return { ...reducer.fault, ending: ".cnf", text: toDimacs(reducer.input), isCutShort: reducer.isOver() };
}

async function walk(reducer: Reducer<Clauses>): Promise<void> {
  const random = seededRandom(1);
  for (let idle = 0; !reducer.isOver(); idle++) {
    const { length } = reducer.input;
    if (length < FEW_CLAUSES || idle === PATIENCE * length) return;
    await reducer.attempt(randomEdit(reducer.input, random));
    if (reducer.input.length === length) continue;
    idle = 0;
    await renumber(reducer);
  }
}

/** Tries every variable, clause and literal, until none of them can go. */
async function polish(reducer: Reducer<Clauses>): Promise<void> {
  for (let before: Clauses | undefined; before !== reducer.input && !reducer.isOver(); ) {
    before = reducer.input;
    await dropVariables(reducer);
    await reducer.drop(reducer.input, (clauses) => clauses, 1);
    await reducer.dropLiterals(reducer.input, (clauses) => clauses);
    await renumber(reducer);
  }
}

async function dropVariables(reducer: Reducer<Clauses>): Promise<void> {
  for (const variable of variablesOf(reducer.input).reverse()) {
    if (reducer.isOver()) return;
    const { length } = reducer.input;
    for (const fewer of withoutVariable(reducer.input, variable))
      if (fewer.length < length && (await reducer.attempt(fewer))) break;
  }
}

async function renumber(reducer: Reducer<Clauses>): Promise<void> {
  const hasGaps = variablesOf(reducer.input).length < maxVariableOf(reducer.input);
  if (hasGaps) await reducer.attempt(renumbered(reducer.input));
}
