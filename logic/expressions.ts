// What users build: formulas, and whole numbers that are linear in them. Both are immutable, and know their problem.

import { shown } from "../api/shown.js";
import { ArgumentError } from "../base/errors.js";

/** @internal */
export type Operator = "variable" | "and" | "or" | "not" | "xor" | "ite" | "atMostZero";

/** A condition on a problem's variables. In a sum, it counts as 1 if it holds, and as 0 if not. */
export class Formula {
  /** It keeps other objects from passing for a formula in TypeScript. */
  declare private readonly isFormula: true;

  /** @internal A variable has a name and a position among its problem's, and a comparison has a sum. */
  constructor(
    /** @internal */ readonly owner: object | undefined,
    /** @internal */ readonly operator: Operator,
    /** @internal */ readonly operands: readonly Formula[],
    /** @internal */ readonly sum?: Sum,
    /** @internal */ readonly name = "",
    /** @internal */ readonly position = 0,
  ) {}
}

/** @internal */
export interface Integer {
  readonly name: string;
  readonly position: number;
  readonly min: number;
  readonly max: number;
}

/** A whole number: a constant, plus multiples of formulas and of integer variables. */
export class Sum {
  declare private readonly isSum: true;
  /** The least value that it could have, term by term. */
  readonly min: number;
  /** The greatest. */
  readonly max: number;

  /** @internal */
  constructor(
    /** @internal */ readonly owner: object | undefined,
    /** @internal */ readonly constant: number,
    /** @internal */ readonly terms: ReadonlyMap<Formula | Integer, number>,
  ) {
    let [min, max, magnitude] = [constant, constant, Math.abs(constant)];
    for (const [term, weight] of terms) {
      const ends = term instanceof Formula ? [0, weight] : [weight * term.min, weight * term.max];
      min += Math.min(...ends);
      max += Math.max(...ends);
      magnitude += Math.abs(ends[0]) + Math.abs(ends[1]);
    }
    exact(magnitude);
    this.min = min;
    this.max = max;
  }
}

/** Leaves room for the binary digits of an integer, which can add up to twice its range. */
const MAX_MAGNITUDE = 2 ** 51;

/** @internal */
export function exact(value: number): number {
  if (Math.abs(value) <= MAX_MAGNITUDE) return value;
  throw new ArgumentError("this sum could pass 2 ** 51, beyond which it would not be exact");
}

/** A formula, or a constant. */
export type Condition = Formula | boolean;
/** Whatever has a value as a whole number. */
export type Amount = Sum | Condition | number;
/** Arguments may be given one by one, or in arrays of any depth. */
export type Many<Item> = Item | readonly Many<Item>[];

/** @internal */
export const TRUE = new Formula(undefined, "and", []);
const FALSE = new Formula(undefined, "not", [TRUE]);

/** @internal */
export function flat<Item>(items: readonly Many<Item>[], all: Item[] = []): Item[] {
  // Several times as fast as the arrays' own method, which would also pass over holes.
  for (const item of items) {
    if (Array.isArray(item)) flat(item, all);
    else all.push(item as Item);
  }
  return all;
}

/** @internal The one problem that they all belong to, if any has variables. */
export function ownerOf(parts: readonly { readonly owner: object | undefined }[]): object | undefined {
  const owner = parts.find((part) => part.owner)?.owner;
  if (parts.some((part) => part.owner && part.owner !== owner))
    throw new ArgumentError("these variables belong to different problems");
  return owner;
}

/** @internal */
export function asFormula(value: unknown): Formula {
  if (value instanceof Formula) return value;
  if (typeof value === "boolean") return value ? TRUE : FALSE;
  const advice = value instanceof Sum ? "a number: compare it with something" : shown(value);
  throw new ArgumentError(`a condition must be a formula, true or false, not ${advice}`);
}

/** @internal */
export function wholeNumber(value: unknown, role: string): number {
  if (typeof value === "number" && Number.isInteger(value)) return value;
  throw new ArgumentError(`${role} must be a whole number, not ${shown(value)}`);
}

/** @internal */
export function asSum(value: unknown): Sum {
  if (value instanceof Sum) return value;
  if (value instanceof Formula) return new Sum(value.owner, 0, new Map([[value, 1]]));
  return new Sum(
    undefined,
    typeof value === "boolean" ? Number(value) : wholeNumber(value, "an amount that is no formula or sum"),
    new Map(),
  );
}

/** @internal Computes a number for each formula from those of its operands, without recursion. */
export function fold(
  root: Formula,
  known: Map<Formula, number>,
  combine: (formula: Formula, operands: number[]) => number,
): number {
  const path: { formula: Formula; operands: number[] }[] = [];
  for (let next = root; ; ) {
    let value = known.get(next);
    if (value === undefined) path.push({ formula: next, operands: [] });
    for (;;) {
      if (path.length === 0) return value as number;
      const { formula, operands } = path[path.length - 1];
      if (value !== undefined) operands.push(value);
      if (operands.length < formula.operands.length) {
        next = formula.operands[operands.length];
        break;
      }
      value = combine(formula, operands);
      known.set(formula, value);
      path.pop();
    }
  }
}
