// The functions that build formulas and sums.

import type { Amount, Condition, Many, Operator } from "./expressions.js";
import { asFormula, asSum, Formula, ownerOf, Sum, wholeNumber } from "./expressions.js";
import { flat } from "./flat.js";

/** Up to this many values, `allDifferent` speaks of each value, which propagates better than pairs do. */
const MAX_LISTED_VALUES = 256;

function apply(operator: Operator, conditions: readonly unknown[]): Formula {
  const operands = conditions.map(asFormula);
  return new Formula(ownerOf(operands), operator, operands);
}

/** The condition does not hold. */
export const not = (condition: Condition): Formula => apply("not", [condition]);
/** All of the conditions hold. */
export const and = (...conditions: Many<Condition>[]): Formula => apply("and", flat(conditions));
/** At least one holds. */
export const or = (...conditions: Many<Condition>[]): Formula => apply("or", flat(conditions));
/** An odd number of them hold. */
export const xor = (...conditions: Many<Condition>[]): Formula => apply("xor", flat(conditions));
/** If the first holds, so does the second. */
export const implies = (premise: Condition, conclusion: Condition): Formula =>
  or(not(premise), asFormula(conclusion));
/** Both hold, or neither. */
export const iff = (first: Condition, second: Condition): Formula => not(apply("xor", [first, second]));
/** If-then-else. */
export const ite = (condition: Condition, ifTrue: Condition, ifFalse: Condition): Formula =>
  apply("ite", [condition, ifTrue, ifFalse]);

/** Adds the amounts. A condition counts as 1 if it holds. */
export const sum = (...amounts: Many<Amount>[]): Sum =>
  Sum.adding(flat(amounts).map((amount) => [1, asSum(amount)]));

/** Multiplies an amount by a whole number, which may be negative. */
export const times = (weight: number, amount: Amount): Sum =>
  Sum.adding([[wholeNumber(weight, "a weight"), asSum(amount)]]);

/** The first amount is at most the second. */
export function le(first: Amount, second: Amount): Formula {
  const difference = Sum.adding([
    [1, asSum(first)],
    [-1, asSum(second)],
  ]);
  const operands = [...difference.terms.keys()].filter((term) => term instanceof Formula);
  return new Formula(difference.owner, "atMostZero", operands, difference);
}

/** The first is at least the second. */
export const ge = (first: Amount, second: Amount): Formula => le(second, first);
/** The first is less than the second. */
export const lt = (first: Amount, second: Amount): Formula => not(le(second, first));
/** The first is greater than the second. */
export const gt = (first: Amount, second: Amount): Formula => not(le(first, second));
/** They are equal. */
export const eq = (first: Amount, second: Amount): Formula => and(le(first, second), le(second, first));
/** They differ. */
export const ne = (first: Amount, second: Amount): Formula => not(eq(first, second));

const counting =
  (compare: typeof le) =>
  (count: number, conditions: readonly Many<Condition>[]): Formula =>
    compare(sum(flat(conditions).map(asFormula)), wholeNumber(count, "a count"));

/** At most so many of the conditions hold. */
export const atMost = (count: number, ...conditions: Many<Condition>[]): Formula =>
  counting(le)(count, conditions);
/** At least so many hold. */
export const atLeast = (count: number, ...conditions: Many<Condition>[]): Formula =>
  counting(ge)(count, conditions);
/** Exactly so many hold. */
export const exactly = (count: number, ...conditions: Many<Condition>[]): Formula =>
  counting(eq)(count, conditions);

/** No two of the amounts are equal. */
export function allDifferent(...amounts: Many<Amount>[]): Formula {
  const parts = flat(amounts).map(asSum);
  const min = parts.reduce((least, part) => Math.min(least, part.min), Infinity);
  const values = parts.reduce((most, part) => Math.max(most, part.max - min + 1), 0);
  if (values > MAX_LISTED_VALUES)
    return and(parts.map((part, index) => parts.slice(0, index).map((other) => ne(part, other))));
  const count = values === parts.length ? exactly : atMost;
  const offsets = Array.from({ length: values }, (_, offset) => offset);
  const takes = parts.map((part) => offsets.map((offset) => eq(part, min + offset)));
  const takers = offsets.map((offset) => takes.map((own) => own[offset]));
  // That each amount takes some value is always true. Said outright, it lets the solver count.
  return and(
    takers.map((some) => count(1, some)),
    takes.map((own) => or(own)),
  );
}
