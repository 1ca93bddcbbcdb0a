// Validates options that come from outside, by a schema derived from their declaration.

import * as z from "zod/mini";
import { UserError } from "../../proof/errors.js";
import type { OptionDeclaration, Options } from "../options.js";
import { OPTION_DECLARATIONS } from "../options.js";

export class OptionError extends UserError {
  constructor(
    readonly option: string,
    readonly problem: string,
  ) {
    super(`${option} ${problem}`);
  }
}

function schemaOf(option: OptionDeclaration): z.ZodMiniType {
  switch (option.kind) {
    case "integer": {
      const error = `must be a whole number from ${option.min} to ${option.max}`;
      return z.int({ error }).check(z.minimum(option.min, { error }), z.maximum(option.max, { error }));
    }
    case "switch":
      return z.boolean({ error: "must be true or false" });
    case "choice":
      return z.enum(option.choices, { error: `must be one of ${option.choices.join(", ")}` });
  }
}

/** Fills in the defaults. Keys that are no option of the engine are left out. */
export function parseOptions(given: Readonly<Record<string, unknown>>): Options {
  const entries = OPTION_DECLARATIONS.map(([name, option]) => {
    if (given[name] === undefined) return [name, option.default];
    const parsed = schemaOf(option).safeParse(given[name]);
    if (!parsed.success) throw new OptionError(name, parsed.error.issues[0].message);
    return [name, parsed.data];
  });
  return Object.fromEntries(entries) as Options;
}
