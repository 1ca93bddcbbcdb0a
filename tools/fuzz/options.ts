// Random options, from their declaration, so that a new option is fuzzed from its first day.

import fc from "fast-check";
import type { OptionDeclaration, Options } from "../../solver/options.js";
import { OPTION_DECLARATIONS, withoutIneffective } from "../../solver/options.js";

/**
 * Switches are mostly on, since techniques that depend on several would otherwise seldom meet.
 * Integers are mostly small, since the default intervals are longer than most of these searches.
 */
function arbitraryValue(option: OptionDeclaration): fc.Arbitrary<unknown> {
  if (option.kind === "switch") return fc.constantFrom(false, true, true);
  if (option.kind === "choice") return fc.constantFrom(...option.choices);
  return fc
    .constantFrom(option.min, 2, 5, 20, 100, option.default)
    .map((value) => Math.min(value, option.max));
}

export function arbitraryOptions(names = /./): fc.Arbitrary<Partial<Options>> {
  const wanted = OPTION_DECLARATIONS.filter(([name]) => names.test(name));
  return fc
    .record(Object.fromEntries(wanted.map(([name, option]) => [name, arbitraryValue(option)])))
    .map(withoutIneffective);
}
