// Random options, from their declaration, so that a new option is fuzzed from its first day.

import fc from "fast-check";
import type { OptionDeclaration, OptionName, Options } from "../../solver/options.js";
import { OPTION_DECLARATIONS, refines, withoutIneffective } from "../../solver/options.js";
import { arbitraryFormulas } from "../../spec/arbitrary-formulas.js";
import { arbitrarySymmetricFormulas } from "../../spec/symmetric.js";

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

/** All options, or only these techniques and the options that refine them. */
export function arbitraryOptions(techniques?: readonly OptionName[]): fc.Arbitrary<Partial<Options>> {
  const wanted = OPTION_DECLARATIONS.filter(
    ([name]) => techniques?.some((technique) => name === technique || refines(name, technique)) ?? true,
  );
  return fc
    .record(Object.fromEntries(wanted.map(([name, option]) => [name, arbitraryValue(option)])))
    .map(withoutIneffective);
}

/** Formulas with options. One in eight has much symmetry, and options under which that is broken at once. */
export function arbitraryProblems(): fc.Arbitrary<[number[][], Partial<Options>]> {
  const breaking = arbitraryOptions().map((options) => ({
    ...options,
    rat: true,
    simplify: true,
    symmetry: true,
    symmetryDelay: 0,
  }));
  return fc.oneof(
    { weight: 7, arbitrary: fc.tuple(arbitraryFormulas(), arbitraryOptions()) },
    { weight: 1, arbitrary: fc.tuple(arbitrarySymmetricFormulas(), breaking) },
  );
}
