// Validates the engine's options, by rules that derive from their declaration.

import type { Rule } from "../../base/options.js";
import { OptionError, oneOf, SWITCH, validateOption, wholeNumber } from "../../base/options.js";
import type { OptionDeclaration, OptionName, Options } from "../options.js";
import { DEFAULT_OPTIONS, OPTION_DECLARATIONS, refines, unmetNeed } from "../options.js";
import type { PresetName } from "../presets.js";
import { PRESET_NAMES, PRESETS } from "../presets.js";

function ruleOf(option: OptionDeclaration): Rule<unknown> {
  if (option.kind === "switch") return SWITCH;
  return option.kind === "integer" ? wholeNumber(option.min, option.max) : oneOf(option.choices);
}

export const PRESET: Rule<PresetName> = oneOf(PRESET_NAMES);

export const OPTION_RULES = Object.fromEntries(
  OPTION_DECLARATIONS.map(([name, option]) => [name, ruleOf(option)]),
) as { [Name in OptionName]: Rule<Options[Name]> };

/** An option that refines LCM vivification turns it on. Otherwise, it goes off with `simplify`. */
function impliedBy(given: Readonly<Record<string, unknown>>): Partial<Options> {
  const lcmOptions = OPTION_DECLARATIONS.filter(([name]) => refines(name, "vivify"));
  if (lcmOptions.some(([name]) => given[name] !== undefined)) return { vivify: "lcm" };
  return given.simplify === false ? { vivify: "none" } : {};
}

/** Given values override the `preset`, which overrides the defaults. Unknown keys are ignored. */
export function parseOptions(given: Readonly<Record<string, unknown>>): Options {
  validateOption("preset", PRESET, given.preset);
  const explicit = OPTION_DECLARATIONS.map(([name]) => name).filter((name) => given[name] !== undefined);
  for (const name of explicit) validateOption(name, OPTION_RULES[name], given[name]);
  const options: Options = {
    ...DEFAULT_OPTIONS,
    ...impliedBy(given),
    ...PRESETS[given.preset as PresetName],
    ...Object.fromEntries(explicit.map((name) => [name, given[name]])),
  };
  for (const name of explicit) {
    const need = unmetNeed(name, options);
    // To turn off what is off already is redundant, but no mistake.
    if (need && given[name] !== false) throw new OptionError(name, "has no effect without", need);
  }
  return options;
}
