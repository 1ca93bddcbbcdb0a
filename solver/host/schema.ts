// Validates options that come from outside, by a schema derived from their declaration.

import * as z from "zod/mini";
import { ArgumentError } from "../../base/errors.js";
import type { Need, OptionDeclaration, Options } from "../options.js";
import { DEFAULT_OPTIONS, OPTION_DECLARATIONS, refines, unmetNeed } from "../options.js";
import type { PresetName } from "../presets.js";
import { PRESET_NAMES, PRESETS } from "../presets.js";

/** An option is unknown, has a value that it cannot take, or would have no effect. */
export class OptionError extends ArgumentError {
  override readonly name = "OptionError";
  /** The key at fault. */
  readonly option: string;

  /** @internal */
  constructor(
    option: string,
    private readonly problem: string,
    private readonly need?: Need,
  ) {
    super();
    this.option = option;
    this.message = this.describe((name) => name);
  }

  /** @internal The message, with each option spelled as `nameOf` gives it, such as a flag. */
  describe(nameOf: (option: string) => string): string {
    const { option, problem, need } = this;
    const values = need?.values.filter((value) => value !== true).join(" or ");
    return [nameOf(option), problem, need && nameOf(need.option), values].filter(Boolean).join(" ");
  }
}

export function oneOf(choices: readonly string[]): z.ZodMiniType {
  return z.enum(choices, { error: `must be one of ${choices.join(", ")}` });
}

export function wholeNumber(min: number, max: number): z.ZodMiniType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.int({ error }).check(z.minimum(min, { error }), z.maximum(max, { error }));
}

function schemaOf(option: OptionDeclaration): z.ZodMiniType {
  switch (option.kind) {
    case "integer":
      return wholeNumber(option.min, option.max);
    case "switch":
      return z.boolean({ error: "must be true or false" });
    case "choice":
      return oneOf(option.choices);
  }
}

export function parseOption(name: string, schema: z.ZodMiniType, value: unknown): unknown {
  const parsed = schema.safeParse(value);
  if (!parsed.success) throw new OptionError(name, parsed.error.issues[0].message);
  return parsed.data;
}

/** An option that refines LCM vivification turns it on. Otherwise, it goes off with `simplify`. */
function impliedBy(given: Readonly<Record<string, unknown>>): Partial<Options> {
  const lcmOptions = OPTION_DECLARATIONS.filter(([name]) => refines(name, "vivify"));
  if (lcmOptions.some(([name]) => given[name] !== undefined)) return { vivify: "lcm" };
  return given.simplify === false ? { vivify: "none" } : {};
}

/** Given values override the `preset`, which overrides the defaults. Unknown keys are ignored. */
export function parseOptions(given: Readonly<Record<string, unknown>>): Options {
  const preset =
    given.preset === undefined
      ? {}
      : PRESETS[parseOption("preset", oneOf(PRESET_NAMES), given.preset) as PresetName];
  const explicit = OPTION_DECLARATIONS.filter(([name]) => given[name] !== undefined);
  const values = explicit.map(([name, option]) => [name, parseOption(name, schemaOf(option), given[name])]);
  const options: Options = {
    ...DEFAULT_OPTIONS,
    ...impliedBy(given),
    ...preset,
    ...Object.fromEntries(values),
  };
  for (const [name] of explicit) {
    const need = unmetNeed(name, options);
    // To turn off what is off already is redundant, but no mistake.
    if (need && given[name] !== false) throw new OptionError(name, "has no effect without", need);
  }
  return options;
}
