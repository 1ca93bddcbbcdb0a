// What users build: formulas, and whole numbers that are linear in them. Both are immutable, and know their problem.

import { ArgumentError } from "../base/errors.js";
import { shown } from "../base/shown.js";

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

/** @internal */
export type Weights = ReadonlyMap<Formula | Integer, number>;
type Multiple = readonly [factor: number, sum: Sum];

/** Reading so few parts is as quick as merging them. */
const FEW_PARTS = 16;

const rangeOf = (term: Formula | Integer): { min: number; max: number } =>
  term instanceof Formula ? { min: 0, max: 1 } : term;

/** A whole number: a constant, plus multiples of formulas and of integer variables. */
export class Sum {
  declare private readonly isSum: true;
  // A sum of sums refers to its parts, so that adding to a large one in a loop does not copy it each time. The parts are
  // merged into one table of weights when that is asked for, or when they have doubled the work of reading it.
  #weights: Weights | undefined;
  #parts: readonly Multiple[] = [];
  /** How many parts and weights a merge would read. */
  #work = 0;
  /** The size of the largest table that it would read. */
  #largest = 0;
  /** At least that of all terms together. It is exact after a merge, which lets terms cancel. */
  #magnitude = 0;
  #range: { min: number; max: number } | undefined;

  private constructor(
    /** @internal */ readonly owner: object | undefined,
    /** @internal */ readonly constant: number,
  ) {}

  /** @internal */
  static of(owner: object | undefined, constant: number, term?: Formula | Integer): Sum {
    const sum = new Sum(owner, constant);
    sum.#setWeights(new Map(term && [[term, 1]]));
    return sum;
  }

  /** @internal */
  static adding(parts: readonly Multiple[]): Sum {
    const constant = parts.reduce((total, [factor, part]) => exact(total + exact(factor * part.constant)), 0);
    const sum = new Sum(ownerOf(parts.map(([, part]) => part)), constant);
    sum.#parts = parts.filter(([factor, part]) => factor !== 0 && part.#largest > 0);
    for (const [factor, part] of sum.#parts) {
      sum.#work += 1 + part.#work;
      sum.#largest = Math.max(sum.#largest, part.#largest);
      sum.#magnitude += Math.abs(factor) * part.#magnitude;
    }
    if (Math.abs(constant) + sum.#magnitude > MAX_MAGNITUDE) {
      // Only a merge can tell whether it is too large, and terms that cancel within a part must do so first.
      for (const [, part] of sum.#parts) part.#merge();
      sum.#merge();
    } else if (sum.#work > 2 * sum.#largest + FEW_PARTS) sum.#merge();
    return sum;
  }

  /** The least value that it could have, term by term. */
  get min(): number {
    return this.#ends().min;
  }

  /** The greatest. */
  get max(): number {
    return this.#ends().max;
  }

  /** @internal No weight is 0. */
  get terms(): Weights {
    return this.#merge();
  }

  #merge(): Weights {
    if (this.#weights) return this.#weights;
    const weights = new Map<Formula | Integer, number>();
    const unread: Multiple[] = [[1, this]];
    for (let next = unread.pop(); next; next = unread.pop()) {
      const [factor, sum] = next;
      for (const [own, part] of sum.#parts.toReversed()) unread.push([factor * own, part]);
      for (const [term, own] of sum.#weights ?? [])
        weights.set(term, exact((weights.get(term) ?? 0) + exact(factor * own)));
    }
    for (const [term, weight] of weights) if (weight === 0) weights.delete(term);
    this.#setWeights(weights);
    return weights;
  }

  #setWeights(weights: Weights): void {
    let magnitude = 0;
    for (const [term, weight] of weights) {
      const { min, max } = rangeOf(term);
      // At least 1, so that the weight of an integer that can only be 0 stays exact too.
      magnitude += Math.abs(weight) * Math.max(1, Math.abs(min) + Math.abs(max));
    }
    exact(Math.abs(this.constant) + magnitude);
    this.#weights = weights;
    this.#parts = [];
    this.#work = weights.size;
    this.#largest = weights.size;
    this.#magnitude = magnitude;
  }

  #ends(): { min: number; max: number } {
    if (this.#range) return this.#range;
    const range = { min: this.constant, max: this.constant };
    for (const [term, weight] of this.terms) {
      const { min, max } = rangeOf(term);
      range.min += Math.min(weight * min, weight * max);
      range.max += Math.max(weight * min, weight * max);
    }
    this.#range = range;
    return range;
  }
}

/** Leaves room for the binary digits of an integer, which can add up to twice its range. */
const MAX_MAGNITUDE = 2 ** 51;

function exact(value: number): number {
  if (Math.abs(value) <= MAX_MAGNITUDE) return value;
  throw new ArgumentError("this sum could pass 2 ** 51, beyond which it would not be exact");
}

/** A formula, or a constant. */
export type Condition = Formula | boolean;
/** Whatever has a value as a whole number. */
export type Amount = Sum | Condition | number;
/** Arguments may be given one by one, or in nested arrays. */
export type Many<Item> = Item | readonly Many<Item>[];

/** @internal */
export const TRUE = new Formula(undefined, "and", []);
const FALSE = new Formula(undefined, "not", [TRUE]);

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
  if (value instanceof Formula) return Sum.of(value.owner, 0, value);
  return Sum.of(
    undefined,
    typeof value === "boolean" ? Number(value) : wholeNumber(value, "an amount that is no formula or sum"),
  );
}

/** @internal The subformulas that are not known, each after its operands. The caller must make each known in turn. */
export function* postOrder(
  root: Formula,
  known: ReadonlyMap<Formula, unknown>,
): Generator<Formula, void, void> {
  const path = known.has(root) ? [] : [{ formula: root, next: 0 }];
  while (path.length > 0) {
    const step = path[path.length - 1];
    const operand = step.formula.operands[step.next++];
    if (operand === undefined) {
      path.pop();
      yield step.formula;
    } else if (!known.has(operand)) path.push({ formula: operand, next: 0 });
  }
}
