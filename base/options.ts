// Options are declared as an object of documented rules. Their type and their validation both derive from it.

import { ArgumentError } from "./errors.js";
import { kindOf, shown } from "./shown.js";

/** An option is unknown, has a value that it cannot take, or would have no effect. */
export class OptionError extends ArgumentError {
  override readonly name = "OptionError";
  /** The key at fault. */
  readonly option: string;

  /** @internal The message ends with the `other` option, and any values that it should have. */
  constructor(
    option: string,
    private readonly problem: string,
    private readonly other?: { readonly option: string; readonly values?: readonly unknown[] },
  ) {
    super();
    this.option = option;
    this.message = this.describe((name) => name);
  }

  /** @internal The message, with each option spelled as `nameOf` gives it, such as a flag. */
  describe(nameOf: (option: string) => string): string {
    const { option, problem, other } = this;
    const values = other?.values?.filter((value) => value !== true).join(" or ");
    return [nameOf(option), problem, other && nameOf(other.option), values].filter(Boolean).join(" ");
  }
}

export type Rule<Value> = {
  /** What is wrong with the value, if anything. */
  problemWith(value: unknown): string | undefined;
  /** Never set. It only carries the type. */
  readonly value?: Value;
};

export type Rules = Readonly<Record<string, Rule<unknown>>>;

/** Every key may be left out, or be undefined. */
export type OptionsOf<Declared extends Rules> = {
  readonly [Name in keyof Declared]?: Declared[Name]["value"] | undefined;
};

export const rule = <Value>(wanted: string, accepts: (value: unknown) => boolean): Rule<Value> => ({
  problemWith: (value) => (accepts(value) ? undefined : `must be ${wanted}`),
});

export const SWITCH = rule<boolean>("true or false", (value) => typeof value === "boolean");
export const TEXT = rule<string>("a string", (value) => typeof value === "string");

export const oneOf = <const Choice>(choices: readonly Choice[]): Rule<Choice> =>
  rule(`one of ${choices.join(", ")}`, (value) => choices.includes(value as Choice));

export const wholeNumber = (min: number, max: number): Rule<number> =>
  rule(
    `a whole number from ${min} to ${max}`,
    (value) => Number.isSafeInteger(value) && Number(value) >= min && Number(value) <= max,
  );

/** An object is known by a method, since it may come from another realm. */
export const having = <Value>(method: string, wanted: string): Rule<Value> =>
  rule(wanted, (value) => typeof Object(value)[method] === "function");

export const callback = <Argument>(): Rule<(argument: Argument) => void> => having("call", "a function");

/** For a list, whose items are validated as they are copied, so that an error can name the place. */
export const copiedLater = <Value>(): Rule<Value> => ({ problemWith: () => undefined });

export function validateOption(name: string, { problemWith }: Rule<unknown>, value: unknown): void {
  const problem = value === undefined ? undefined : problemWith(value);
  if (problem) throw new OptionError(name, problem);
}

/** Each key must have a rule, so that a misspelt one is not passed over. */
export function validate(options: unknown, ...declared: Rules[]): void {
  // A signal or a set of assumptions has no keys, and would pass for no options.
  if (kindOf(options) !== "Object")
    throw new ArgumentError(`the options must be an object, not ${shown(options)}`);
  // Inherited keys would be neither validated nor copied. Each realm has its own Object.prototype.
  if (Object.getPrototypeOf(Object.getPrototypeOf(options) ?? Object.prototype) !== null)
    throw new ArgumentError("the options must be a plain object, which inherits none of them");
  for (const [name, value] of Object.entries(options as object)) {
    const rules = declared.find((candidate) => Object.hasOwn(candidate, name));
    if (!rules) throw new OptionError(name, "is not an option of this call");
    validateOption(name, rules[name], value);
  }
}
