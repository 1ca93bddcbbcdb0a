// What users build: formulas, and whole numbers that are linear in them. Both are immutable, and know their problem.

import { shown } from "../api/shown.js";
import { ArgumentError } from "../base/errors.js";

/** @internal */
export type Operator = "variable" | "and" | "not" | "xor" | "ite" | "atMostZero";

/** A condition on a problem's variables. In a sum, it counts as 1 if it holds, and as 0 if not. */
export class Formula {
  /** It keeps other objects from passing for a formula in TypeScript. */
  declare private readonly isFormula: true;

  /** @internal A variable has a name, and a comparison a sum. */
  constructor(
    /** @internal */ readonly owner: object | undefined,
    /** @internal */ readonly operator: Operator,
    /** @internal */ readonly operands: readonly Formula[],
    /** @internal */ readonly name = "",
    /** @internal */ readonly sum?: Sum,
  ) {}
}

/** @internal */
export interface Integer {
  readonly name: string;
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
export const flat = <Item>(items: readonly Many<Item>[]): Item[] =>
  (items as unknown[]).flat(Infinity) as Item[];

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

/** @internal Computes a value for each formula from those of its operands, without recursion. */
export function fold<Value>(
  root: Formula,
  known: Map<Formula, Value>,
  combine: (formula: Formula, operands: Value[]) => Value,
): Value {
  for (const pending = [root]; pending.length > 0; ) {
    const formula = pending[pending.length - 1];
    const depth = pending.length;
    if (!known.has(formula))
      for (const operand of formula.operands) if (!known.has(operand)) pending.push(operand);
    if (pending.length > depth) continue;
    pending.pop();
    if (!known.has(formula))
      known.set(
        formula,
        combine(
          formula,
          formula.operands.map((operand) => known.get(operand) as Value),
        ),
      );
  }
  return known.get(root) as Value;
}
