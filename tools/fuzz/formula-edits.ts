// Small changes to a formula, for the reducer. None adds a clause, and none need keep the formula's meaning.

import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import type { Random } from "../../spec/random.js";
import { below, randomSign } from "../../spec/random.js";
import type { Clause } from "../../spec/trail.js";

/** Undefined if it does not apply to the parts that it has drawn. */
type Edit = (clauses: Clauses, random: Random) => Clauses | undefined;

const anyOf = <Item>(items: readonly Item[], random: Random): Item => items[below(random, items.length)];
const anyLiteral = (clauses: Clauses, random: Random): number | undefined =>
  anyOf(anyOf(clauses, random), random);

/** Without repeated literals and tautologies. */
const tidied = (clauses: Clauses): Clauses =>
  clauses
    .map((clause) => [...new Set(clause)])
    .filter((clause) => !clause.some((literal) => clause.includes(-literal)));

/** By resolution, which shortens a chain of implications, and by giving it either value. */
export function withoutVariable(clauses: Clauses, variable: number): Clauses[] {
  const [positive, negative] = [variable, -variable].map((literal) =>
    clauses.filter((clause) => clause.includes(literal)),
  );
  const unsatisfiedBy = (literal: number): Clauses => clauses.filter((clause) => !clause.includes(literal));
  const rest = (clause: Clause): Clause => clause.filter((literal) => Math.abs(literal) !== variable);
  const resolvents = (clause: Clause): Clauses =>
    clause.includes(variable) ? tidied(negative.map((other) => rest([...clause, ...other]))) : [clause];
  const pairs = positive.length * negative.length;
  const isResolvable = pairs > 0 && pairs <= positive.length + negative.length;
  return [
    ...(isResolvable ? [unsatisfiedBy(-variable).flatMap(resolvents)] : []),
    ...[variable, -variable].map((literal) => unsatisfiedBy(literal).map(rest)),
  ].filter((fewer) => fewer.length > 0 && fewer.every((clause) => clause.length > 0));
}

const dropClause: Edit = (clauses, random) => clauses.toSpliced(below(random, clauses.length), 1);

const dropLiteral: Edit = (clauses, random) => {
  const index = below(random, clauses.length);
  const { length } = clauses[index];
  return length > 1 ? clauses.with(index, clauses[index].toSpliced(below(random, length), 1)) : undefined;
};

const dropVariable: Edit = (clauses, random) => {
  const literal = anyLiteral(clauses, random);
  return literal === undefined ? undefined : anyOf(withoutVariable(clauses, Math.abs(literal)), random);
};

/** Half of the time it takes two literals of one clause, and makes them opposite, so that the clause goes. */
const mergeVariables: Edit = (clauses, random) => {
  const clause = anyOf(clauses, random);
  const [from, other] = [
    anyLiteral([clause], random),
    anyLiteral(random() < 0.5 ? [clause] : clauses, random),
  ];
  if (from === undefined || other === undefined || Math.abs(from) === Math.abs(other)) return undefined;
  const rename = (literal: number): number =>
    Math.abs(literal) === Math.abs(from) ? -other * Math.sign(literal * from) : literal;
  return tidied(clauses.map((each) => each.map(rename)));
};

const replaceLiteral: Edit = (clauses, random) => {
  const index = below(random, clauses.length);
  const [clause, literal] = [clauses[index], anyLiteral(clauses, random)];
  if (literal === undefined || clause.length === 0) return undefined;
  const changed = clause.with(below(random, clause.length), randomSign(random, literal));
  return clauses.toSpliced(index, 1, ...tidied([changed]));
};

const moveClause: Edit = (clauses, random) => {
  const index = below(random, clauses.length);
  return clauses.toSpliced(index, 1).toSpliced(below(random, clauses.length), 0, clauses[index]);
};

/** Each edit as often as it is to be drawn. */
const EDITS = (
  [
    [dropClause, 6],
    [dropVariable, 4],
    [mergeVariables, 3],
    [replaceLiteral, 3],
    [dropLiteral, 2],
    [moveClause, 2],
  ] as const
).flatMap(([edit, weight]) => Array<Edit>(weight).fill(edit));

/** The formula must have a clause. */
export const randomEdit: Edit = (clauses, random) => anyOf(EDITS, random)(clauses, random);
